// The space modulo a prime, on b generators y_a: a matrix P over F_p[x] of order b and degree about n / b,
// with the sum of P_ac(A) y_c equal to 0 for each a. It has the invariant factors of x I - A, but for ones.
#pragma once

#include <optional>

#include "core/kernels/word_rows.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {

class Relations {
public:
    Relations() = default;

    /// The terms that `of_sequence` needs.
    static size_t terms(size_t order, size_t block) { return 2 * round_up(order, block) / block; }

    /// Entry (t b + a) b + c of `sequence` is the residue of u_c (s A)^t y_a, for the scale s. Nothing if a
    /// leading minor of its Hankel matrix is 0. Costs 3 b n^2.
    static std::optional<Relations> of_sequence(const double* sequence, size_t order, size_t block,
                                                ulong scale, ulong prime);

    size_t block() const { return block_; }
    ulong prime() const { return prime_; }
    /// The coefficients of an entry.
    size_t length() const { return terms(order_, block_) / 2 + 1; }
    /// P, as `has_exponents` takes it.
    WordRows rows() const;

    /// The determinant, from its values. Nothing if a point is unlucky. Costs b n^2 + n b^3 / 3.
    std::optional<ModPolynomial> characteristic(Tasks* helpers = nullptr) const;

    void transfer(Archive& archive) { archive(order_, block_, prime_, coefficients_); }

private:
    Relations(size_t order, size_t block, ulong prime) : order_(order), block_(block), prime_(prime) {}

    /// Of the determinant, at whole groups of points from this one on. False if one is unlucky.
    bool find_values(std::span<double> values, double first_point) const;

    size_t order_ = 0;
    size_t block_ = 0;
    ulong prime_ = 0;
    /// By row, power and column. A float holds a residue of 23 bits exactly, and the many-primes proof keeps
    /// these for every prime.
    std::vector<float> coefficients_;
};

}  // namespace jordan
