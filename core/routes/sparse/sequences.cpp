#include "core/routes/sparse/sequences.hpp"

#include <algorithm>
#include <numeric>

#include "core/base/error.hpp"
#include "core/routes/sparse/recurrences.hpp"

#include <flint/ulong_extras.h>

namespace jordan {
namespace {

/// s A + u v is s times A + (u / s) v. So term i of the latter is that of the former over s^(i + 1).
void undo_scale(WordRows& terms, const Integer& scale, const Lanes& primes) {
    for (size_t k = 0; k < lane_count; ++k) {
        const ulong prime = primes[k];
        const ulong inverse = n_invmod(fmpz_fdiv_ui(scale, prime), prime);
        const ulong preinverse = n_preinvert_limb(prime);
        ulong power = 1;
        for (size_t i = 0; i < terms.rows(); ++i) {
            power = n_mulmod2_preinv(power, inverse, prime, preinverse);
            terms[i][k] =
                balanced(n_mulmod2_preinv(canonical(terms[i][k], prime), power, prime, preinverse), prime);
        }
    }
}

/// x^d f(1 / x).
ModPolynomial reversed(ModPolynomial f, size_t d) {
    nmod_poly_reverse(f, f, static_cast<slong>(d + 1));
    return f;
}

}  // namespace

Sequences::Sequences(const LanePattern& pattern, const Lanes& primes)
    : pattern_(pattern), order_(pattern.order()), primes_(primes), a_(pattern, primes) {}

double Sequences::cost(const RationalMatrix& matrix, size_t degree) {
    const auto length = static_cast<double>(degree);
    const auto product = static_cast<double>(2 * matrix.nonzeros() + 8 * matrix.order());
    return 2 * length * product + recurrence_cost * length * length;
}

// A symmetric matrix has v = u, and stays symmetric. Then term i + j is the product of the vectors i and j,
// which halves the steps.
void Sequences::find_terms(Stage& stage, PlannedWork& work) const {
    // So many terms are reported at once.
    constexpr size_t stride = 256;
    const Kernels& kernel = kernels();
    WordRows current(order_, lane_count);
    WordRows next(order_, lane_count);
    WordRows& terms = stage.terms;
    const size_t count = terms.rows();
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
}

void Sequences::take_sequence(size_t count, PlannedWork& work) {
    const auto random_vector = [&](size_t place) {
        return random_rows(1, order_, 45, primes_[0] + ((2 * stages_.size() + place) << 48));
    };
    Stage stage{random_vector(0), random_vector(pattern_.is_symmetric() ? 0 : 1),
                WordRows(round_up(count, 2), lane_count)};
    find_terms(stage, work);
    if (!pattern_.scale().is_one()) undo_scale(stage.terms, pattern_.scale(), primes_);
    stages_.push_back(std::move(stage));
}

void Sequences::extend(size_t most_degree, PlannedWork& work) {
    take_sequence(2 * most_degree, work);
    minimal_ = minimal_polynomials(stages_.back().terms, primes_);
}

void Sequences::pass_over(const Claims& proven, PlannedWork& work) {
    take_sequence(degree_left(order_, proven, 0), work);
    minimal_.clear();
}

size_t Sequences::degree_left(size_t order, const Claims& proven, size_t blocks) {
    for (const Claim& claim : proven) {
        for (size_t i = blocks; i < claim.sizes.size(); ++i) order -= claim.factor.degree() * claim.sizes[i];
    }
    return order;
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

ModPolynomial Sequences::growth(size_t lane, size_t length) const {
    ModPolynomial product({1}, primes_[lane]);
    for (const Stage& stage : std::span(stages_).first(count() - 1)) {
        ensure(stage.terms.rows() + 1 >= length, "a sequence has the terms that the polynomial needs");
        std::vector<double> series(length, 1);
        for (size_t i = 1; i < length; ++i) series[i] = -stage.terms[i - 1][lane];
        nmod_poly_mullow(product, product, ModPolynomial::from_residues(series, primes_[lane]),
                         static_cast<slong>(length));
    }
    return product;
}

// Without all its proven factors, c has a lower degree, and so fewer terms of the series decide it.
std::vector<ModPolynomial> Sequences::characteristic_polynomials(const Claims& proven) const {
    const Factorization divisor = without_largest(proven, count());
    const Factorization known = without_largest(proven, 0);
    const size_t degree = degree_left(order_, proven, 0);
    const auto length = static_cast<slong>(degree + 1);
    std::vector<ModPolynomial> found;
    for (size_t k = 0; k < lane_count; ++k) {
        ModPolynomial last = expand_modulo(divisor, primes_[k]);
        if ((last *= minimal_.at(k)).degree() != order_) continue;
        if (count() > 1) {
            const ModPolynomial part = expand_modulo(known, primes_[k]);
            ModPolynomial below = growth(k, degree + 1);
            nmod_poly_mullow(below, below, reversed(part, part.degree()), length);
            ModPolynomial quotient(primes_[k]);
            nmod_poly_div_series(quotient, reversed(std::move(last), order_), below, length);
            last = reversed(std::move(quotient), degree);
            last *= part;
        }
        found.push_back(std::move(last));
    }
    return found;
}

}  // namespace jordan
