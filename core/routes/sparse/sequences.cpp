#include "core/routes/sparse/sequences.hpp"

#include <algorithm>

#include "core/routes/modular/wiedemann.hpp"

namespace jordan {
namespace {

/// m - N, where N is the polynomial part of m times the sum of the s_i / x^(i + 1).
ModPolynomial less_numerator(const ModPolynomial& minimal, const double* sequence) {
    const size_t degree = minimal.degree();
    std::vector<double> reversed(sequence, sequence + degree);
    std::ranges::reverse(reversed);
    ModPolynomial result = ModPolynomial::from_residues(reversed, minimal.prime());
    nmod_poly_shift_right(result, result *= minimal, static_cast<slong>(degree));
    nmod_poly_sub(result, minimal, result);
    return result;
}

}  // namespace

Sequences::Sequences(const LanePattern& pattern, const Lanes& primes)
    : order_(pattern.order()), primes_(primes), a_(pattern, primes) {}

double Sequences::cost(const RationalMatrix& matrix, size_t degree) {
    const auto length = static_cast<double>(degree);
    const auto product = static_cast<double>(2 * matrix.nonzeros() + 8 * matrix.order());
    return 2 * length * product + berlekamp_massey_cost * length * length;
}

void Sequences::extend(size_t most_degree, PlannedWork& work) {
    // So many terms are reported at once.
    constexpr size_t stride = 256;
    Stage stage{random_residues(primes_.primes(), order_, 2 * count()).transposed(),
                random_residues(primes_.primes(), order_, 2 * count() + 1).transposed(),
                {},
                {}};
    const Kernels& kernel = kernels();
    WordRows current = stage.u;
    WordRows next(order_, lane_count);
    WordRows by_term(2 * most_degree, lane_count);
    WordRows weights(1, lane_count);
    for (size_t term = 0; term < by_term.rows(); std::swap(current, next)) {
        kernel.dot_lanes(by_term[term], current[0], stage.v[0], order_, primes_.moduli());
        a_.apply(next, current);
        for (const Stage& before : stages_) {
            kernel.dot_lanes(weights[0], current[0], before.v[0], order_, primes_.moduli());
            kernel.add_multiple_lanes(next[0], before.u[0], weights[0], order_, primes_.moduli());
        }
        if (++term % stride == 0) work.advance(stride);
    }
    work.advance(by_term.rows() % stride);
    const WordRows terms = by_term.transposed();
    for (size_t k = 0; k < lane_count; ++k) {
        stage.minimal.push_back(minimal_polynomial({terms[k], terms.width()}, primes_[k]));
        stage.updated.push_back(less_numerator(stage.minimal.back(), terms[k]));
    }
    stages_.push_back(std::move(stage));
}

std::vector<ModPolynomial> Sequences::characteristic_polynomials(const Factorization& divisor) const {
    std::vector<ModPolynomial> found;
    for (size_t k = 0; k < lane_count; ++k) {
        ModPolynomial characteristic = expand_modulo(divisor, primes_[k]);
        if ((characteristic *= minimal(k)).degree() != order_) continue;
        for (size_t stage = count() - 1; stage-- > 0;)
            nmod_poly_div(characteristic, characteristic *= stages_[stage].minimal[k],
                          stages_[stage].updated[k]);
        found.push_back(std::move(characteristic));
    }
    return found;
}

}  // namespace jordan
