// Long jobs that are killed, stopped and timed out, and checkpoints that are not what they should be.
#include <csignal>
#include <filesystem>
#include <thread>

#include <jordan/jordan.hpp>

#include "engine/ledger/job_ledger.hpp"
#include "tests/support/process.hpp"

namespace jordan::test {
namespace {

class CheckpointTest : public InFolder {
protected:
    /// Some tenths of a second of work, in "a.mtx" and "jobs"; and its record in "truth".
    void make_job(const std::string& recipe = "generic --order 90 --bits 400") {
        ASSERT_EQ(run("jordan generate --family " + recipe +
                      " --force --output a.mtx && jordan solve a.mtx --json > truth")
                      .status,
                  0);
        write("jobs", "a.mtx\n");
    }

    std::vector<std::string> saved_files(const std::string& root = "saved") const {
        std::vector<std::string> names;
        std::error_code error;
        for (std::filesystem::recursive_directory_iterator entry(path(root), error), end;
             !error && entry != end; entry.increment(error)) {
            if (entry->path().extension() == ".work")
                names.push_back(entry->path().lexically_relative(path("")));
        }
        return names;
    }

    void damage(const std::string& name) {
        std::string bytes = read(name);
        if (bytes.empty()) return;
        const size_t at = below(below(2) == 0 ? bytes.size() : std::min<size_t>(bytes.size(), 120));
        if (below(2) == 0) {
            bytes.resize(at);
        } else {
            bytes[at] = static_cast<char>(bytes[at] ^ (1 << below(8)));
        }
        write(name, bytes);
    }

