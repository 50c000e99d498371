// Runs of plain lines in a manifest: found in one quick pass, and read again by whoever is to solve them.
#pragma once

#include <optional>

#include "jobs/manifest/key_table.hpp"
#include "jobs/manifest/ticket.hpp"
#include "jobs/text/file.hpp"

namespace jordan {

/// The id of a line that begins {"id": "...", "matrix", and that has nothing to trim.
std::optional<std::string_view> id_of_plain_line(std::string_view line);

inline uint64_t next_checksum(uint64_t checksum, const JobKey& key) {
    return 3 * checksum + key.low;
}

/// The bundle itself, unless it is an extent: then its jobs, from its lines or from the manifest's file. If
/// that has changed, they fail.
Bundle with_lines(Bundle bundle, const File* manifest);

}  // namespace jordan
