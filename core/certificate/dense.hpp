// The little linear algebra that the checks need, on FLINT's dense matrices. Vectors are rows, so the map
// is a product with the transpose of the matrix.
#pragma once

#include "core/certificate/certificate.hpp"

#include <flint/nmod_mat.h>

namespace jordan::certificate {

/// A matrix over Q as integers over one denominator.
struct Cleared {
    IntegerRows rows;
    Integer denominator = 1;

    Cleared(const Rows& rationals, size_t width) : rows(rationals.size(), width) {
        for (const Vector& row : rationals) {
            require(row.size() == width, "a vector or a row has the wrong length");
            for (const Rational& entry : row) fmpz_lcm(denominator, denominator, entry.denominator);
        }
        for (size_t i = 0; i < rows.rows(); ++i) {
            for (size_t j = 0; j < width; ++j) {
                fmpz_divexact(rows[i][j], denominator, rationals[i][j].denominator);
                fmpz_mul(rows[i][j], rows[i][j], rationals[i][j].numerator);
            }
        }
    }
};

inline IntegerRows product(const IntegerRows& left, const FlintMatrix& right, size_t width) {
    FlintMatrix result(left.rows(), width);
    fmpz_mat_mul(result, FlintMatrix(left), right);
    return result.take();
}

/// Rows that are independent modulo a prime are so over Q. Otherwise the exact rank decides.
inline bool are_independent(const IntegerRows& rows) {
    const FlintMatrix exact(rows);
    nmod_mat_t reduced;
    nmod_mat_init(reduced, static_cast<slong>(rows.rows()), static_cast<slong>(rows.width()),
                  (UWORD(1) << 58) - 27);
    fmpz_mat_get_nmod_mat(reduced, exact);
    const auto rank = static_cast<size_t>(nmod_mat_rank(reduced));
    nmod_mat_clear(reduced);
    return rank == rows.rows() || static_cast<size_t>(fmpz_mat_rank(exact)) == rows.rows();
}

/// A times its common denominator. Its factors are those of A with their roots scaled alike.
class Map {
public:
    explicit Map(const Rows& matrix)
        : cleared_(matrix, matrix.size()), transposed_(cleared_.rows.transposed()) {}

    size_t order() const { return cleared_.rows.rows(); }
    const Integer& denominator() const { return cleared_.denominator; }
    Polynomial scaled(const Factor& factor) const {
        return Polynomial::primitive(factor.coefficients).with_roots_times(denominator());
    }
    IntegerRows operator()(const IntegerRows& vectors) const {
        return product(vectors, transposed_, order());
    }

    /// g(A) on each row, by Horner's rule. The steps before the last span the first deg g Krylov vectors.
    IntegerRows operator()(const Polynomial& g, const IntegerRows& vectors,
                           IntegerRows* steps = nullptr) const {
        IntegerRows result(vectors.rows(), order());
        for (size_t power = g.length(); power-- > 0;) {
            result = (*this)(result);
            for (size_t i = 0; i < result.rows(); ++i) {
                for (size_t j = 0; j < order(); ++j)
                    fmpz_addmul(result[i][j], vectors[i][j], g.coefficient(power));
                if (steps != nullptr && power > 0) steps->append(result, i);
            }
        }
        return result;
    }

private:
    Cleared cleared_;
    FlintMatrix transposed_;
};

inline bool is_zero(const IntegerRows& rows) {
    return rows.bits() == 0;
}

}  // namespace jordan::certificate
