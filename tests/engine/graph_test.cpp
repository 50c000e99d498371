#include <jordan/jordan.hpp>

#include <mutex>
#include <thread>

#include "engine/batch/progress.hpp"
#include "engine/graph/job_graph.hpp"
#include "engine/graph/job_tasks.hpp"
#include "engine/machine.hpp"
#include "tests/support/process.hpp"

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

TEST(Progress, SaysWhatIsDoneAndWhatIsLeft) {
    EXPECT_EQ(progress_line({500, 2}, 10, 1000, std::nullopt),
              "500 done, 2 failed, 50 jobs/s, about 10 s left");
    EXPECT_EQ(progress_line({0, 0}, 5, 2, Supervisor::Running{"web\x1b", {Phase::proof, 5}}),
              R"(0 done, 0 failed; proof at 'web\u001b' for 5 s)");
    EXPECT_EQ(progress_line({0, 0}, 5, 1, Supervisor::Running{"web", {Phase::charpoly, 5, {{0.259, 15}}}}),
              "charpoly at 'web' for 5 s: 25%, about 15 s left");
}

TEST(Library, AMatrixInAndAStructureOut) {
    const Answer answer = solve(Matrix::parse("[[1/2, 1], [0, 1/2]]"), {.with = "invariants"});
    ASSERT_EQ(answer.factors.size(), 1);
    EXPECT_EQ(answer.factors[0].polynomial, "x - 1/2");
    EXPECT_EQ(answer.factors[0].coefficients, (std::vector<std::string>{"-1/2", "1"}));
    EXPECT_EQ(answer.factors[0].blocks, Partition{2});
    EXPECT_EQ(answer.diagonalizable, false);
    EXPECT_TRUE(contains(answer.json, R"("minimal_polynomial":"x^2 - x + 1/4")"));
    EXPECT_THROW(Matrix::from_rows({{1, 2}}), Error);
    EXPECT_THROW(Matrix::read("/no/such/file"), Error);
    EXPECT_THROW(solve(Matrix::from_rows({{1}}), {.method = "guess"}), Error);
}

using LibraryTest = Seeded;

TEST_F(LibraryTest, SeveralThreadsMayCallAtOnce) {
    const Matrix matrix = Matrix::parse('[' + text_of(hidden({{6, {3, 2, 2, 1}}}, random, 80).matrix) + ']');
    std::vector<Partition> found(6);
    std::vector<std::thread> threads;
    for (size_t i = 0; i < found.size(); ++i)
        threads.emplace_back([&, i] { found[i] = solve(matrix, {.threads = i % 3}).factors.at(0).blocks; });
    for (std::thread& thread : threads) thread.join();
    EXPECT_EQ(found, std::vector<Partition>(6, {3, 2, 2, 1}));
}

TEST_F(LibraryTest, ABatchReportsEachJobAndPassesOnTheCallersException) {
    long long made = 0;
    const auto next = [&] {
        return made == 200 ? std::nullopt : std::optional(Matrix::from_rows({{made++ % 2, 1}, {0, 1}}));
    };
    std::vector<std::string> outcomes(200);
    solve_batch(next,
                [&](const Outcome& each) {
                    outcomes.at(each.index) += each.answer ? each.answer->factors[0].polynomial
                                                           : each.error.value_or(Error("", "")).kind();
                },
                {.threads = 3, .factor = "x"});
    for (size_t i = 0; i < outcomes.size(); ++i) EXPECT_EQ(outcomes[i], i % 2 == 0 ? "x" : "input");
    made = 0;
    EXPECT_THROW(
        solve_batch(next, [](const Outcome& /*each*/) { throw std::logic_error("mine"); }, {.threads = 2}),
        std::logic_error);
    EXPECT_LT(made, 200);
}

}  // namespace
}  // namespace jordan::test
