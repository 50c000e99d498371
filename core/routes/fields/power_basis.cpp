#include "core/routes/fields/power_basis.hpp"

#include "core/base/stop.hpp"

namespace jordan {

PowerBasis::PowerBasis(const std::function<Element(const Element&)>& times_w) {
    Element power = Element::one();
    for (size_t k = 0;; ++k, power = times_w(power)) {
        throw_if_stopped();
        Element rest = power;
        fmpq_poly_sub(minimal_, Element::z_to(k), reduce(rest));
        if (rest.is_zero()) return;
        const size_t top = rest.length() - 1;
        const Element scale(Rational{1} /= rest.coefficient(top));
        rows_.resize(std::max(rows_.size(), top + 1));
        fmpq_poly_mul(rows_[top].vector, rest, scale);
        fmpq_poly_mul(rows_[top].maker, minimal_, scale);
    }
}

Element PowerBasis::reduce(Element& vector) const {
    Element taken;
    Element term;
    while (!vector.is_zero() && vector.length() <= rows_.size() &&
           !rows_[vector.length() - 1].vector.is_zero()) {
        const Row& row = rows_[vector.length() - 1];
        const Element leading(vector.coefficient(vector.length() - 1));
        fmpq_poly_mul(term, row.vector, leading);
        fmpq_poly_sub(vector, vector, term);
        fmpq_poly_mul(term, row.maker, leading);
        fmpq_poly_add(taken, taken, term);
    }
    return taken;
}

std::optional<Element> PowerBasis::express(Element vector) const {
    Element polynomial = reduce(vector);
    return vector.is_zero() ? std::optional(std::move(polynomial)) : std::nullopt;
}

}  // namespace jordan
