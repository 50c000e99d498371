// Other fields, through the commands and the library.
#include <jordan/jordan.hpp>

#include "tests/support/process.hpp"

namespace jordan::test {
namespace {

using FieldCommandsTest = InFolder;

TEST_F(FieldCommandsTest, TheRecordNamesTheField) {
    EXPECT_TRUE(contains(
        run("jordan solve --matrix '[[z,1],[0,z]]' --field 'GF(9)' --json").out,
        R"x("field":{"name":"GF(9)","characteristic":"3","modulus":"z^2 + 2*z + 2"},"factors":[{"polynomial":"x + 2*z","coefficients":["2*z","1"],"degree":1,"multiplicity":2,"blocks":[2])x"));
    EXPECT_TRUE(contains(run("jordan solve --matrix '[[I,1],[0,sqrt(2)]]' --json").out,
                         R"x("modulus":"z^4 - 2*z^2 + 9","z":"I + sqrt(2)"})x"));
    EXPECT_FALSE(contains(run("jordan solve --matrix '[[1]]' --field Q --json").out, "field"));
    EXPECT_EQ(run("jordan solve --matrix '[[1]]' --field 'GF(6)'").status, 2);
}

TEST_F(FieldCommandsTest, PolynomialsAreOverTheField) {
    const std::string solve = "jordan solve --matrix '[[I,1,0],[0,I,0],[0,0,2]]' --json ";
    EXPECT_TRUE(
        contains(run(solve + "--factor 'x - I'").out, R"("partial":true,"factors":[{"polynomial":"x - z")"));
    EXPECT_TRUE(contains(run(solve + "--factor '2t - 4'").out, R"("factors":[{"polynomial":"x - 2")"));
    EXPECT_TRUE(contains(run(solve + "--factor 'x^2 + 1'").out, "reducible over Q(i)"));
    EXPECT_TRUE(contains(run(solve + "--factor 'x + i'").out, "does not divide"));
    EXPECT_TRUE(contains(run(solve + "--charpoly '(x - z)^2 (x - 2)'").out, R"("status":"ok")"));
    EXPECT_TRUE(
        contains(run(solve + "--charpoly '(x + z)^2 (x - 2)'").out, "is not the characteristic polynomial"));
    EXPECT_TRUE(contains(run("jordan solve --matrix '[[0,1],[-1,0]]' --factor 'x - I'").err,
                         "does not lie in the field Q"));
    EXPECT_TRUE(
        contains(run("jordan solve --matrix '[[1]]' --field 'GF(2)' --method exact --preprocess on").err,
                 "has no meaning over GF(2)"));
}

TEST_F(FieldCommandsTest, GeneratedMatricesAreSolvedAndVerified) {
    for (const std::string field : {"GF(7)", "GF(2)[z]/(z^3+z+1)", "Q(sqrt(5))", "Q[z]/(z^3-2)"}) {
        const std::string generate =
            "jordan generate --force --structure '2:2,1 1:3' --field '" + field + "' ";
        ASSERT_EQ(
            run(generate +
                "-o a.txt && jordan solve a.txt --with form --json > a.jsonl && jordan verify a.txt a.jsonl")
                .status,
            0)
            << field;
        ASSERT_EQ(run(generate + "--count 5 -o jobs.jsonl && jordan run jobs.jsonl > r.jsonl").status, 0)
            << field;
        EXPECT_EQ(run(R"(sed 's/,"hash.*/}/' r.jsonl | sort)").out, read("jobs.answers.jsonl")) << field;
    }
}

TEST_F(FieldCommandsTest, JobsHaveTheirOwnFields) {
    write("jobs.jsonl", R"x({"id":"a","matrix":[[1,2],[0,1]],"jordan.field":"GF(2)"}
{"id":"b","matrix":[[1,0],[0,1]],"jordan.field":"Z/2"}
{"id":"c","matrix":[[1,0],[0,1]],"field":"GF(2)"}
{"id":"d","matrix":[[1,0],[0,1]],"field":"biology"}
{"id":"e","matrix":[[1]],"jordan.field":"GF(6)"}
)x");
    EXPECT_EQ(run("jordan run jobs.jsonl -o r.jsonl --with basis").status, 1);
    EXPECT_TRUE(contains(records("r.jsonl")["c"], "jobs.jsonl:3: the key 'field' is left to the user"));
    EXPECT_FALSE(contains(records("r.jsonl")["d"], "warnings"));
    const std::string summary = run("sort r.jsonl > sorted.jsonl; jordan summary sorted.jsonl --json").out;
    EXPECT_TRUE(contains(summary, R"x({"class":"over GF(2); x + 1: 1×2","count":2,"ids":["a","b"]})x"));
    EXPECT_TRUE(contains(summary, R"("count":2,"ids":["c","d"])"));
    EXPECT_TRUE(contains(run("jordan verify jobs.jsonl r.jsonl").err, "4 verified"));
    write("m.txt", "1 3\n0 1\n");
    write("sheet.csv", "id,file,jordan.field,field\np,m.txt,GF(3),\nq,m.txt,,GF(3)\n");
    run("jordan run sheet.csv -o s.jsonl");
    EXPECT_TRUE(contains(records("s.jsonl")["p"], R"("blocks":[1,1])"));
    EXPECT_TRUE(contains(records("s.jsonl")["q"], "left to the user"));
}

TEST_F(FieldCommandsTest, AResumedRunNoticesAnotherField) {
    write("two.txt", "F = GF(2)\nA = matrix(F, [[1,2],[0,1]])\nB = matrix(F, [[1,1],[0,1]])\n");
    ASSERT_EQ(run("jordan run two.txt -o r.jsonl --with basis && jordan run two.txt -o r.jsonl --with basis "
                  "--resume")
                  .status,
              0);
    EXPECT_EQ(lines("r.jsonl"), 2);
    ASSERT_EQ(
        run("sed -i 's/GF(2)/GF(3)/' two.txt && jordan run two.txt -o r.jsonl --with basis --resume").status,
        0);
    EXPECT_TRUE(contains(records("r.jsonl")["two.txt#A"], "GF(3)"));
    write("m.txt", "1 3\n0 1\n");
    EXPECT_EQ(
        run("jordan solve m.txt --field 'GF(3)' --with basis --json > m.jsonl && jordan verify m.txt m.jsonl")
            .status,
        0);
    EXPECT_EQ(run("jordan verify m.txt m.jsonl --field 'GF(5)'").status, 1);
}

TEST_F(FieldCommandsTest, TheLibraryHasFields) {
    const Answer reduced = solve(Matrix::from_rows({{1, 2}, {0, 1}}), {.field = "GF(2)"});
    EXPECT_EQ(reduced.field, "GF(2)");
    EXPECT_EQ(reduced.diagonalizable, true);
    const Answer extended =
        solve(Matrix::parse_with("[[z, 1], [0, z]]", {{"field", "GF(4)"}}), {.factor = "x + z"});
    EXPECT_EQ(extended.factors.at(0).coefficients, (std::vector<std::string>{"z", "1"}));
    EXPECT_EQ(solve(Matrix::parse("[[I]]")).field, "Q(i)");
    EXPECT_THROW(solve(Matrix::parse("[[I]]"), {.field = "GF(5)"}), Error);
}

}  // namespace

}  // namespace jordan::test
