#include <simdjson.h>

#include "jobs/records/stored_record.hpp"
#include "tests/support/process.hpp"

namespace jordan::test {
namespace {

using CommandTest = InFolder;

bool is_json(const std::string& text) {
    simdjson::dom::parser parser;
    return parser.parse(text).error() == simdjson::SUCCESS;
}

TEST_F(CommandTest, SolvePrintsTheRecordOfTheInterface) {
    const Finished done =
        run("echo '[1/2 0 0 0 0; 0 0 -1 1 0; 0 1 0 0 1; 0 0 0 0 -1; 0 0 0 1 0]' | jordan solve - --json "
            "--timings");
    EXPECT_EQ(done.status, 0);
    EXPECT_TRUE(is_json(done.out));
    EXPECT_TRUE(contains(
        done.out,
        R"({"schema":1,"id":"-","status":"ok","n":5,"proven":true,"diagonalizable":false,"factors":[)"
        R"({"polynomial":"x - 1/2","coefficients":["-1/2","1"],"degree":1,"multiplicity":1,"blocks":[1],"counts":[1]},)"
        R"({"polynomial":"x^2 + 1","coefficients":["1","0","1"],"degree":2,"multiplicity":2,"blocks":[2],"counts":[0,1]}],)"
        R"("read_as":"rows in brackets","seconds":)"));
    EXPECT_TRUE(contains(done.out, R"("timings":{"read":)"));
}

TEST_F(CommandTest, SolveKeepsTheOrderAndSendsErrorsToStandardError) {
    write("a", "0.3333333333333");
    write("b", "1 2\n3");
    const Finished done = run("jordan solve a b --matrix '[[5,4],[-1,1]]' --with form,chains");
    EXPECT_EQ(done.status, 1);
    EXPECT_TRUE(done.out.starts_with("a: order 1, diagonalizable (proven)"));
    EXPECT_TRUE(contains(done.out, "J =\n  ⎡  3  1  ⎤\n  ⎣  0  3  ⎦"));
    EXPECT_TRUE(contains(done.out, "v2 = (0, 1)"));
    EXPECT_TRUE(done.err.starts_with("jordan: warning: a:1:"));
    EXPECT_TRUE(done.err.ends_with("jordan: b:2: row 2 has 1 entry, the rows before it have 2\n"));
}

TEST_F(CommandTest, AnUnusableCallHasStatusTwo) {
    for (const char* call :
         {"", "frobnicate", "solve", "solve a --thread 2", "solve a --threads 0", "solve a --with eigen",
          "solve a --factor 'x +'", "solve a --timeout -1", "solve a --memory-limit lots",
          "solve a --elimination full", "solve a --kernels neon9", "run", "run missing.jsonl",
          "summary missing", "generate"}) {
        const Finished done = run(std::string("jordan ") + call);
        EXPECT_EQ(done.status, 2) << call;
        EXPECT_EQ(done.out, "") << call;
        EXPECT_NE(done.err, "") << call;
    }
}

TEST_F(CommandTest, HelpHasExamplesAndTheManualNamesEveryFlag) {
    EXPECT_TRUE(
        contains(run("JORDAN_KERNELS=portable jordan --version").out, "vector instructions: portable"));
    for (const std::string command :
         {"solve", "similar", "run", "merge", "summary", "verify", "generate", "bench"}) {
        EXPECT_TRUE(contains(run("jordan " + command + " --help").out, "Examples:\n  jordan "));
        const Finished missing = run(
            "jordan " + command +
            R"( --help | grep -oE -- '--[a-z-]+' | sort -u | while read -r flag; do)"
            R"( sed 's/\\-/-/g' "$SOURCE/tools/packaging/jordan.1" | grep -qe "$flag" || echo "$flag"; done)");
        EXPECT_EQ(missing.out, "") << command;
    }
    EXPECT_EQ(
        run(R"(source "$SOURCE/tools/packaging/jordan.bash"; COMP_WORDS=(jordan run --resu); COMP_CWORD=2; _jordan; echo "${COMPREPLY[@]}")")
            .out,
        "--resume\n");
}

TEST_F(CommandTest, TheExampleManifestRuns) {
    EXPECT_EQ(run(R"(jordan run "$SOURCE/examples/jobs.jsonl" -o out --trace trace.json)").status, 0);
    EXPECT_TRUE(contains(records("out")["oscillators"], R"("polynomial":"x^2 + 1")"));
    EXPECT_TRUE(is_json(read("trace.json")));
    EXPECT_TRUE(contains(read("trace.json"), R"({"name":"elimination","ph":"X")"));
}

TEST_F(CommandTest, ADryRunChecksTheFilesAndWritesNothing) {
    write("jobs", R"({"matrix": [[1]]})"
                  "\n"
                  R"({"file": "gone"})");
    const Finished done = run("jordan run jobs --dry-run -o out; status=$?; test ! -e out && exit $status");
    EXPECT_TRUE(contains(done.out, "2 jobs to run, of which 1 cannot be read\nestimated work"));
    EXPECT_TRUE(contains(done.err, "the job 'gone' would fail"));
    EXPECT_EQ(done.status, 1);
    EXPECT_NE(run("test -e out").status, 0);
}

TEST_F(CommandTest, GeneratedMatricesHaveTheAnswerWrittenBesideThem) {
    const auto classes = [&](const std::string& name) {
        std::map<std::string, std::string> found;
        read_records(
            File::to_read(path(name)),
            [&](const StoredRecord& record) { found[std::string(record.id)] = record.similarity_class(); },
            {});
        return found;
    };
    for (const char* recipe :
         {"--family paper1", "--family paper2 --degree 3", "--family paper3 --order 24", "--family paper4",
          "--family paper5", "--family small", "--family nilpotent --order 40",
          "--family manyfactors --order 50", "--family mapping --order 60", "--family outtree --order 60",
          "--structure '2:3,1 1:2x3' --bits 100"}) {
        ASSERT_EQ(run(std::string("jordan generate --force --count 3 -o m.jsonl --seed 5 ") + recipe +
                      " && jordan run m.jsonl --force -o out")
                      .status,
                  0)
            << recipe;
        EXPECT_EQ(classes("out").size(), 3);
        EXPECT_EQ(classes("out"), classes("m.answers.jsonl")) << recipe;
    }
    EXPECT_TRUE(contains(read("out"), R"("blocks":[2,2,2])"));
    ASSERT_EQ(run("jordan generate --family paper1 -o a.mtx && jordan solve a.mtx --json --with basis > out "
                  "&& jordan verify a.mtx out")
                  .status,
              0);
    EXPECT_EQ(classes("out"), classes("a.answers.jsonl"));
    EXPECT_EQ(run("jordan verify a.mtx a.answers.jsonl").status, 1);
    EXPECT_EQ(run("jordan generate --family paper1 -o a.mtx").status, 2);
}

TEST_F(CommandTest, SummaryFindsTheSimilarityClassesAndKeepsTextAsText) {
    write("jobs", R"json({"id": "=cmd()", "matrix": [[2, 1], [0, 2]]}
{"id": "b", "matrix": [[3, -1], [1, 1]]}
{"id": "c", "matrix": [[5, 1], [0, 5]]}
{"id": "d", "matrix": [[2, 0], [0, 2]]}
{"id": "\u001b[2J", "matrix": [[2, 0]]}
)json");
    ASSERT_EQ(run("jordan run jobs -o out --threads 1").status, 1);
    const std::string text = run("jordan summary out").out;
    EXPECT_TRUE(contains(text, "5 jobs: 4 ok, 1 failed (1 input)"));
    EXPECT_TRUE(contains(text, "Structures: 2"));
    EXPECT_TRUE(contains(text, "Similarity classes over Q: 3"));
    EXPECT_EQ(text.find('\x1b'), std::string::npos);
    const std::string json = run("jordan summary out --json").out;
    EXPECT_TRUE(is_json(json));
    EXPECT_TRUE(contains(json, R"({"class":"x - 2: 2","count":2,"ids":[)"));
    EXPECT_TRUE(contains(run("jordan summary out --csv").out, "class,'=cmd(),2,,x - 2: 2\n"));
}

TEST_F(CommandTest, BenchMeasuresAndAgreesWithTheTextbookMethod) {
    const Finished done =
        run("jordan generate --family small --count 200 > '<a&b>' && jordan bench '<a&b>' --threads 1,2 "
            "--repeats 1 --textbook --json --svg plot.svg");
    EXPECT_EQ(done.status, 0) << done.err;
    EXPECT_TRUE(is_json(done.out));
    EXPECT_TRUE(contains(done.out, R"("jobs":200)"));
    EXPECT_TRUE(contains(done.out, R"({"threads":2,"seconds":)"));
    EXPECT_TRUE(contains(read("plot.svg"), "&#60;a&#38;b&#62;"));
    EXPECT_TRUE(contains(run("jordan bench --family generic --order 8 --threads 1,2 --json").out,
                         R"("serial_percent":null,"coordinator_percent":)"));
    EXPECT_TRUE(run("jordan bench --family buried --order 30 --threads 1 --repeats 1 --textbook --csv")
                    .out.starts_with(
                        "threads,seconds,jobs_per_second,speed_up,efficiency,peak_mib,times_textbook,read"));
    const Finished paper = run("jordan bench --paper --sizes 1 --csv");
    EXPECT_EQ(std::ranges::count(paper.out, '\n'), 1 + 5 * 6);
    EXPECT_TRUE(contains(paper.out, "paper5,40,matrix,on,"));
}

TEST_F(CommandTest, TheSweepClimbsEachFamilyUntilItsTimeIsUp) {
    const std::string table = run("jordan bench --sweep --family shuffle --sizes 2 --timeout 1000 --csv").out;
    EXPECT_EQ(std::ranges::count(table, '\n'), 3);
    EXPECT_TRUE(contains(table, "shuffle,no,120,") && contains(table, "shuffle,yes,120,"));
    EXPECT_TRUE(contains(run("jordan bench --sweep --family weighted --timeout 0.000001 --csv").out,
                         "weighted,no,128,0.000,stopped\nweighted,yes,128,"));
    EXPECT_EQ(run("jordan bench --sweep --family paper1").status, 2);
    EXPECT_EQ(run("jordan generate --family grid --order 1").status, 2);
    EXPECT_TRUE(contains(run("jordan generate --family cayley --order 50").out, "\n42 42 "));
}

}  // namespace
}  // namespace jordan::test
