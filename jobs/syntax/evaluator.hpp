// The value of a formula, or of a constant in a record, in a field that is named or that grows as it must.
#pragma once

#include <map>

#include "core/expr/expr.hpp"
#include "core/routes/fields/tower.hpp"
#include "jobs/text/number.hpp"

namespace jordan {

class Evaluator {
public:
    /// Without a named field it begins in Q.
    Evaluator(const FieldPointer& named, const Limits& limits)
        : named_(named), limits_(limits), tower_(named ? *named : *rationals()) {}

    Tower& tower() { return tower_; }
    const Field& field() const { return tower_.field(); }

    /// A polynomial in x. If the field grows, the values before it are void.
    FieldPolynomial value_of(const Expr& expr);

private:
    FieldPolynomial value(const Expr& expr);
    Element constant(const Expr& expr);
    Element named(const Expr& expr);
    Element primitive(const Integer& prime, size_t degree);
    /// By the tower, which may grow on the way.
    Element irrational(const std::function<Element()>& find);
    FieldPolynomial power(const Expr& base, const Rational& exponent);
    FieldPolynomial inverse(const FieldPolynomial& divisor) const;
    FieldPolynomial product(const FieldPolynomial& a, const FieldPolynomial& b) const;

    FieldPointer named_;
    const Limits& limits_;
    Tower tower_;
    std::map<size_t, Element> primitives_;
};

/// Refuses a number that does not lie in the field.
Element value_in(const FieldPointer& field, const Expr& expr);

}  // namespace jordan
