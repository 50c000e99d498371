#include "jobs/records/result_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>

#include "jobs/text/line_reader.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

/// A power cut loses about this much finished work. A kill loses none that was written.
constexpr std::chrono::milliseconds sync_interval{250};

/// Between syncs the writing is started this often, so that the last sync has little to wait for.
constexpr int ticks_in_a_sync = 10;

enum class Lock { held, busy, missing };

/// Some cluster file systems have only one of the two kinds of lock, or neither.
Lock try_to_lock(const File& file) {
    const auto is_busy = [] { return errno == EWOULDBLOCK || errno == EINTR || errno == EACCES; };
    if (flock(file.descriptor(), LOCK_EX | LOCK_NB) == 0) return Lock::held;
    if (is_busy()) return Lock::busy;
    struct flock whole {};
    whole.l_type = F_WRLCK;
    if (fcntl(file.descriptor(), F_OFD_SETLK, &whole) == 0) return Lock::held;
    return is_busy() ? Lock::busy : Lock::missing;
}

void take_lock(const File& file, const Warn& warn) {
    Lock state = try_to_lock(file);
    // A run that was just killed holds its lock until its worker has gone too.
    for (int attempt = 0; state == Lock::busy; ++attempt, state = try_to_lock(file)) {
        if (attempt == 50) refuse(file.name() + ": another run is writing this file");
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
    }
    // The run before may have put a copy in its place.
    if (struct stat status{}; fstat(file.descriptor(), &status) == 0 && status.st_nlink == 0)
        refuse(file.name() + ": another run is writing this file");
    if (state == Lock::missing)
        warn("warning: " + file.name() +
             ": its file system has no locks; see that no other run writes to it");
}

bool holds_results(const std::string& path) {
    const std::string start = start_of_old_file(path);
    std::string_view rest = trimmed(start);
    StoredRecord record;
    return begins_as_record(rest) || parse_record(take_line(rest), record);
}

/// A file that holds results already may keep its name.
void check_name(const std::string& path, const Warn& warn) {
    const std::string ending = lowercase(std::filesystem::path(path).extension().string());
    if (!is_among(
            ending,
            ".gz .bz2 .xz .zst .zip .csv .tsv .xlsx .xls .parquet .npy .npz .mat .xml .html .pdf .tex .svg"))
        return;
    const std::string cause =
        fmt::format("{}: results are plain JSON Lines, and this name says otherwise", path);
    if (start_of_old_file(path).empty())
        refuse(cause +
               "; end it in .jsonl. For a packed file, pipe the output to gzip, and for a table, see 'jordan "
               "summary --csv'");
    warn("warning: " + cause);
}

}  // namespace

Standings read_standings(File file, const Warn& warn) {
    Standings standings;
    read_records(
        std::move(file),
        [&](const StoredRecord& record) {
            standings[record.key()] = {record.fingerprint ? Standing::folded(*record.fingerprint) : 0,
                                       record.is_ok, !record.warnings.empty(),
                                       is_one_of(record.error_kind, {"input", "limit"})};
        },
        warn);
    return standings;
}

ResultFile::ResultFile(const std::string& path, Mode mode, const Warn& warn) : is_regular_(!is_stream(path)) {
    if (!is_regular_ && mode == Mode::resume) refuse("--resume needs --output with a regular file");
    if (is_regular_) check_name(path, warn);
    std::error_code ignored;
    is_new_ = !std::filesystem::exists(path, ignored);
    file_ = File::to_write(path, (is_regular_ ? O_RDWR | O_CREAT : O_WRONLY) | O_APPEND);
    if (!is_regular_) return;
    take_lock(file_, warn);
    if (mode != Mode::resume && !holds_results(path))
        refuse(path + ": the file is not empty, and is not a file of results; name another, or remove it");
    if (mode == Mode::fresh && file_.size() > 0)
        refuse(path + ": the file is not empty; say --resume to go on with it, or --force to replace it");
    if (mode == Mode::force && !file_.cut_to(0)) file_.fail("empty it");
}

