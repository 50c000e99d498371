// What the commands write to, and what they must leave alone.
#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <filesystem>

#include "jobs/records/result_file.hpp"
#include "tests/support/process.hpp"

namespace {
bool is_flock_missing = false;
}

/// Stands in for the C library's, so that a test can be a file system without it.
int flock_or_none(int descriptor, int operation) asm("flock");
int flock_or_none(int descriptor, int operation) {
    if (!is_flock_missing) return static_cast<int>(syscall(SYS_flock, descriptor, operation));
    errno = ENOSYS;
    return -1;
}

namespace jordan::test {
namespace {

class FilesTest : public InFolder {
protected:
    FilesTest() {
        write("b.txt", "1 1\n0 1\n");
        write("list", "b.txt\n");
    }
};

TEST_F(FilesTest, NoFlagReplacesAFileOfAnotherKind) {
    ASSERT_EQ(run("jordan run list -o results").status, 0);
    for (const std::string command :
         {"solve b.txt --trace", "run list --trace", "run list --force --output",
          "merge list results --force --output", "bench list --threads 1 --repeats 1 --svg",
          "generate --family generic --order 3 --force --output",
          "generate --structure 1:2 --force --answers"}) {
        for (const std::string& precious :
             {std::string("1 2\n3 4\n"), std::string("\0\0\0\0\2\0\0\0", 8), std::string("{\"a\": 1}")}) {
            write("a.txt", precious);
            const Finished refused = run("jordan " + command + " a.txt");
            EXPECT_EQ(refused.status, 2) << command;
            EXPECT_TRUE(contains(refused.err, "a.txt: the file is not"));
            EXPECT_EQ(run("jordan run list --resume --output a.txt").status, 2);
            EXPECT_EQ(read("a.txt"), precious);
        }
        EXPECT_EQ(run("rm a.txt; jordan " + command + " a.txt && jordan " + command + " a.txt").status, 0)
            << command;
    }
    EXPECT_EQ(run("echo kept > log; jordan solve b.txt --trace /dev/stderr 2>> log").status, 0);
    EXPECT_TRUE(read("log").starts_with("kept\n{"));
}

TEST_F(FilesTest, AFileUnderDevIsAFile) {
    std::string folder = "/dev/shm/jordan-XXXXXX";
    if (mkdtemp(folder.data()) == nullptr) GTEST_SKIP() << "there is no /dev/shm";
    const std::string in_folder = "cp list b.txt " + folder + "; rm b.txt; d=" + folder + "; ";
    EXPECT_TRUE(
        contains(run(in_folder + "jordan run $d/list -o $d/out && jordan run $d/list -o $d/out --resume").err,
                 "1 more had records already"));
    EXPECT_EQ(run("jordan generate --structure 1:2 -o " + folder + "/a.mtx && test -s " + folder +
                  "/a.answers.jsonl")
                  .status,
              0);
    EXPECT_EQ(run("jordan run " + folder + "/list --force -o " + folder + "/list").status, 2);
    std::filesystem::remove_all(folder);
}

TEST_F(FilesTest, APipeADeviceOrADescriptorIsAStreamWhereverItIsNamed) {
    EXPECT_EQ(run("ln -s /dev/stdout link; echo first > out; jordan run list -o link >> out").status, 0);
    EXPECT_TRUE(read("out").starts_with("first\n{"));
    EXPECT_EQ(run("jordan run list -o /dev/null && jordan run /dev/stdin -o /dev/fd/1 < list").status, 0);
    EXPECT_EQ(run("mkfifo pipe; jordan run list -o pipe --resume").status, 2);
}

TEST_F(FilesTest, WithoutFlockAnotherLockKeepsRunsApart) {
    is_flock_missing = true;
    const Warn warn = [](const std::string& message) { ADD_FAILURE() << message; };
    const auto open_again = [&] { const ResultFile second(path("out"), ResultFile::Mode::resume, warn); };
    {
        const ResultFile first(path("out"), ResultFile::Mode::fresh, warn);
        EXPECT_TRUE(contains(failure_of(open_again), "another run is writing this file"));
    }
    EXPECT_EQ(failure_of(open_again), "no failure");
    is_flock_missing = false;
}

TEST_F(FilesTest, WarningsReachTheClosingLineAndTheSummary) {
    write("rounded.txt", "0.3333333333333333 1\n0 1\n");
    write("list", "b.txt\nrounded.txt\n");
    for (const std::string command : {"run list -o out", "run list -o out --resume", "merge list out"})
        EXPECT_TRUE(contains(run("jordan " + command).err, "1 job with warnings"));
    const std::string text = run("jordan summary out").out;
    EXPECT_TRUE(contains(text, "2 ok, 0 failed, 1 with warnings"));
    EXPECT_TRUE(contains(text, "looks like a rounded float"));
    EXPECT_TRUE(contains(run("jordan summary out --json").out,
                         R"("warned":1,"warnings":[{"id":"rounded.txt","message":"rounded.txt:1:)"));
    EXPECT_TRUE(contains(run("jordan summary out --csv").out, "warning,rounded.txt,,,"));
}

}  // namespace
}  // namespace jordan::test
