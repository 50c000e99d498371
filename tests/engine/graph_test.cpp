#include <csignal>
#include <fstream>
#include <mutex>
#include <thread>

#include "core/krylov/space.hpp"
#include "engine/batch/progress.hpp"
#include "engine/graph/job_graph.hpp"
#include "engine/graph/job_tasks.hpp"
#include "engine/machine.hpp"
#include "tests/support/process.hpp"
#include "tools/bench/task_graph.hpp"

namespace jordan::test {
namespace {

/// Notes the most that is ever held at once.
class Gauge {
public:
    void add(int amount) {
        const std::lock_guard lock(guard_);
        peak_ = std::max(peak_, level_ += amount);
    }
    int peak() const { return peak_; }

private:
    std::mutex guard_;
    int level_ = 0;
    int peak_ = 0;
};

TEST(JobGraph, BoundsTheBundlesInFlightAndAdmitsLargeJobsByMemory) {
    Gauge bundles;
    Gauge memory;
    std::atomic<int> solved_jobs = 0;
    int made = 0;
    run_job_graph(4, 100, [&]() -> std::optional<BundleTask> {
        if (made == 60) return std::nullopt;
        bundles.add(1);
        // The last is beyond the budget, and has to run alone.
        const int bytes = ++made == 60 ? 119 : 40;
        return [&, bytes](const auto& pass_on) {
            pass_on({static_cast<double>(bytes), [&, bytes] {
                         memory.add(bytes);
                         std::this_thread::sleep_for(std::chrono::milliseconds(2));
                         memory.add(-bytes);
                         bundles.add(-1);
                         ++solved_jobs;
                     }});
        };
    });
    EXPECT_EQ(solved_jobs, 60);
    EXPECT_LE(bundles.peak(), bundles_in_flight(4));
    EXPECT_EQ(memory.peak(), 119);
}

TEST(JobGraph, AnExceptionInOneLoopDoesNotCutAnotherShort) {
    run_on_threads(4, [] {
        JobTasks tasks("", 4, {});
        std::atomic<int> cut_short = 0;
        EXPECT_THROW(tasks.for_each(8,
                                    [&](size_t outer) {
                                        if (outer == 0)
                                            std::this_thread::sleep_for(std::chrono::milliseconds(5));
                                        if (outer == 0) throw UnluckyPrime();
                                        std::atomic<int> done = 0;
                                        tasks.for_each(100, [&](size_t /*inner*/) {
                                            std::this_thread::sleep_for(std::chrono::microseconds(200));
                                            ++done;
                                        });
                                        cut_short += done < 100 ? 1 : 0;
                                    }),
                     UnluckyPrime);
        EXPECT_EQ(cut_short, 0);
    });
}

TEST(JobGraph, ALoopTakesNoMoreThreadsThanItsJobMayHave) {
    run_on_threads(8, [] {
        Gauge busy;
        JobTasks("", 3, {}).for_each(40, [&](size_t /*task*/) {
            busy.add(1);
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
            busy.add(-1);
        });
        EXPECT_LE(busy.peak(), 3);
    });
}

TEST(JobGraph, TheLoadCountsAThreadThatWaitsAsIdle) {
    std::vector<Activity> board(2);
    run_on_threads(2, [&] {
        JobTasks tasks("", 2, {.load = board});
        const PhaseScope phase(tasks, Phase::factor);
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
    });
    const Load load = load_of(board);
    EXPECT_GE(load.busy, 0.005);
    EXPECT_DOUBLE_EQ(load.idle, load.busy);
}

using MachineTest = InFolder;

TEST_F(MachineTest, TheTightestCgroupOnTheWayUpCounts) {
    write("v2/proc/self/cgroup", "0::/job/step\n");
    write("v2/sys/fs/cgroup/job/cpu.max", "250000 100000\n");
    write("v2/sys/fs/cgroup/job/memory.max", "4096\n");
    write("v2/sys/fs/cgroup/job/step/cpu.max", "max 100000\n");
    write("v2/sys/fs/cgroup/job/step/memory.max", "8192\n");
    EXPECT_EQ(cgroup_limits(path("v2")).cores, 2.5);
    EXPECT_EQ(cgroup_limits(path("v2")).bytes, 4096);
    write("v1/proc/self/cgroup", "4:memory:/unseen\n3:cpu,cpuacct:/\n");
    write("v1/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "300000\n");
    write("v1/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
    write("v1/sys/fs/cgroup/memory/memory.limit_in_bytes", "1000\n");
    EXPECT_EQ(cgroup_limits(path("v1")).cores, 3);
    EXPECT_EQ(cgroup_limits(path("v1")).bytes, 1000);
    EXPECT_EQ(cgroup_limits(path("none")).cores, std::nullopt);
}

TEST_F(MachineTest, SlurmCapsTheDefaultThreads) {
    write("list", "a.txt\n");
    write("a.txt", "1");
    EXPECT_TRUE(contains(run("SLURM_CPUS_PER_TASK=1 jordan run list --dry-run").out, "on 1 thread;"));
}

TEST_F(MachineTest, SlurmGrantsMemoryByTheNodeOrByTheCpu) {
    write("list", "a.txt\n");
    write("a.txt", "1");
    for (const std::string grant : {"SLURM_MEM_PER_NODE=1000", "SLURM_MEM_PER_CPU=250 SLURM_CPUS_PER_TASK=4",
                                    "SLURM_MEM_PER_CPU=125 SLURM_CPUS_PER_TASK=1 SLURM_CPUS_ON_NODE=8"})
        EXPECT_TRUE(contains(run(grant + " jordan run list --dry-run").out, "with 900 MiB at hand"));
}

TEST_F(MachineTest, RanksShareTheCoresOfTheAllocation) {
    EXPECT_EQ(own_cores({.processes = 4, .cores = 4}), 1);
    EXPECT_EQ(own_cores({.processes = 4, .cores = 2}), 1);
    EXPECT_EQ(own_cores({.processes = 2, .cores = 2 * usable_cores()}), usable_cores());
    write("list", "a.txt\n");
    write("a.txt", "1");
    EXPECT_TRUE(contains(run("SLURM_CPUS_ON_NODE=1 jordan run list --dry-run").out, "on 1 thread;"));
}

TEST_F(MachineTest, TheArrayScriptRequeuesOnlyATaskThatGotSomewhere) {
    write("bin/scontrol", "#!/bin/sh\necho \"$@\" >> requeued\n");
    write("jobs", R"({"id": "quick", "matrix": [[1]]})"
                  "\n"
                  R"({"id": "endless", "file": "held"})"
                  "\n");
    ASSERT_EQ(run("chmod +x bin/scontrol; mkfifo held").status, 0);
    for (int attempt = 0; attempt < 2; ++attempt) {
        const pid_t task =
            start("env PATH=bin:$PATH SLURM_ARRAY_JOB_ID=7 SLURM_ARRAY_TASK_ID=0 bash " JORDAN_SOURCE_DIR
                  "/tools/slurm/array.sbatch jobs parts 1 --threads 1");
        const std::ofstream being_read(path("held"));
        ASSERT_TRUE(eventually([&] { return lines("parts/shard-0.jsonl") == 1; }));
        kill(task, SIGUSR1);
        EXPECT_EQ(finish(task).status, 3);
        EXPECT_EQ(read("requeued"), "requeue 7_0\n");
    }
}

TEST(Progress, SaysWhatIsDoneAndWhatIsLeft) {
    EXPECT_EQ(progress_line({500, 2}, 10, 1000, std::nullopt),
              "500 done, 2 failed, 50 jobs/s, about 10 s left");
    EXPECT_EQ(progress_line({0, 0}, 5, 2, Supervisor::Running{"web\x1b", {Phase::proof, 5}}),
              R"(0 done, 0 failed; proof at 'web\u001b' for 5 s)");
    EXPECT_EQ(progress_line({0, 0}, 5, 1, Supervisor::Running{"web", {Phase::charpoly, 5, {{0.259, 15}}}}),
              "charpoly at 'web' for 5 s: 25%, about 15 s left");
    EXPECT_EQ(progress_line({0, 0}, 5, 1, Supervisor::Running{"web", {Phase::proof, 5, {{0.97, -3}}}}),
              "proof at 'web' for 5 s: 97%, slower than planned");
}

TEST(Progress, SaysWhatIsCheaperThanHoursOfPolynomial) {
    EXPECT_TRUE(contains(advice_for({"web", {Phase::charpoly, 5, {{0.001, 7200}}}}), "--only repeated"));
    EXPECT_EQ(advice_for({"web", {Phase::charpoly, 5, {{0.1, 45}}}}), "");
    EXPECT_EQ(advice_for({"web", {Phase::proof, 5, {{0.001, 7200}}}}), "");
}

TEST(TaskGraph, AReplayKeepsToTheDependences) {
    // One task of 1 s, four of 2 s that wait for it, and one of 3 s that waits for those.
    std::string trace(Trace::opening);
    const auto add = [&](const char* name, int number, int start, int seconds, const std::string& after) {
        trace += std::string(number == 1 ? "" : ",") + R"({"name":")" + name + R"(","ph":"X","ts":)" +
                 std::to_string(start) + R"(e6,"dur":)" + std::to_string(seconds) +
                 R"(e6,"args":{"job":"a","task":)" + std::to_string(number) + R"(,"after":[)" + after + "]}}";
    };
    add("read", 1, 0, 1, "");
    for (int i = 0; i < 4; ++i) add("proof", 2 + i, 1 + 2 * i, 2, "1");
    add("write", 6, 9, 3, "2,3,4,5");
    const TaskGraph graph(trace + "]}");
    EXPECT_NEAR(graph.work(), 12, 1e-3);
    for (const auto& [cores, seconds] : {std::pair{1, 12}, {2, 8}, {3, 8}, {4, 6}, {1024, 6}})
        EXPECT_NEAR(graph.replay(cores), seconds, 1e-3);
    const std::vector<TaskGraph::Link> chain = graph.chain();
    ASSERT_EQ(chain.size(), 3);
    EXPECT_EQ(chain[1].phase, "proof");
    EXPECT_NEAR(chain[0].seconds + chain[1].seconds + chain[2].seconds, 6, 1e-3);
}

using TraceTest = InFolder;

TEST_F(TraceTest, EachTaskBeginsAfterThoseThatItWaitsForAndOnlyTheFirstWaitsForNone) {
    ASSERT_EQ(run("jordan generate --family buried --order 240 --output a.mtx && jordan solve a.mtx "
                  "--threads 3 --trace trace.json")
                  .status,
              0);
    const Finished checked = run(R"(python3 -c '
import json
events = {e["args"]["task"]: e for e in json.load(open("trace.json"))["traceEvents"] if "task" in e["args"]}
late = sum(events[k]["ts"] + events[k]["dur"] > e["ts"] + 0.01 for e in events.values() for k in e["args"]["after"])
print(late, sum(not e["args"]["after"] for e in events.values()), max(len(e["args"]["after"]) for e in events.values()) > 2)')");
    EXPECT_EQ(checked.out, "0 1 True\n") << checked.err;
    const TaskGraph graph(read("trace.json"));
    EXPECT_LT(graph.replay(64), graph.replay(1));
}

}  // namespace
}  // namespace jordan::test
