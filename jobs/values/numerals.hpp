// Elements of a field, and the roots of quadratics over it, as SymPy reads them. Where the field has
// generators, an element is written in those: "sqrt(2) + sqrt(3)", and not as a polynomial in z.
#pragma once

#include <array>
#include "core/numbers/field_rows.hpp"
#include "jobs/text/columns.hpp"
#include "jobs/values/terms.hpp"

namespace jordan {

class Numerals {
public:
    explicit Numerals(FieldPointer field);

    const Field& field() const { return *field_; }
    bool is_real() const { return is_real_; }
    /// Whether elements are written with the letter z.
    bool uses_z() const { return field_->degree() > 1 && field_->generator().empty(); }

    Summands terms(const Element& element) const;
    /// The highest power first.
    Summands terms(const FieldPolynomial& polynomial, std::string_view variable) const;
    std::string text(const Element& element) const { return as_fraction(terms(element)); }
    std::string text(const FieldPolynomial& polynomial, std::string_view variable = "x") const {
        return to_string(terms(polynomial, variable));
    }

    TextRows text(const FieldRows& rows) const;

private:
    void choose_basis();

    FieldPointer field_;
    bool is_real_;
    /// A basis over the prime field.
    std::vector<std::string> names_;
    /// Row k has z^k in that basis. Empty if the basis is the powers of z.
    FieldRows coordinates_;
};

/// The roots of an irreducible quadratic over a number field: centre ± scale * radical, times I if it is
/// turned. The radicand is never near the negative axis, where the principal root jumps.
class Quadratic {
public:
    Quadratic(const Numerals& numerals, const FieldPolynomial& factor);

    const Element& centre() const { return centre_; }
    /// Whether the roots are conjugate complex numbers, over a real field.
    bool is_oscillating() const { return is_turned_ && numerals_.is_real(); }
    /// 1 or -1, for each root in the order of `eigenvalues_of`.
    std::array<int, 2> signs() const { return {first_sign_, -first_sign_}; }

    /// Write the number u + v a as `even` ± `odd`, times I if it is turned.
    Summands even(const FieldPolynomial& number) const;
    Summands odd(const FieldPolynomial& number) const;
    /// At the root with this sign.
    Summands value(const FieldPolynomial& number, int sign) const;
    Summands root(int sign) const { return value(the_root(), sign); }
    /// The polynomial a.
    static FieldPolynomial the_root() { return {{}, Element::one()}; }

private:
    const Numerals& numerals_;
    Element centre_;
    Rational scale_;
    std::string radical_;
    bool is_turned_ = false;
    int first_sign_ = 1;
};

}  // namespace jordan
