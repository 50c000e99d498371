#include "core/derived/orders.hpp"

#include <map>

#include "core/base/stop.hpp"
#include "core/factoring/unit_group.hpp"
#include "core/numbers/root_field.hpp"

namespace jordan {
namespace {

Integer product_of(std::span<const PrimePart> parts) {
    Integer all = 1;
    for (const PrimePart& part : parts) {
        for (size_t k = 0; k < part.exponent; ++k) all *= part.base;
    }
    return all;
}

/// Of a unit whose order divides the product of the parts. 0 if it rests on one that is no proven prime.
Integer order_of_unit(FieldPolynomial unit, std::span<const PrimePart> parts, const RootField& field,
                      const FieldPolynomial& one) {
    throw_if_stopped();
    if (unit == one) return 1;
    if (parts.size() > 1) {
        const auto low = parts.first(parts.size() / 2);
        const auto high = parts.subspan(low.size());
        const Integer first = order_of_unit(field.power(unit, product_of(low)), high, field, one);
        return first.is_zero() ? first : first * order_of_unit(field.power(unit, first), low, field, one);
    }
    if (!parts.front().is_prime) return 0;
    Integer order = parts.front().base;
    for (size_t k = 1; k < parts.front().exponent && (unit = field.power(unit, parts.front().base)) != one;
         ++k)
        order *= parts.front().base;
    return order;
}

// A block of size l needs a power of p that is at least l.
Integer order_over_finite_field(const Structure& structure) {
    const Field& field = *structure.field;
    std::map<size_t, std::vector<PrimePart>> units;
    Integer order = 1;
    Integer unipotent = 1;
    for (const FactorStructure& factor : structure.factors) {
        const size_t degree = factor.polynomial.degree() * field.degree();
        if (!units.contains(degree)) units[degree] = factors_of_units(field.characteristic(), degree);
        const RootField roots(factor.polynomial);
        const Integer own =
            order_of_unit(roots.times_root({field.one()}), units[degree], roots, {field.one()});
        if (own.is_zero())
            throw Failure(ErrorKind::limit, "the order needs the prime factors of " +
                                                to_string(field.characteristic()) + "^" +
                                                std::to_string(degree) + " - 1, which are out of reach");
        fmpz_lcm(order, order, own);
        while (fmpz_cmp_ui(unipotent, factor.blocks.front()) < 0) unipotent *= field.characteristic();
    }
    return order * unipotent;
}

}  // namespace

Integer multiplicative_order(const Structure& structure) {
    if (std::ranges::any_of(structure.factors,
                            [](const FactorStructure& each) { return each.polynomial[0].is_zero(); }))
        return 0;
    if (structure.field->is_finite()) return order_over_finite_field(structure);
    Integer order = 1;
    for (const FactorStructure& factor : structure.factors) {
        if (factor.blocks.front() > 1) return 0;
        const Polynomial minimal =
            factored_by(fmpz_poly_factor_squarefree, norm(*structure.field, factor.polynomial)).front().base;
        const auto own = static_cast<slong>(fmpz_poly_is_cyclotomic(minimal));
        if (own == 0) return 0;
        fmpz_lcm(order, order, Integer(own));
    }
    return order;
}

// Frobenius' formula.
size_t centralizer_dimension(const Structure& structure) {
    size_t dimension = 0;
    for (const FactorStructure& factor : structure.factors) {
        for (size_t i = 0; i < factor.blocks.size(); ++i)
            dimension += factor.polynomial.degree() * (2 * i + 1) * factor.blocks[i];
    }
    return dimension;
}

}  // namespace jordan
