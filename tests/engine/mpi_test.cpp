// Three ranks on this machine.
#include <csignal>

#include "tests/support/batch.hpp"

namespace jordan::test {
namespace {

class MpiTest : public WithBatch {
protected:
    void SetUp() override {
#ifndef JORDAN_MPIEXEC
        GTEST_SKIP() << "jordan-mpi is not built";
#endif
        constexpr int found_no_interface = 213;
        if (run(on_ranks(1, "--help")).status == found_no_interface)
            GTEST_SKIP() << "Open MPI 5 keeps to loopback only in a network namespace with nothing else";
    }

    void add_slow_jobs(int count, const std::string& manifest) {
        ASSERT_EQ(run(make_slow_matrix).status, 0);
        for (int i = 0; i < count; ++i)
            write(manifest, read(manifest) + R"({"file": "slow.mtx", "id": )" + std::to_string(i) + "}\n");
    }

    static std::string on_ranks(int ranks, const std::string& arguments,
                                const std::string& binding = "none") {
#ifdef JORDAN_MPIEXEC
        const std::string launcher = JORDAN_MPIEXEC;
#else
        const std::string launcher;
#endif
        // Open MPI leaks on purpose. Its messages go by TCP on loopback, as they would between nodes.
        return "env ASAN_OPTIONS=detect_leaks=0 " + launcher +
               " --allow-run-as-root --oversubscribe --mca btl self,tcp --mca btl_tcp_if_include lo --mca "
               "oob_tcp_if_include lo" +
               " --bind-to " + binding + " -n " + std::to_string(ranks) + " jordan-mpi " +
               (arguments.starts_with("solve") ? "" : "run ") + arguments;
    }
};

TEST_F(MpiTest, RanksGiveTheSameRecordsAsOneProcess) {
    make_batch(2000);
    const Finished done = run(on_ranks(3, "jobs.jsonl --output out"));
    EXPECT_EQ(done.status, 0) << done.err;
    expect_complete("out");
    const Finished refused = run(on_ranks(3, "jobs.jsonl --output out"));
    EXPECT_EQ(refused.status, 2);
    EXPECT_TRUE(contains(refused.err, "the file is not empty"));
}

TEST_F(MpiTest, ARankThatSeesAnotherManifestOrNoneIsSentTheLines) {
    make_batch(20'000);
    ASSERT_EQ(run("mkdir other none && sed 's/1,/2,/' jobs.jsonl > other/jobs.jsonl && touch -r jobs.jsonl "
                  "other/jobs.jsonl")
                  .status,
              0);
    const std::string arguments = "jobs.jsonl --output out --threads 1";
    std::string command = on_ranks(2, arguments);
    for (const std::string elsewhere : {"other", "none"})
        command += " : -n 1 -wdir " + path(elsewhere) + " jordan-mpi run " + arguments;
    const Finished done = run(command);
    EXPECT_EQ(done.status, 0) << done.err;
    expect_complete("out");
}

TEST_F(MpiTest, OneMatrixOnThreeRanksHasTheOutputOfSolve) {
    for (const std::string recipe :
         {"buried --order 480", "weighted --order 500", "generic --order 70 --bits 400"}) {
        ASSERT_EQ(run("jordan generate --family " + recipe +
                      " --force --output a.mtx && jordan solve a.mtx --json > truth")
                      .status,
                  0);
        const Finished done = run(on_ranks(3, "solve a.mtx --json --threads 1 > out"));
        EXPECT_EQ(done.status, 0) << done.err;
        EXPECT_TRUE(records("out") == records("truth")) << recipe;
    }
    const std::string small = "solve --matrix '[[1,1],[0,1]]' --with chains";
    EXPECT_EQ(run(on_ranks(3, small)).out, run("jordan " + small).out);
    EXPECT_EQ(run(on_ranks(2, "solve missing.mtx")).status, 1);
}

TEST_F(MpiTest, RanksOnOneNodeLookForNoNetworkUnlessOneIsChosen) {
    write("a.txt", "1 1\n0 1\n");
    std::string command = "OMPI_MCA_btl_base_verbose=10 " + on_ranks(2, "solve a.txt");
    const auto loads_tcp = [&] {
        const Finished done = run(command);
        EXPECT_EQ(done.status, 0) << done.err;
        EXPECT_TRUE(contains(done.out, "not diagonalizable"));
        return contains(done.err, "component tcp");
    };
    EXPECT_TRUE(loads_tcp());
    const std::string_view choice = "--mca btl self,tcp";
    command.erase(command.find(choice), choice.size());
    EXPECT_FALSE(loads_tcp());
}

TEST_F(MpiTest, IdleRanksHelpAndTheirWorkOutlivesTheDeathOfTheOwner) {
    add_slow_jobs(1, "jobs.jsonl");
    const pid_t launcher = start(on_ranks(3, "jobs.jsonl --output out --threads 1 --checkpoint-every 0"));
    ASSERT_TRUE(eventually([&] {
        const std::vector<pid_t> ranks = child_processes(launcher);
        return ranks.size() == 3 &&
               std::ranges::none_of(ranks, [](pid_t rank) { return child_processes(rank).empty(); });
    }));
    // With the owner's worker frozen, only the helpers can save anything.
    const pid_t owner = child_processes(launcher).front();
    kill(child_processes(owner).front(), SIGSTOP);
    const auto count = [&] { return std::stoul(run("find out.state -name '*.work' | wc -l").out); };
    const size_t before = count();
    EXPECT_TRUE(eventually([&] { return count() > before + 2; }));
    kill(owner, SIGKILL);
    EXPECT_NE(finish(launcher).status, 0);
    EXPECT_GT(count(), before + 2);
}

TEST_F(MpiTest, AKilledRankIsMadeGoodByAResumeWithOtherRanks) {
    make_batch(500);
    ASSERT_EQ(run("mkfifo pipe").status, 0);
    // Half the manifest comes through a pipe that stays open, so the kill is sure to fall in mid-run.
    const pid_t feeder = start("bash -c 'exec > pipe; head -256 jobs.jsonl; exec sleep 600'");
    const pid_t launcher = start(on_ranks(3, "pipe --output out"));
    ASSERT_TRUE(eventually([&] { return lines("out") > 100; }));
    const std::vector<pid_t> ranks = child_processes(launcher);
    ASSERT_EQ(ranks.size(), 3);
    std::vector<pid_t> workers;
    for (const pid_t rank : ranks) std::ranges::copy(child_processes(rank), std::back_inserter(workers));
    EXPECT_FALSE(workers.empty());
    kill(ranks[1], SIGKILL);
    EXPECT_NE(finish(launcher).status, 0);
    kill(feeder, SIGKILL);
    EXPECT_TRUE(eventually([&] { return std::ranges::none_of(workers, is_alive); }));
    EXPECT_LT(lines("out"), jobs);
    EXPECT_EQ(run(on_ranks(2, "jobs.jsonl --output out --resume")).status, 0);
    expect_complete("out");
}

TEST_F(MpiTest, LimitsHoldOnEveryRankAndABoundRankWarns) {
    add_slow_jobs(4, "jobs");
    const Finished done =
        run(on_ranks(3, "jobs --output out --timeout 0.3 --threads 1", "hwthread:overload-allowed"));
    EXPECT_EQ(done.status, 1);
    EXPECT_TRUE(contains(run("jordan summary out").out, "4 failed (4 timeout)"));
    EXPECT_EQ(static_cast<bool>(contains(done.err, "is bound to one core")),
              sysconf(_SC_NPROCESSORS_ONLN) > 1);
}

TEST_F(MpiTest, LongJobsGoToDifferentRanks) {
    add_slow_jobs(3, "jobs");
    const pid_t launcher = start(on_ranks(3, "jobs --output out --threads 1"));
    EXPECT_TRUE(eventually([&] {
        return std::ranges::count_if(child_processes(launcher),
                                     [](pid_t rank) { return !child_processes(rank).empty(); }) == 3;
    }));
    kill(launcher, SIGUSR1);
    EXPECT_EQ(finish(launcher).status, 3);
}

TEST_F(MpiTest, ASignalToAnyRankStopsTheRun) {
    make_batch(20);
    write("all", read("jobs.jsonl"));
    add_slow_jobs(3, "all");
    const pid_t launcher = start(on_ranks(3, "all --output out --threads 1"));
    ASSERT_TRUE(eventually([&] {
        return lines("out") > 0 && std::ranges::count_if(child_processes(launcher), [](pid_t rank) {
                                       return !child_processes(rank).empty();
                                   }) == 3;
    }));
    kill(child_processes(launcher).back(), SIGUSR1);
    EXPECT_EQ(finish(launcher).status, 3);
    EXPECT_EQ(run("jordan run jobs.jsonl -o out --resume").status, 0);
    expect_complete("out");
}

}  // namespace
}  // namespace jordan::test
