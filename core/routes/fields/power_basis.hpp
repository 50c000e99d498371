// The powers of one element w of an algebra over Q, until they are dependent.
#pragma once

#include <functional>

#include "core/numbers/field.hpp"

namespace jordan {

/// An element of the algebra is any vector over Q, held as a polynomial. Its unit is 1.
class PowerBasis {
public:
    explicit PowerBasis(const std::function<Element(const Element&)>& times_w);
    PowerBasis(const Field& field, const Element& w)
        : PowerBasis([&](const Element& each) { return field.product(each, w); }) {}

    size_t degree() const { return minimal_.length() - 1; }
    const Element& minimal_polynomial() const { return minimal_; }
    /// As a polynomial in w, if it is one.
    std::optional<Element> express(Element vector) const;

private:
    /// Cancels leading terms while it can, and gives the polynomial in w that it took away.
    Element reduce(Element& vector) const;

    /// Row k is monic of degree k, or absent; and it is its maker at w.
    struct Row {
        Element vector;
        Element maker;
    };
    std::vector<Row> rows_;
    Element minimal_;
};

}  // namespace jordan
