// Matrices with parameters: planted cases, and the answer of --set at each.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "core/numbers/rational_function.hpp"
#include "core/routes/fields/field_operator.hpp"
#include "core/routes/parameters/family.hpp"
#include "jobs/syntax/evaluator.hpp"
#include "jobs/syntax/expression.hpp"
#include "jobs/syntax/parameter_names.hpp"
#include "tests/support/values.hpp"

namespace jordan::test {
namespace {

using TextBlock = std::vector<std::vector<std::string>>;
using Names = std::set<std::string>;

constexpr const char* all_is_checked = "each case, and by the solver's search that none is missing";

const Structure& structure_in(const Solved& job) {
    return std::get<Structure>(job.result.answer);
}

bool vanishes_at(const Element& polynomial, const std::string& point) {
    const std::string text = reading_of("[[" + to_string(polynomial) + "]]", {{"set", point}});
    return text == "0" || text.ends_with(": 0");
}

bool holds_there(const SpecialCase& special, const std::string& point) {
    return std::ranges::all_of(special.where, [&](const Element& each) { return vanishes_at(each, point); });
}

/// By the rule of the manual.
Segre foretold(const Structure& structure, const std::string& point) {
    const SpecialCase* standing = nullptr;
    for (const SpecialCase& each : structure.special->cases) {
        if (holds_there(each, point) && (standing == nullptr || each.where.size() > standing->where.size()))
            standing = &each;
    }
    return standing == nullptr ? Segre(structure) : Segre(standing->eigenvalues);
}

/// Over a field that holds the constants too.
Segre found_at(const std::string& matrix, const std::string& point) {
    return Segre(structure_in(Solved(matrix, {{"set", point}})));
}

Names hypersurfaces_of(const Structure& structure) {
    Names all;
    for (const SpecialCase& each : structure.special->cases) {
        EXPECT_TRUE(each.where.size() > 1 || all.insert(to_string(each.where[0])).second);
    }
    return all;
}

/// "p - 1: 2 | p, q: 1,1 1": the blocks of each eigenvalue in each case.
std::string cases_of(const std::string& matrix, const Flags& flags = {}) {
    std::vector<std::string> cases;
    for (const Solved job(matrix, flags); const SpecialCase& each : structure_in(job).special->cases) {
        std::vector<std::string> where;
        for (const Element& equation : each.where) where.push_back(to_string(equation));
        cases.push_back(fmt::format("{}:", fmt::join(where, ", ")));
        for (const EigenvalueGroup& group : each.eigenvalues) {
            for (size_t i = 0; i < group.count; ++i)
                cases.back() += fmt::format(" {}", fmt::join(group.blocks, ","));
        }
    }
    std::ranges::sort(cases);
    return fmt::format("{}", fmt::join(cases, " | "));
}

class ParametersTest : public InFolder {
protected:
    int small() { return static_cast<int>(below(5)) - 2; }

    /// The direct sum, behind shears whose factors are taken from a list.
    std::string behind_shears(const std::vector<TextBlock>& blocks, const std::vector<std::string>& factors) {
        const FieldPointer field = field_with(read_matrix("[[I]]", "m", {}).matrix.field, {"p", "q"});
        const auto value = [&](const std::string& text) { return value_in(field, parse_expression(text)); };
        std::vector<FieldEntry> entries;
        uint32_t n = 0;
        for (const TextBlock& block : blocks) {
            for (uint32_t at = 0, size = block.size(); at < size * size; ++at)
                entries.push_back({n + at / size, n + at % size, value(block[at / size][at % size])});
            n += block.size();
        }
        FieldRows rows = dense(FieldMatrix::of(field, n, entries).rows());
        for (size_t shear = 0; shear < n + factors.size(); ++shear) {
            const size_t i = below(n);
            const size_t j = (i + 1 + below(n - 1)) % n;
            const Element factor = value(shear < factors.size() ? factors[shear] : "1");
            add_multiple(rows[i], factor, rows[j]);
            for (FieldVector& row : rows) row[j] -= factor * row[i];
        }
        std::vector<std::string> lines;
        for (const auto& row : cells_of(FieldMatrix::of(field, rows)))
            lines.push_back(fmt::format("[{}]", fmt::join(row, ",")));
        return fmt::format("[{}]", fmt::join(lines, ","));
    }

