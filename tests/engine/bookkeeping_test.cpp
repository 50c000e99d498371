// What a batch counts, keeps and refuses around its jobs.
#include <filesystem>

#include "jobs/manifest/manifest.hpp"
#include "tests/support/process.hpp"

namespace jordan::test {
namespace {

using BookkeepingTest = InFolder;

TEST_F(BookkeepingTest, JobsThatShareAnIdAreEachCounted) {
    ASSERT_EQ(
        run(R"(printf 'Bw\nBg\n' | jordan run - --with basis > a; printf 'C~\nCF\n' | jordan run - > b; cat a b a > c)")
            .status,
        0);
    EXPECT_TRUE(contains(read("a"), R"("graph6":"Bg")"));
    for (const std::string files : {"a b", "c", "a b a"}) {
        const Finished summary = run("jordan summary --json " + files);
        EXPECT_TRUE(contains(summary.out, R"("jobs":4,)")) << files;
        EXPECT_TRUE(contains(summary.err, "share 2 ids"));
    }
    EXPECT_EQ(run(R"(printf 'Bw\nBg\n' > g; jordan run g --with basis > d; jordan verify g d)").status, 0);
}

TEST_F(BookkeepingTest, TheFailureOfARepairedLineGoes) {
    const std::string good = R"({"id": "a", "matrix": [[1]]})"
                             "\n"
                             R"({"id": "b", "matrix": [[1, 2]]})"
                             "\n";
    write("jobs", good +
                      "{id: c}\n"
                      R"({"file": "tpyo"})"
                      "\n"
                      R"({"id": "a", "matrix": [[2]]})"
                      "\n"
                      R"({"id": "gone", "matrix": [[2]]})");
    ASSERT_EQ(run("jordan run jobs -o real; chmod 640 real; ln -s real out").status, 0);
    write("jobs", good + R"({"id": "c", "matrix": [[3]]})");
    EXPECT_TRUE(contains(run("jordan run jobs -o out --resume --shard 0/2").err,
                         "3 failures of input that the manifest no longer has removed"));
    EXPECT_TRUE(contains(run("jordan summary out --json").out, R"("jobs":4,"ok":3,"failed":1)"));
    EXPECT_EQ(run("test -L out && stat -c %a real && ls -A | grep -c real").out, "640\n1\n");
}

TEST_F(BookkeepingTest, AManifestThatIsCutShortIsRefused) {
    std::string text;
    while (text.size() < 1 << 20) text += "{\"matrix\": [[1]]}\n";
    write("jobs", text);
    Manifest manifest(path("jobs"), ReadOptions());
    std::filesystem::resize_file(path("jobs"), 18 * 20'000UL);
    EXPECT_TRUE(contains(failure_of([&] {
                             while (manifest.next()) {
                             }
                         }),
                         "cut short"));
}

TEST_F(BookkeepingTest, AnOutputIsWhatItsNameSays) {
    write("jobs", R"({"id": "a", "matrix": [[1]]})");
    for (const std::string name : {"x.jsonl.gz", "x.CSV"}) {
        EXPECT_EQ(run("jordan run jobs -o " + name).status, 2);
        EXPECT_FALSE(std::filesystem::exists(path(name)));
    }
    const Finished old = run("jordan run jobs > old.csv; jordan run jobs -o old.csv --resume");
    EXPECT_EQ(old.status, 0);
    EXPECT_TRUE(contains(old.err, "warning: old.csv"));
}

TEST_F(BookkeepingTest, AJsonObjectOfMatricesIsAManifest) {
    for (const std::string gap : {"", "\n  "}) {
        write("two.json", std::string("{")
                              .append(gap)
                              .append(R"("A": [[1, 1], [0, 1]],)")
                              .append(gap)
                              .append(R"("B": [[1, 0], [0, 1]]})"));
        EXPECT_EQ(run("jordan run two.json | grep -c 'two.json#[AB]'").out, "2\n");
    }
}

// Without the limit each of these would take minutes.
TEST_F(BookkeepingTest, TheTimeoutCoversOptionsSplittingAndWriting) {
    const std::string field = "GF(10^999+7)";
    write("option", R"({"matrix": [[1]], "jordan.field": ")" + field + "\"}");
    write("sage",
          "A = matrix(" + field + ", [[1, 1], [0, 1]])\nB = matrix(" + field + ", [[1, 0], [0, 1]])\n");
    write("script", "A = [1 2; 3 4];\nB = [5 6; 7 8];\nA = ones(900)^1000;\n");
    std::string diagonal = "%%MatrixMarket matrix coordinate integer general\n100 100 100\n";
    for (int i = 1; i <= 100; ++i)
        diagonal.append(std::to_string(i)).append(" ").append(std::to_string(i)).append(" 7e9999\n");
    write("long", diagonal);
    for (const std::string& call : std::vector<std::string>{
             "solve --json --matrix '[[1]]' --field '" + field + "'", "run option", "run sage",
             "run script --max-bytes 1T", "solve long --json --with invariants"})
        EXPECT_TRUE(contains(run("jordan " + call + " --timeout 0.2").out, R"("kind":"timeout")")) << call;
}

TEST_F(BookkeepingTest, AFunctionThatCannotFitIsRefusedBeforeItIsMade) {
    EXPECT_TRUE(contains(run("jordan generate --family generic --order 130 | jordan solve - --json --with "
                             "exp --memory-limit 100M")
                             .out,
                         "the text of a function of the matrix would need at least"));
}

TEST_F(BookkeepingTest, APowerAtOneExponent) {
    const std::string call = "jordan solve --json --matrix '[[2, 1], [0, 3]]' --with power --at ";
    EXPECT_TRUE(contains(run(call + "3").out, R"("at":"3","power":[["8","19"],["0","27"]])"));
    EXPECT_TRUE(contains(run(call + "1e18 --field 'GF(7)'").out, R"("power":[["2","2"],["0","4"]])"));
    EXPECT_TRUE(contains(run(call + "1e12 --max-digits 1000").out, R"("kind":"limit")"));
    EXPECT_EQ(run(call + "1/2").status, 2);
}

}  // namespace
}  // namespace jordan::test
