// The one quick pass over plain lines of a manifest: it finds their ends, and sees that their ids are new.
#include <array>

#include "jobs/manifest/extent.hpp"
#include "jobs/manifest/manifest.hpp"

namespace jordan {

namespace {

/// A worker that reads its lines for itself reads those of other shards too, up to so many times its own.
constexpr size_t most_stride = 4;
/// Some milliseconds, after which signals and deadlines are heeded.
constexpr size_t most_lines = 1 << 16;

}  // namespace

struct Manifest::Growing {
    /// Of the next line in the file. Without one, the lines are copied.
    std::optional<size_t> offset;
    size_t others_first;
    Extent extent{};
    std::string lines{};
    size_t own_bytes = 0;
    size_t seen = 0;

    void add(std::string_view line, uint64_t number, const JobKey& key) {
        ++seen;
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

/// By some of the lines at hand. False if there can be no more.
bool Manifest::extend(Growing& run, const ExtentLimits& limits) {
    // The table of ids is beyond the cache, so its slots are fetched for several lines at once.
    std::array<std::pair<JobKey, size_t>, 32> ahead;
    size_t count = 0;
    make_room_for_ids(ahead.size());
    for (std::string_view rest = lines_->buffered(); count < ahead.size(); ++count) {
        const size_t end = rest.find('\n');
        const auto id = end < std::min(limits.bytes_in_a_line, options_.limits.bytes)
                            ? id_of_plain_line(rest.substr(0, end))
                            : std::nullopt;
        if (!id) break;
        ahead[count] = {JobKey::of(*id), end + 1};
        occurrences_.prefetch(ahead[count].first);
        rest.remove_prefix(end + 1);
    }
    for (const auto& [key, length] : std::span(ahead).first(count)) {
        if (run.extent.jobs == limits.jobs || run.own_bytes >= limits.bytes || run.seen > most_lines ||
            (limits.excludes && limits.excludes(key)))
            return false;
        uint32_t& occurrences = occurrences_[key];
        if (occurrences > 0) return false;
        occurrences = 1;
        run.add(lines_->buffered().substr(0, length), lines_->line_number() + 1, key);
        lines_->skip(length, 1);
    }
    return count > 0;
}

Manifest::Run Manifest::next_extent(const ExtentLimits& limits) {
    if (kind_ != Kind::json_lines) return {};
    Growing run{limits.shares_file && limits.stride <= most_stride ? lines_->offset() : std::nullopt,
                limits.others_first,
                {.stride = limits.stride}};
    try {
        while (lines_->fill(false) && (!run.offset || lines_->is_verbatim()) && extend(run, limits)) {
        }
    } catch (const Failure&) {
        // The lines so far are taken, and `next` will meet the fault again.
    }
    return {run.extent.jobs > 0 ? Bundle(run.extent, run.lines) : Bundle(), run.seen};
}

}  // namespace jordan
