#include "jobs/text/file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <system_error>

#include "core/base/error.hpp"

namespace jordan {
namespace {

int open_path(const std::string& path, int flags) {
    if (path.find('\0') == std::string::npos) return open(path.c_str(), flags | O_CLOEXEC, 0666);
    errno = EINVAL;
    return -1;
}

}  // namespace

File::~File() {
    if (descriptor_ >= 0) close(descriptor_);
}

void File::fail(std::string_view action) const {
    refuse(fmt::format("{}: cannot {}: {}", name_, action, std::generic_category().message(errno)));
}

File File::to_read(const std::string& path, std::string_view name) {
    File file = path == "-" ? File(fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3), "standard input")
                            : File(open_path(path, O_RDONLY), name.empty() ? path : std::string(name));
    if (file.descriptor_ < 0) file.fail("open it");
    return file;
}

File File::to_write(const std::string& path, int flags) {
    File file = path == "-" ? File(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3), "standard output")
                            : File(open_path(path, flags), path);
    if (file.descriptor_ < 0) file.fail("open it for writing");
    return file;
}

File File::to_write(const std::string& path) {
    return to_write(path, O_WRONLY | O_CREAT | O_TRUNC);
}

size_t File::size() const {
    struct stat status {};
    return fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0;
}

bool File::is_regular() const {
    struct stat status {};
    return fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode);
}

bool File::is_ready(int milliseconds) const {
    pollfd watched{descriptor_, POLLIN, 0};
    return poll(&watched, 1, milliseconds) > 0;
}

bool File::read_some(std::string& bytes, size_t most) const {
    const size_t before = bytes.size();
    bytes.resize(before + most);
    ssize_t count = 0;
    while ((count = read(descriptor_, &bytes[before], most)) < 0) {
        if (errno == EAGAIN)
            is_ready(-1);
        else if (errno != EINTR)
            fail("read it");
    }
    bytes.resize(before + count);
    return count > 0;
}

std::string File::read_all(size_t most) const {
    constexpr size_t step = 1 << 16;
    const size_t expected = size();
    std::string bytes;
    if (expected <= most) bytes.reserve(expected + step);
    while (std::max(expected, bytes.size()) <= most) {
        if (!read_some(bytes, expected > bytes.size() ? expected - bytes.size() : expected > 0 ? 256 : step))
            return bytes;
    }
    throw Failure(ErrorKind::limit,
                  fmt::format("{}: the file is larger than the limit of {} bytes; raise it with --max-bytes",
                              name_, most));
}

void File::write(std::string_view bytes) const {
    while (!bytes.empty()) {
        const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
        if (count >= 0) {
            bytes.remove_prefix(count);
        } else if (pollfd watched{descriptor_, POLLOUT, 0}; errno == EAGAIN) {
            poll(&watched, 1, -1);
        } else if (errno != EINTR) {
            fail("write");
        }
    }
}

bool is_same_file(const std::string& one, const std::string& other) {
    std::error_code ignored;
    return std::filesystem::equivalent(one, other, ignored);
}

}  // namespace jordan
