// The table of formats.
#pragma once

#include "jobs/syntax/source.hpp"

namespace jordan {

struct FormatEntry {
    Format format;
    /// For --format, and for people.
    std::string_view flag;
    std::string_view title;
    /// Each may be null. A format that is not split has one matrix, and one that is not read has parts in
    /// other formats.
    bool (*recognises)(std::string_view);
    Contents (*split)(const Part& file, const Source&);
    Reading (*read)(const Source&);
};

const FormatEntry& entry_of(Format format);

/// The first format from `first` to `last` that recognises the content, or `automatic`.
Format recognised(std::string_view content, Format first, Format last);

}  // namespace jordan
