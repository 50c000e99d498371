#include "jobs/formats/containers/zip.hpp"

#include <fmt/format.h>
#include <zip.h>

#include "core/base/archive.hpp"
#include "core/base/lazy_library.hpp"

namespace jordan {
namespace {

struct Libzip : LazyLibrary {
    explicit Libzip(const Source& source)
        : LazyLibrary(JORDAN_ZIP_LIBRARY, source.name + ": this format needs the library libzip") {}

    JORDAN_LAZY_FUNCTION(zip_source_buffer_create);
    JORDAN_LAZY_FUNCTION(zip_source_free);
    JORDAN_LAZY_FUNCTION(zip_open_from_source);
    JORDAN_LAZY_FUNCTION(zip_discard);
    JORDAN_LAZY_FUNCTION(zip_get_num_entries);
    JORDAN_LAZY_FUNCTION(zip_get_name);
    JORDAN_LAZY_FUNCTION(zip_name_locate);
    JORDAN_LAZY_FUNCTION(zip_stat);
    JORDAN_LAZY_FUNCTION(zip_fopen);
    JORDAN_LAZY_FUNCTION(zip_fread);
    JORDAN_LAZY_FUNCTION(zip_fclose);
};

const Libzip& libzip(const Source& source) {
    static const Libzip library(source);
    return library;
}

}  // namespace

bool is_zip(std::string_view bytes) {
    return bytes.starts_with("PK\3\4");
}

std::string_view first_name_in_zip(std::string_view bytes) {
    constexpr size_t header = 30;
    return bytes.size() < header ? std::string_view()
                                 : bytes.substr(header, unsigned_at(bytes.substr(header - 4, 2), false));
}

ZipArchive::ZipArchive(std::string_view bytes, const Source& source)
    : source_(source), archive_(nullptr, libzip(source).zip_discard) {
    zip_source_t* const buffer =
        libzip(source).zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
    if (buffer == nullptr) throw std::bad_alloc();
    archive_.reset(libzip(source).zip_open_from_source(buffer, ZIP_RDONLY, nullptr));
    if (archive_) return;
    libzip(source).zip_source_free(buffer);
    source.fail({}, "the zip archive is damaged or cut short");
}

std::vector<std::string> ZipArchive::names() const {
    std::vector<std::string> all;
    for (zip_int64_t i = 0; i < libzip(source_).zip_get_num_entries(archive_.get(), 0); ++i) {
        if (const char* const name = libzip(source_).zip_get_name(archive_.get(), i, 0))
            all.emplace_back(name);
    }
    return all;
}

bool ZipArchive::has(const std::string& name) const {
    return libzip(source_).zip_name_locate(archive_.get(), name.c_str(), 0) >= 0;
}

std::string ZipArchive::name_like(const std::string& name) const {
    if (has(name)) return name;
    const zip_int64_t index = libzip(source_).zip_name_locate(archive_.get(), name.c_str(), ZIP_FL_NOCASE);
    const char* const found = index < 0 ? nullptr : libzip(source_).zip_get_name(archive_.get(), index, 0);
    return found == nullptr ? name : found;
}

std::string ZipArchive::read(const std::string& name) {
    const Libzip& library = libzip(source_);
    zip_stat_t status;
    const std::unique_ptr<zip_file_t, decltype(library.zip_fclose)> file(
        library.zip_fopen(archive_.get(), name.c_str(), 0), library.zip_fclose);
    if (!file || library.zip_stat(archive_.get(), name.c_str(), 0, &status) != 0)
        source_.fail({}, fmt::format("the archive's {} is missing, encrypted or damaged", excerpt(name)));
    source_.check_size(unpacked_ += static_cast<double>(status.size), "the archive unpacks");
    // The declared size is not trusted with the memory, and the last read checks the checksum.
    constexpr size_t step = 1 << 16;
    std::string bytes;
    for (zip_int64_t count = 1; count > 0;) {
        const size_t before = bytes.size();
        if (before > 256 * step) bytes.reserve(status.size + step);
        bytes.resize(before + step);
        count = library.zip_fread(file.get(), &bytes[before], step);
        if (count < 0 || before + count > status.size)
            source_.fail({}, fmt::format("the archive's {} is damaged", excerpt(name)));
        bytes.resize(before + count);
    }
    return bytes;
}

}  // namespace jordan
