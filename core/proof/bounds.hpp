// Hadamard's bounds for the minors of x D - B, where A = D^-1 B. All are in bits, rounded up.
#pragma once

#include "core/numbers/matrix.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {

class MinorBounds {
public:
    explicit MinorBounds(const RationalMatrix& matrix);

    /// Primes of this many bits determine det(x D - B): on the unit circle, which bounds its coefficients, it
    /// is at most the product of the norms of its rows.
    double characteristic() const { return characteristic_; }

    /// H of rule 4, for a factor f with roots of modulus at most rho and the leading coefficient c:
    /// c^(n / deg f) times the product of |b_i| + d_i (rho + 1).
    double enough_primes(const Polynomial& factor) const;

private:
    /// The product of |b_i| + d_i r, from log2 r.
    double product_at(double radius_bits) const;

    struct Row {
        double norm_bits;
        double denominator_bits;
        bool is_zero;
    };
    std::vector<Row> rows_;
    /// One bit is for the sign, and one to spare.
    double characteristic_ = 2;
};

/// At least log2(2^a + 2^b).
double log2_sum(double a, double b);

}  // namespace jordan
