// A square matrix over any field, held as compactly as one over Q.
#pragma once

#include <functional>

#include "core/numbers/field.hpp"
#include "core/numbers/field_vector.hpp"
#include "core/numbers/matrix.hpp"
#include "core/numbers/packed_rows.hpp"

namespace jordan {

struct FieldEntry {
    uint32_t row = 0;
    uint32_t column = 0;
    Element value;
};

/// A dense matrix over a small finite field, as a reader fills it.
struct PackedMatrix {
    Packing packing;
    PackedRows rows;
};

struct FieldMatrix {
    /// Over Q.
    FieldMatrix(RationalMatrix matrix = {}) { planes.push_back(std::move(matrix)); }
    FieldMatrix(FieldPointer over, std::vector<RationalMatrix> parts)
        : field(std::move(over)), planes(std::move(parts)) {}
    static FieldMatrix of(FieldPointer field, PackedMatrix whole);
    /// Repeated entries add up.
    static FieldMatrix of(FieldPointer field, size_t order, std::span<const FieldEntry> entries);
    static FieldMatrix of(FieldPointer field, const FieldRows& rows);

    size_t order() const { return planes.front().order(); }
    /// The whole matrix, if the field is Q or a prime field, and it is not packed.
    const RationalMatrix& rational() const { return planes.front(); }
    /// Calls visit(row, column, coefficients) for the entries that some plane has, row by row. There is a
    /// reduced coefficient for each unit of the degree.
    void for_entries(const std::function<void(uint32_t, uint32_t, std::span<const Rational>)>& visit) const;
    SparseFieldRows rows() const;
    FieldMatrix transposed() const;
    /// The same matrix in planes.
    FieldMatrix unpacked() const;
    Digest digest() const;

    FieldPointer field = rationals();
    /// The matrix is the sum of z^k times plane k. There is at least one, and at most the degree. Over a
    /// finite field they need not be reduced, but the characteristic divides no denominator.
    std::vector<RationalMatrix> planes;
    /// If it is there, it is the matrix, and the one plane only gives the order. Its field is this one, or
    /// the prime field.
    std::shared_ptr<const PackedMatrix> packed{};
    /// Over a field with parameters it is the matrix, and the one plane only gives the order.
    std::shared_ptr<const SparseFieldRows> functions{};
    /// It stands for a matrix that is only similar to it, so its vectors say nothing of that one.
    bool is_only_similar = false;
};

}  // namespace jordan
