// Batches that are killed, edited and resumed.
#include <csignal>
#include <filesystem>

#include "jobs/manifest/extent.hpp"
#include "jobs/manifest/manifest.hpp"
#include "tests/support/batch.hpp"

namespace jordan::test {
namespace {

using ResumeTest = WithBatch;

TEST_F(ResumeTest, RecordsAreTheSameAtOneTwoAndEightThreads) {
    make_batch(300);
    ASSERT_EQ(run("for family in buried digraph generic nilpotent manyfactors; do jordan generate --family "
                  "$family --order 90 > $family; echo $family; done > list")
                  .status,
              0);
    ASSERT_EQ(run("jordan run list --threads 1 -o list1 && jordan run jobs.jsonl --threads 1 --method exact "
                  "--with basis,annihilators -o exact1")
                  .status,
              0);
    for (const std::string threads : {"2", "8"}) {
        ASSERT_EQ(run("T='--force --threads " + threads +
                      "'; jordan run jobs.jsonl $T -o out && jordan run list $T -o listed && "
                      "jordan run jobs.jsonl $T --method exact --with basis,annihilators -o exact")
                      .status,
                  0);
        expect_complete("out");
        EXPECT_TRUE(records("listed") == records("list1"));
        EXPECT_TRUE(records("exact") == records("exact1"));
    }
}

TEST_F(ResumeTest, KillsAtManyPointsLoseAndDoubleNothing) {
    make_batch(6000);
    const size_t whole = read("reference.jsonl").size();
    size_t interrupted = 0;
    for (size_t kills = 0; kills < 16; ++kills) {
        const int signal = std::array{SIGKILL, SIGTERM, SIGKILL, SIGINT, SIGKILL, SIGUSR1}[kills % 6];
        const size_t enough = read("out").size() + 1 + random.next() % (whole / 40);
        const pid_t batch = start("jordan run jobs.jsonl -o out --resume --threads 2");
        ASSERT_TRUE(eventually([&] {
            std::error_code missing;
            return !is_alive(batch) ||
                   (std::filesystem::file_size(path("out"), missing) >= enough && !missing);
        }));
        kill(batch, signal);
        const int status = finish(batch).status;
        if (status == 0) break;
        ++interrupted;
        EXPECT_EQ(status, signal == SIGKILL ? 128 + SIGKILL : 3);
        // A kill seldom falls inside a write, so some lines are torn by hand.
        if (kills % 2 == 0)
            std::filesystem::resize_file(path("out"), read("out").size() - random.next() % 100);
    }
    EXPECT_GE(interrupted, 3);
    EXPECT_EQ(run("jordan run jobs.jsonl -o out --resume").status, 0);
    expect_complete("out");
}

TEST_F(ResumeTest, EditedJobsRunAgainAndReorderedOnesDoNot) {
    write("a.txt", "1");
    write("jobs", R"({"id": "a", "file": "a.txt"})"
                  "\n"
                  R"({"id": "b", "matrix": [[2]]})"
                  "\n"
                  R"({"id": "c", "matrix": [[3]]})"
                  "\n");
    const std::string resume = "jordan run jobs -o out --resume";
    EXPECT_EQ(run(resume).status, 0);
    EXPECT_EQ(run("tac jobs > turned && mv turned jobs && " + resume + " --threads 3 --timeout 50 --timings")
                  .status,
              0);
    EXPECT_EQ(lines("out"), 3);
    EXPECT_EQ(run("echo 7 > a.txt && sed -i 's/2/8/' jobs && " + resume).status, 0);
    EXPECT_EQ(lines("out"), 5);
    EXPECT_TRUE(contains(records("out")["a"], "x - 7"));
    EXPECT_TRUE(contains(records("out")["b"], "x - 8"));
    EXPECT_EQ(run(resume + " --with basis").status, 0);
    EXPECT_EQ(lines("out"), 8);
    EXPECT_EQ(run("jordan merge jobs out -o merged && jordan verify jobs merged").status, 0);
    EXPECT_TRUE(contains(run("jordan summary out").out, "3 jobs: 3 ok"));
}

TEST_F(ResumeTest, FailuresStandUntilRetriedAndARepeatedIdFailsTheLaterJob) {
    write("jobs", R"({"id": "a", "matrix": [[1]]})"
                  "\n"
                  R"({"id": "a", "matrix": [[2]]})"
                  "\n"
                  R"({"id": "long", "matrix": [[12345]]})"
                  "\n");
    for (int again = 0; again < 2; ++again)
        EXPECT_EQ(run("jordan run jobs -o out --resume --max-digits 3").status, 1);
    EXPECT_EQ(lines("out"), 3);
    EXPECT_TRUE(contains(run("jordan summary out").out, "3 jobs: 1 ok, 2 failed (1 input, 1 limit)"));
    EXPECT_EQ(run("jordan run jobs -o out --retry-failed").status, 1);
    EXPECT_EQ(lines("out"), 5);
    const std::string merged = run("jordan merge jobs out").out;
    EXPECT_TRUE(contains(merged, R"("id":"a","status":"ok")"));
    EXPECT_TRUE(contains(merged, R"("id":"a","occurrence":2,"status":"error")"));
    EXPECT_TRUE(contains(merged, R"("id":"long","status":"ok")"));
}

TEST_F(ResumeTest, FilesAreNeverOverwrittenByMistake) {
    write("jobs", R"({"matrix": [[1]]})");
    write("thesis", "Chapter 1");
    write("other", R"({"my": "data"})");
    for (const char* flags : {"-o thesis", "-o thesis --resume", "-o other --resume", "-o jobs --force",
                              "-o ./jobs --resume", "--trace jobs", "--resume", "-o no/such/folder"}) {
        EXPECT_EQ(run(std::string("jordan run jobs ") + flags).status, 2) << flags;
    }
    EXPECT_EQ(read("thesis") + read("other") + read("jobs"), R"(Chapter 1{"my": "data"}{"matrix": [[1]]})");
    EXPECT_EQ(run("jordan run jobs -o out && jordan run missing -o out --force").status, 2);
    EXPECT_EQ(lines("out"), 1);
    EXPECT_EQ(run("jordan run jobs -o out --force").status, 0);
    EXPECT_EQ(lines("out"), 1);
}

TEST_F(ResumeTest, AFullDiskAndAClosedPipeAreReported) {
    make_batch(1500);
    const Finished full = run("ulimit -f 100; jordan run jobs.jsonl -o out");
    EXPECT_EQ(full.status, 2);
    EXPECT_TRUE(contains(full.err, "out: cannot write: File too large; the records so far are whole"));
    EXPECT_TRUE(read("out").ends_with("}\n"));
    EXPECT_EQ(run("jordan run jobs.jsonl -o out --resume").status, 0);
    expect_complete("out");
    EXPECT_TRUE(contains(run("jordan run jobs.jsonl -o /dev/full").err, "No space left on device"));
    const Finished closed = run("set -o pipefail; jordan run jobs.jsonl | head -1");
    EXPECT_EQ(closed.status, 2);
    EXPECT_TRUE(contains(closed.err, "standard output: cannot write: Broken pipe"));
}

TEST_F(ResumeTest, ShardsMergeIntoTheSameRecords) {
    make_batch(100);
    ASSERT_EQ(run("for i in 0 1 2; do jordan run jobs.jsonl --shard $i/3 -o part$i || exit; done").status, 0);
    const Finished gaps = run("jordan merge jobs.jsonl part0 part2");
    EXPECT_EQ(gaps.status, 3);
    EXPECT_TRUE(contains(gaps.err, "jobs.jsonl:2: the job '"));
    EXPECT_EQ(run("jordan merge jobs.jsonl part2 part1 part0 part1 -o merged").status, 0);
    expect_complete("merged");
    EXPECT_EQ(run(R"(diff <(grep -o '"id":"[^"]*' merged) <(grep -o '"id":"[^"]*' jobs.jsonl))").status, 0);
    const Finished conflict =
        run(R"(head -1 part0 | sed 's/"blocks":\[/&9,/' > forged; jordan merge jobs.jsonl part? forged)");
    EXPECT_EQ(conflict.status, 1);
    EXPECT_TRUE(contains(conflict.err, "is in conflict: part0 and forged"));
    EXPECT_TRUE(contains(run(R"(sed -i '1s/\[\[/[[1/' jobs.jsonl; jordan merge jobs.jsonl part?)").err,
                         "edited after its record was written"));
    EXPECT_EQ(run("jordan run jobs.jsonl --shard 3/3").status, 2);
}

TEST_F(ResumeTest, FilesOfSchemaOneStayReadable) {
    ASSERT_EQ(run(R"(cp "$SOURCE"/tests/data/schema-1/* .)").status, 0);
    const std::string stored = read("results.jsonl");
    EXPECT_EQ(run("jordan run jobs.jsonl -o results.jsonl --resume --with basis").status, 1);
    EXPECT_EQ(read("results.jsonl"), stored);
    EXPECT_TRUE(contains(run("jordan summary results.jsonl").out, "6 jobs: 4 ok, 2 failed"));
    EXPECT_TRUE(
        contains(run("jordan merge jobs.jsonl results.jsonl").err, "6 records merged (2 failed), 0 missing"));
    EXPECT_TRUE(contains(run("jordan verify jobs.jsonl results.jsonl").err,
                         "4 verified, 0 rejected, 2 could not be checked"));
    EXPECT_TRUE(contains(run(R"(sed 's/"schema":1/"schema":2/' results.jsonl | jordan summary -)").err,
                         "from a later version"));
}

using Extents = InFolder;

TEST_F(Extents, AFileGivesTheRecordsThatAPipeDoes) {
    // Plain lines go to the worker by their place in the file, and all others as text.
    std::string text = "\xEF\xBB\xBF";
    for (size_t line = 0; line < 6000; ++line) {
        const std::string id = std::to_string(random.next() % 40 == 0 ? line / 2 : line);
        const std::string job =
            R"({"id": ")" + id + R"(", "matrix": [[)" + std::to_string(line) + ", 1], [0, 7]]";
        const std::array<std::string, 6> odd{"\n",
                                             "# a comment\n",
                                             job + "},\n",
                                             " " + job + "} \n",
                                             job + ", 3}\n",
                                             job + R"(, "with": "form"})"
                                                   "\n"};
        text += random.next() % 300 == 0 ? odd[random.next() % odd.size()]
                                         : job + (line == 5500   ? "}\r\n"
                                                  : line == 5800 ? "}\r"
                                                                 : "}\n");
    }
    write("jobs.jsonl", text + R"({"id": "last", "matrix": [[1]]})");
    const std::string tidy = R"( | sed -E 's/,"seconds.*//; s/(jobs.jsonl|standard input)//' | sort > )";
    run("jordan run jobs.jsonl --threads 2 -o direct.jsonl; cat direct.jsonl" + tidy +
        "a; cat jobs.jsonl | jordan run -" + tidy + "b");
    EXPECT_GT(lines("a"), 5900);
    EXPECT_TRUE(read("a") == read("b"));
}

TEST_F(Extents, ScoutsGiveTheTicketsThatTheReaderDoes) {
    for (size_t round = 0; round < rounds(4); ++round) {
        std::string text;
        const size_t with_return = round % 2 == 0 ? SIZE_MAX : 3 * Scouts::stretch_bytes;
        for (size_t line = 0; text.size() < 4 * Scouts::stretch_bytes; ++line) {
            // Some lines start exactly where a stretch does, and one is longer than a stretch.
            const size_t to_border = Scouts::stretch_bytes - text.size() % Scouts::stretch_bytes;
            // An id may come again soon or late, and in a line that the scouts leave to the reader.
            const size_t id = below(100) > 0 ? line : below(2) == 0 ? below(30'000) : 30'000 + below(20);
            std::string job = (id != line && below(3) == 0 ? R"({ "with":"form","id":")" : R"({"id":")") +
                              std::to_string(id) + R"(","matrix":[[1]]})";
            const size_t length = round < 2 && to_border < 900 ? to_border - 1
                                  : round == 2 && line == 7000 ? 3 << 19
                                                               : below(400);
            job.insert(job.size() - 1, length - std::min(length, job.size()), ' ');
            text += job + (text.size() > with_return ? "\r\n" : below(500) == 0 ? "\n# remark\n" : "\n");
        }
        write("jobs.jsonl", text);
        Manifest scouted(path("jobs.jsonl"), ReadOptions());
        Manifest plain(path("jobs.jsonl"), ReadOptions());
        size_t in_extents = 0;
        for (;;) {
            Bundle bundle = scouted
                                .next_extent({.jobs = 1 + below(3000),
                                              .bytes = 1 << 18,
                                              .bytes_in_a_line = 1000,
                                              .shares_file = below(2) == 0})
                                .bundle;
            in_extents += bundle.size();
            if (const std::optional<Ticket> ticket = bundle.empty() ? scouted.next() : std::nullopt)
                bundle.add(*ticket);
            if (bundle.empty()) break;
            const Bundle jobs = with_lines(std::move(bundle), scouted.file());
            for (const Ticket& ticket : jobs.tickets()) {
                const Ticket truth = plain.next().value();
                ASSERT_EQ(std::tie(ticket.id, ticket.line, ticket.occurrence, ticket.text),
                          std::tie(truth.id, truth.line, truth.occurrence, truth.text));
            }
        }
        EXPECT_FALSE(plain.next().has_value());
        EXPECT_TRUE(scouted.at_end());
        EXPECT_GT(in_extents, 10'000);
    }
}

TEST_F(Extents, AManifestThatChangesFailsItsLinesAndLendsNoIdToAnotherMatrix) {
    const std::string first = R"({"id": "a", "matrix": [[1]]})"
                              "\n";
    write("jobs.jsonl", first + R"({"id": "b", "matrix": [[2]]})"
                                "\n");
    Manifest manifest(path("jobs.jsonl"), ReadOptions());
    const Bundle bundle = manifest.next_extent({10, 1000, 100}).bundle;
    ASSERT_EQ(bundle.size(), 2);
    const Bundle whole = with_lines(bundle, manifest.file());
    EXPECT_EQ(whole.tickets().back().id, "b");
    for (const std::string& changed : {first, first + R"({"id": "c", "matrix": [[2]]})"
                                                      "\n"}) {
        write("jobs.jsonl", changed);
        const Bundle jobs = with_lines(bundle, manifest.file());
        ASSERT_EQ(jobs.size(), 2);
        EXPECT_EQ(jobs.tickets().back().kind, Ticket::Kind::invalid);
    }
}

TEST_F(ResumeTest, ShardsOfFilesAndPipesTakeEveryNthJobWithItsLineAndOccurrence) {
    std::string manifest;
    std::vector<std::string> ids;
    for (size_t i = 0; i < 3000; ++i) {
        if (below(200) == 0) manifest += "# a comment\n\n";
        ids.push_back(below(300) == 0 && i > 0 ? ids[below(i)] : "job" + std::to_string(i));
        // A ragged matrix fails, with its line in the message.
        manifest += R"({"id":")" + ids.back() + R"(","matrix":[[)" + std::to_string(i) +
                    (below(50) == 0 ? "],[1,2]]}\n" : "]]}\n");
    }
    write("jobs.jsonl", manifest);
    const std::string tidy = R"( | sed 's/,"seconds".*//; s/standard input/jobs.jsonl/' | sort)";
    const std::string whole = run("jordan run jobs.jsonl" + tidy).out;
    for (const size_t count : {2, 3, 7}) {
        for (const std::string source : {"jordan run jobs.jsonl", "cat jobs.jsonl | jordan run -"}) {
            std::string all = "(";
            for (size_t i = 0; i < count; ++i)
                all += source + " --shard " + std::to_string(i) + "/" + std::to_string(count) +
                       " | tee part" + std::to_string(i) + ";";
            EXPECT_TRUE(run(all + ")" + tidy).out == whole) << source << " " << count;
            for (size_t i = 0; i < ids.size(); i += 97)
                EXPECT_TRUE(contains(read("part" + std::to_string(i % count)), '"' + ids[i] + '"'));
        }
    }
}

}  // namespace
}  // namespace jordan::test
