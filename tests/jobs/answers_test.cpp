// Stability, limits, values at a time, f(A), parts and counts, each by its definition.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/routes/fields/field_operator.hpp"
#include "jobs/syntax/evaluator.hpp"
#include "jobs/syntax/expression.hpp"
#include "jobs/text/strings.hpp"
#include "tests/support/fields.hpp"
#include "tests/support/values.hpp"

namespace jordan::test {
namespace {

class AnswersTest : public InFolder {
protected:
    template <class T>
    T any_of(std::initializer_list<T> choices) {
        return choices.begin()[below(choices.size())];
    }

    /// With the companion matrix of each polynomial on its diagonal, behind shears.
    FieldMatrix with_blocks(const FieldPointer& field, const std::vector<std::string>& polynomials) {
        std::vector<FieldEntry> entries;
        uint32_t n = 0;
        for (const std::string& text : polynomials) {
            const FieldPolynomial f = Evaluator(field, record_limits).value_of(parse_expression(text));
            for (uint32_t i = 0; i < f.degree(); ++i) {
                if (i > 0) entries.push_back({n + i, n + i - 1, field->one()});
                entries.push_back({n + i, static_cast<uint32_t>(n + f.degree() - 1), -f[i]});
            }
            n += f.degree();
        }
        FieldRows rows = dense(FieldMatrix::of(field, n, entries).rows());
        for (size_t shear = 0; n > 1 && shear < 2 * size_t{n}; ++shear) {
            const size_t i = below(n);
            const size_t j = (i + 1 + below(n - 1)) % n;
            add_multiple(rows[i], field->one(), rows[j]);
            for (FieldVector& row : rows) row[j] -= row[i];
        }
        return FieldMatrix::of(field, rows);
    }

    std::string any_vector(size_t order) {
        std::vector<int> entries;
        while (entries.size() < order) entries.push_back(static_cast<int>(below(5)) - 2);
        return fmt::format("[{}]", fmt::join(entries, ","));
    }

