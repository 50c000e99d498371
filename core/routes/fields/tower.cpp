#include "core/routes/fields/tower.hpp"

#include <flint/ulong_extras.h>

#include "core/factoring/factor.hpp"
#include "core/routes/fields/subfield.hpp"

namespace jordan {
namespace {

[[noreturn]] void refuse_degree() {
    throw Failure(ErrorKind::limit, "the field would have a degree beyond " +
                                        std::to_string(largest_number_field) +
                                        ", the limit for number fields");
}

Coordinates monic_of(const Polynomial& polynomial) {
    return FieldPolynomial::of(polynomial).in_prime_field();
}

/// The powers of x + s z in K[x]/(f), in which z^j x^k is coordinate k e + j.
CyclicSpan powers_of_sum(const Field& field, const FieldPolynomial& f, slong shift) {
    const size_t e = field.degree();
    const FieldPolynomial w{field.z() * Rational{shift}, field.one()};
    return {*rationals(), {field.one()}, [&](const FieldVector& packed) {
                FieldVector own;
                const Coordinates all = FieldPolynomial(packed).in_prime_field();
                for (size_t at = 0; at < all.size(); at += e)
                    own.push_back(field.element(std::span(all).subspan(at, std::min(e, all.size() - at))));
                FieldVector result;
                for (const Element& each : (FieldPolynomial(std::move(own)) * w % f).coefficients()) {
                    const size_t end = result.size() + e;
                    std::ranges::move(over_q(each), std::back_inserter(result));
                    result.resize(end);
                }
                return result;
            }};
}

Coordinates factor_with_root(const FieldPolynomial& polynomial, const Approximation& number) {
    Tasks serial;
    std::vector<Polynomial> factors = irreducible_factors(polynomial.primitive(), serial);
    for (slong precision = 64; factors.size() > 1; precision *= 2) {
        std::erase_if(factors, [point = number(precision)](const Polynomial& each) {
            return !value_at(each, point).may_be_zero();
        });
    }
    ensure(!factors.empty(), "a number is a root of its polynomial");
    return monic_of(factors.front());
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
        if (known % order == 0) return value.power(static_cast<slong>(known / order));
    }
    if (n_euler_phi(order) > largest_number_field) refuse_degree();
    Polynomial cyclotomic;
    fmpz_poly_cyclotomic(cyclotomic, order);
    const Coordinates modulus = monic_of(cyclotomic);
    if (field_.is_q()) grow({0, modulus, ""}, {});
    const bool is_z = field_.modulus() == modulus && !field_.place();
    Element value = is_z ? field_.z() : adjoin(FieldPolynomial(field_, modulus), [order](slong precision) {
        return Ball::unity(order, precision);
    });
    return unities_[order] = std::move(value);
}

Element Tower::square_root(const Rational& base) {
    const Integer whole = base.numerator * base.denominator;
    for (const auto& [known, value] : square_roots_) {
        Integer product = whole * known;
        if (fmpz_is_square(product) == 0) continue;
        fmpz_sqrt(product, product);
        return value *
               (Rational::reduced(product, base.denominator) / Rational{known} * Rational{fmpz_sgn(known)});
    }
    Integer square;
    const Rational radicand{without_squares(whole, square)};
    const Coordinates modulus{-radicand, {0}, {1}};
    if (field_.is_q()) grow({0, modulus, ""}, {});
    const bool is_z = field_.modulus() == modulus && !field_.place();
    const Element value = is_z ? field_.z() : adjoin(FieldPolynomial(field_, modulus), [&](slong precision) {
        return Ball(radicand, precision).root(2);
    });
    for (size_t i = 0, count = square_roots_.size(); i < count; ++i) {
        const auto [known, its_root] = square_roots_[i];
        Integer rest = without_squares(known * radicand.numerator, square);
        // Two imaginary roots have a negative product.
        const slong sign = fmpz_sgn(known) < 0 && radicand.sign() < 0 ? -1 : 1;
        square_roots_.emplace_back(std::move(rest), its_root * value * Rational::reduced(sign, square));
    }
    return square_root(base);
}

Element Tower::root(const Element& base, size_t index) {
    if (base.is_zero() || index == 1) return base;
    if (base.is_rational() && index == 2) return square_root(base.rational());
    for (const KnownRoot& known : roots_) {
        if (known.index == index && known.base == base) return known.value;
    }
    if (index > largest_number_field) refuse_degree();
    // Its own polynomial tells whether the base is real, and so on which side of the cut it lies.
    const Polynomial of_base = powers_of(base).annihilator.primitive();
    FieldVector binomial(index + 1);
    binomial.front() = -base;
    binomial.back() = field_.one();
    Element value = adjoin(FieldPolynomial(std::move(binomial)), [&](slong precision) {
        return root_near(
                   of_base, [&](slong bits) { return value_at(base, z_of(field_, bits)); }, precision)
            .root(index);
    });
    roots_.push_back({value.power(static_cast<slong>(index)), index, value});
    return value;
}

// For all but a few s, w = x + s z generates K[x]/(f). That is a product of fields, and one of them is K(x).
Element Tower::adjoin(const FieldPolynomial& polynomial, const Approximation& number) {
    const size_t e = field_.degree();
    const size_t dimension = e * polynomial.degree();
    if (dimension > 8 * largest_number_field) refuse_degree();
    for (slong shift = 0;; ++shift) {
        const CyclicSpan powers = powers_of_sum(field_, polynomial, shift);
        if (powers.rank() < dimension) continue;
        const Approximation w = [&](slong precision) {
            return number(precision) + Ball({shift}, precision) * z_of(field_, precision);
        };
        const Coordinates modulus = factor_with_root(powers.annihilator, w);
        if (modulus.size() - 1 > largest_number_field) refuse_degree();
        Field joint(0, modulus, "", "",
                    std::make_shared<Ball>(root_near(Polynomial::primitive(modulus), w, 64)));
        const auto in_joint = [&](size_t coordinate) {
            FieldVector unit(coordinate);
            unit.push_back(joint.one());
            return joint.element(polynomial_in(powers, std::move(unit)).value());
        };
        Element x = in_joint(e);
        const Element z = e == 1 ? Element() : in_joint(1);
        if (joint.degree() == e) return field_.element(polynomial_in(powers_of(z), over_q(x)).value());
        grow(std::move(joint), z);
        return x;
    }
}

void Tower::grow(Field field, const Element& old_z) {
    field_ = std::move(field);
    const auto move_up = [&](Element& each) { each = field_.value_of(each.coordinates(), old_z); };
    for (auto& [order, value] : unities_) move_up(value);
    for (auto& [radicand, value] : square_roots_) move_up(value);
    for (KnownRoot& known : roots_) {
        move_up(known.base);
        move_up(known.value);
    }
}

}  // namespace jordan
