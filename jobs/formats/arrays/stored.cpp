#include "jobs/formats/arrays/stored.hpp"

#include <fmt/format.h>

#include <set>

#include "jobs/formats/parts/readers.hpp"
#include "jobs/syntax/source.hpp"

namespace jordan {
namespace {

Rational stored_number(std::string_view bytes, NumberType type, MatrixBuilder& builder) {
    const uint64_t bits = unsigned_at(bytes, type.is_big_endian);
    if (type.kind == 'f') return value_of_float(bits, type.size, builder);
    const int unused = 64 - 8 * type.size;
    if (type.kind == 'i') return {static_cast<slong>(bits << unused) >> unused};
    Rational value;
    fmpz_set_ui(value.numerator, type.kind == 'b' ? std::min<uint64_t>(bits, 1) : bits);
    return value;
}

}  // namespace

void StoredMatrix::add_position(uint64_t row, uint64_t column, const Source& source) {
    if (row >= rows || column >= columns) source.fail({}, "an index of the sparse matrix lies outside it");
    positions.emplace_back(row, column);
}

Part StoredMatrix::part(std::string name) const {
    std::string bytes;
    pack(bytes, rows);
    pack(bytes, columns);
    pack(bytes, type);
    pack(bytes, order);
    pack(bytes, values);
    for (const auto& [row, column] : positions) pack(bytes, std::array{row, column});
    return Part::holding(std::move(name), Format::stored, std::move(bytes));
}

Reading read_stored(const Source& given) {
    std::string_view bytes = given.text;
    const Source source{given.name, {}, given.options};
    const StoredMatrix stored{unpack<uint64_t>(bytes), unpack<uint64_t>(bytes), unpack<NumberType>(bytes),
                              unpack<StoredMatrix::Order>(bytes), unpack<std::string_view>(bytes)};
    const size_t order = source.checked_order({}, stored.rows, stored.columns);
    const NumberType type = stored.type;
    const bool is_complex = type.kind == 'c' || type.kind == 'g';
    const NumberType part = is_complex ? NumberType{type.kind == 'c' ? 'f' : 'i',
                                                    static_cast<uint8_t>(type.size / 2), type.is_big_endian}
                                       : type;
    MatrixBuilder builder(source);
    builder.note(type.kind == 'b' ? "booleans"
                                  : fmt::format("{}{} of {} bits", is_complex ? "complex " : "",
                                                part.kind == 'f' ? "floats" : "integers", 8 * part.size));
    // Repeated entries add up, and true plus true is true.
    std::set<std::array<uint32_t, 2>> trues;
    for (size_t k = 0; k < stored.values.size() / type.size; ++k) {
        std::array<uint32_t, 2> at =
            stored.order == StoredMatrix::Order::at_positions
                ? unpack<std::array<uint32_t, 2>>(bytes)
                : std::array{static_cast<uint32_t>(k / order), static_cast<uint32_t>(k % order)};
        if (stored.order == StoredMatrix::Order::by_columns) std::swap(at[0], at[1]);
        if (type.kind == 'b' && stored.order == StoredMatrix::Order::at_positions && stored.values[k] != 0 &&
            !trues.insert(at).second)
            continue;
        try {
            const std::string_view value = stored.values.substr(k * type.size, type.size);
            builder.add(at[0], at[1], stored_number(value.substr(0, part.size), part, builder));
            if (is_complex)
                builder.add_imaginary(at[0], at[1], stored_number(value.substr(part.size), part, builder));
        } catch (const Failure& failure) {
            throw Failure(failure.kind(),
                          fmt::format("{} (row {}, column {})", failure.what(), at[0] + 1, at[1] + 1));
        }
    }
    return std::move(builder).finish(order);
}

}  // namespace jordan
