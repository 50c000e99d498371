// Linear combinations of packed rows, over any finite field. The kernels know only digits modulo p. Over
// GF(p^e) a combination is e^2 of theirs, one for each power of z in the factors and in the rows, and then
// z^e and beyond are reduced.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/finite_scalars.hpp"
#include "core/numbers/packed_rows.hpp"
#include "core/numbers/random.hpp"

namespace jordan {

/// The entries that an operation is for. It takes their slabs whole.
struct Columns {
    size_t first = 0;
    size_t end = 0;
};

class PackedArithmetic {
public:
    /// Rows are combined so many at a time, which stay in the cache. Their factors are one word of bits.
    static constexpr size_t panel = 64;

    /// For vectors of about this length.
    PackedArithmetic(const FieldPointer& field, size_t order);

    const FiniteScalars& scalars() const { return scalars_; }
    const Packing& packing() const { return packing_; }
    /// About the multiply-adds that an entry of a combination costs.
    static double cost(const Field& field);

    PackedRows zeros(size_t rows, size_t width) const { return {packing_, rows, width}; }
    PackedRows random_rows(size_t rows, size_t width, Random& random) const;
    PackedRows transposed(const PackedRows& rows) const;

    /// y += c x, where c is the number of an element.
    void add_multiple(PackedRow y, const Integer& c, PackedRow x, Columns columns) const;

    /// y gains entry first + k of x times row k, for rows with this stride. No multiple of `panel` lies among
    /// those entries but the first. Null rows are passed over. y may be x.
    void add_panel(PackedRow y, PackedRow x, size_t first, std::span<uint64_t* const> rows, size_t stride,
                   Columns columns) const;

    /// Y += X M. With `tasks`, a large product is split among them.
    void add_product(PackedRows& y, const PackedRows& x, const PackedRows& m, Tasks* tasks = nullptr) const;

private:
    friend class DigitTerms;

    /// Adds the segments of z^e, ..., z^(2e - 2), which have this length and follow each other.
    void reduce_into(PackedRow y, size_t start, const uint64_t* high, size_t words) const;

    FiniteScalars scalars_;
    Packing packing_;
    /// Row j is z^(e + j).
    PackedRows high_powers_;
    /// For the kernels, as `DigitSum` says.
    nmod_t modulus_{};
    uint64_t inverse_ = 0;
    uint64_t radix_ = 0;
    std::vector<uint8_t> multiples_;
};

}  // namespace jordan
