#include "tests/support/process.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <thread>

#include "jobs/records/stored_record.hpp"
#include "jobs/text/strings.hpp"

namespace jordan::test {
namespace {

std::string contents(const std::string& path) {
    std::ostringstream bytes;
    bytes << std::ifstream(path, std::ios::binary).rdbuf();
    return bytes.str();
}

/// The state and the parent's id, from the line "pid (name) state parent ...".
std::pair<char, pid_t> status_of(const std::string& process) {
    const std::string line = contents("/proc/" + process + "/stat");
    std::pair<char, pid_t> status{'X', 0};
    std::istringstream(line.substr(line.rfind(')') + 1)) >> status.first >> status.second;
    return status;
}

}  // namespace

InFolder::InFolder() : folder_(std::filesystem::temp_directory_path() / "jordan-test-XXXXXX") {
    EXPECT_NE(mkdtemp(folder_.data()), nullptr);
}

InFolder::~InFolder() {
    for (const auto& [process, number] : running_) {
        kill(process, SIGKILL);
        waitpid(process, nullptr, 0);
    }
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
}

void InFolder::write(const std::string& name, const std::string& bytes) const {
    std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
    std::ofstream(path(name), std::ios::binary) << bytes;
}

std::string InFolder::read(const std::string& name) const {
    return contents(path(name));
}

pid_t InFolder::spawn(const std::string& script) {
    const std::string number = std::to_string(++started_);
    std::string shell = "bash";
    std::string flag = "-c";
    std::string line = R"(cd "$1" && PATH="$2:$PATH" && SOURCE="$3" && exec </dev/null >.out)" + number +
                       " 2>.err" + number + "; " + script;
    std::string folder = folder_;
    std::string build = JORDAN_BUILD_DIR;
    std::string source = JORDAN_SOURCE_DIR;
    const std::array<char*, 8> arguments{shell.data(),  flag.data(),  line.data(),   shell.data(),
                                         folder.data(), build.data(), source.data(), nullptr};
    pid_t process = 0;
    ensure(posix_spawnp(&process, "bash", nullptr, nullptr, arguments.data(), environ) == 0,
           "a shell starts");
    running_[process] = started_;
    return process;
}

Finished InFolder::run(const std::string& line) {
    return finish(spawn(line));
}

pid_t InFolder::start(const std::string& line) {
    return spawn("exec " + line);
}

Finished InFolder::finish(pid_t process) {
    int status = 0;
    waitpid(process, &status, 0);
    const std::string number = std::to_string(running_.extract(process).mapped());
    return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read(".out" + number),
            read(".err" + number)};
}

std::map<std::string, std::string> InFolder::records(const std::string& name) const {
    std::map<std::string, std::string> found;
    read_records(
        File::to_read(path(name)),
        [&](const StoredRecord& record) {
            found[std::string(record.id)] = record.text.substr(0, record.text.find(",\"seconds\""));
        },
        [](const std::string& warning) { ADD_FAILURE() << warning; });
    return found;
}

size_t InFolder::lines(const std::string& name) const {
    return std::ranges::count(read(name), '\n');
}

bool eventually(const std::function<bool()>& condition) {
    const auto end = std::chrono::steady_clock::now() + std::chrono::minutes(1);
    while (!condition()) {
        if (std::chrono::steady_clock::now() > end) return false;
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
    return true;
}

std::vector<pid_t> child_processes(pid_t parent) {
    std::vector<pid_t> children;
    for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
        const std::string name = entry.path().filename();
        if (!parse_count(name)) continue;
        if (const auto [state, of] = status_of(name); of == parent && state != 'Z')
            children.push_back(std::stoi(name));
    }
    return children;
}

bool is_alive(pid_t process) {
    const char state = status_of(std::to_string(process)).first;
    return state != 'X' && state != 'Z';
}

}  // namespace jordan::test
