// Hadamard's bounds for the minors of x D - B, where A = D^-1 B. All are in bits, rounded up.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/matrix.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {

/// value 2^exponent, for a size beyond the range of a double. It is not negative.
struct Magnitude {
    double value = 0;
    slong exponent = 0;

    static Magnitude of(const fmpz* value);
    static Magnitude from_bits(double bits);
    Magnitude operator+(const Magnitude& other) const;
    Magnitude operator*(const Magnitude& other) const;
    Magnitude root() const;
    /// At least log2 of the true size.
    double bits() const;
};

class MinorBounds {
public:
    explicit MinorBounds(const RationalMatrix& matrix);

    /// Primes of this many bits determine det(x D - B): on the unit circle, which bounds its coefficients, it
    /// is at most the product of the norms of its rows.
    double characteristic() const { return characteristic_; }

    /// H of the many-primes proof, for a factor f with roots of modulus at most rho and the leading
    /// coefficient c: c^(n / deg f) times the product of |b_i| + d_i (rho + 1).
    double many_primes(const Polynomial& factor) const;

    /// Tries for smaller bounds, from rows that are made nearly orthogonal first. It costs about 4 n^3.
    void tighten(const RationalMatrix& matrix, Tasks& tasks, const std::function<void()>& beside = {});
    static double cost_of_tightening(const RationalMatrix& matrix);

private:
    struct Row {
        Magnitude norm;
        Magnitude denominator;
    };
    /// The product of norm + denominator r.
    static double product_at(const std::vector<Row>& rows, const Magnitude& reach);

    std::vector<Row> rows_;
    /// From `tighten`. They bound the minors on a circle with r its reach plus 1.
    std::vector<Row> orthogonal_rows_;
    /// One bit is for the sign, and one to spare.
    double characteristic_ = 2;
};

/// At least log2(2^a + 2^b).
double log2_sum(double a, double b);

/// The transpose has the same answer, and smaller bounds if the denominators go by columns.
RationalMatrix with_smaller_bounds(const RationalMatrix& matrix);

}  // namespace jordan
