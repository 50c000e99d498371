#include "jobs/manifest/extent.hpp"

#include <fmt/format.h>

#include "jobs/manifest/job_line.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

/// The jobs are every so many lines of the text.
std::optional<Bundle> lines_of(const Extent& extent, std::string_view text, size_t stride) {
    Bundle bundle;
    bundle.reserve(text.size() / stride + 64 * extent.jobs);
    uint64_t checksum = 0;
    for (std::string_view rest = text; !rest.empty();) {
        const std::string_view line = take_line(rest);
        const std::optional<std::string_view> id = id_of_plain_line(line);
        if (!id) return std::nullopt;
        checksum = next_checksum(checksum, JobKey::of(*id));
        bundle.add({Ticket::Kind::json, extent.first_line + bundle.size() * extent.stride, 1, *id, line});
        for (size_t others = 1; others < stride && !rest.empty(); ++others) take_line(rest);
    }
    if (bundle.size() != extent.jobs || checksum != extent.checksum || !text.ends_with('\n'))
        return std::nullopt;
    return bundle;
}

}  // namespace

std::optional<std::string_view> id_of_plain_line(std::string_view line) {
    const std::optional<std::string_view> id = line.ends_with('}') ? leading_id(line) : std::nullopt;
    if (!id) return std::nullopt;
    const std::string_view rest = line.substr(id->data() + id->size() + 1 - line.data());
    return rest.starts_with(",\"matrix\"") || rest.starts_with(", \"matrix\"") ? id : std::nullopt;
}

Bundle with_lines(Bundle bundle, const File* manifest) {
    const std::optional<Extent> extent = bundle.extent();
    if (!extent) return bundle;
    const std::string_view own = bundle.tickets().front().text;
    std::optional<Bundle> lines =
        !own.empty() || manifest == nullptr
            ? lines_of(*extent, own, 1)
            : lines_of(*extent, manifest->read_at(extent->offset, extent->length), extent->stride);
    if (lines) return std::move(*lines);
    Bundle failed;
    for (uint64_t line = extent->first_line; failed.size() < extent->jobs; line += extent->stride) {
        failed.add(
            {Ticket::Kind::invalid, line, 1, fmt::format("line {}", line),
             "the manifest was changed or became unreadable during the run; run it again with --resume"});
    }
    return failed;
}

}  // namespace jordan
