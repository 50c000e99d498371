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
    /// Of the next line in the file. Without one, the lines are copied.
    std::optional<size_t> offset;
    size_t others_first;
    uint64_t first_number;
    Extent extent{};
    std::string lines{};
    size_t own_bytes = 0;
    /// With those of other shards.
    size_t seen = 0;
    size_t seen_bytes = 0;

    void add(std::string_view line, const JobKey& key) {
        const uint64_t number = first_number + seen++;
        seen_bytes += line.size();
        if (offset) *offset += line.size();
        if (others_first-- > 0) return;
        others_first = extent.stride - 1;
        if (extent.jobs++ == 0) {
            extent.first_line = number;
            extent.offset = offset.value_or(line.size()) - line.size();
        }
        extent.checksum = next_checksum(extent.checksum, key);
        own_bytes += line.size();
        offset ? void(extent.length = *offset - extent.offset) : void(lines += line);
    }
};

/// False if there can be no more.
bool Manifest::extend(Growing& run, std::span<const KeyedLine> lines, const ExtentLimits& limits) {
    for (size_t i = 0; i < lines.size(); ++i) {
        if (i % lines_at_once == 0) {
            make_room_for_ids(lines_at_once);
            for (size_t k = i; k < std::min(lines.size(), i + lines_at_once); ++k)
                occurrences_.prefetch(lines[k].key);
        }
        const auto& [text, key] = lines[i];
        if (key.is_empty() || run.extent.jobs == limits.jobs || run.own_bytes >= limits.bytes ||
            run.seen > most_lines || (limits.excludes && limits.excludes(key)))
            return false;
        uint32_t& occurrences = occurrences_[key];
        if (occurrences > 0) return false;
        occurrences = 1;
        run.add(text, key);
    }
    return !lines.empty();
}

/// By some of the lines at hand, which it takes from the reader.
bool Manifest::extend_by_buffered(Growing& run, size_t too_long, const ExtentLimits& limits) {
    std::array<KeyedLine, lines_at_once> lines;
    size_t count = 0;
    for (std::string_view rest = lines_->buffered(); count < lines.size(); ++count) {
        if ((lines[count] = KeyedLine::first_of(rest, too_long)).key.is_empty()) break;
        rest.remove_prefix(lines[count].text.size());
    }
    const size_t seen = run.seen;
    const size_t seen_bytes = run.seen_bytes;
    const bool may_grow = extend(run, std::span(lines).first(count), limits);
    lines_->skip(run.seen_bytes - seen_bytes, run.seen - seen);
    return may_grow;
}

Manifest::Run Manifest::next_extent(const ExtentLimits& limits) {
    if (kind_ != Kind::json_lines) return {};
    const size_t too_long = std::min(limits.bytes_in_a_line, options_.limits.bytes);
    const std::optional<size_t> offset = lines_->offset();
    Growing run{limits.shares_file && limits.stride <= most_stride ? offset : std::nullopt,
                limits.others_first,
                lines_->line_number() + 1,
                {.stride = limits.stride}};
    if (offset) {
        if (!scouts_) scouts_.emplace(lines_->file(), too_long);
        while (extend(run, scouts_->lines_from(*offset + run.seen_bytes), limits)) {
        }
        lines_->skip(run.seen_bytes, run.seen);
    }
    try {
        for (bool may_grow = run.seen == 0; may_grow;)
            may_grow = lines_->fill(false) && (!run.offset || lines_->is_verbatim()) &&
                       extend_by_buffered(run, too_long, limits);
    } catch (const Failure&) {
        // The lines so far are taken, and `next` will meet the fault again.
    }
    return {run.extent.jobs > 0 ? Bundle(run.extent, run.lines) : Bundle(), run.seen};
}

}  // namespace jordan
