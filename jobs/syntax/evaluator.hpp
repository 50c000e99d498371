// The value of a formula, or of a constant in a record, in a field that is named or that grows as it must.
#pragma once

#include <map>

#include "core/expr/expr.hpp"
#include "core/numbers/multi_polynomial.hpp"
#include "core/numbers/span.hpp"
#include "core/routes/fields/tower.hpp"
#include "jobs/text/number.hpp"

namespace jordan {

class Evaluator {
public:
    /// Without a named field it begins in Q. In a record, z is always the z of the field.
    Evaluator(const FieldPointer& named, const Limits& limits, bool is_record = true)
        : with_parameters_(named && named->has_parameters() ? named : nullptr),
          named_(with_parameters_ ? named->ring()->constants() : named),
          limits_(limits),
          is_record_(is_record),
          tower_(named_ ? *named_ : *rationals()) {}

    Tower& tower() { return tower_; }
    const Field& field() const { return tower_.field(); }

    /// A polynomial in x, over the named field if there is one; its parts may lie outside that. Otherwise the
    /// field may grow, and then the values before it are void.
    FieldPolynomial value_of(const Expr& expr);

private:
    FieldPolynomial without_parameters(const Expr& expr);
    FieldPolynomial value(const Expr& expr);
    Element constant(const Expr& expr);
    Element named(const Expr& expr);
    Element z();
    Element letter(std::string_view name);
    FieldPolynomial in_named_field(FieldPolynomial value);
    Element primitive(const Integer& prime, size_t degree);
    /// By the tower, which may grow on the way.
    Element irrational(const std::function<Element()>& find);
    FieldPolynomial power(const Expr& base, const Rational& exponent);
    FieldPolynomial inverse(const FieldPolynomial& divisor) const;
    FieldPolynomial product(const FieldPolynomial& a, const FieldPolynomial& b) const;

    /// Then `named_` has its constants.
    FieldPointer with_parameters_;
    FieldPointer named_;
    const Limits& limits_;
    bool is_record_;
    Tower tower_;
    /// The tower has begun again from Q, and z is the value of this.
    std::optional<Expr> generator_;
    /// The named z in the tower as it is now, and its powers.
    std::optional<Element> z_;
    std::optional<CyclicSpan> powers_of_z_;
    std::map<size_t, Element> primitives_;
};

/// Refuses a number that does not lie in the field.
Element value_in(const FieldPointer& field, const Expr& expr);

}  // namespace jordan
