// An owned file descriptor. Errors name the file and give the system's reason.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace jordan {

class File {
public:
    File() = default;
    File(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}
    File(File&& other) noexcept
        : descriptor_(std::exchange(other.descriptor_, -1)), name_(std::move(other.name_)) {}
    File& operator=(File other) noexcept {
        std::swap(descriptor_, other.descriptor_);
        std::swap(name_, other.name_);
        return *this;
    }
    ~File();

    /// The path "-" is standard input. Messages call the file `name`, or else by its path.
    static File to_read(const std::string& path, std::string_view name = {});
    /// With these flags of open(2). The path "-" is standard output.
    static File to_write(const std::string& path, int flags);
    /// For appending. It is emptied first, unless it is a stream.
    static File to_write(const std::string& path);

    /// A new file in the folder for those. Its name is its path, for the caller to remove.
    static File temporary();

    int descriptor() const { return descriptor_; }
    const std::string& name() const { return name_; }
    /// 0 if it is not a regular file.
    size_t size() const;
    bool is_regular() const;
    /// What tells a regular file from others and from its own earlier states, also on another machine.
    struct Stamp {
        uint64_t inode = 0;
        int64_t size = 0;
        int64_t changed_seconds = 0;
        int64_t changed_nanoseconds = 0;

        bool operator==(const Stamp&) const = default;
    };
    Stamp stamp() const;
    /// To read. Nothing unless the path leads to a regular file with this stamp.
    static std::optional<File> with_stamp(const std::string& path, const Stamp& stamp);
    /// Whether a read would return within this many milliseconds.
    bool is_ready(int milliseconds = 0) const;

    /// Appends up to `most` bytes. False at the end of the file.
    bool read_some(std::string& bytes, size_t most) const;
    /// Refuses a file of over `most` bytes.
    std::string read_all(size_t most) const;
    /// Fewer bytes at the end of the file, or where it cannot be read. The position stays. It uses the
    /// memory of `bytes`.
    std::string read_at(size_t offset, size_t length, std::string bytes = {}) const;
    void write(std::string_view bytes) const;
    /// False if it cannot.
    bool cut_to(size_t length) const;

    /// Throws, with the reason in errno.
    [[noreturn]] void fail(std::string_view action) const;

private:
    int descriptor_ = -1;
    std::string name_;
};

[[noreturn]] void refuse_size(const std::string& name, size_t most);
/// Refuses a file, such as /dev/zero, whose first bytes are many and all zero.
void refuse_zeros(const std::string& name, std::string_view start);

/// A new file is lost with a power cut unless its folder is synced too.
void sync_folder_of(const std::string& path);

bool is_same_file(const std::string& one, const std::string& other);

/// Whether the path stands for an open descriptor, as "-", /dev/stdout and /dev/fd/63 do.
bool names_a_descriptor(const std::string& path);

/// Whether it is such a path, a pipe or a device, and so no file to keep, lock or read twice.
bool is_stream(const std::string& path);

/// The first bytes that writing to the path would destroy: none for a stream, or a new or empty file.
std::string start_of_old_file(const std::string& path);

}  // namespace jordan
