// MAT files of level 4. A variable has five words, its name and its numbers. The words are its type in four
// decimal digits, its rows, its columns, whether it is complex, and the length of its name.
#include <bit>
#include <cmath>

#include "jobs/formats/arrays/mat_guard.hpp"

namespace jordan {
namespace {

struct Mat4Variable {
    bool is_big_endian = false;
    uint64_t type = 0;
    uint64_t rows = 0;
    uint64_t columns = 0;
    std::string_view name{};
    std::string_view numbers{};
    std::string_view whole{};
};

/// In doubles, as MATLAB always writes it.
constexpr uint64_t mat4_sparse_type = 2;

std::optional<Mat4Variable> take_mat4_variable(std::string_view& bytes) {
    constexpr size_t header = 20;
    constexpr std::array<size_t, 6> sizes{8, 4, 4, 2, 2, 1};
    if (bytes.size() < header) return std::nullopt;
    const bool is_big_endian = unsigned_at(bytes.substr(0, 4), false) > 52;
    const auto word = [&](size_t index) { return unsigned_at(bytes.substr(4 * index, 4), is_big_endian); };
    Mat4Variable own{is_big_endian, word(0) - (is_big_endian ? 1000 : 0), word(1), word(2)};
    if (own.type > 52 || (own.type % 10 > 1 && own.type != mat4_sparse_type) || word(3) > 1 || word(4) < 2 ||
        word(4) > 64 || std::max(own.rows, own.columns) > bytes.size())
        return std::nullopt;
    const size_t start = header + word(4);
    const size_t length = own.rows * own.columns * (1 + word(3)) * sizes[own.type / 10];
    if (start + length > bytes.size() || bytes[start - 1] != 0) return std::nullopt;
    own.name = bytes.substr(header, word(4) - 1);
    own.numbers = bytes.substr(start, length);
    own.whole = bytes.substr(0, start + length);
    bytes.remove_prefix(start + length);
    return own;
}

/// Its columns are the rows, the columns, the values and perhaps their imaginary parts. Its last row has the
/// size.
Variable mat4_sparse(const Mat4Variable& table, const Source& source) {
    const auto cell = [&](size_t row, size_t column) {
        return table.numbers.substr(8 * (column * table.rows + row), 8);
    };
    const auto count = [&](size_t row, size_t column) {
        const auto value = std::bit_cast<double>(unsigned_at(cell(row, column), table.is_big_endian));
        if (value != std::floor(value) || value < 0 || value > UINT32_MAX)
            source.fail({}, "an index of the sparse matrix is no whole number");
        return static_cast<uint64_t>(value);
    };
    if (table.rows == 0 || table.columns < 3 || table.columns > 4)
        source.fail({}, "the MAT file is damaged or cut short");
    const size_t last = table.rows - 1;
    StoredMatrix stored{count(last, 0), count(last, 1),
                        table.columns == 3 ? NumberType{'f', 8, table.is_big_endian}
                                           : NumberType{'c', 16, table.is_big_endian},
                        StoredMatrix::Order::at_positions};
    std::string values;
    for (size_t k = 0; k < last; ++k) {
        stored.add_position(count(k, 0) - 1, count(k, 1) - 1, source);
        for (size_t column = 2; column < table.columns; ++column) values += cell(k, column);
    }
    stored.values = values;
    return stored.variable(std::string(table.name));
}

}  // namespace

bool is_mat4(std::string_view bytes) {
    while (take_mat4_variable(bytes)) {
        if (bytes.empty()) return true;
    }
    return false;
}

CheckedMat checked_mat4(std::string_view bytes, const Source& source) {
    CheckedMat checked;
    while (const std::optional<Mat4Variable> own = take_mat4_variable(bytes))
        own->type == mat4_sparse_type ? checked.variables.push_back(mat4_sparse(*own, source))
                                      : void(checked.bytes += own->whole);
    return checked;
}

}  // namespace jordan
