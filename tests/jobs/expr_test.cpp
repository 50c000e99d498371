// Expressions: their parser, their printers and their values.
#include "core/expr/notation.hpp"
#include "jobs/syntax/evaluator.hpp"
#include "jobs/syntax/expression.hpp"
#include "jobs/syntax/field_names.hpp"
#include "tests/support/values.hpp"
#include "tools/planted/planted.hpp"

namespace jordan::test {
namespace {

using ExprTest = Seeded;

TEST_F(ExprTest, ExpressionsAreTypeset) {
    const auto terminal = [](const char* text) { return math_for_terminal(parse_expression(text)); };
    const auto latex = [](const char* text) { return math_for_latex(parse_expression(text)); };
    EXPECT_EQ(terminal("(-1 + 3*sqrt(3)*I*pm)/2"), "(-1 ± 3i√3)/2");
    EXPECT_EQ(terminal("1 - (a - 2)/(2*a)"), "1 - (a - 2)/(2*a)");
    EXPECT_EQ(terminal("atan2(sqrt(7)/2, -1/2)"), "arg(-1/2 + i√7/2)");
    EXPECT_EQ(latex("(1 + sqrt(5))*exp(-t/2)/10"), "\\frac{1 + \\sqrt{5}}{10} e^{-\\frac{1}{2} t}");
    EXPECT_EQ(latex("3*k*2^(k - 1) - (-2)^k"), "3 k \\cdot 2^{k - 1} - (-2)^{k}");
    EXPECT_EQ(latex("1.5e-7"), "1.5 \\times 10^{-7}");
    EXPECT_EQ(math_for_terminal(abridged(parse_expression("x - " + std::string(50, '7')), 40)),
              "x - 777777…(50 digits)");
    EXPECT_EQ(to_string(abridged(parse_expression("x^9 - x^8 - x^7 - x^6 - x^5 - x^4 - 1"), 20)),
              "x^9 + … - 1");
}

TEST_F(ExprTest, BracketsStandWhereTheyAreNeeded) {
    const Expr x = Expr::name("x");
    const Expr half = Expr::number({1, 2});
    const Expr minus_two = Expr::number({-2});
    EXPECT_EQ(to_string(half * x / (x * x) - (x - half)), "1/2*x/(x*x) - (x - 1/2)");
    EXPECT_EQ(to_string(minus_two + minus_two * half + minus_two), "-2 + (-2)*(1/2) + (-2)");
    EXPECT_EQ(to_string(Expr::power(Expr::power(minus_two, half), -x)), "((-2)^(1/2))^(-x)");
}

// So a report on a stored record is the report on the job.
TEST_F(ExprTest, AClosedFormIsTheTreeOfItsText) {
    for (size_t round = 0; round < rounds(1); ++round) {
        for (const char* name : {"Q", "GF(9)", "Q(sqrt(2), i)", "Q(2^(1/3))", "Q(zeta(8))", "Q[z]/(z^2-5)"}) {
            const FieldPointer field = field_named(name, {});
            const Solved job(Reading{plant(field, {{1, {2}}, {2, {2}}, {3, {1}}}, 2, random).matrix()},
                             {{"with", field->is_finite() ? "power" : "power,exp"}});
            for (const auto& [key, written] : job.values().matrices) {
                const ExprRows* const rows = &written.rows;
                for (size_t i = 0; i < rows->size(); ++i)
                    ASSERT_TRUE(parse_expression(to_string((*rows)[i][i])) == (*rows)[i][i])
                        << to_string((*rows)[i][i]);
            }
        }
    }
}

TEST_F(ExprTest, TheGeneratorOfAFieldHasItsZAsValue) {
    for (const char* name :
         {"Q(i)", "Q(sqrt(2), sqrt(3))", "Q(zeta(5))", "Q(2^(1/3), i)", "Q(sqrt(1 + sqrt(2)))"}) {
        const FieldPointer field = field_named(name, {});
        EXPECT_TRUE(value_in(field, parse_expression(field->generator())) == field->z()) << name;
        EXPECT_TRUE(
            contains(failure_of([&] { value_in(field, parse_expression("sqrt(7)")); }), "does not lie in"));
    }
}

TEST_F(ExprTest, ManyConjugationsMakeNoDeepTree) {
    EXPECT_EQ(reading_of("[E(3), 0; 0, 2*E(3)^2]" + std::string(20'000, '\'')),
              reading_of("[E(3), 0; 0, 2*E(3)^2]"));
    EXPECT_EQ(reading_of("[I, 0; 0, 2*I]" + std::string(2001, '\'')), reading_of("[-I, 0; 0, -2*I]"));
}

}  // namespace
}  // namespace jordan::test
