#include "jobs/formats/arrays/npy.hpp"

#include <fmt/format.h>

#include <bit>

#include "jobs/formats/parts/readers.hpp"

namespace jordan {
namespace {

/// The value of a key of the header, up to one of the closing signs.
std::string_view header_field(const Source& source, std::string_view header, std::string_view key,
                              std::string_view open, std::string_view close) {
    const size_t at = header.find(key);
    const size_t colon = at == std::string_view::npos ? at : header.find(':', at);
    std::string_view value = colon == std::string_view::npos ? "" : trimmed(header.substr(colon + 1));
    if (value.empty() || (!open.empty() && !has(open, value[0])))
        source.fail({}, fmt::format("the .npy header has no plain '{}'", key));
    value.remove_prefix(open.empty() ? 0 : 1);
    return trimmed(value.substr(0, value.find_first_of(close)));
}

std::optional<NumberType> type_described(std::string_view description) {
    if (description.size() < 3) return std::nullopt;
    const char kind = description[1];
    const uint64_t size = parse_count(description.substr(2)).value_or(0);
    const uint64_t least = kind == 'c' ? 8 : kind == 'f' ? 2 : 1;
    if (!has("biufc", kind) || !std::has_single_bit(size) || size < least || size > (kind == 'c' ? 16 : 8))
        return std::nullopt;
    return NumberType{kind, static_cast<uint8_t>(size), description[0] == '>'};
}

}  // namespace

NpyArray parse_npy(std::string_view bytes, const Source& source) {
    if (!is_npy(bytes) || bytes.size() < 12) source.fail({}, "this is not a .npy file");
    if (bytes[6] < 1 || bytes[6] > 3) source.fail({}, "the .npy file has an unknown version");
    const size_t start = bytes[6] == 1 ? 10 : 12;
    const size_t header_size = unsigned_at(bytes.substr(8, start - 8), false);
    if (header_size > bytes.size() - start) source.fail({}, "the .npy header is cut short");
    const std::string_view header = bytes.substr(start, header_size);
    NpyArray array{header_field(source, header, "descr", "'\"[", "'\"")};
    array.type = type_described(array.description);
    array.is_by_columns = header_field(source, header, "fortran_order", "", ",}") == "True";
    array.data = bytes.substr(start + header_size);
    double count = 1;
    for (std::string_view each : split(header_field(source, header, "shape", "(", ")"), ',')) {
        if (each.ends_with('L')) each.remove_suffix(1);
        if (!each.empty())
            count *= static_cast<double>(array.shape.emplace_back(parse_count(each).value_or(UINT64_MAX)));
    }
    if (array.shape.size() > 1 && array.shape.back() == array.shape.end()[-2])
        source.checked_order({}, array.shape.back(), array.shape.back());
    if (array.type && count * array.type->size != static_cast<double>(array.data.size())) {
        source.fail({}, fmt::format("the array needs {} entries of {}, and the file holds {}", count,
                                    counted(array.type->size, "byte"), counted(array.data.size(), "byte")));
    }
    return array;
}

size_t NpyArray::count_matrices() const {
    if (!type || shape.size() < 2 || shape.size() > 3) return 0;
    return shape.size() == 2 ? 1 : data.empty() ? 0 : shape[0];
}

Part NpyArray::matrix(size_t index, std::string name) const {
    const size_t count = count_matrices();
    const size_t length = data.size() / count;
    StoredMatrix stored{shape.end()[-2], shape.back(), type.value_or(NumberType()),
                        is_by_columns ? StoredMatrix::Order::by_columns : StoredMatrix::Order::by_rows,
                        data.substr(index * length, length)};
    // In Fortran's order the matrices of a stack alternate.
    std::string gathered;
    for (size_t at = index * stored.type.size; is_by_columns && count > 1 && at < data.size();
         at += count * stored.type.size)
        stored.values = gathered += data.substr(at, stored.type.size);
    return stored.part(std::move(name));
}

bool is_npy(std::string_view bytes) {
    return bytes.starts_with("\x93NUMPY");
}

Contents split_npy(const Part& file, const Source& source) {
    const NpyArray array = parse_npy(file.bytes, source);
    if (!array.type) {
        source.fail({}, fmt::format("the array has the type {}; booleans, integers, and real or complex "
                                    "floats of up to 64 bits can be read",
                                    excerpt(array.description)));
    }
    const size_t count = array.count_matrices();
    if (array.shape.size() != 2 && array.shape.size() != 3)
        source.fail({}, fmt::format("the array has {}; a matrix has two axes, and a stack of them three",
                                    counted(array.shape.size(), "axis", "axes")));
    if (array.shape.size() == 3 && array.shape[1] != array.shape[2]) {
        source.fail({}, fmt::format("the stack has the shape ({}, {}, {}), and its last two axes must be "
                                    "those of square matrices",
                                    array.shape[0], array.shape[1], array.shape[2]));
    }
    return {count, [array, count, owner = file.owner](size_t i) {
                return array.matrix(i, count > 1 ? std::to_string(i + 1) : "");
            }};
}

}  // namespace jordan
