// Running the commands as a user would, in a folder of their own.
#pragma once

#include <sys/types.h>

#include <map>

#include "tests/support/support.hpp"

namespace jordan::test {

struct Finished {
    /// 128 plus the signal, if one ended it.
    int status = 0;
    std::string out;
    std::string err;
};

class InFolder : public Seeded {
protected:
    InFolder();
    ~InFolder() override;

    std::string path(const std::string& name) const { return folder_ + '/' + name; }
    void write(const std::string& name, const std::string& bytes) const;
    /// Empty if there is no such file.
    std::string read(const std::string& name) const;

    /// A shell line, run in the folder with the built commands first on the path.
    Finished run(const std::string& line);
    /// The same in the background. The line is one command, and the process is that command's.
    pid_t start(const std::string& line);
    Finished finish(pid_t process);

    /// The records of a file by id, without their timings. A later one replaces an earlier.
    std::map<std::string, std::string> records(const std::string& name) const;
    size_t lines(const std::string& name) const;

private:
    pid_t spawn(const std::string& script);

    std::string folder_;
    std::map<pid_t, size_t> running_;
    size_t started_ = 0;
};

/// Waits for a condition, for up to a minute.
bool eventually(const std::function<bool()>& condition);

std::vector<pid_t> child_processes(pid_t parent);
bool is_alive(pid_t process);

/// Writes "slow.mtx", which is quick to read and takes a minute to solve.
inline constexpr const char* make_slow_matrix =
    "jordan generate --family weighted --order 3000 --output slow.mtx";

}  // namespace jordan::test
