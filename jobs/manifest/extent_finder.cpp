// The one quick pass over plain lines of a manifest. It sees that their ids are new.
#include <array>

#include "jobs/manifest/extent.hpp"
#include "jobs/manifest/manifest.hpp"

namespace jordan {

namespace {

/// A worker that reads its lines for itself reads those of other shards too, up to so many times its own.
constexpr size_t most_stride = 4;
/// Some milliseconds, after which signals and deadlines are heeded.
constexpr size_t most_lines = 1 << 16;
/// The table of ids is beyond the cache, so its slots are fetched for so many lines at once.
constexpr size_t lines_at_once = 32;

}  // namespace

struct Manifest::Growing {
    const ExtentLimits& limits;
    /// Of its first line in the file. Without one, the lines are copied.
    std::optional<size_t> offset;
    uint64_t first_number;
    size_t others_first = limits.others_first;
    Extent extent{.stride = limits.stride};
    std::string lines{};
    size_t own_bytes = 0;
    /// With those of other shards.
    size_t seen = 0;
    size_t seen_bytes = 0;

    /// False if there can be no more. `is_new` is asked only about a line that is then taken.
    bool extend(std::span<const KeyedLine> more, const auto& is_new) {
        for (const auto& [text, key] : more) {
            if (key.is_empty() || extent.jobs == limits.jobs || own_bytes >= limits.bytes ||
                seen > most_lines || (limits.excludes && limits.excludes(key)) || !is_new(key))
                return false;
            if (others_first-- == 0) add(text, key);
            ++seen;
            seen_bytes += text.size();
        }
        return !more.empty();
    }

    void add(std::string_view line, const JobKey& key) {
        others_first = extent.stride - 1;
        const size_t place = offset.value_or(0) + seen_bytes;
        if (extent.jobs++ == 0) {
            extent.first_line = first_number + seen;
            extent.offset = place;
        }
        extent.length = place + line.size() - extent.offset;
        extent.checksum = next_checksum(extent.checksum, key);
        own_bytes += line.size();
        if (!offset) lines += line;
    }
};

/// By some of the lines at hand, which it takes from the reader.
bool Manifest::extend_by_buffered(Growing& run, size_t too_long) {
    std::array<KeyedLine, lines_at_once> lines;
    size_t count = 0;
    for (std::string_view rest = lines_->buffered(); count < lines.size(); ++count) {
        if ((lines[count] = KeyedLine::first_of(rest, too_long)).key.is_empty()) break;
        rest.remove_prefix(lines[count].text.size());
        occurrences_.prefetch(lines[count].key);
    }
    const size_t seen = run.seen;
    const size_t seen_bytes = run.seen_bytes;
    const bool may_grow = run.extend(std::span(lines).first(count),
                                     [&](const JobKey& key) { return occurrences_.count_if_new(key); });
    lines_->skip(run.seen_bytes - seen_bytes, run.seen - seen);
    return may_grow;
}

Manifest::Run Manifest::next_extent(const ExtentLimits& limits) {
    if (kind_ != Kind::json_lines) return {};
    const size_t too_long = std::min(limits.bytes_in_a_line, options_.limits.bytes);
    const std::optional<size_t> offset = lines_->offset();
    Growing run{limits, limits.shares_file && limits.stride <= most_stride ? offset : std::nullopt,
                lines_->line_number() + 1};
    if (offset) {
        if (!scouts_) scouts_.emplace(lines_->file(), too_long, occurrences_);
        while (
            run.extend(scouts_->lines_from(*offset + run.seen_bytes), [](const JobKey&) { return true; })) {
        }
        if (run.seen > 0) occurrences_.trust_up_to(*offset + run.seen_bytes);
        lines_->skip(run.seen_bytes, run.seen);
    }
    try {
        for (bool may_grow = run.seen == 0; may_grow;)
            may_grow = lines_->fill(false) && (!run.offset || lines_->is_verbatim()) &&
                       extend_by_buffered(run, too_long);
    } catch (const Failure&) {
        // The lines so far are taken, and `next` will meet the fault again.
    }
    return {run.extent.jobs > 0 ? Bundle(run.extent, run.lines) : Bundle(), run.seen};
}

}  // namespace jordan
