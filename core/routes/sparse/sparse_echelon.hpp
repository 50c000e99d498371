// Elimination of sparse rows modulo a 23-bit prime: sparse pivots first, and the core that they leave on the
// dense kernels.
#pragma once

#include "core/base/tasks.hpp"
#include "core/routes/sparse/sparse_pivots.hpp"

namespace jordan {

/// Whether a large dense core is eliminated, or left for later.
enum class Effort { cheap, whole };

class SparseEchelon : SparsePivots<NarrowField> {
public:
    SparseEchelon(size_t width, ulong prime) : SparsePivots(width, NarrowField(prime)) {}
    SparseEchelon(std::span<const SparseVector> rows, size_t width, ulong prime, Effort effort,
                  const Tuning& tuning, Tasks& tasks);

    using SparsePivots::field;
    using SparsePivots::pivots;
    /// False if a core was left. Its rows are then neither pivots nor dependent.
    bool is_whole() const { return is_whole_; }

    /// The rows that lie in the span of the pivot rows.
    const std::vector<uint32_t>& dependent() const { return dependent_; }
    /// The first so many of them were found before the core, so a solve for them is cheap.
    size_t dependent_before_core() const { return dependent_before_core_; }
    /// Whether the rows are seen to be dependent, though a core may hide which.
    bool is_singular() const { return !dependent_.empty() || has_narrow_core_; }

    /// Makes a vector the pivot row with this number, unless it lies in the span.
    bool insert(uint32_t row, const SparseVector& vector);

    /// The combination of the pivot rows that agrees with the vector on the pivot columns.
    Entries coordinates(const SparseVector& vector) {
        return in_rows(reduced(0, field().residues_of(vector)).multiples);
    }

private:
    using Row = ReducedRow<NarrowField>;

    void eliminate_core(std::vector<Row> rows, std::span<const uint32_t> columns,
                        std::span<const uint32_t> places, Tasks& tasks);

    std::vector<uint32_t> dependent_;
    size_t dependent_before_core_ = 0;
    bool is_whole_ = true;
    bool has_narrow_core_ = false;
};

}  // namespace jordan
