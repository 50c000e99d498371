#include "jobs/manifest/job.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#include <algorithm>

#include "core/base/time_limit.hpp"
#include "jobs/manifest/job_line.hpp"
#include "jobs/text/file.hpp"
#include "jobs/text/scanning.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {
namespace {

uint64_t hash_of(std::string_view bytes, uint64_t seed) {
    return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

bool is_readable_file(const std::string& path) {
    struct stat status {};
    return stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode) && access(path.c_str(), R_OK) == 0;
}

/// A chain of hashes of whole pieces, so that it does not depend on how the reads fall.
uint64_t hash_of_file(const File& file, uint64_t seed) {
    constexpr size_t piece = 1 << 16;
    std::string bytes;
    for (bool more = true; more; bytes.clear()) {
        while (more && bytes.size() < piece) more = file.read_some(bytes, piece - bytes.size());
        seed = hash_of(bytes, seed);
    }
    return seed;
}

/// JSON writers differ in the space after a comma.
uint64_t hash_of_matrix(std::string_view text, uint64_t seed) {
    if (!has(text, ' ')) return hash_of(text, seed);
    // Short pieces are copied in one move, with bytes that the next overwrites.
    constexpr size_t move = 16;
    const std::unique_ptr<char[]> packed(new char[text.size() + move]);  // NOLINT(modernize-avoid-c-arrays)
    char* out = packed.get();
    size_t start = 0;
    const auto copy_to = [&](size_t end) {
        end - start <= move&& start + move <= text.size()
            ? std::memcpy(out, text.data() + start, move)
            : std::memcpy(out, text.data() + start, end - start);
        out += end - start;
    };
    for_each_place(text.substr(0, text.size() - 1), ',', [&](size_t comma) {
        copy_to(comma + 1);
        start = comma + (text[comma + 1] == ' ' ? 2 : 1);
    });
    copy_to(text.size());
    return hash_of({packed.get(), out}, seed);
}

}  // namespace

BatchContext::BatchContext(Settings shared, std::string manifest_name, std::string base_folder)
    : settings(std::move(shared)),
      run_fingerprint(hash_of(settings.canonical(), 0)),
      manifest(std::move(manifest_name)),
      folder(std::move(base_folder)) {}

uint64_t fingerprint_of_matrix(std::string_view text) {
    static const uint64_t no_options = hash_of("", 0);
    return hash_of_matrix(text, no_options);
}

std::string locate(const std::string& folder, std::string_view name) {
    const auto joined = [&](std::string_view relative) {
        return relative.starts_with('/') ? std::string(relative)
                                         : fmt::format("{}/{}", folder.empty() ? "." : folder, relative);
    };
    std::string path = joined(name);
    if ((is_ascii(name) && name.find('\\') == std::string_view::npos) || access(path.c_str(), F_OK) == 0)
        return path;
    std::string ours = as_utf8(name);
    std::ranges::replace(ours, '\\', '/');
    return joined(ours);
}

std::string_view graph6_of(const Ticket& ticket) {
    std::string_view text = ticket.text;
    const bool is_graph = ticket.kind == Ticket::Kind::part && unpack<Format>(text) == Format::graph6;
    return is_graph ? Part::unpacked(ticket.text).bytes : std::string_view();
}

Job::Job(const Ticket& ticket, const BatchContext& context) : ticket_(ticket), context_(context) {
    if (ticket.kind == Ticket::Kind::path) file_ = ticket.text;
    if (ticket.kind == Ticket::Kind::invalid || ticket.kind == Ticket::Kind::oversized) fault_ = ticket.text;
    if (ticket.kind == Ticket::Kind::oversized) fault_kind_ = ErrorKind::limit;
    if (ticket.kind == Ticket::Kind::json) matrix_ = sole_matrix(ticket.text);
    if (ticket.kind == Ticket::Kind::json && !matrix_) {
        JobLine line = parse_job_line(ticket.text);
        file_ = std::move(line.file);
        if (line.matrix) matrix_ = unescaped_ = std::move(*line.matrix);
        fault_ = std::move(line.fault);
        warning_ = std::move(line.warning);
        std::ranges::sort(line.options);
        try {
            for (auto& [name, value] : line.options) {
                value = with_files_read(name, value, context.folder, context.settings.read.limits);
                if (!name.starts_with("checkpoint")) own_options_ += fmt::format("{}={}\n", name, value);
                if (!own_settings_) own_settings_ = context.settings;
                if (name == "timeout") own_settings_->set(name, value);
            }
            TimeLimit::run(settings().timeout, "its options ran past the time limit", [&] {
                for (const auto& [name, value] : line.options) own_settings_->set(name, value);
            });
        } catch (const Failure& failure) {
            fault_ = failure.what();
            fault_kind_ = failure.kind();
        }
    }
    if (ticket.occurrence > 1)
        fault_ = fmt::format("the id {} belongs to an earlier job", excerpt(ticket.id));
}

