// One parser at a time: the one that JORDAN_FORMAT names, as --format would.
#include <zlib.h>

#include "core/base/archive.hpp"
#include "jobs/formats/read.hpp"
#include "jobs/text/strings.hpp"
#include "tests/fuzz/fuzz.hpp"

using namespace jordan;

namespace {

/// No mutation gets past a checksum, so a text of the form "name\ncontent\n--\nname\n..." is made an archive.
std::string zipped(std::string_view text) {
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

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    const std::string_view text = fuzz::text_of(data, size);
    const char* const name = std::getenv("JORDAN_FORMAT");
    ReadOptions options;
    options.limits = fuzz::limits;
    options.format = format_named(name != nullptr ? name : "auto");
    const bool is_archive = options.format == Format::npz || options.format == Format::xlsx;
    // Version 7.3 is read by HDF5, which is not ours to mend.
    if (options.format == Format::mat && size > 126 && (text[124] == 2 || text[125] == 2)) return -1;
    fuzz::allowing_refusal([&] {
        const Contents contents = contents_of(
            is_archive && !text.starts_with("PK") ? zipped(text) : std::string(text), "f", options);
        for (size_t i = 0; i < std::min<size_t>(contents.size, 20); ++i)
            fuzz::allowing_refusal(
                [&] { read_part(Part::unpacked(contents.part(i).packed()), "f", options); });
    });
    return 0;
}
