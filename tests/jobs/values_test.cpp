// Eigenvalues, functions, forms and similarity. `verify` checks their identities on the text as it is
// written.
#include "tests/support/values.hpp"
#include <fmt/format.h>
#include <fmt/ranges.h>
#include "core/certificate/certificate.hpp"
#include "core/routes/fields/field_operator.hpp"
#include "jobs/records/record.hpp"
#include "jobs/solve/comparison.hpp"
#include "jobs/syntax/field_names.hpp"
#include "jobs/text/strings.hpp"
#include "tools/planted/planted.hpp"

namespace jordan::test {
namespace {

using ValuesTest = InFolder;

std::string changed(std::string record, const std::string& from, const std::string& to) {
    const size_t at = record.find(from);
    EXPECT_NE(at, std::string::npos) << from << " in " << record;
    return at == std::string::npos ? record : record.replace(at, from.size(), to);
}

TEST_F(ValuesTest, FunctionsAreWrittenAsInATextbook) {
    const auto corner = [](const std::string& matrix) {
        const Solved job(matrix, {{"with", "exp,power"}});
        EXPECT_EQ(job.objection(), "") << matrix;
        return to_string(job.matrix("exp")[0].back()) + " | " + to_string(job.matrix("power")[0].back());
    };
    EXPECT_EQ(corner("[2 1 0; 0 2 1; 0 0 2]"), "t^2*exp(2*t)/2 | binomial(k, 2)*2^(k - 2)");
    EXPECT_EQ(corner("[0 1; 0 0]"), "t | KroneckerDelta(k, 1)");
    EXPECT_EQ(corner("[0 1; -1 0]"), "sin(t) | sin(k*pi/2)");
    EXPECT_EQ(corner("[2 1; -1 2]"), "exp(2*t)*sin(t) | sqrt(5)^k*sin(k*atan2(1, 2))");
    EXPECT_EQ(corner("[-1 1; -1 -1]"), "exp(-t)*sin(t) | sqrt(2)^k*sin(3*k*pi/4)");
    EXPECT_EQ(corner("[0 1; 1 1]"),
              "sqrt(5)*exp((1 + sqrt(5))*t/2)/5 - sqrt(5)*exp((1 - sqrt(5))*t/2)/5 | "
              "sqrt(5)*((1 + sqrt(5))/2)^k/5 - sqrt(5)*((1 - sqrt(5))/2)^k/5");
    EXPECT_EQ(corner("[0 1 0 0 0; 0 0 1 0 0; 0 0 0 1 0; 0 0 0 0 1; 1 1 0 0 0]"),
              "RootSum(x^5 - x - 1, Lambda(a, exp(a*t)/(5*a^4 - 1))) | RootSum(x^5 - x - 1, Lambda(a, "
              "a^k/(5*a^4 - 1)))");
    EXPECT_EQ(corner("[sqrt(2) 1; 0 sqrt(2)]"), "t*exp(sqrt(2)*t) | k*sqrt(2)^(k - 1)");
}

TEST_F(ValuesTest, EveryAngleThatIsAMultipleOfPiVerifies) {
    for (const slong scale : {1, -1, 3, 1009, -1000003}) {
        for (const auto& [p, q] : {std::pair(0, 7), {1, 1}, {2, 2}, {3, 3}}) {
            const std::string matrix =
                "[0 1; " + std::to_string(-q * scale * scale) + ' ' + std::to_string(p * scale) + ']';
            const Solved job(matrix, {{"with", "power"}});
            EXPECT_TRUE(contains(to_string(job.matrix("power")[0][1]), "pi"));
            EXPECT_EQ(job.objection(), "") << matrix;
        }
    }
}

TEST_F(ValuesTest, IdentitiesHoldOverQ) {
    for (size_t round = 0; round < rounds(9); ++round) {
        std::vector<Shape> shapes;
        for (const size_t degree : {1, 2, 2, 1, 3}) {
            if (shapes.empty() || random.next() % 2 == 0)
                shapes.push_back({degree, random_partition(1 + random.next() % 3, 3, random)});
        }
        const Case planted =
            round % 2 == 0 ? hidden(shapes, random) : made_rational(hidden(shapes, random), random);
        const Solved job(Reading{planted.matrix},
                         {{"with", "exp,power,eigenvalues"},
                          {"form", std::array{"complex", "real", "frobenius"}[round % 3]}});
        const bool is_exact = round % 3 == 2 || shapes.back().degree < 3;
        ASSERT_EQ(job.objection(), is_exact ? "" : "its form has decimals; all that is exact in it holds")
            << text_of(planted.matrix);
    }
}

TEST_F(ValuesTest, IdentitiesHoldOverOtherFields) {
    for (size_t round = 0; round < rounds(1); ++round) {
        for (const char* name : {"Q(i)", "Q(sqrt(2))", "Q(sqrt(2), sqrt(3))", "Q(zeta(8))", "Q(2^(1/3))",
                                 "Q[z]/(z^3-2)", "Q[z]/(z^2+z+1)", "GF(2)", "GF(9)", "GF(2^127-1)"}) {
            const FieldPointer field = field_named(name, {});
            const auto reading = [&](const std::vector<Shape>& shapes) {
                return Reading{plant(field, shapes, 2, random).matrix()};
            };
            const Reading low = reading({{1, {3}}, {2, {random.next() % 2 + 1}}});
            const std::string with = field->is_finite() ? "power" : "power,exp,eigenvalues";
            ASSERT_EQ(Solved(reading({{3, {random.next() % 2 + 1}}, {1, {1, 1}}}),
                             {{"with", with}, {"form", "frobenius"}})
                          .objection(),
                      "")
                << name;
            ASSERT_EQ(Solved(low, {{"with", with}, {"form", field->is_finite() ? "rational" : "complex"}})
                          .objection(),
                      "")
                << name;
            if (Numerals(field).is_real()) {
                ASSERT_EQ(Solved(low, {{"form", "real"}}).objection(), "") << name;
            }
        }
    }
}

TEST_F(ValuesTest, RealRootsInAComplexFieldVerify) {
    for (const char* matrix : {"[[zeta(8) - zeta(8)^3]]", "[[0, zeta(8) - zeta(8)^3], [1, 0]]"}) {
        const Solved job(matrix, {{"field", "Q(zeta(8))"}, {"with", "eigenvalues"}});
        EXPECT_TRUE(contains(job.record(), R"("im":"0")")) << job.record();
        EXPECT_EQ(job.objection(), "") << matrix;
    }
}

TEST_F(ValuesTest, AChosenFactorLeavesFunctionsWhole) {
    const std::string matrix = "[3 1 0 0; 0 3 0 0; 0 0 0 -1; 0 0 1 0]";
    const Solved part(matrix, {{"with", "exp,eigenvalues"}, {"form", "real"}, {"factor", "x - 3"}});
    EXPECT_EQ(part.matrix("exp"), Solved(matrix, {{"with", "exp"}}).matrix("exp"));
    EXPECT_EQ(part.values().roots.size(), 1);
    EXPECT_EQ(part.objection(), "");
}

TEST_F(ValuesTest, WhatHasNoMeaningIsRefused) {
    EXPECT_EQ(failure_of([] {
                  Solved("[1]", {{"field", "GF(5)"}, {"with", "exp"}});
              }),
              "input: --with exp needs complex numbers, and has no meaning over GF(5)");
    EXPECT_TRUE(contains(failure_of([] {
                             Solved("[I]", {{"form", "real"}});
                         }),
                         "needs a field of real numbers"));
}

TEST_F(ValuesTest, VerifyRejectsEachChange) {
    const Solved job("[2 1 0 0; 0 2 0 0; 0 0 1 -2; 0 0 1 1]",
                     {{"with", "exp,power,eigenvalues"}, {"form", "real"}});
    const std::string record = job.record();
    const auto objection = [&](const std::string& from, const std::string& to) {
        return job.objection(changed(record, from, to));
    };
    EXPECT_EQ(objection("t*exp(2*t)", "exp(t)*(t*exp(t))"), "");
    EXPECT_EQ(objection("t*exp(2*t)", "2*t*exp(2*t)"), "the derivative of 'exp' is not A times it");
    EXPECT_EQ(objection(R"("exp":[[")", R"("exp":[["2*)"), "'exp' is not the identity at t = 0");
    EXPECT_EQ(objection("k*2^(k - 1)", "k*3^(k - 1)"), "'power' at k + 1 is not A times it");
    EXPECT_TRUE(contains(objection("k*2^(k - 1)", "k*2^k"), "shape"));
    EXPECT_EQ(objection("1.41421356237310", "1.41421356237311"), "the roots do not lie within their radii");
    EXPECT_EQ(objection(R"("im":"-1.4)", R"("im":"1.4)"), "the roots do not lie within their radii");
    EXPECT_EQ(objection("1 + sqrt(2)*I", "1 - sqrt(2)*I"), "an exact root is wrong");
    EXPECT_EQ(objection(R"("form":[["2")", R"("form":[["3")"), "A P is not P J");
    EXPECT_EQ(objection(R"("form_kind":"real")", R"("form_kind":"complex")"),
              "the form does not have the shape of its kind");
    EXPECT_EQ(
        objection(R"("transform":[["1","0","0","0"],["0","1")", R"("transform":[["0","0","0","0"],["0","0")"),
        "the transform is not shown to be invertible");
    EXPECT_NE(objection(R"("blocks":[2],"counts":[0,1])", R"("blocks":[1,1],"counts":[2])"), "");
}

TEST_F(ValuesTest, DecimalsAreRoundedAndTheirRadiusUp) {
    const auto text = [](slong numerator, slong denominator, size_t digits) {
        const Enclosure decimal = decimal_of(Rational::reduced(numerator, denominator), digits);
        return decimal.re + " " + decimal.radius;
    };
    EXPECT_EQ(text(0, 1, 5), "0 0");
    EXPECT_EQ(text(-1, 8, 5), "-0.125 0");
    EXPECT_EQ(text(2, 3, 3), "0.667 4e-4");
    EXPECT_EQ(text(9996, 1000, 3), "10.0 4e-3");
    EXPECT_EQ(text(1200, 1, 4), "1200 0");
    EXPECT_EQ(text(1200, 1, 3), "1.2e+3 0");
    EXPECT_EQ(text(1, 300000, 1), "3e-6 4e-7");
}

TEST_F(ValuesTest, ARootIsRealExactlyWhenItsImaginaryPartIsZero) {
    EXPECT_EQ(Solved("[1 1; -1/10^80 1]", {{"with", "eigenvalues"}}).values().roots[0][0].decimal.im,
              "1.00000000000000e-40");
    EXPECT_EQ(Solved("[1 1; 2/10^80 1]", {{"with", "eigenvalues"}}).values().roots[0][0].decimal.im, "0");
    EXPECT_EQ(Solved("[E(8) + E(8)^7, 0; 0, E(8)]", {{"with", "eigenvalues"}, {"factor", "x - sqrt(2)"}})
                  .values()
                  .roots[0][0]
                  .decimal.im,
              "0");
}

TEST_F(ValuesTest, RootsAndDecimalFormsAgreeWithPari) {
    if (run("command -v gp").status != 0) GTEST_SKIP() << "PARI/GP is not installed";
    const auto literal = [](const ExprRows& rows) {
        std::vector<std::string> lines;
        for (const auto& row : rows) lines.push_back(to_string(Expr{.kind = Expr::Kind::call, .parts = row}));
        for (std::string& line : lines) line = line.substr(1, line.size() - 2);
        return fmt::format("[{}]", fmt::join(lines, ";"));
    };
    std::string script = "default(realprecision, 80);\n";
    for (size_t round = 0; round < rounds(4); ++round) {
        ExprRows a(round % 4 == 0 ? 28 : random.between(3, 7));
        for (auto& row : a) {
            while (row.size() < a.size())
                row.push_back(Expr::number({random.between(-9, 9)}) +
                              Expr::number({round % 4 == 3 ? random.between(-9, 9) : 0}) * Expr::name("I"));
        }
        const Solved job(
            literal(a),
            {{"with", "eigenvalues"}, {"form", round % 2 == 0 ? "real" : "complex"}, {"digits", "30"}});
        const WrittenForm form = job.values().form.value_or(WrittenForm());
        script += fmt::format(
            "A = {}; P = {}; if (normlp(P * {} / P - A) > 1e-20, print(\"form\")); R = "
            "polroots(charpoly(A));\n",
            literal(a), literal(form.transform), literal(form.form));
        for (const std::vector<Root>& roots : job.values().roots) {
            for (const Root& root : roots)
                script +=
                    fmt::format("if (vecmin(abs(apply(r -> r - ({}), R))) > {} + 1e-70, print(\"root\"));\n",
                                to_string(root.decimal.expression()), root.decimal.radius);
        }
    }
    write("script.gp", script + "print(\"end\")\n");
    const Finished pari = run("gp -q -f -s 200M < script.gp");
    EXPECT_EQ(pari.out + pari.err, "end\n");
}

TEST_F(ValuesTest, SimilarMatricesGetATransformAndOthersADifference) {
    Tasks sequential;
    for (const char* name : {"Q(i)", "GF(4)", "GF(2^127-1)", "Q[z]/(z^3-2)"}) {
        const FieldPointer field = field_named(name, {});
        const PlantedOverField planted = plant(field, {{1, {2, 1, 1}}, {2, {2}}}, 3, random);
        const PlantedOverField mirrored{dense(transposed(planted.matrix().rows())), planted.truth};
        const FieldRows p = compare({planted.matrix()}, {mirrored.matrix()}, {}, true, sequential)
                                .transform.value_or(FieldRows());
        ASSERT_EQ(p.size(), 8);
        const FieldOperator a(planted.matrix(), sequential);
        const FieldOperator times_p(PlantedOverField{p, planted.truth}.matrix(), sequential);
        for (size_t j = 0; j < 8; ++j)
            EXPECT_TRUE(a(dense(transposed(FieldMatrix::of(field, p).rows()))[j]) == times_p(planted.rows[j]))
                << name;
        EXPECT_TRUE(certificate::has_rank(*field, FieldMatrix::of(field, p).rows(), 8, 8));
    }
    const RationalMatrix large = hidden({{3, {4, 2}}, {1, {9, 5, 5, 1}}}, random, 10).matrix;
    EXPECT_EQ(
        compare({large}, {large.transposed()}, {}, true, sequential).transform.value_or(FieldRows()).size(),
        38);
    const auto json = [&](const std::string& a, const std::string& b) {
        return as_json(compare({matrix_of(a)}, {matrix_of(b)}, {}, true, sequential));
    };
    EXPECT_EQ(json("[1 2; 0 1]", "[1 1; 0 1]"), R"({"similar":true,"transform":[["2","0"],["0","1"]]})"
                                                "\n");
    EXPECT_EQ(json("[1 1; 0 1]", "[1 0; 0 1]"),
              R"({"similar":false,"difference":{"polynomial":"x - 1","blocks":[[2],[1,1]]}})"
              "\n");
    EXPECT_EQ(json("[1 0; 0 2]", "[1 0; 0 3]"),
              R"({"similar":false,"difference":{"polynomial":"x - 2","blocks":[[1],[]]}})"
              "\n");
    EXPECT_EQ(json("[1]", "[1 0; 0 1]"), R"({"similar":false,"difference":{"n":[1,2]}})"
                                         "\n");
}

}  // namespace
}  // namespace jordan::test
