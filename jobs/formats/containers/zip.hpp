// A zip archive in memory, by libzip.
#pragma once

#include "jobs/syntax/source.hpp"

struct zip;

namespace jordan {

bool is_zip(std::string_view bytes);

/// From its local header, with no library.
std::string_view first_name_in_zip(std::string_view bytes);

class ZipArchive {
public:
    ZipArchive(std::string_view bytes, const Source& source);

    std::vector<std::string> names() const;
    bool has(const std::string& name) const;
    /// That of a member which differs from it in case alone, or else itself.
    std::string name_like(const std::string& name) const;
    /// All that is read counts towards the limit on the file's size.
    std::string read(const std::string& name);

private:
    const Source& source_;
    std::unique_ptr<zip, void (*)(zip*)> archive_;
    double unpacked_ = 0;
};

}  // namespace jordan
