// Polynomials over a finite field, each a packed row. Products and divisions are the schoolbook's, a row at a
// time.
#pragma once

#include "core/packed/arithmetic.hpp"

namespace jordan {

class PackedPolynomial {
public:
    explicit PackedPolynomial(const PackedArithmetic& arithmetic)
        : arithmetic_(&arithmetic), row_(arithmetic.zeros(1, 1)) {}
    /// From the numbers of its coefficients.
    PackedPolynomial(const PackedArithmetic& arithmetic, const Polynomial& numbers);
    /// From one row.
    PackedPolynomial(const PackedArithmetic& arithmetic, PackedRows row);

    const PackedArithmetic& arithmetic() const { return *arithmetic_; }
    bool is_zero() const { return length_ == 0; }
    size_t length() const { return length_; }
    /// 0 for the zero polynomial too.
    size_t degree() const { return is_zero() ? 0 : length_ - 1; }
    Integer operator[](size_t power) const {
        return power < length_ ? packing().get(row(), power) : Integer();
    }
    PackedRow row() const { return row_[0]; }
    Polynomial numbers() const;

    /// This gains c x^shift times the other.
    void add_multiple(const Integer& c, size_t shift, const PackedPolynomial& other);
    /// Leaves the remainder, and gives the quotient.
    PackedPolynomial divide(const PackedPolynomial& divisor);
    PackedPolynomial monic() const;

    friend PackedPolynomial operator*(const PackedPolynomial& a, const PackedPolynomial& b);
    friend PackedPolynomial operator/(PackedPolynomial a, const PackedPolynomial& b) { return a.divide(b); }
    friend PackedPolynomial operator%(PackedPolynomial a, const PackedPolynomial& b) {
        a.reduce(b, nullptr);
        return a;
    }
    /// Monic, unless both are 0.
    friend PackedPolynomial gcd_of(PackedPolynomial a, PackedPolynomial b);

private:
    const Packing& packing() const { return arithmetic_->packing(); }
    void reduce(const PackedPolynomial& divisor, const PackedRows* quotient);

    const PackedArithmetic* arithmetic_;
    PackedRows row_;
    size_t length_ = 0;
};

}  // namespace jordan
