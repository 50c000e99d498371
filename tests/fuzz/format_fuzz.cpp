// One parser at a time: the one that JORDAN_FORMAT names, as --format would.
#include "jobs/formats/read.hpp"
#include "tests/fuzz/fuzz.hpp"
#include "tests/support/zipped.hpp"

using namespace jordan;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    const std::string_view text = fuzz::text_of(data, size);
    const char* const name = std::getenv("JORDAN_FORMAT");
    ReadOptions options;
    options.limits = fuzz::limits;
    options.format = format_named(name != nullptr ? name : "auto");
    // No mutation gets past a checksum, so a text is made an archive.
    const bool is_archive = options.format == Format::npz || options.format == Format::xlsx;
    // Version 7.3 is read by HDF5, which is not ours to mend.
    if (options.format == Format::mat && size > 126 && (text[124] == 2 || text[125] == 2)) return -1;
    fuzz::allowing_refusal([&] {
        const Contents contents = contents_of(
            is_archive && !text.starts_with("PK") ? test::zipped(text) : std::string(text), "f", options);
        for (size_t i = 0; i < std::min<size_t>(contents.size, 20); ++i)
            fuzz::allowing_refusal(
                [&] { read_part(Part::unpacked(contents.part(i).packed()), "f", options); });
    });
    return 0;
}
