// A zip archive from a text of the form "name\ncontent\n--\nname\n...".
#pragma once

#include <zlib.h>

#include <array>

#include "core/base/archive.hpp"
#include "jobs/text/strings.hpp"

namespace jordan::test {

inline std::string zipped(std::string_view text) {
    std::string archive;
    std::string directory;
    uint16_t count = 0;
    for (; !text.empty(); ++count) {
        const std::string_view name = take_line(text).substr(0, 100);
        const std::string_view content = text.substr(0, text.find("\n--\n"));
        text.remove_prefix(std::min(text.size(), content.size() + 4));
        std::string shared("\12\0\0\0\0\0\0\0\0\0", 10);
        pack<uint32_t>(shared, crc32(0, reinterpret_cast<const Bytef*>(content.data()), content.size()));
        for (const size_t size : {content.size(), content.size(), name.size()}) pack<uint32_t>(shared, size);
        directory += std::string("PK\1\2\12\0", 6) + shared + std::string(10, 0);
        pack<uint32_t>(directory, archive.size());
        directory += name;
        archive.append("PK\3\4").append(shared).append(name).append(content);
    }
    std::string end("PK\5\6\0\0\0\0", 8);
    pack(end, std::array{count, count});
    for (const size_t size : {directory.size(), archive.size()}) pack<uint32_t>(end, size);
    return archive + directory + end + std::string(2, 0);
}

}  // namespace jordan::test