std::string Job::place() const {
    if (file_ && fault_.empty()) return *file_;
    return context_.manifest.empty() || ticket_.kind == Ticket::Kind::part
               ? std::string(ticket_.id)
               : fmt::format("{}:{}", context_.manifest, ticket_.line);
}

bool Job::has_unreadable_file() const {
    return file_ && fault_.empty() && !is_readable_file(locate(context_.folder, *file_));
}

uint64_t Job::fingerprint() const {
    if (ticket_.kind == Ticket::Kind::part) {
        const Part part = Part::unpacked(ticket_.text);
        // A bare variable such as i changed nothing in the first release, and so must not change its hashes.
        const Scope& scope = part.account.scope;
        const bool names_a_field =
            !scope.field.empty() || std::ranges::any_of(scope.bindings, [](const Scope::Binding& each) {
                return !each.field.empty();
            });
        return hash_of(part.bytes, names_a_field ? hash_of(part.packed_scope(), 2) : 2);
    }
    if ((!fault_.empty() && fault_kind_ != ErrorKind::timeout) || (!file_ && !matrix_))
        return hash_of(ticket_.text, 1);
    const uint64_t options = hash_of(own_options_, 0);
    if (matrix_) return hash_of_matrix(*matrix_, options);
    try {
        if (!has_unreadable_file()) {
            const File file = File::to_read(locate(context_.folder, *file_));
            if (file.size() <= settings().read.limits.bytes) return hash_of_file(file, options);
        }
    } catch (const Failure&) {
        // `read` reports it.
    }
    return hash_of(*file_, options + 1);
}

Reading Job::read(Tasks* tasks) const {
    Reading reading = read_matrix_of_job(tasks);
    if (!settings().read.parameters.values.empty())
        reading.account.set = settings().read.parameters.spelling_of_values();
    if (settings().read.as != GraphMatrix::adjacency)
        reading = as_graph_matrix(std::move(reading), place(), settings().read);
    if (!warning_.empty())
        reading.account.warnings.push_back(
            fmt::format("{}:{}: {}", context_.manifest, ticket_.line, warning_));
    return reading;
}

Reading Job::read_matrix_of_job(Tasks* tasks) const {
    if (!fault_.empty()) throw Failure(fault_kind_, fmt::format("{}: {}", place(), fault_));
    std::optional<ReadOptions> shared;
    if (tasks != nullptr && !matrix_) shared.emplace(settings().read).tasks = tasks;
    const ReadOptions& options = shared ? *shared : settings().read;
    if (file_) return read_matrix_file(locate(context_.folder, *file_), *file_, options);
    if (ticket_.kind == Ticket::Kind::part) return read_part(Part::unpacked(ticket_.text), place(), options);
    if (ticket_.kind == Ticket::Kind::content)
        return read_matrix(std::string(ticket_.text), ticket_.id == "-" ? "standard input" : place(),
                           options);
    Reading reading = !matrix_ ? read_matrix(std::string(ticket_.text), place(), options)
                      : matrix_->starts_with('[')
                          ? read_inline_matrix(*matrix_, context_.manifest, ticket_.line, options)
                          : read_matrix(std::string(*matrix_), place() + ": matrix", options);
    reading.account.read_as.clear();
    return reading;
}

}  // namespace jordan
