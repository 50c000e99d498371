// Elements of a field, and the roots of quadratics over it, as expressions. Where the field has generators,
// an element is written in those: "sqrt(2) + sqrt(3)", and not as a polynomial in z.
#pragma once

#include <array>

#include "core/expr/terms.hpp"
#include "core/numbers/multi_polynomial.hpp"
#include "core/numbers/span.hpp"

namespace jordan {

/// Vectors and matrices beyond this order do not fit a page.
inline constexpr size_t largest_shown_order = 24;

/// An entry of a matrix of this order. One that no page will show is kept as its text, in far less room.
Expr kept_as_entry(Expr entry, size_t order);

/// The generators that the elements of a field are written in, and their values. Its z comes last. Q[z]/(g)
/// has none.
std::vector<std::pair<Expr, Element>> named_numbers_of(const FieldPointer& field);

class Numerals {
public:
    explicit Numerals(FieldPointer field);

    const Field& field() const { return *field_; }
    const FieldPointer& field_pointer() const { return field_; }
    bool is_real() const { return is_real_; }
    /// Whether elements are written with the letter z.
    bool uses_z() const { return field_->degree() > 1 && field_->generator().empty(); }

    Summands terms(const Element& element) const;
    /// The highest power first.
    Summands terms(const FieldPolynomial& polynomial, const char* variable) const;
    /// With coefficients from 0 to p - 1.
    Summands reduced(Summands terms) const;
    Expr expr(const Element& element) const { return as_fraction(terms(element)); }
    Expr expr(const FieldPolynomial& polynomial, const char* variable = "x") const {
        return as_sum(terms(polynomial, variable));
    }
    ExprRows expr(const FieldRows& rows) const;

private:
    void choose_basis();
    Summands terms_of_constant(const Element& element) const;
    Summands terms(const MultiPolynomial& polynomial) const;

    FieldPointer field_;
    bool is_real_;
    /// A basis over the prime field, and its span unless it is the powers of z.
    std::vector<Factors> names_;
    std::optional<Span> basis_;
};

/// The roots of an irreducible quadratic in characteristic 0: centre ± scale * radical, times I if it is
/// turned. The radicand is never near the negative axis, where the principal root jumps.
class Quadratic {
public:
    Quadratic(const Numerals& numerals, const FieldPolynomial& factor);

    const Numerals& numerals() const { return numerals_; }
    const Element& centre() const { return centre_; }
    /// The product of the roots.
    const Element& norm() const { return norm_; }
    /// Whether the roots are conjugate complex numbers, over a real field; with parameters, where those are
    /// positive.
    bool is_oscillating() const { return is_turned_ && numerals_.is_real(); }
    /// 1 or -1, for each root in the order of `eigenvalues_of`.
    std::array<int, 2> signs() const { return {first_sign_, -first_sign_}; }

    /// Write the number u + v a as `even` ± `odd`, times I if it is turned.
    Summands even(const FieldPolynomial& number) const {
        return numerals_.terms(number[0] + number[1] * centre_);
    }
    Summands odd(const FieldPolynomial& number) const;
    /// At the root with this sign.
    Summands value(const FieldPolynomial& number, int sign) const;
    Summands root(int sign) const { return value(the_root(), sign); }
    /// The polynomial a.
    static FieldPolynomial the_root() { return {Element(), Element(Rational{1})}; }

private:
    const Numerals& numerals_;
    Element centre_;
    Element norm_;
    Element scale_;
    Element radicand_;
    Factors radical_;
    bool is_turned_ = false;
    int first_sign_ = 1;
};

}  // namespace jordan
