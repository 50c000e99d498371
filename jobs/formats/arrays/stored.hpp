// A matrix of machine numbers, as .npy, .npz and .mat files hold one.
#pragma once

#include "core/base/archive.hpp"
#include "jobs/formats/parts/parts.hpp"
#include "jobs/syntax/source.hpp"

namespace jordan {

struct NumberType {
    /// As in NumPy: b, i, u, f or c. A g is a c of signed integers.
    char kind = 'f';
    uint8_t size = 8;
    bool is_big_endian = false;
};

struct StoredMatrix {
    uint64_t rows = 0;
    uint64_t columns = 0;
    NumberType type;
    enum class Order : uint8_t { by_rows, by_columns, at_positions } order = Order::by_rows;
    std::string_view values{};
    /// The row and the column of each value.
    std::vector<std::pair<uint32_t, uint32_t>> positions{};

    /// Refuses a position outside the matrix.
    void add_position(uint64_t row, uint64_t column, const Source& source);

    /// A job's hash is that of these bytes, so their layout must stay.
    Part part(std::string name) const;
    Variable variable(std::string name) const { return variable_of(part(std::move(name)), rows, columns); }
};

}  // namespace jordan