void ResultFile::start_syncing() {
    syncer_ = std::jthread([this](const std::stop_token& stop) {
        std::condition_variable_any never;
        std::unique_lock held(syncing_);
        const auto is_stopped = [&] { return stop.stop_requested(); };
        for (int tick = 1; !never.wait_for(held, stop, sync_interval / ticks_in_a_sync, is_stopped); ++tick) {
            if (is_dirty_) sync_file_range(file_.descriptor(), 0, 0, SYNC_FILE_RANGE_WRITE);
            if (tick == ticks_in_a_sync) flush_to_disk();
            tick %= ticks_in_a_sync;
        }
    });
}

Standings ResultFile::recover(const Warn& warn) {
    std::string start;
    file_.read_some(start, 16);
    if (!start.empty() && !start.starts_with('{') && !start.starts_with('\0'))
        refuse(file_.name() + ": this is not a file of results that a run can append to");
    lseek(file_.descriptor(), 0, SEEK_SET);
    // Nothing is cut until the file has shown itself to be ours. A torn line is expected, and gets no
    // warning.
    std::vector<std::string> warnings;
    Standings standings = read_standings(File(fcntl(file_.descriptor(), F_DUPFD_CLOEXEC, 3), file_.name()),
                                         [&](const std::string& each) { warnings.push_back(each); });
    const std::string tail = last_open_line();
    if (StoredRecord record; !tail.empty() && parse_record(tail, record)) {
        file_.write("\n");
    } else if (!tail.empty()) {
        drop_torn_line();
        if (!warnings.empty()) warnings.pop_back();
    }
    for (const std::string& each : warnings) warn(each);
    return standings;
}

std::string ResultFile::last_open_line() const {
    const size_t size = file_.size();
    for (size_t length = 4096;; length *= 8) {
        const size_t wanted = std::min(length, size);
        const std::string tail = file_.read_at(size - wanted, wanted);
        if (tail.size() != wanted) file_.fail("read it");
        if (const size_t end = tail.rfind('\n'); end != std::string::npos || length >= size)
            return tail.substr(end + 1);
    }
}

void ResultFile::drop_torn_line() {
    if (!file_.cut_to(file_.size() - last_open_line().size())) file_.fail("cut off its torn last line");
}

void ResultFile::append(std::string_view records) {
    try {
        file_.write(records);
    } catch (const Failure& failure) {
        if (!is_regular_) throw;
        drop_torn_line();
        refuse(
            fmt::format("{}; the records so far are whole, and --resume goes on from them", failure.what()));
    }
    is_dirty_ = is_regular_;
    // Not before, since a process without threads starts its worker sooner.
    if (is_regular_ && !syncer_.joinable()) start_syncing();
    if (sync_error_ != 0) sync();
}

void ResultFile::remove_failures(const KeyTable<bool>& jobs) {
    std::error_code ignored;
    const std::filesystem::path path = std::filesystem::canonical(file_.name(), ignored);
    std::string name = path.parent_path() / ("." + path.filename().string() + ".XXXXXX");
    const File copy(mkostemp(name.data(), O_CLOEXEC), file_.name());
    if (copy.descriptor() < 0) copy.fail("make a copy of it");
    std::unique_ptr<const char, int (*)(const char*)> removal(name.c_str(), unlink);
    LineReader lines(File::to_read(path), SIZE_MAX);
    std::string kept;
    StoredRecord record;
    while (const std::optional<std::string_view> line = lines.next()) {
        if (has(*line, R"("error")") && parse_record(*line, record) && !record.is_ok &&
            jobs.find(record.key()) != nullptr)
            continue;
        if (kept.append(*line).append("\n").size() > 1 << 20) copy.write(std::exchange(kept, {}));
    }
    copy.write(kept);
    struct stat status {};
    if (fstat(file_.descriptor(), &status) != 0 || fchmod(copy.descriptor(), status.st_mode) != 0 ||
        fsync(copy.descriptor()) != 0 || rename(name.c_str(), path.c_str()) != 0)
        copy.fail("replace it");
    static_cast<void>(removal.release());
    sync_folder_of(path);
}

void ResultFile::flush_to_disk() {
    if (!is_dirty_.exchange(false)) return;
    if (fdatasync(file_.descriptor()) != 0 && errno != EINVAL) sync_error_ = errno;
    if (std::exchange(is_new_, false)) sync_folder_of(file_.name());
}

void ResultFile::sync() {
    const std::lock_guard held(syncing_);
    flush_to_disk();
    errno = sync_error_;
    if (errno != 0) file_.fail("write it to the disk");
}

}  // namespace jordan
