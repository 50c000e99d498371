// Jobs that overrun, exhaust memory or crash their worker, and runs that are told to stop.
#include <csignal>
#include <fstream>

#include "tests/support/batch.hpp"

namespace jordan::test {
namespace {

class SurvivalTest : public WithBatch {
protected:
    /// Puts one more job in front of the batch.
    void add_first(const std::string& job) {
        ASSERT_EQ(run(make_slow_matrix).status, 0);
        write("with-first", job + '\n' + read("jobs.jsonl"));
    }

    void expect_only_the_first_to_fail(const std::string& record) {
        auto found = records("out");
        EXPECT_EQ(lines("out"), jobs + 1);
        EXPECT_TRUE(contains(found["first"], record));
        found.erase("first");
        EXPECT_TRUE(found == records("reference.jsonl"));
    }

    static constexpr const char* slow_job = R"({"id": "first", "file": "slow.mtx"})";
};

TEST_F(SurvivalTest, AJobThatOverrunsTimesOutAlone) {
    make_batch(500);
    add_first(R"({"id": "first", "file": "slow.mtx", "timeout": 0.3})");
    for (const std::string threads : {"1", "3"}) {
        EXPECT_EQ(run("jordan run with-first -o out --force --threads " + threads).status, 1);
        expect_only_the_first_to_fail(
            R"("kind":"timeout","message":"slow.mtx: the job ran past its time limit of 0.3 s)");
    }
    const Finished solved_alone = run("jordan solve slow.mtx --matrix '[[5]]' --timeout 0.5 --json");
    EXPECT_EQ(solved_alone.status, 1);
    EXPECT_TRUE(contains(solved_alone.out, R"("kind":"timeout")"));
    EXPECT_TRUE(contains(solved_alone.out, "x - 5"));
}

TEST_F(SurvivalTest, AJobThatExhaustsMemoryFailsAlone) {
#ifdef JORDAN_SANITIZED
    GTEST_SKIP() << "the sanitizers' own memory would count against the limit";
#endif
    make_batch(500);
    // One runs out in our own arrays, and one inside GMP.
    ASSERT_EQ(run("jordan generate --family generic --order 1100 > wide.mtx").status, 0);
    for (const char* job :
         {R"({"id": "first", "file": "wide.mtx"})", R"({"id": "first", "file": "long.txt"})"}) {
        ASSERT_EQ(run("yes \"$(printf '1e9999 %.0s' {1..200})\" | head -200 > long.txt").status, 0);
        write("with-first", job + ('\n' + read("jobs.jsonl")));
        EXPECT_EQ(run("jordan run with-first -o out --force --threads 2 --memory-limit 48M").status, 1);
        expect_only_the_first_to_fail("the job needs more memory than the limit of 48 MiB");
        EXPECT_TRUE(contains(records("out")["first"], R"("kind":"memory")"));
    }
}

TEST_F(SurvivalTest, AJobThatKeepsCrashingItsWorkerIsGivenUp) {
    make_batch(200);
    add_first(slow_job);
    const pid_t batch = start("jordan run with-first -o out --threads 2");
    ASSERT_TRUE(eventually([&] { return lines("out") == jobs; }));
    size_t crashes = 0;
    ASSERT_TRUE(eventually([&] {
        for (const pid_t worker : child_processes(batch)) {
            // Until it has its name, it may still share its parent's memory.
            std::string name;
            std::ifstream("/proc/" + std::to_string(worker) + "/comm") >> name;
            if (name != "jordan-worker") continue;
            kill(worker, SIGABRT);
            ++crashes;
            eventually([&] { return !is_alive(worker); });
        }
        return !is_alive(batch);
    }));
    EXPECT_EQ(finish(batch).status, 1);
    EXPECT_EQ(crashes, 2);
    expect_only_the_first_to_fail(R"("kind":"crash")");
}

TEST_F(SurvivalTest, AWorkerKilledOnceCostsNoJob) {
    make_batch(6000);
    const pid_t batch = start("jordan run jobs.jsonl -o out --threads 2");
    ASSERT_TRUE(eventually([&] { return lines("out") > 0; }));
    for (const pid_t worker : child_processes(batch)) kill(worker, SIGKILL);
    EXPECT_EQ(finish(batch).status, 0);
    expect_complete("out");
}

TEST_F(SurvivalTest, SignalsStopALongJobWithTheRestSavedAndNoWorkerOrLockLeft) {
    make_batch(50);
    add_first(slow_job);
    for (const int signal : {SIGINT, SIGTERM, SIGUSR1, SIGKILL}) {
        const pid_t batch = start("jordan run with-first -o out --threads 2 --resume");
        // Records are written as their jobs end, while the first is still running.
        ASSERT_TRUE(eventually([&] { return lines("out") == jobs && !child_processes(batch).empty(); }));
        const pid_t worker = child_processes(batch).front();
        const Finished second = run("jordan run with-first -o out --resume");
        EXPECT_EQ(second.status, 2);
        EXPECT_TRUE(contains(second.err, "another run is writing this file"));
        kill(batch, signal);
        const Finished stopped = finish(batch);
        EXPECT_EQ(stopped.status, signal == SIGKILL ? 128 + SIGKILL : 3);
        EXPECT_TRUE(signal == SIGKILL || contains(stopped.err, "stopped by a signal"));
        EXPECT_TRUE(eventually([&] { return !is_alive(worker); }));
        expect_complete("out");
    }
}

TEST_F(SurvivalTest, AManifestFromAPipeIsAnsweredLineByLine) {
    ASSERT_EQ(run("mkfifo jobs").status, 0);
    const pid_t batch = start("jordan run jobs -o out");
    {
        std::ofstream pipe(path("jobs"));
        for (size_t sent = 1; sent <= 3; ++sent) {
            pipe << R"({"matrix": [[1]]})" << std::endl;
            ASSERT_TRUE(eventually([&] { return lines("out") == sent; }));
        }
    }
    EXPECT_EQ(finish(batch).status, 0);
}

TEST_F(SurvivalTest, TimeoutsDoNotRestartTheJobsBeside) {
    ASSERT_EQ(run(std::string(make_slow_matrix) + " && mkfifo held").status, 0);
    // The first job waits for its matrix, which can be read only once.
    std::string jobs_text = R"({"id": "first", "file": "held"})"
                            "\n";
    for (int i = 0; i < 5; ++i)
        jobs_text += R"({"file": "slow.mtx", "timeout": 0.2, "id": )" + std::to_string(i) + "}\n";
    write("jobs", jobs_text);
    const pid_t batch = start("jordan run jobs -o out --threads 2");
    {
        std::ofstream pipe(path("held"));
        pipe << "1 1\n" << std::flush;
        const std::vector<pid_t> worker = child_processes(batch);
        ASSERT_TRUE(eventually([&] { return lines("out") == 5; }));
        ASSERT_EQ(child_processes(batch), worker);
        pipe << "0 1\n";
    }
    EXPECT_EQ(finish(batch).status, 1);
    EXPECT_TRUE(contains(records("out")["first"], R"("blocks":[2])"));
}

TEST_F(SurvivalTest, AJobThatCannotStopIsKilled) {
    make_batch(50);
    ASSERT_EQ(run("mkfifo held").status, 0);
    add_first(R"({"id": "first", "file": "held", "timeout": 0.1})");
    EXPECT_EQ(run("jordan run with-first -o out --threads 2").status, 1);
    expect_only_the_first_to_fail("held: the job ran past its time limit of 0.1 s, in the phase 'read'");
}

TEST_F(SurvivalTest, MoreThreadsNeverFailAJobThatFits) {
#ifdef JORDAN_SANITIZED
    GTEST_SKIP() << "the sanitizers' own memory would count against the limit";
#endif
    ASSERT_EQ(run("jordan generate --family buried --order 540 -o a.mtx").status, 0);
    int mebibytes = 8;
    const auto solve = [&](int threads) {
        return run("jordan solve a.mtx --json --threads " + std::to_string(threads) + " --memory-limit " +
                   std::to_string(mebibytes) + "M");
    };
    while (solve(1).status != 0 && mebibytes < 200) mebibytes += 8;
    EXPECT_GT(mebibytes, 8);
    EXPECT_TRUE(contains(solve(16).out, R"("status":"ok")"));
    for (const std::string limit : {"-v 2000000", "-v 400000", "-d 300000"}) {
        const Finished done = run("ulimit " + limit + "; jordan solve a.mtx --json --threads 256");
        EXPECT_TRUE(contains(done.out, R"("status":"ok")")) << limit;
        EXPECT_TRUE(contains(done.err, "of the 256 threads"));
    }
}

TEST_F(SurvivalTest, AnIgnoredSigchldDoesNotHideWhyAWorkerEnded) {
#ifdef JORDAN_SANITIZED
    GTEST_SKIP() << "the sanitizers' own memory would count against the limit";
#endif
    ASSERT_EQ(run("yes \"$(printf '1e9999 %.0s' {1..200})\" | head -200 > long.txt").status, 0);
    EXPECT_TRUE(contains(run("trap '' CHLD; exec jordan solve long.txt --json --memory-limit 16M").out,
                         R"("kind":"memory")"));
}

}  // namespace
}  // namespace jordan::test