    /// Where the condition vanishes, its blocks change in one of three ways.
    TextBlock special_at(const std::string& condition, size_t level, bool may_meet) {
        const std::string own = std::to_string(level);
        switch (may_meet ? below(3) : 0) {
            case 0: return {{own, condition}, {"0", own}};
            case 1: return {{own, "1"}, {condition, own}};
            default: return {{own, condition}, {condition, own}};
        }
    }
};

TEST_F(ParametersTest, PlantedValuesAreFoundAndNoOthers) {
    const Flags choices{{"p", "0"},
                        {"p - 1", "1"},
                        {"2*p + 3", "-3/2"},
                        {"p^2 - 2", "-sqrt(2)"},
                        {"p^2 + p + 1", "(sqrt(-3) - 1)/2"},
                        {"p^3 - p - 1", "CRootOf(x^3 - x - 1, 0)"},
                        {"p - 2*I", "2*I"}};
    for (size_t round = 0; round < rounds(20); ++round) {
        std::vector<TextBlock> blocks;
        Names planted;
        std::vector<std::string> points{fmt::format("p={}/7", 1 + below(6))};
        for (size_t count = 1 + below(3); blocks.size() < count;) {
            const auto& [condition, root] = choices[below(choices.size())];
            // Eigenvalues that move would meet those of the other blocks too.
            blocks.push_back(special_at(condition, blocks.size(), count == 1));
            planted.insert(condition);
            points.push_back("p=" + root);
        }
        const std::string matrix = behind_shears(blocks, {"p", "p^2 - 3"});
        SCOPED_TRACE(matrix);
        const Solved job(matrix, {{"with", "basis"}});
        EXPECT_EQ(hypersurfaces_of(structure_in(job)), planted);
        for (const std::string& point : points)
            EXPECT_TRUE(foretold(structure_in(job), point) == found_at(matrix, point)) << point;
        EXPECT_EQ(job.objection(), all_is_checked);
    }
}

TEST_F(ParametersTest, PlantedCurvesAndPointsAreFoundAndNoOthers) {
    // Each has a point of its own, and where two meet.
    const Flags curves{{"p^2 + q^2 - 25", "p=4,q=3"}, {"p - 3", "p=3,q=1"}, {"p*q - 12", "p=2,q=6"}};
    const std::vector<std::vector<std::string>> crossings{
        {"p=3,q=4", "p=3,q=-4"}, {"p=3,q=4"}, {"p=3,q=4", "p=4,q=3", "p=-3,q=-4", "p=-4,q=-3"}};
    for (size_t round = 0; round < rounds(9); ++round) {
        const size_t first = round % 3;
        const auto& [one, on_one] = curves[first];
        const auto& [other, on_other] = curves[(first + 1) % 3];
        const int p = small();
        const int q = small();
        const TextBlock isolated{
            {"7", fmt::format("p - ({})", p), fmt::format("q - ({})", q)}, {"0", "7", "0"}, {"0", "0", "7"}};
        const std::string matrix =
            behind_shears({special_at(one, 0, false), special_at(other, 1, false), isolated}, {"p", "q"});
        SCOPED_TRACE(matrix);
        const Solved job(matrix, {{"with", "basis"}});
        const Structure& structure = structure_in(job);
        EXPECT_EQ(hypersurfaces_of(structure), (Names{one, other}));
        std::vector<std::string> points = crossings[first];
        points.push_back(fmt::format("p={},q={}", p, q));
        EXPECT_EQ(structure.special->cases.size(), 2 + points.size());
        points.insert(points.end(), {on_one, on_other, "p=1/3,q=I"});
        for (const std::string& point : points)
            EXPECT_TRUE(foretold(structure, point) == found_at(matrix, point)) << point;
        EXPECT_EQ(job.objection(), all_is_checked);
    }
}

// Small sparse entries put many of the special points on a small grid.
TEST_F(ParametersTest, TheCasesForetellTheAnswerAtEachPointOfAGrid) {
    const std::vector<std::string> entries{"0", "0", "0",     "0",   "0",     "1",  "-1",
                                           "p", "q", "p - q", "p*q", "q + 1", "I*p"};
    for (size_t round = 0; round < rounds(25); ++round) {
        const size_t n = 2 + below(3);
        TextBlock block(n, std::vector<std::string>(n));
        for (size_t at = 0; at < n * n; ++at) block[at / n][at % n] = entries[below(entries.size())];
        block[below(n)][0] = "p";
        const std::string matrix = behind_shears({block}, {});
        SCOPED_TRACE(matrix);
        const Solved job(matrix, {{"with", "basis"}});
        ASSERT_TRUE(structure_in(job).special->is_complete);
        for (const char* p : {"0", "1", "-1", "I"}) {
            for (const char* q : {"0", "1", "-1", "2", "1/4"}) {
                const std::string point = fmt::format("p={},q={}", p, q);
                EXPECT_TRUE(foretold(structure_in(job), point) == found_at(matrix, point)) << point;
            }
        }
        EXPECT_EQ(job.objection(), all_is_checked);
    }
}

TEST_F(ParametersTest, AGcdOverANumberFieldIsThePlantedOne) {
    for (size_t round = 0; round < rounds(12); ++round) {
        const std::string root = std::array{"I", "sqrt(3)/7", "2^(1/3)", "3^(1/5)"}[round % 4];
        const FieldPointer field =
            field_with(read_matrix("[[" + root + "]]", "m", {}).matrix.field, {"p", "q"});
        const auto factor = [&](const char* term) {
            const std::string text =
                fmt::format("{} + ({})*z*p + {}*z^2*q + z/{}", term, small(), random.next(), 1 + below(99));
            return as_polynomial(field->ring(), value_in(field, parse_expression(text)));
        };
        const MultiPolynomial common = factor("p^2*q");
        EXPECT_TRUE(gcd(common * factor("p^3"), common * common * factor("z*q^2")) == common.monic()) << root;
    }
}

TEST_F(ParametersTest, ASubresultantVanishesWhereAFactorOfItsDegreeIsShared) {
    const FieldPointer field = field_with(rationals(), {"p"});
    const RingPointer& ring = field->ring();
    const MultiPolynomial x = MultiPolynomial::variable(ring, 0);
    const MultiPolynomial p = MultiPolynomial::variable(ring, 1);
    for (size_t round = 0; round < rounds(10); ++round) {
        const size_t shared = 1 + below(3);
        MultiPolynomial f(ring, {1});
        MultiPolynomial g = x * x * x + p * p * p * Rational{random.nonzero(9)};
        for (slong k = 1; k <= 4; ++k) {
            f *= x * x + x * p * Rational{small()} - MultiPolynomial(ring, {k * k});
            if (k <= shared) g *= x - p - MultiPolynomial(ring, {k});
        }
        Tasks alone;
        for (size_t index = 0; index <= shared; ++index)
            EXPECT_EQ(p.divides(subresultant(f, g, 0, index, alone)), index < shared) << index;
    }
}

TEST_F(ParametersTest, EachKindOfCase) {
    EXPECT_EQ(cases_of("[[1,p],[0,1]]"), "p: 1,1");
    EXPECT_EQ(cases_of("[[p,1],[0,q]]"), "p - q: 2");
    EXPECT_EQ(cases_of("[[0,p],[q,0]]"), "p, q: 1,1 | p: 2 | q: 2");
    EXPECT_EQ(cases_of("[[0,1/p],[p-1,0]]"), "p - 1: 2");
    EXPECT_EQ(cases_of("[[pi,1],[0,3]]"), "");
    // Conjugate values differ.
    EXPECT_EQ(cases_of("[[p^2,p-I],[0,-1]]"), "p + I: 2 | p - I: 1,1");
    EXPECT_FALSE(structure_in(Solved("[[p,q],[r,s]]", {})).special->is_complete);
}

TEST_F(ParametersTest, TheDiscriminantOfAPencilHasOneBlockOfSizeTwo) {
    const std::string matrix =
        "[[1+2*s,3-s,s,4,0,1],[2,5*s-1,7,s,1,0],[s,3,-2,1-s,5,2*s],"
        "[0,1+s,6,3*s,-1,2],[4*s,1,0,2,9,s],[1,-s,3,0,2+s,-7]]";
    const Solved job(matrix, {});
    ASSERT_EQ(structure_in(job).special->cases.size(), 1);
    EXPECT_TRUE(cases_of(matrix).ends_with(": 2 1 1 1 1"));
    EXPECT_TRUE(contains(cases_of(matrix), "s^30"));
}

TEST_F(ParametersTest, NamesAreReadInEachNotation) {
    const auto names_in = [](const std::string& text, const Flags& flags = {}) {
        const Reading reading = read_matrix(text, "m", options_of(flags));
        return fmt::format("{}", fmt::join(parameters_of(*reading.matrix.field), " "));
    };
    EXPECT_EQ(names_in(R"(\begin{pmatrix} i\gamma & 2ab \\ \lambda & a_{2} \end{pmatrix})"),
              "a a_2 b gamma lamda");
    EXPECT_EQ(names_in("{{\\[Gamma], γ}, {e, z}}"), "e gamma z");
    EXPECT_EQ(names_in("b = 2\nA = Matrix([[a, b], [0, 1]])"), "a");
    EXPECT_EQ(reading_of("from sympy import *\ns = 3\nA = Matrix([[s]])"), "3");
    EXPECT_EQ(names_in("[[I*\\gamma, 1], [\\mu_1, 0]]"), "gamma mu_1");
    EXPECT_EQ(names_in("a 1\n0 b", {{"parameters", "a,b"}}), "a b");
    EXPECT_EQ(reading_of("[[a, 1], [0, b]]", {{"set", "a=2,b=1/a"}}), "2 1; 0 1/2");
    expect_refusals({{"[[sin(a)]]", "parameter"},
                     {"[[sqrt(a)]]", "--set a=b^2"},
                     {"[[a^b]]", "a^b"},
                     {"[[a^501]]", "beyond 500"},
                     {"[[1/(a-a)]]", "divides by zero"},
                     {"[[nan, a], [0, 1]]", "nan"},
                     {"1 a\n0 1", "'a'"}});
    expect_refusals({{"[[a]]", "free parameter"}}, {{"field", "GF(5)"}});
    expect_refusals({{"[[a]]", "in terms of itself"}}, {{"set", "a=b,b=a"}});
    expect_refusals({{"[[1/a]]", "zero"}}, {{"set", "a=0"}});
}

TEST_F(ParametersTest, VerifyChecksEachValueAndRejectsAChangedCase) {
    for (const char* matrix :
         {"[[0,1],[-k,-a]]", "[[t,1/x,0],[0,t,1],[0,0,I]]", "[[0,1,0],[0,0,1],[z,sqrt(2),0]]"})
        EXPECT_EQ(Solved(matrix, {{"with", "invariants,chains,form,exp,power"}}).objection(), all_is_checked)
            << matrix;
    const Solved job("[[0,p],[1/q,0]]", {{"with", "basis"}});
    for (const auto& [part, other] : Flags{{R"("where":["p"])", R"("where":["p - 1"])"},
                                           {R"("blocks":[2])", R"("blocks":[1,1])"},
                                           {R"("undefined":["q"])", R"("undefined":[])"},
                                           {R"("complete":true)", R"("complete":false)"},
                                           {R"("parameters":["p","q"])", R"("parameters":["p"])"}}) {
        std::string record = job.record();
        ASSERT_TRUE(contains(record, part));
        EXPECT_NE(job.objection(record.replace(record.find(part), part.size(), other)), all_is_checked)
            << other;
    }
}

TEST_F(ParametersTest, AManifestSweepsAParameter) {
    write("m.txt", "[[0,1],[-1,-c]]");
    write("jobs.jsonl", R"json({"id":"free","file":"m.txt","with":"basis"}
{"id":"critical","file":"m.txt","with":"basis","jordan.set":{"c":2}}
{"id":"light","file":"m.txt","with":"basis","jordan.set":"c=sqrt(2)"}
)json");
    ASSERT_EQ(run("jordan run jobs.jsonl --output out.jsonl").status, 0);
    EXPECT_TRUE(contains(records("out.jsonl").at("free"), R"("where":["c - 2"])"));
    EXPECT_TRUE(contains(records("out.jsonl").at("critical"), R"("diagonalizable":false)"));
    EXPECT_TRUE(contains(records("out.jsonl").at("light"), R"("diagonalizable":true)"));
    EXPECT_TRUE(contains(run("jordan verify jobs.jsonl out.jsonl").err, "3 verified"));
    EXPECT_EQ(run("jordan summary out.jsonl").status, 0);
    EXPECT_TRUE(contains(run("jordan solve m.txt --svg m.svg").out, "unless c = ±2"));
    EXPECT_TRUE(contains(read("m.svg"), "</svg>"));
    EXPECT_TRUE(contains(run("jordan solve m.txt --with chains --latex").out, "(A - a) v_{1}"));
}

}  // namespace
}  // namespace jordan::test
