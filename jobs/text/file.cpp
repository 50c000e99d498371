#include "jobs/text/file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/magic.h>
#include <poll.h>
#include <sys/stat.h>
#include <sys/statfs.h>
#include <unistd.h>

#include <filesystem>
#include <system_error>
#include <vector>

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
    return to_write(path, O_WRONLY | O_APPEND | (is_stream(path) ? 0 : O_CREAT | O_TRUNC));
}

File File::temporary() {
    std::error_code ignored;
    std::string path = std::filesystem::temp_directory_path(ignored) / "jordan-XXXXXX";
    const int descriptor = mkostemp(path.data(), O_CLOEXEC);
    File file(descriptor, path);
    if (descriptor < 0) file.fail("create it");
    return file;
}

size_t File::size() const {
    struct stat status {};
    return fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0;
}

bool File::is_regular() const {
    struct stat status {};
    return fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode);
}

File::Stamp File::stamp() const {
    struct stat status {};
    if (fstat(descriptor_, &status) != 0) return {};
    return {status.st_ino, status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
}

std::optional<File> File::with_stamp(const std::string& path, const Stamp& stamp) {
    // Opening a pipe may wait, and disturbs its writer.
    if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) return std::nullopt;
    File file(open_path(path, O_RDONLY), path);
    if (!file.is_regular() || file.stamp() != stamp) return std::nullopt;
    return file;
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
    // A stream is held in pieces, since a string that grows takes up to three times its length.
    constexpr size_t step = 1 << 16;
    constexpr size_t longest_piece = 1 << 24;
    const size_t expected = size();
    std::vector<std::string> pieces(1);
    if (expected <= most) pieces[0].reserve(expected + step);
    for (size_t total = 0; std::max(expected, total) <= most;) {
        if (total > expected && pieces.back().size() + step > longest_piece)
            pieces.emplace_back().reserve(longest_piece);
        std::string& piece = pieces.back();
        const size_t before = piece.size();
        if (!read_some(piece, expected > total ? expected - total : expected > 0 ? 256 : step)) {
            pieces[0].reserve(total);
            for (size_t i = 1; i < pieces.size(); ++i) pieces[0] += std::string(std::move(pieces[i]));
            return std::move(pieces[0]);
        }
        total += piece.size() - before;
        if (pieces.size() == 1 && before == 0) refuse_zeros(name_, piece);
    }
    refuse_size(name_, most);
}

std::string File::read_at(size_t offset, size_t length, std::string bytes) const {
    bytes.resize(length);
    size_t done = 0;
    while (done < length) {
        const ssize_t count =
            pread(descriptor_, &bytes[done], length - done, static_cast<off_t>(offset + done));
        if (count == 0 || (count < 0 && errno != EINTR)) break;
        done += std::max<ssize_t>(count, 0);
    }
    bytes.resize(done);
    return bytes;
}

bool File::cut_to(size_t length) const {
    return ftruncate(descriptor_, static_cast<off_t>(length)) == 0;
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

void refuse_size(const std::string& name, size_t most) {
    throw Failure(ErrorKind::limit,
                  fmt::format("{}: the file is larger than the limit of {} bytes; raise it with --max-bytes",
                              name, most));
}

void refuse_zeros(const std::string& name, std::string_view start) {
    constexpr size_t many = 4096;
    if (start.size() >= many && start.find_first_not_of('\0') >= many)
        refuse(name + ": the file holds binary data: it begins with nothing but zeros");
}

void sync_folder_of(const std::string& path) {
    const std::string folder = std::filesystem::path(path).replace_filename(".");
    const File opened(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC), folder);
    if (opened.descriptor() >= 0) fsync(opened.descriptor());
}

bool is_same_file(const std::string& one, const std::string& other) {
    std::error_code ignored;
    return std::filesystem::equivalent(one, other, ignored);
}

bool names_a_descriptor(const std::string& path) {
    constexpr int most_links = 40;
    std::error_code ignored;
    std::filesystem::path link = path;
    for (int links = 0; links < most_links && is_symlink(link, ignored); ++links) {
        struct statfs folder {};
        if (statfs((link.parent_path() / ".").c_str(), &folder) == 0 && folder.f_type == PROC_SUPER_MAGIC)
            return true;
        link = link.parent_path() / read_symlink(link, ignored);
    }
    return path == "-";
}

bool is_stream(const std::string& path) {
    std::error_code ignored;
    return names_a_descriptor(path) || std::filesystem::is_other(path, ignored);
}

std::string start_of_old_file(const std::string& path) {
    std::string start;
    if (std::error_code ignored; !is_stream(path) && std::filesystem::is_regular_file(path, ignored))
        File::to_read(path).read_some(start, 1 << 16);
    return start;
}

}  // namespace jordan
