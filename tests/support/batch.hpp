// A folder with a generated manifest, and its records from an undisturbed run.
#pragma once

#include "tests/support/process.hpp"

namespace jordan::test {

class WithBatch : public InFolder {
protected:
    /// Writes "jobs.jsonl", with small jobs and some larger ones among them, and "reference.jsonl".
    void make_batch(size_t small_jobs) {
        jobs = small_jobs + 12;
        const std::string seed = " --seed " + std::to_string(random.next() % 1000);
        ASSERT_EQ(run("jordan generate --family small --count " + std::to_string(small_jobs) + seed +
                      " > small && jordan generate --family paper4 --order 48 --count 12" + seed +
                      R"( | sed 's/"m/"large/' | cat - small | shuf --random-source=small > jobs.jsonl)"
                      " && jordan run jobs.jsonl --threads 1 -o reference.jsonl")
                      .status,
                  0);
    }

    /// Each job has exactly one record, and it is the right one.
    void expect_complete(const std::string& name) const {
        EXPECT_EQ(lines(name), jobs);
        EXPECT_TRUE(records(name) == records("reference.jsonl"));
    }

    size_t jobs = 0;
};

}  // namespace jordan::test
