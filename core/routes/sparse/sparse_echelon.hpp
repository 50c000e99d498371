// Elimination of sparse rows modulo a 23-bit prime: sparse pivots first, and the core that they leave on the
// dense kernels. A solve costs only the entries that it meets.
#pragma once

#include "core/base/tasks.hpp"
#include "core/problem/tuning.hpp"
#include "core/routes/sparse/residues.hpp"

namespace jordan {

/// Whether a large dense core is eliminated, or left for later.
enum class Effort { cheap, whole };

class SparseEchelon {
public:
    SparseEchelon(size_t width, ulong prime);
    SparseEchelon(std::span<const SparseVector> rows, size_t width, ulong prime, Effort effort,
                  const Tuning& tuning, Tasks& tasks);

    const NarrowField& field() const { return field_; }
    /// False if a core was left. Its rows are then neither pivots nor dependent.
    bool is_whole() const { return is_whole_; }
    std::span<const Pivot> pivots() const { return pivots_; }
    /// The rows that lie in the span of the pivot rows.
    const std::vector<uint32_t>& dependent() const { return dependent_; }
    /// The first so many of them were found before the core, so a solve for them is cheap.
    size_t dependent_before_core() const { return dependent_before_core_; }
    /// Whether the rows are seen to be dependent, though a core may hide which.
    bool is_singular() const { return !dependent_.empty() || has_narrow_core_; }

    /// Makes a vector the pivot row with this number, unless it lies in the span.
    bool insert(uint32_t row, const SparseVector& vector);

    /// The combination of the pivot rows that agrees with the vector on the pivot columns.
    Residues coordinates(const SparseVector& vector);

private:
    void add(Pivot pivot);
    ReducedRow reduced(uint32_t row, const Residues& vector);
    void eliminate_core(std::vector<ReducedRow> rows, std::span<const uint32_t> columns, Tasks& tasks);

    NarrowField field_;
    std::vector<Pivot> pivots_;
    std::vector<uint32_t> pivot_at_;
    std::vector<uint32_t> dependent_;
    size_t dependent_before_core_ = 0;
    bool is_whole_ = true;
    bool has_narrow_core_ = false;
    /// By column or by pivot. Between calls all are 0; one that has been touched is not.
    std::vector<uint64_t> sums_;
    std::vector<uint32_t> queue_;
};

}  // namespace jordan
