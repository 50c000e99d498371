// Files with several matrices, through the commands.
#include "tests/support/process.hpp"
#include "tests/support/reading.hpp"

namespace jordan::test {
namespace {

class SeveralTest : public InFolder {
protected:
    SeveralTest() {
        write("two.m", "A = [1 1; 0 1];\nB = [2 0; 0 2];\n");
        write("one.csv", ",a,b\na,1,2\nb,3,4\n");
    }

    /// Of the records that a command prints.
    std::string ids(const std::string& command) {
        return run(command + R"( | cut -d'"' -f6 | tr '\n' ' ')").out;
    }
};

TEST_F(SeveralTest, SolveGivesARecordForEachInOrder) {
    EXPECT_EQ(ids("jordan solve one.csv two.m one.csv --json --matrix '[[1]]; [[2]]'"),
              "one.csv two.m#A two.m#B one.csv matrix#1 matrix#2 ");
    EXPECT_EQ(ids("jordan solve - --json < two.m"), "-#A -#B ");
    EXPECT_EQ(ids("mkfifo pipe; cat two.m > pipe & jordan solve pipe --json"), "pipe#A pipe#B ");
    EXPECT_EQ(ids("jordan solve two.m --select 2 --json"), "two.m#B ");
    EXPECT_EQ(run("jordan solve two.m").status, 0);
    write("bad.m", "A = [1 NaN; 0 1];\nB = [2 0; 0 2];\n");
    const Finished bad = run("jordan solve bad.m");
    EXPECT_EQ(bad.status, 1);
    EXPECT_TRUE(contains(bad.err, "bad.m#A:1: 'NaN'"));
    EXPECT_TRUE(contains(bad.out, "bad.m#B: order 2, diagonalizable"));
}

TEST_F(SeveralTest, TheRecordAndTheReportSayHowAFileWasRead) {
    EXPECT_TRUE(
        contains(run("jordan solve one.csv --json").out, R"("read_as":"a table; labels on both sides")"));
    EXPECT_TRUE(contains(run("jordan solve one.csv").out, "read as a table; labels on both sides\n"));
}

TEST_F(SeveralTest, RunTakesTheFileAsAManifest) {
    write("v.mat", data_file("several/variables.mat"));
    for (const std::string file : {"two.m", "v.mat"}) {
        ASSERT_EQ(run("jordan run " + file + " --with basis --force -o results").status, 0);
        EXPECT_TRUE(records("results").contains(file + "#A"));
        EXPECT_EQ(run("jordan verify " + file + " results").status, 0);
        EXPECT_EQ(run("jordan merge " + file + " results").status, 0);
        EXPECT_TRUE(
            contains(run("jordan run " + file + " --with basis --resume -o results").err, "0 jobs done"));
    }
    ASSERT_EQ(run("jordan run two.m --force -o results && sed -i s/2/3/ two.m").status, 0);
    EXPECT_TRUE(contains(run("jordan run two.m --resume -o results").err, "1 job done"));
    EXPECT_EQ(ids("gzip < two.m | jordan run - --threads 1"), "-#A -#B ");
    EXPECT_TRUE(contains(run("jordan run /dev/zero").err, "nothing but zeros"));
}

TEST_F(SeveralTest, AJobOfAManifestSelectsOne) {
    write("jobs.jsonl",
          "{\"id\": \"b\", \"file\": \"two.m\", \"jordan.select\": \"B\"}\n{\"id\": \"all\", \"file\": "
          "\"two.m\", \"select\": \"mine\"}\n");
    EXPECT_EQ(run("jordan run jobs.jsonl -o results").status, 1);
    EXPECT_TRUE(contains(records("results")["b"], R"("polynomial":"x - 2")"));
    EXPECT_TRUE(contains(records("results")["all"], "holds 2 matrices ('A', 'B')"));
}

TEST_F(SeveralTest, GraphsAreSolvedAsTheyCome) {
    const pid_t process = start(
        "sh -c '(echo Ch; until [ -e go ]; do sleep 0.05; done; echo \"&BP_\") | jordan run - -o results'");
    EXPECT_TRUE(eventually([&] { return lines("results") == 1; }));
    write("go", "");
    EXPECT_EQ(finish(process).status, 0);
    EXPECT_TRUE(contains(records("results")["-#2"], "x^2 + x + 1"));
}

}  // namespace
}  // namespace jordan::test