    FieldMatrix any_matrix(const FieldPointer& field) {
        std::vector<Shape> shapes{{1, random_partition(1 + below(3), 3, random)}};
        if (below(3) > 0) shapes.push_back({2, random_partition(1 + below(2), 2, random)});
        if (below(2) > 0) shapes.push_back({3, {1}});
        return plant(field, shapes, 2, random).matrix();
    }
};

FieldRows exact_rows(const Solved& job, std::string_view key) {
    FieldRows rows;
    for (const std::vector<Expr>& row : job.matrix(key)) {
        rows.emplace_back();
        for (const Expr& entry : row)
            rows.back().push_back(value_in(job.reading.matrix.field, parse_expression(to_string(entry))));
    }
    return rows;
}

TEST_F(AnswersTest, VerdictsHoldOnJustInsideAndJustOutsideEachBoundary) {
    for (size_t round = 0; round < rounds(24); ++round) {
        const std::string name = std::array{"Q", "Q(i)", "Q(sqrt(2))"}[round % 3];
        const bool is_discrete = round % 2 == 1;
        // The roots of each lie on the boundary. The first is at rest.
        std::vector<std::string> shapes =
            is_discrete ? std::vector<std::string>{"Y - 1", "Y + 1", "Y^2 - 6*Y/5 + 1",
                                                   "Y^4 + Y^3 + Y^2 + Y + 1", "Y^4 - Y^3/2 + Y^2/3 - Y/2 + 1"}
                        : std::vector<std::string>{"Y", "Y^2 + 3", "Y^4 + 5*Y^2 + 5"};
        if (name == "Q(i)") shapes.emplace_back(is_discrete ? "Y - (5 + 12*I)/13" : "Y - 7*I");
        if (name == "Q(sqrt(2))")
            shapes.emplace_back(is_discrete ? "Y^2 - sqrt(2)*Y/3 + 1" : "Y^2 + sqrt(2)");
        std::vector<std::string> blocks;
        std::pair<int, size_t> highest{-2, 0};
        bool turns = false;
        for (size_t count = 1 + below(2); count-- > 0;) {
            const size_t shape = below(shapes.size());
            const int side = any_of({-1, -1, 0, 0, 0, 1});
            const size_t size = any_of({1, 1, 2});
            const std::string moved =
                fmt::format(fmt::runtime(is_discrete ? "(x/(1 + ({})/10^40))" : "(x - ({})/10^40)"), side);
            std::string text;
            for (const char c : shapes[shape]) text += c == 'Y' ? moved : std::string(1, c);
            const size_t degree = has(shapes[shape], "^4") ? 4 : has(shapes[shape], "^2") ? 2 : 1;
            blocks.push_back(
                fmt::format("(({})*(1 + ({})/10^40)^{})^{}", text, is_discrete ? side : 0, degree, size));
            highest = std::max(highest, {side, size});
            turns = turns || (side == 0 && shape > 0);
        }
        SCOPED_TRACE(fmt::format("{}: {}", name, fmt::join(blocks, "; ")));
        const Solved job(Reading{with_blocks(field_named(name, {}), blocks)}, {{"with", "stability,limit"}});
        const WrittenGrowth& growth = job.values().growth[is_discrete ? 1 : 0];
        const Stability truth = highest.first < 0                         ? Stability::asymptotic
                                : highest == std::pair<int, size_t>(0, 1) ? Stability::marginal
                                                                          : Stability::unstable;
        ASSERT_EQ(growth.verdict, truth);
        ASSERT_EQ(growth.power, highest.second - 1);
        ASSERT_EQ(job.values().limits.contains(is_discrete ? "power" : "exp"),
                  truth != Stability::unstable && !turns);
        ASSERT_TRUE(!is_discrete || job.values().limits.contains("mean") == (truth != Stability::unstable));
        ASSERT_EQ(job.objection(), "");
    }
}

TEST_F(AnswersTest, AChainEndsWhereItsHighPowersLie) {
    for (size_t round = 0; round < rounds(30); ++round) {
        const size_t n = 1 + below(8);
        std::vector<FieldEntry> arcs;
        for (size_t k = below(2 * n); k-- > 0;)
            arcs.push_back({below(n), below(n), Element(Rational{1 + below(3)})});
        const Reading walk{
            graph_matrix(FieldMatrix::of(rationals(), n, arcs), GraphMatrix::walk, n, SIZE_MAX)};
        const Solved job(walk, {{"with", "limit,power"},
                                {"at", "6000"},
                                {round % 2 == 0 ? "row-vector" : "vector", any_vector(n)}});
        SCOPED_TRACE(text_of(walk.matrix));
        ASSERT_EQ(job.objection(), "");
        ASSERT_EQ(job.values().limits.contains("power"), job.values().markov.value().period().is_one());
        for (size_t i = 0; job.values().limits.contains("power") && i < n; ++i) {
            const Rational gap = (exact_rows(job, "power")[0][i] -
                                  value_in(rationals(), job.values().limits.at("power")[0][i]))
                                     .rational();
            ASSERT_TRUE(gap * gap < (Rational{1, 1000}));
        }
    }
}

TEST_F(AnswersTest, ValuesAndFunctionsVerifyOverNumberFields) {
    for (size_t round = 0; round < rounds(18); ++round) {
        const Reading reading{any_matrix(field_named(std::array{"Q", "Q(i)", "Q(sqrt(5))"}[round % 3], {}))};
        Flags flags{{"with", "exp,power,parts,drazin"},
                    {"function", any_of({"cos(x/9)*exp(-x/7)", "sqrt(x + 101)", "log(x + 101)/(x - 1/3)",
                                         "(x + 101)^(2/3) + tanh(x/99)", "2^x + x^2"})}};
        if (round % 2 == 0)
            flags.emplace_back(round % 4 == 0 ? "vector" : "row-vector", any_vector(reading.order()));
        const bool has_time = below(2) == 0;
        const bool has_decimals = below(2) == 0;
        if (has_time) flags.emplace_back("at", std::to_string(below(4)));
        if (has_decimals) flags.emplace_back("decimals", "");
        SCOPED_TRACE(fmt::format("{} {}", text_of(reading.matrix), flags));
        ASSERT_EQ(Solved(reading, flags).objection(),
                  !has_decimals ? "but 'function' is checked to 100 digits"
                  : has_time    ? ""
                                : "but closed forms in decimals are checked at a few points");
    }
}

TEST_F(AnswersTest, DecimalsOfALongFunctionAreThoseOfTheExactOne) {
    const Reading reading{hidden({{10, {1}}, {1, {2}}}, random).matrix};
    const Solved exact(reading, {{"function", "1/(x - 1/2)"}});
    const Solved rounded(reading, {{"function", "1/(x - 1/2)"}, {"decimals", ""}});
    const Rational radius = parse_number(rounded.values().matrices.at("function").radius, {}).value;
    for (size_t j = 0; j < reading.order(); ++j) {
        const Rational gap = exact_rows(exact, "function")[0][j].rational() -
                             parse_number(to_string(rounded.matrix("function")[0][j]), {}).value;
        EXPECT_FALSE(radius * radius < gap * gap);
    }
}

TEST_F(AnswersTest, CountsAndPartsHoldOverFiniteFields) {
    for (size_t round = 0; round < rounds(40); ++round) {
        const FieldPointer field = field_named(any_of({"GF(2)", "GF(3)", "GF(4)", "GF(5)", "GF(9)"}), {});
        const size_t n = 1 + below(4);
        const Reading reading{random_sparse(field, n, 3 * n, random)};
        SCOPED_TRACE(field->name() + ": " + text_of(reading.matrix));
        const Solved job(reading, {{"with", "order,centralizer,parts,drazin"}, {"function", "(x + 1)^5*x"}});
        ASSERT_EQ(job.objection(), "");
        const FieldRows a = dense(reading.matrix.rows());
        const FieldRows one = identity_rows(field->one(), n);
        const bool is_singular = !preimages(reading.matrix, one, *std::make_unique<Tasks>());
        slong order = is_singular ? 0 : 1;
        for (FieldRows power = a; !is_singular && power != one; power = product(*field, power, a)) ++order;
        ASSERT_EQ(job.values().order, Integer(order));
        Span commutators;
        for (size_t at = 0; at < n * n; ++at) {
            FieldVector image(n * n);
            for (size_t l = 0; l < n; ++l) {
                image[l * n + at % n] += a[l][at / n];
                image[at / n * n + l] -= a[at % n][l];
            }
            commutators.insert(image);
        }
        ASSERT_EQ(job.values().centralizer, n * n - commutators.rank());
        if (is_singular) continue;
        const Solved inverse(reading, {{"with", "power"}, {"at", "-1"}, {"function", "1/x"}});
        ASSERT_EQ(product(*field, exact_rows(inverse, "power"), a), one);
        ASSERT_EQ(exact_rows(inverse, "function"), exact_rows(inverse, "power"));
    }
}

TEST_F(AnswersTest, FunctionsAreWrittenPlainlyOrRefusedByTheirEigenvalue) {
    const auto corner = [](const std::string& matrix, const std::string& f) {
        std::string text;
        const std::string failure = failure_of([&] {
            text = to_string(Solved(matrix, {{"function", f}}).matrix("function")[0].back());
        });
        return text.empty() ? failure : text;
    };
    EXPECT_EQ(corner("[4 1; 0 4]", "sqrt(x)"), "1/4");
    EXPECT_EQ(corner("[2 1; 0 8]", "sqrt(x)"), "sqrt(2)/6");
    EXPECT_EQ(corner("[-1 1; 0 -1]", "x^(1/2)"), "-I/2");
    EXPECT_EQ(corner("[1 1; 0 2]", "ln(x)"), "log(2)");
    EXPECT_EQ(corner("[1 1; 0 1]", "sin(pi*x)"), "-pi");
    EXPECT_EQ(corner("[0 1; 0 0]", "x^1.5"), "0");
    EXPECT_EQ(corner("[0 0 1; 1 0 1; 0 1 0]", "x^-1 + 2x"), "2");
    EXPECT_TRUE(contains(corner("[0 1; 0 0]", "sqrt(x)"),
                         "derivative 1 of sqrt(x) is undefined at the eigenvalue 0"));
    EXPECT_TRUE(contains(corner("[0 1; -1 0]", "1/(x^2 + 1)"),
                         "undefined at an eigenvalue that is a root of x^2 + 1"));
    EXPECT_TRUE(contains(corner("[1/2]", "tan(pi*x)"), "undefined at the eigenvalue 1/2"));
    EXPECT_TRUE(contains(corner("[1]", "1/(sin(x)^2 + cos(x)^2 - 1)"), "undefined"));
    EXPECT_TRUE(contains(corner("[1 1; 0 1] mod 5", "sqrt(x)"), "only a rational function"));
    EXPECT_TRUE(contains(corner("[1]", "gamma(x)"), "'gamma' is unknown"));
}

TEST_F(AnswersTest, WhatCannotBeAnsweredIsRefusedAtOnce) {
    const auto refusal = [](const std::string& matrix, const Flags& flags) {
        return failure_of([&] { Solved(matrix, flags); });
    };
    EXPECT_TRUE(contains(refusal("[1 1; 1 0]", {{"with", "power"}, {"at", "10^15"}}), "too many digits"));
    EXPECT_TRUE(contains(refusal("[1 1; 1 0]", {{"with", "power"}, {"at", "1e15"}}), "too many digits"));
    EXPECT_TRUE(contains(refusal("[0 1; 0 0]", {{"with", "power"}, {"at", "-1"}}), "needs an inverse"));
    EXPECT_TRUE(contains(refusal("[1] mod 5", {{"with", "stability"}}), "no meaning over GF(5)"));
    EXPECT_TRUE(contains(refusal("[1]", {{"vector", "[1]"}}), "a vector goes with"));
    EXPECT_TRUE(contains(refusal("[1 0; 0 1]", {{"with", "exp"}, {"vector", "1 2 3"}}), "3 entries"));
    EXPECT_TRUE(contains(refusal("eye(4)", {{"with", "exp"}, {"vector", "[1 2; 3 4]"}}),
                         "not one row or one column"));
}

TEST_F(AnswersTest, ExtremeValuesKeepTheirDigits) {
    const auto first = [](const std::string& matrix, const std::string& t) {
        const Solved job(matrix, {{"with", "exp"}, {"at", t}, {"digits", "6"}});
        EXPECT_EQ(job.objection(), "") << matrix;
        return to_string(job.matrix("exp")[0][0]);
    };
    EXPECT_EQ(first("[1]", "1e9"), "8.00298e+434294481");
    EXPECT_EQ(first("[-1 0; 0 0]", "1e6"), "3.29683e-434295");
    EXPECT_EQ(first("[0 1; -1 0]", "pi/2"), "0");
    EXPECT_EQ(first("[1]", "I*pi"), "-1.00000");
}

TEST_F(AnswersTest, AChangedAnswerIsRejected) {
    const auto rejects = [](const std::string& matrix, const Flags& flags, const Flags& changes) {
        const Solved job(matrix, flags);
        for (const auto& [from, to] : changes) {
            std::string record = job.record();
            const size_t at = record.rfind(from);
            ASSERT_NE(at, std::string::npos) << from << " in " << record;
            EXPECT_EQ(verify_record(record.replace(at, from.size(), to), job.reading.matrix).verdict,
                      Verification::Verdict::rejected)
                << to;
        }
    };
    rejects("[1/2 1/2; 1/4 3/4]", {{"with", "stability,limit"}},
            {{R"("discrete":"marginal")", R"("discrete":"asymptotic")"},
             {R"("rate":"1")", R"("rate":"0.9")"},
             {R"("count":1)", R"("count":2)"},
             {R"("mean":[["1/3","2/3"],["1/3","2/3"]])", R"("mean":[["1/2","1/2"],["1/2","1/2"]])"},
             {R"("mean":[["1/3","2/3"],["1/3","2/3"]])", R"("mean":null)"},
             {R"(["1/3","2/3"]})", R"(["2/3","1/3"]})"},
             {R"("period":1)", R"("period":2)"}});
    rejects("[4 1; 0 4]", {{"with", "parts,drazin,order,centralizer"}, {"function", "sqrt(x)"}},
            {{R"(["2","1/4"],["0","2"])", R"(["-2","-1/4"],["0","-2"])"},
             {R"("-1/16")", R"("0")"},
             {"null", R"("4")"},
             {R"(dimension":2)", R"(dimension":4)"},
             {R"("nilpotent":[["0","1"])", R"("nilpotent":[["0","0"])"}});
    rejects("[1 1; 0 1]", {{"with", "exp,power"}, {"at", "1"}, {"vector", "0 1"}},
            {{"2.71828182845905", "2.71828182845907"}, {R"("power":["1")", R"("power":["2")"}});
    rejects("[1 1; 1 0]", {{"with", "exp"}, {"decimals", ""}}, {{"1.61803398874989", "1.61803398"}});
}

TEST_F(AnswersTest, VectorsComeFromFilesAndManifests) {
    write("a.txt", "1 2\n3 4\n");
    write("column.csv", "# start\n1\n-1\n");
    write("array.mtx", "%%MatrixMarket matrix array real general\n2 1\n1\n-1\n");
    write("listed.mtx", "%%MatrixMarket matrix coordinate integer general\n1 2 2\n1 2 -1\n1 1 1\n");
    for (const char* vector :
         {"column.csv", "array.mtx", "listed.mtx", "'1, -1'", "'[[1],[-1]]'", "'(1; -1)'"})
        EXPECT_TRUE(
            contains(run(std::string("jordan solve a.txt --json --with power --at 1 --vector ") + vector).out,
                     R"("power":["-1","-1"])"))
            << vector;
    EXPECT_TRUE(contains(run("jordan solve a.txt --with exp --vector gone.csv").err, "gone.csv"));
    write(
        "jobs.jsonl",
        R"({"id":"a","file":"a.txt","with":"limit,stability","jordan.as":"walk","jordan.row-vector":[1,"1/2"]}
{"id":"b","matrix":[[0,1],[0,0]],"with":"power,stability","jordan.vector":"column.csv","jordan.decimals":true}
)");
    ASSERT_EQ(run("jordan run jobs.jsonl -o out.jsonl").status, 0);
    EXPECT_EQ(run("jordan verify jobs.jsonl out.jsonl").status, 0);
    EXPECT_TRUE(contains(run("jordan summary out.jsonl --json").out,
                         R"("discrete":{"asymptotic":1,"marginal":1,"unstable":0})"));
    write("column.csv", "2\n3\n");
    ASSERT_EQ(run("jordan run jobs.jsonl -o out.jsonl --resume").status, 0);
    EXPECT_TRUE(contains(records("out.jsonl").at("b"), R"("vector":["2","3"])"));
}

TEST_F(AnswersTest, AGraphGivesItsOtherMatrices) {
    const FieldMatrix path = matrix_of("[0 2 0; 2 0 1; 0 1 0]");
    EXPECT_EQ(text_of(graph_matrix(path, GraphMatrix::laplacian, 9, SIZE_MAX)), "2 -2 0; -2 3 -1; 0 -1 1");
    EXPECT_EQ(text_of(graph_matrix(path, GraphMatrix::walk, 9, SIZE_MAX)), "0 1 0; 2/3 0 1/3; 0 1 0");
    EXPECT_EQ(text_of(solved(graph_matrix(matrix_of("[0 1 1; 1 0 1; 1 1 0]"), GraphMatrix::nonbacktracking, 9,
                                          SIZE_MAX))),
              "x - 1: 1,1; x^2 + x + 1: 1,1");
    write("triangle.txt", "0 1 1\n1 0 1\n1 1 0\n");
    EXPECT_EQ(run("jordan solve triangle.txt --as laplacian --with basis --json > a.json && jordan verify "
                  "triangle.txt a.json")
                  .status,
              0);
}

}  // namespace
}  // namespace jordan::test
