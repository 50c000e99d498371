#include "core/routes/sparse/lane_matrix.hpp"

#include <cmath>
#include <numeric>

#include "core/base/stop.hpp"
#include "core/numbers/polynomial.hpp"
#include "core/routes/modular/residue_matrix.hpp"

#include <flint/ulong_extras.h>

namespace jordan {

LanePattern::LanePattern(const RationalMatrix& matrix) : matrix_(matrix), rows_(matrix.order()), starts_{0} {
    std::iota(rows_.begin(), rows_.end(), 0);
    std::ranges::stable_sort(rows_, {}, [&](uint32_t row) { return matrix.columns(row).size(); });
    std::vector<uint32_t> places(order());
    for (uint32_t i = 0; i < order(); ++i) places[rows_[i]] = i;
    const bool fits_doubles = matrix.bits() < 52;
    double norm = 0;
    for (const uint32_t row : rows_) {
        double sum = 0;
        for (const uint32_t column : matrix.columns(row)) indices_.push_back(places[column]);
        for (const Integer& entry : matrix.numerators(row))
            sum += fits_doubles ? std::abs(numerators_.emplace_back(fmpz_get_d(entry))) : 0;
        starts_.push_back(indices_.size());
        norm = std::max(norm, sum);
    }
    prime_limit_ = prime_limit_for(norm);
    if (fits_doubles && prime_limit_ >= limit_of_23_bit_primes) return;
    // Each product is then reduced, to less than twice a residue.
    numerators_ = {};
    prime_limit_ = prime_limit_for(2 * static_cast<double>(matrix.columns(rows_.back()).size()));
}

LaneMatrix::LaneMatrix(const LanePattern& pattern, const Lanes& primes)
    : pattern_(pattern),
      primes_(primes),
      residues_(pattern.numerators_.empty() ? pattern.indices_.size() : 0, lane_count),
      scales_(pattern.matrix_.is_integral() ? 0 : pattern.order(), lane_count) {
    const RationalMatrix& matrix = pattern.matrix_;
    for (size_t lane = 0; lane < lane_count; ++lane) {
        const ulong p = primes[lane];
        for (size_t i = 0; i < scales_.rows(); ++i)
            scales_[i][lane] =
                balanced(n_invmod(fmpz_fdiv_ui(matrix.denominator(pattern.rows_[i]), p), p), p);
        for (size_t i = 0, k = 0; k < residues_.rows(); ++i) {
            for (const Integer& entry : matrix.numerators(pattern.rows_[i]))
                residues_[k++][lane] = balanced(fmpz_fdiv_ui(entry, p), p);
        }
    }
}

void LaneMatrix::apply(WordRows& y, const WordRows& x) const {
    throw_if_stopped();
    const bool has_residues = residues_.rows() > 0;
    kernels().multiply_lanes({y[0], x[0], pattern_.order(), pattern_.starts_.data(), pattern_.indices_.data(),
                              has_residues ? residues_[0] : pattern_.numerators_.data(), has_residues,
                              scales_.rows() > 0 ? scales_[0] : nullptr},
                             primes_.moduli());
}

}  // namespace jordan
