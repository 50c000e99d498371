// Large sparse matrices, through the commands.
#include "engine/graph/job_tasks.hpp"
#include "tests/support/process.hpp"

namespace jordan::test {
namespace {

using NetworkCommands = InFolder;

TEST_F(NetworkCommands, VectorsOfANetworkAreVerifiedAndAChangeIsNot) {
    ASSERT_EQ(run("jordan generate --family dag --order 600 -o a.mtx && "
                  "jordan solve a.mtx --factor x --with basis,chains --json > a.json")
                  .status,
              0);
    EXPECT_EQ(run("jordan verify a.mtx a.json").status, 0);
    // One more vertex without arcs adds a block that the record lacks.
    ASSERT_EQ(run("jordan generate --family mapping --order 700 -o b.mtx && jordan solve b.mtx --factor x "
                  "--with basis --json > b.json && "
                  "sed '2s/700 700/701 701/' b.mtx > c.mtx && "
                  R"(sed 's/"n":700/"n":701/; s/"]}/","0"]}/g' b.json > c.json)")
                  .status,
              0);
    EXPECT_EQ(run("jordan verify b.mtx b.json").status, 0);
    EXPECT_TRUE(contains(run("jordan verify c.mtx c.json").out, "does not fill the space of its factor"));
}

TEST_F(NetworkCommands, WhatCannotFitIsRefusedWithItsNeedAndAWayOut) {
    ASSERT_EQ(run("jordan generate --family star --order 30000 -o star.mtx").status, 0);
    const Finished vectors = run("jordan solve star.mtx --with basis --json --memory-limit 1G");
    EXPECT_EQ(vectors.status, 1);
    EXPECT_TRUE(contains(vectors.out, R"("kind":"memory")"));
    EXPECT_TRUE(contains(
        vectors.out, "would need at least 10 GiB of memory, and the job may have 1.0 GiB; leave them out"));
    EXPECT_TRUE(contains(run("jordan solve star.mtx --method exact --memory-limit 1G").err,
                         "leave out --method exact"));
    // The report would not show the vectors, so they are not made.
    const Finished report = run("jordan solve star.mtx --with basis,chains,form --memory-limit 1G");
    EXPECT_EQ(report.status, 0);
    EXPECT_TRUE(contains(report.out, "29999 of size 1"));
    EXPECT_TRUE(contains(report.out, "only with --json"));
}

TEST_F(NetworkCommands, RecordsAreTheSameOnAnyNumberOfThreads) {
    ASSERT_EQ(run("jordan generate --family digraph --order 500 -o a.mtx && jordan generate --family tree "
                  "--order 300 -o b.mtx")
                  .status,
              0);
    ASSERT_EQ(
        run("for t in 1 4; do jordan solve a.mtx b.mtx --with basis --json --threads $t > $t; done").status,
        0);
    EXPECT_EQ(records("1").size(), 2);
    EXPECT_TRUE(records("1") == records("4"));
}

TEST(JobProgress, FollowsTheWorkThatIsAnnounced) {
    Activity activity;
    JobTasks tasks("job", 1, {.activity = &activity});
    constexpr int64_t later = 2'000'000'000;
    const auto step = [&] { return progress_of(activity, monotonic_time() + later).step; };
    {
        PlannedWork work(tasks, 1e12, 8);
        EXPECT_FALSE(step());
        work.advance(2);
        EXPECT_DOUBLE_EQ(step().value_or(JobProgress::Step{}).share, 0.25);
        {
            const PlannedWork called_off(tasks, 1e12, 1);
            EXPECT_DOUBLE_EQ(step().value_or(JobProgress::Step{}).share, 0.125);
        }
        EXPECT_DOUBLE_EQ(step().value_or(JobProgress::Step{}).share, 0.25);
        EXPECT_GT(activity.planned_end, activity.planned_start);
    }
    EXPECT_FALSE(step());
}

}  // namespace
}  // namespace jordan::test