    /// Starts it, and sends the signal once it has saved one file more.
    Finished interrupted(const std::string& line, int signal, const std::string& root = "saved") {
        const size_t before = saved_files(root).size();
        const pid_t process = start(line);
        for (int step = 0; step < 60'000 && saved_files(root).size() <= before && is_alive(process); ++step)
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        std::this_thread::sleep_for(std::chrono::microseconds(below(2000)));
        kill(process, signal);
        return finish(process);
    }
};

TEST_F(CheckpointTest, HundredsOfKillsAndDamagedFilesEndInTheRightRecord) {
    const std::array<std::string, 3> recipes{"generic --order 70 --bits 200", "buried --order 300",
                                             "weighted --order 300"};
    const std::array<std::string, 2> kernels{"", " --kernels portable"};
    const size_t wanted = rounds(200);
    size_t kills = 0;
    size_t warnings = 0;
    for (size_t job = 0; job < recipes.size() || kills < wanted; ++job) {
        ASSERT_LT(job, rounds(100)) << "the jobs end before they save";
        make_job(recipes.at(job % recipes.size()) + " --seed " + std::to_string(below(1000)));
        for (Finished done{.status = -1, .out = "", .err = ""}; done.status != 0;) {
            done =
                interrupted("jordan solve a.mtx --json --checkpoint saved --checkpoint-every 0 --threads " +
                                std::to_string(1 + below(3)) + kernels.at(below(8) / 7) + " > out",
                            SIGKILL);
            ASSERT_TRUE(done.status == 0 || done.status == 128 + SIGKILL) << done.err;
            kills += done.status == 0 ? 0 : 1;
            warnings += done.err.find("it is passed over") != std::string::npos ? 1 : 0;
            const std::vector<std::string> files = saved_files();
            if (!files.empty() && below(5) == 0) damage(files[below(files.size())]);
        }
        ASSERT_TRUE(records("out") == records("truth"));
        EXPECT_TRUE(std::filesystem::is_empty(path("saved")));
    }
    EXPECT_GT(warnings, 0);
}

TEST_F(CheckpointTest, AJobOutlivesItsTimeLimitInSeveralTries) {
    make_job();
    std::string line =
        "jordan run jobs -o out --retry-failed --threads 1 --checkpoint-every 0.001 --timeout ";
    ASSERT_EQ(run("sed 's/.*\"seconds\":\\([0-9.e-]*\\).*/\\1/' truth > seconds").status, 0);
    line += std::to_string(0.6 * std::stod(read("seconds")));
    size_t tries = 1;
    for (; run(line).status != 0; ++tries) ASSERT_LT(tries, 200);
    EXPECT_GT(tries, 1);
    EXPECT_TRUE(contains(read("out"), "the next try goes on from the work saved in "));
    ASSERT_EQ(run("jordan run jobs -o plain").status, 0);
    EXPECT_TRUE(records("out") == records("plain"));
    EXPECT_FALSE(std::filesystem::exists(path("out.state")));
}

TEST_F(CheckpointTest, AStopSignalSavesWhateverTheInterval) {
    ASSERT_EQ(run(make_slow_matrix).status, 0);
    write("jobs", "slow.mtx\n");
    for (const std::string line :
         {"jordan solve slow.mtx --checkpoint out.state", "jordan run jobs -o out --resume"}) {
        const size_t before = saved_files("out.state").size();
        for (int seconds = 1; saved_files("out.state").size() == before; seconds *= 2) {
            ASSERT_LT(seconds, 30);
            const pid_t process = start(line);
            std::this_thread::sleep_for(std::chrono::seconds(seconds));
            EXPECT_EQ(saved_files("out.state").size(), before);
            kill(process, SIGTERM);
            EXPECT_EQ(finish(process).status, 3);
        }
    }
}

TEST_F(CheckpointTest, AQuickRunLeavesNoFolderAndAFolderOfMatricesHasNoSavedJobs) {
    make_job();
    ASSERT_EQ(run("mkdir all && cp a.mtx all").status, 0);
    const std::string line = "jordan run all -o all/out.jsonl --resume --checkpoint-every 0";
    interrupted(line, SIGKILL, "all/out.jsonl.state");
    EXPECT_EQ(run(line).status, 0);
    EXPECT_EQ(lines("all/out.jsonl"), 1);
    EXPECT_FALSE(std::filesystem::exists(path("all/out.jsonl.state")));
}

TEST_F(CheckpointTest, TwoRunsShareAFolder) {
    make_job();
    const std::string line = "jordan solve a.mtx --json --checkpoint saved --checkpoint-every 0 > ";
    const pid_t first = start(line + "one");
    EXPECT_EQ(run(line + "two").status, 0);
    EXPECT_EQ(finish(first).status, 0);
    EXPECT_TRUE(records("one") == records("truth") && records("two") == records("truth"));
}

TEST_F(CheckpointTest, AFullDiskCostsOneWarningAndAnUnusableFolderIsRefused) {
    make_job();
    const Finished full =
        run("(ulimit -f 1; jordan solve a.mtx --json --checkpoint saved --checkpoint-every 0) | cat > out");
    EXPECT_TRUE(contains(full.err, "the job goes on, but its work is not saved"));
    EXPECT_EQ(std::ranges::count(full.err, '\n'), 1) << full.err;
    EXPECT_TRUE(records("out") == records("truth"));
    const Finished refused = run("jordan solve a.mtx --checkpoint a.mtx/saved");
    EXPECT_EQ(refused.status, 2);
    EXPECT_TRUE(contains(refused.err, "a.mtx/saved: cannot make this folder"));
    EXPECT_TRUE(
        contains(run("jordan solve a.mtx --checkpoint-every soon").err, "must be a number of seconds"));
}

TEST_F(CheckpointTest, FilesOfAnotherJobOrVersionArePassedOver) {
    const Checkpoint own(path("saved"), {1, 2});
    std::string pieces;
    append_piece(pieces, {3, 4}, "a piece");
    own.save(pieces);
    const std::string name = saved_files().at(0);
    const std::string sound = read(name);
    Checkpoint(path("other"), {1, 5}).save(pieces);
    const auto loaded = [&](const std::string& bytes) {
        write(name, bytes);
        std::string said;
        own.load([&](std::string_view each) { said += each; },
                 [&](const std::string& warning) { said += warning; });
        return said;
    };
    EXPECT_EQ(loaded(sound), pieces);
    EXPECT_TRUE(contains(loaded(read(saved_files("other").at(0))), "from another job"));
    EXPECT_TRUE(
        contains(loaded(std::string(sound).replace(sound.find('\n') + 1, 1, "0")), "from another version"));
    for (size_t at = 0; at < sound.size(); ++at) {
        EXPECT_TRUE(contains(loaded(sound.substr(0, at)), "passed over")) << at;
        EXPECT_TRUE(contains(loaded(std::string(sound).replace(at, 1, 1, static_cast<char>(sound[at] ^ 1))),
                             "passed over"))
            << at;
    }
}

TEST_F(CheckpointTest, AJobNamesItsOwnFolderAndKeepsItsHash) {
    make_job();
    ASSERT_EQ(run("mkdir batch && jordan run jobs -o plain").status, 0);
    write(
        "batch/jobs.jsonl",
        R"({"id": "a.mtx", "file": "../a.mtx", "jordan.checkpoint": "mine", "jordan.checkpoint-every": 0})");
    EXPECT_EQ(interrupted("jordan run batch/jobs.jsonl -o out", SIGKILL, "batch/mine").status, 128 + SIGKILL);
    EXPECT_EQ(run("jordan run batch/jobs.jsonl -o out --resume").status, 0);
    EXPECT_TRUE(records("out") == records("plain"));
    EXPECT_TRUE(saved_files("batch/mine").empty());
}

TEST_F(CheckpointTest, TheLibrarySavesWhenItIsCancelled) {
    make_job();
    const Matrix matrix = Matrix::read(path("a.mtx"));
    Options options;
    options.flags = {{"checkpoint", path("saved")}, {"checkpoint-every", "0"}};
    const std::stop_source source;
    options.stop = source.get_token();
    const std::jthread canceller([&] {
        for (int step = 0; step < 60'000 && saved_files().empty(); ++step)
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        source.request_stop();
    });
    EXPECT_THROW(jordan::solve(matrix, options), Error);
    EXPECT_FALSE(saved_files().empty());
    options.stop = {};
    EXPECT_EQ(jordan::solve(matrix, options).factors.at(0).polynomial,
              jordan::solve(matrix).factors.at(0).polynomial);
    EXPECT_TRUE(saved_files().empty());
}

}  // namespace
}  // namespace jordan::test
