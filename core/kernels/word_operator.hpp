// A fixed matrix of word-sized integers, laid out for products with blocks of vectors: packed in
// panels if it is dense, and in compressed rows if it is sparse.
#pragma once

#include <vector>

#include "core/base/tasks.hpp"
#include "core/kernels/word_rows.hpp"
#include "core/numbers/matrix.hpp"

namespace jordan {

class WordOperator {
public:
    /// The matrix with the non-zero pattern of `pattern`, and `values` in the order of its entries.
    WordOperator(const RationalMatrix& pattern, std::span<const double> values);
    /// The numerators, which doubles must hold.
    WordOperator(const RationalMatrix& matrix, Tasks& tasks);
    /// The dense matrix whose rows are these.
    explicit WordOperator(const WordRows& rows);

    /// The multiply-adds of a dense product that one vector costs.
    static double cost(const RationalMatrix& pattern);

    bool is_sparse() const { return !starts_.empty(); }
    /// The largest sum of the moduli in a row.
    double norm() const { return norm_; }

    /// Each row of y becomes, or gains, A times that row of x. Exact while norm() |x| + |y| is.
    void apply(Words y, Update update, ConstWords x) const;
    /// The same modulo a 23-bit prime, for a matrix of residues.
    void apply(Words y, ConstWords x, Modulus modulus) const;

    /// y = A x over Z. With `tasks`, a large dense product is split among them.
    void apply_together(Words y, ConstWords x, Tasks* tasks) const;

private:
    void apply_part(Words y, ConstWords x, size_t part, size_t parts) const;
    /// `value` gives the entry with an index among the non-zeros.
    template <class Value>
    void lay_out(const RationalMatrix& pattern, const Value& value, Tasks& tasks);

    double& packed_entry(size_t output, size_t input) {
        return panels_[output / packed_panel * inputs_ + input][output % packed_panel];
    }
    void apply_depth(Words y, Update update, ConstWords x, size_t from, size_t depth) const;

    size_t outputs_;
    size_t inputs_;
    double norm_ = 0;
    WordRows panels_;
    std::vector<size_t> starts_;
    std::vector<uint32_t> indices_;
    std::vector<double> values_;
};

}  // namespace jordan
