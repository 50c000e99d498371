#include "core/routes/fields/tower.hpp"

#include <flint/ulong_extras.h>

#include "core/base/stop.hpp"
#include "core/factoring/factor.hpp"
#include "core/routes/fields/power_basis.hpp"

namespace jordan {
namespace {

[[noreturn]] void refuse_degree() {
    throw Failure(ErrorKind::limit, "the field would have a degree beyond " +
                                        std::to_string(largest_number_field) +
                                        ", the limit for number fields");
}

Element element_of(const Polynomial& polynomial) {
    Element element;
    fmpq_poly_set_fmpz_poly(element, polynomial);
    fmpq_poly_make_monic(element, element);
    return element;
}

/// K[x]/(f), in which z^j x^k is coordinate k e + j.
PowerBasis powers_of_sum(const Field& field, const FieldPolynomial& f, slong shift) {
    const auto e = static_cast<slong>(field.degree());
    const FieldPolynomial w{field.product(Element(Rational{shift}), Element::z_to(1)), Element::one()};
    return PowerBasis([&](const Element& packed) {
        FieldPolynomial own(f.size() - 1);
        for (slong k = 0; Element & each : own) {
            fmpq_poly_shift_right(each, packed, k++ * e);
            fmpq_poly_truncate(each, e);
        }
        divide(field, own = product(field, own, w), f);
        Element result;
        for (size_t k = own.size(); k-- > 0;) {
            fmpq_poly_shift_left(result, result, e);
            fmpq_poly_add(result, result, own[k]);
        }
        return result;
    });
}

Element factor_with_root(const Element& polynomial, const Approximation& number) {
    Tasks serial;
    std::vector<Polynomial> factors = irreducible_factors(polynomial.primitive(), serial);
    for (slong precision = 64; factors.size() > 1; precision *= 2) {
        throw_if_stopped();
        std::erase_if(factors, [point = number(precision)](const Polynomial& each) {
            return !value_at(element_of(each), point).may_be_zero();
        });
    }
    ensure(!factors.empty(), "a number is a root of its polynomial");
    return element_of(factors.front());
}

}  // namespace

Integer without_squares(Integer n, Integer& square) {
    square = 1;
    Integer kept = fmpz_sgn(n);
    fmpz_abs(n, n);
    for (ulong p = 2; p < 1000 && fmpz_cmp_ui(n, p * p) >= 0; ++p) {
        for (; fmpz_fdiv_ui(n, p * p) == 0; fmpz_mul_ui(square, square, p)) fmpz_divexact_ui(n, n, p * p);
        if (fmpz_fdiv_ui(n, p) != 0) continue;
        fmpz_divexact_ui(n, n, p);
        fmpz_mul_ui(kept, kept, p);
    }
    if (fmpz_is_square(n) == 0) {
        fmpz_mul(kept, kept, n);
    } else {
        fmpz_sqrt(n, n);
        fmpz_mul(square, square, n);
    }
    return kept;
}

Element Tower::unity(size_t order) {
    if (order <= 2) return Element(Rational{order == 1 ? 1 : -1});
    for (const auto& [known, value] : unities_) {
        if (known % order == 0) return field_.power(value, static_cast<slong>(known / order));
    }
    if (n_euler_phi(order) > largest_number_field) refuse_degree();
    Polynomial cyclotomic;
    fmpz_poly_cyclotomic(cyclotomic, order);
    const Element modulus = element_of(cyclotomic);
    if (field_.is_q()) grow({0, modulus, ""}, {});
    const bool is_z = field_.modulus() == modulus && !field_.place();
    Element value = is_z ? Element::z_to(1)
                         : adjoin(over(field_, modulus.coefficients()),
                                  [order](slong precision) { return Ball::unity(order, precision); });
    return unities_[order] = std::move(value);
}

Element Tower::square_root(const Rational& base) {
    Integer whole;
    fmpz_mul(whole, base.numerator, base.denominator);
    for (const auto& [known, value] : square_roots_) {
        Integer product;
        fmpz_mul(product, whole, known);
        if (fmpz_is_square(product) == 0) continue;
        fmpz_sqrt(product, product);
        Rational scale = Rational::reduced(product, base.denominator);
        return field_.product(value,
                              Element(scale /= fmpz_sgn(known) < 0 ? -Rational{known} : Rational{known}));
    }
    Integer square;
    const Rational radicand{without_squares(whole, square)};
    const Element modulus(std::array{-radicand, Rational{}, Rational{1}});
    if (field_.is_q()) grow({0, modulus, ""}, {});
    const bool is_z = field_.modulus() == modulus && !field_.place();
    const Element value = is_z ? Element::z_to(1)
                               : adjoin(over(field_, modulus.coefficients()),
                                        [&](slong precision) { return Ball(radicand, precision).root(2); });
    for (size_t i = 0, count = square_roots_.size(); i < count; ++i) {
        const auto [known, its_root] = square_roots_[i];
        fmpz_mul(whole, known, radicand.numerator);
        Integer rest = without_squares(whole, square);
        // Two imaginary roots have a negative product.
        const slong sign = fmpz_sgn(known) < 0 && fmpz_sgn(radicand.numerator) < 0 ? -1 : 1;
        square_roots_.emplace_back(std::move(rest), field_.product(field_.product(its_root, value),
                                                                   Element(Rational::reduced(sign, square))));
    }
    return square_root(base);
}

Element Tower::root(const Element& base, size_t index) {
    if (base.is_zero() || index == 1) return base;
    if (base.length() == 1 && index == 2) return square_root(base.coefficient(0));
    for (const KnownRoot& known : roots_) {
        if (known.index == index && known.base == base) return known.value;
    }
    if (index > largest_number_field) refuse_degree();
    // Its own polynomial tells whether the base is real, and so on which side of the cut it lies.
    const Polynomial of_base = PowerBasis(field_, base).minimal_polynomial().primitive();
    FieldPolynomial polynomial(index + 1);
    polynomial.front() = field_.difference({}, base);
    polynomial.back() = Element::one();
    Element value = adjoin(polynomial, [&](slong precision) {
        return root_near(
                   of_base, [&](slong bits) { return value_at(base, z_of(field_, bits)); }, precision)
            .root(index);
    });
    roots_.push_back({field_.power(value, static_cast<slong>(index)), index, value});
    return value;
}

// For all but a few s, w = x + s z generates K[x]/(f). That is a product of fields, and one of them is K(x).
Element Tower::adjoin(const FieldPolynomial& polynomial, const Approximation& number) {
    const size_t e = field_.degree();
    const size_t dimension = e * (polynomial.size() - 1);
    if (dimension > 8 * largest_number_field) refuse_degree();
    for (slong shift = 0;; ++shift) {
        const PowerBasis powers = powers_of_sum(field_, polynomial, shift);
        if (powers.degree() < dimension) continue;
        const Approximation w = [&](slong precision) {
            return number(precision) + Ball({shift}, precision) * z_of(field_, precision);
        };
        const Element modulus = factor_with_root(powers.minimal_polynomial(), w);
        if (modulus.length() - 1 > largest_number_field) refuse_degree();
        const Field joint(0, modulus, "");
        Element x = joint.reduced(powers.express(Element::z_to(e)).value_or(Element()));
        const Element z =
            e == 1 ? Element() : joint.reduced(powers.express(Element::z_to(1)).value_or(Element()));
        if (joint.degree() == e) return PowerBasis(joint, z).express(x).value_or(Element());
        grow({0, modulus, "", "", std::make_shared<Ball>(root_near(modulus.primitive(), w, 64))}, z);
        return x;
    }
}

void Tower::grow(Field field, const Element& old_z) {
    field_ = std::move(field);
    const auto move_up = [&](Element& each) { each = field_.value_of(each, old_z); };
    for (auto& [order, value] : unities_) move_up(value);
    for (auto& [radicand, value] : square_roots_) move_up(value);
    for (KnownRoot& known : roots_) {
        move_up(known.base);
        move_up(known.value);
    }
}

}  // namespace jordan
