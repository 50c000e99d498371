#include "engine/ledger/checkpoint.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <filesystem>

#include "core/base/archive.hpp"
#include "jobs/text/file.hpp"

namespace jordan {
namespace {

constexpr std::string_view checkpoint_opening = "jordan checkpoint\n";
/// The second number counts the changes, within a version, of what a piece holds.
constexpr std::string_view checkpoint_version = JORDAN_VERSION " 2\n";

constexpr size_t digits_of_a_name = 32;
constexpr std::string_view saved_ending = ".work";

std::string hexadecimal(const Digest& digest) {
    return fmt::format("{:016x}{:016x}", digest.high, digest.low);
}

/// The entries whose names are a digest and then this.
std::vector<std::filesystem::path> named_by_digest(const std::string& folder,
                                                   bool (*is_ending)(std::string_view)) {
    std::vector<std::filesystem::path> paths;
    std::error_code error;
    for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
         entry.increment(error)) {
        const std::string name = entry->path().filename();
        if (std::min(name.find_first_not_of("0123456789abcdef"), name.size()) == digits_of_a_name &&
            is_ending(std::string_view(name).substr(digits_of_a_name)))
            paths.push_back(entry->path());
    }
    return paths;
}

void make_folder(const std::string& path) {
    std::error_code error;
    std::filesystem::create_directories(path, error);
    if (error) refuse(fmt::format("{}: cannot make this folder: {}", path, error.message()));
}

}  // namespace

void append_piece(std::string& pieces, const Digest& name, std::string_view bytes) {
    pack(pieces, name);
    pack(pieces, bytes);
}

void for_each_piece(std::string_view pieces,
                    const std::function<void(const Digest&, std::string_view)>& take) {
    while (!pieces.empty()) {
        const auto name = unpack<Digest>(pieces);
        take(name, unpack<std::string_view>(pieces));
    }
}

Checkpoint::Checkpoint(const std::string& root, const Digest& job)
    : job_(job), folder_(std::filesystem::path(root) / hexadecimal(job)) {}

std::string Checkpoint::header() const {
    return fmt::format("{}{}{}\n", checkpoint_opening, checkpoint_version, hexadecimal(job_));
}

std::string_view Checkpoint::fault_of(std::string_view bytes) const {
    if (!bytes.starts_with(checkpoint_opening) || bytes.size() < header().size() + sizeof(Digest))
        return "is torn or damaged";
    if (!bytes.substr(checkpoint_opening.size()).starts_with(checkpoint_version))
        return "is damaged, or from another version";
    if (!bytes.starts_with(header())) return "is damaged, or from another job";
    bytes.remove_prefix(header().size());
    const auto checksum = unpack<Digest>(bytes);
    return checksum == Digest().with(header(), bytes) ? "" : "is torn or damaged";
}

void Checkpoint::load(const std::function<void(std::string_view)>& take,
                      const std::function<void(const std::string&)>& warn) const {
    for (const std::filesystem::path& path :
         named_by_digest(folder_, [](std::string_view ending) { return ending == saved_ending; })) {
        try {
            if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) continue;
            const File file = File::to_read(path);
            const std::string bytes = file.read_at(0, file.size());
            if (const std::string_view fault = fault_of(bytes); !fault.empty())
                refuse(fmt::format("{}: this checkpoint {}", path.string(), fault));
            take(std::string_view(bytes).substr(header().size() + sizeof(Digest)));
        } catch (const Failure& failure) {
            warn(fmt::format("{}; it is passed over", failure.what()));
        }
    }
}

void Checkpoint::save(std::string_view pieces) const {
    std::string head = header();
    const Digest checksum = Digest().with(head, pieces);
    pack(head, checksum);
    const std::string path = fmt::format("{}/{}{}", folder_, hexadecimal(checksum), saved_ending);
    const std::string draft = fmt::format("{}.{}", path, getpid());
    make_folder(folder_);
    try {
        const File file = File::to_write(draft, O_WRONLY | O_CREAT | O_TRUNC);
        file.write(head);
        file.write(pieces);
        if ((fdatasync(file.descriptor()) != 0 && errno != EINVAL) ||
            rename(draft.c_str(), path.c_str()) != 0)
            file.fail("write it to the disk");
    } catch (const Failure&) {
        unlink(draft.c_str());
        throw;
    }
    sync_folder_of(path);
}

void prepare_checkpoints(const std::string& root) {
    make_folder(root);
    if (access(root.c_str(), W_OK | X_OK) != 0) File(-1, root).fail("save checkpoints in it");
}

void remove_checkpoint(const std::string& folder) {
    for (const std::filesystem::path& path :
         named_by_digest(folder, [](std::string_view ending) { return ending.starts_with(saved_ending); }))
        unlink(path.c_str());
    rmdir(folder.c_str());
}

void remove_checkpoints(const std::string& root) {
    for (const std::filesystem::path& folder :
         named_by_digest(root, [](std::string_view ending) { return ending.empty(); }))
        remove_checkpoint(folder);
    rmdir(root.c_str());
}

}  // namespace jordan
