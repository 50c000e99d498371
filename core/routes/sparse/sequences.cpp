#include "core/routes/sparse/sequences.hpp"

#include <algorithm>
#include <numeric>

#include "core/routes/modular/wiedemann.hpp"

#include <flint/ulong_extras.h>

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

/// s A + u v is s times A + (u / s) v. So term i of the latter is that of the former over s^(i + 1).
void undo_scale(std::span<double> terms, const Integer& scale, ulong prime) {
    const ulong inverse = n_invmod(fmpz_fdiv_ui(scale, prime), prime);
    const ulong preinverse = n_preinvert_limb(prime);
    ulong power = 1;
    for (double& term : terms) {
        power = n_mulmod2_preinv(power, inverse, prime, preinverse);
        term = balanced(n_mulmod2_preinv(canonical(term, prime), power, prime, preinverse), prime);
    }
}

}  // namespace

Sequences::Sequences(const LanePattern& pattern, const Lanes& primes)
    : pattern_(pattern), order_(pattern.order()), primes_(primes), a_(pattern, primes) {}

double Sequences::cost(const RationalMatrix& matrix, size_t degree) {
    const auto length = static_cast<double>(degree);
    const auto product = static_cast<double>(2 * matrix.nonzeros() + 8 * matrix.order());
    return 2 * length * product + berlekamp_massey_cost * length * length;
}

// A symmetric matrix has v = u, and stays symmetric. Then term i + j is the product of the vectors i and j,
// which halves the steps.
WordRows Sequences::terms_of(const Stage& stage, size_t count, PlannedWork& work) const {
    // So many terms are reported at once.
    constexpr size_t stride = 256;
    const Kernels& kernel = kernels();
    WordRows current(order_, lane_count);
    WordRows next(order_, lane_count);
    WordRows terms(count, lane_count);
    std::array<double, lane_count> weights{};
    const LaneModuli moduli = primes_.moduli();
    weights.fill(1);
    kernel.add_multiple_lanes(current[0], stage.u[0], weights.data(), order_, moduli);
    const auto square = [&](double* result, const WordRows& x) {
        kernel.dot_lanes(result, x[0], LaneValues::residues, current[0], order_, moduli);
    };
    const auto project = [&](double* result, const Stage& by) {
        kernel.dot_lanes(result, by.v[0], LaneValues::wide, current[0], order_, moduli);
    };
    for (size_t term = 0; term < count; std::swap(current, next)) {
        pattern_.is_symmetric() ? square(terms[term++], current) : project(terms[term++], stage);
        a_.apply(next, current);
        for (const Stage& before : stages_) {
            project(weights.data(), before);
            kernel.add_multiple_lanes(next[0], before.u[0], weights.data(), order_, moduli);
        }
        if (pattern_.is_symmetric()) square(terms[term++], next);
        if (term % stride == 0) work.advance(stride);
    }
    work.advance(count % stride);
    return terms;
}

void Sequences::extend(size_t most_degree, PlannedWork& work) {
    const auto random_vector = [&](size_t seed) {
        return random_rows(1, order_, 45, primes_[0] + (seed << 48));
    };
    Stage stage{
        random_vector(2 * count()), random_vector(2 * count() + (pattern_.is_symmetric() ? 0 : 1)), {}, {}};
    WordRows terms = terms_of(stage, 2 * most_degree, work).transposed();
    for (size_t k = 0; k < lane_count; ++k) {
        if (!pattern_.scale().is_one()) undo_scale({terms[k], terms.width()}, pattern_.scale(), primes_[k]);
        stage.minimal.push_back(minimal_polynomial({terms[k], terms.width()}, primes_[k]));
        stage.updated.push_back(less_numerator(stage.minimal.back(), terms[k]));
    }
    stages_.push_back(std::move(stage));
}

Factorization Sequences::without_largest(const Claims& proven, size_t blocks) {
    Factorization powers;
    for (const Claim& claim : proven) {
        if (claim.sizes.size() > blocks)
            powers.push_back({claim.factor, std::reduce(claim.sizes.data() + blocks,
                                                        claim.sizes.data() + claim.sizes.size())});
    }
    return powers;
}

std::vector<ModPolynomial> Sequences::characteristic_polynomials(const Claims& proven) const {
    const Factorization divisor = without_largest(proven, count());
    std::vector<ModPolynomial> found;
    for (size_t k = 0; k < lane_count; ++k) {
        ModPolynomial characteristic = expand_modulo(divisor, primes_[k]);
        if ((characteristic *= minimal()[k]).degree() != order_) continue;
        for (size_t stage = count() - 1; stage-- > 0;)
            nmod_poly_div(characteristic, characteristic *= stages_[stage].minimal[k],
                          stages_[stage].updated[k]);
        found.push_back(std::move(characteristic));
    }
    return found;
}

}  // namespace jordan
