#include "core/routes/sparse/lane_matrix.hpp"

#include <cmath>
#include <numeric>

#include "core/base/stop.hpp"
#include "core/numbers/polynomial.hpp"
#include "core/routes/modular/residue_matrix.hpp"

#include <flint/ulong_extras.h>

namespace jordan {
namespace {

/// The vector operations of a term of a row, and of its end.
constexpr double small_term = 1.5;
constexpr double wide_term = 4;
constexpr double wide_product = 8;
/// Of a value that serves all primes.
constexpr size_t wide_bits = 45;

}  // namespace

LanePattern::LanePattern(const RationalMatrix& matrix)
    : matrix_(matrix), is_symmetric_(matrix == matrix.transposed()), rows_(matrix.order()), starts_{0} {
    std::iota(rows_.begin(), rows_.end(), 0);
    std::ranges::stable_sort(rows_, {}, [&](uint32_t row) { return matrix.columns(row).size(); });
    std::vector<uint32_t> places(order());
    for (uint32_t i = 0; i < order(); ++i) places[rows_[i]] = i;
    for (const uint32_t row : rows_) {
        for (const uint32_t column : matrix.columns(row)) offsets_.push_back(places[column] * lane_count);
        starts_.push_back(offsets_.size());
    }
    prime_limit_ = prime_limit_for(1);
    double cost = cost_of_a_bit(wide_term, 3, prime_limit_);
    if (Integer common = matrix.common_denominator();
        !matrix.is_integral() && common.bits() <= wide_bits + 1 && take_numerators(matrix.cleared(), cost))
        scale_ = std::move(common);
    if (take_numerators(matrix, cost)) scale_ = 1;
}

// In vector operations, for one step of a sequence. Its share of Berlekamp and Massey's algorithm and the
// inner product take about three wide products a row.
double LanePattern::cost_of_a_bit(double of_a_term, double of_a_row, ulong prime_limit) const {
    return (of_a_term * static_cast<double>(offsets_.size()) +
            (of_a_row + 3 * wide_product) * static_cast<double>(order())) /
           std::log2(prime_limit);
}

bool LanePattern::take_numerators(const RationalMatrix& matrix, double& cost) {
    if (matrix.bits() > wide_bits) return false;
    std::vector<double> numerators;
    double norm = 0;
    for (const uint32_t row : rows_) {
        double sum = 0;
        for (const Integer& entry : matrix.numerators(row))
            sum += std::abs(numerators.emplace_back(fmpz_get_d(entry)));
        norm = std::max(norm, sum);
    }
    const ulong limit = prime_limit_for(norm);
    const double own = limit < limit_of_23_bit_primes
                           ? HUGE_VAL
                           : cost_of_a_bit(small_term, matrix.is_integral() ? 0 : wide_product, limit);
    if (own < cost) {
        cost = own;
        kind_ = LaneValues::small;
        prime_limit_ = limit;
    } else if (matrix.is_integral() && kind_ == LaneValues::residues) {
        kind_ = LaneValues::wide;
    } else {
        return false;
    }
    numerators_ = std::move(numerators);
    return true;
}

LaneMatrix::LaneMatrix(const LanePattern& pattern, const Lanes& primes) : pattern_(pattern), primes_(primes) {
    const RationalMatrix& matrix = pattern.matrix_;
    const bool has_residues = pattern.kind_ == LaneValues::residues;
    if (!has_residues && (matrix.is_integral() || !pattern.scale_.is_one())) return;
    (has_residues ? residues_ : scales_) =
        WordRows(has_residues ? matrix.nonzeros() : matrix.order(), lane_count);
    for (size_t lane = 0; lane < lane_count; ++lane) {
        const ulong p = primes[lane];
        const ulong preinverse = n_preinvert_limb(p);
        const Integer* last = nullptr;
        ulong inverse = 0;
        for (size_t i = 0, k = 0; i < matrix.order(); ++i) {
            const Integer& denominator = matrix.denominator(pattern.rows_[i]);
            if (last == nullptr || *last != denominator) inverse = n_invmod(fmpz_fdiv_ui(denominator, p), p);
            last = &denominator;
            if (!has_residues) {
                scales_[i][lane] = balanced(inverse, p);
                continue;
            }
            for (const Integer& entry : matrix.numerators(pattern.rows_[i]))
                residues_[k++][lane] =
                    balanced(n_mulmod2_preinv(fmpz_fdiv_ui(entry, p), inverse, p, preinverse), p);
        }
    }
}

void LaneMatrix::apply(WordRows& y, const WordRows& x) const {
    throw_if_stopped();

    kernels().multiply_lanes({y[0], x[0], pattern_.order(), pattern_.starts_.data(), pattern_.offsets_.data(),
                              residues_.rows() > 0 ? residues_[0] : pattern_.numerators_.data(),
                              pattern_.kind_, scales_.rows() > 0 ? scales_[0] : nullptr},
                             primes_.moduli());
}

}  // namespace jordan
