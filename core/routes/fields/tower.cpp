#include "core/routes/fields/tower.hpp"

#include <flint/ulong_extras.h>

#include <numeric>

#include "core/base/stop.hpp"
#include "core/factoring/factor.hpp"
#include "core/numbers/root_order.hpp"
#include "core/routes/fields/subfield.hpp"

namespace jordan {
namespace {

Coordinates monic_of(const Polynomial& polynomial) {
    return FieldPolynomial::of(polynomial).in_prime_field();
}

/// Of the roots of a monic polynomial, by Newton's identities. The first is the degree.
FieldVector power_sums(const FieldPolynomial& f, size_t count) {
    const size_t d = f.degree();
    FieldVector sums{Element(Rational{static_cast<slong>(d)})};
    for (size_t k = 1; k < count; ++k) {
        throw_if_stopped();
        Element sum = k <= d ? f[d - k] * Rational{static_cast<slong>(k)} : Element();
        for (size_t i = 1; i < k && i <= d; ++i) sum += f[d - i] * sums[k - i];
        sums.push_back(-sum);
    }
    return sums;
}

/// The roots w of all conjugates of a polynomial over K = Q(z), each with its conjugate of z.
class ConjugateRoots {
public:
    ConjugateRoots(const Field& field, const FieldPolynomial& f)
        : field_(field),
          sums_of_z_(power_sums(FieldPolynomial(*rationals(), field.modulus()), field.degree())),
          sums_(power_sums(f, field.degree() * f.degree() + 1)),
          norm_(sums_.size()) {
        const size_t d = norm_.size() - 1;
        Coordinates traces;
        for (const Element& each : sums_) traces.push_back(trace(each));
        norm_[d] = {1};
        for (size_t k = 1; k <= d; ++k) {
            for (size_t i = 1; i <= k; ++i) norm_[d - k] -= norm_[d - k + i] * traces[i];
            norm_[d - k] /= Rational{static_cast<slong>(k)};
        }
    }

    /// The product N of all x - w.
    const Coordinates& norm() const { return norm_; }

    /// In the field whose z is one w. The sum H of all z N / (x - w) has H(w) = z N'(w).
    Element old_z(const Field& joint) const {
        const size_t d = norm_.size() - 1;
        Coordinates h(d);
        for (size_t k = 0; k < d; ++k) {
            const Rational weighted = trace(sums_[k] * field_.z());
            for (size_t j = 0; j + k < d; ++j) h[j] += norm_[j + k + 1] * weighted;
        }
        return joint.element(h) /
               joint.element(FieldPolynomial(*rationals(), norm_).derivative().in_prime_field());
    }

private:
    Rational trace(const Element& element) const {
        Rational sum;
        for (size_t j = 0; const Rational& each : element.coordinates())
            sum += each * sums_of_z_[j++].rational();
        return sum;
    }

    const Field& field_;
    FieldVector sums_of_z_;
    FieldVector sums_;
    Coordinates norm_;
};

/// The one root that two monic polynomials share.
Element common_root(FieldPolynomial a, FieldPolynomial b) {
    while (b.degree() > 1) a = std::exchange(b, (a % b).monic());
    ensure(b.degree() == 1, "a root in the field has a linear factor");
    return -b[0];
}

Coordinates factor_with_root(const Polynomial& polynomial, const Approximation& number) {
    Tasks serial;
    std::vector<Polynomial> factors = irreducible_factors(polynomial, serial);
    for (slong precision = 64; factors.size() > 1; precision *= 2) {
        std::erase_if(factors, [point = number(precision)](const Polynomial& each) {
            return !value_at(each, point).may_be_zero();
        });
    }
    ensure(!factors.empty(), "a number is a root of its polynomial");
    return monic_of(factors.front());
}

}  // namespace

void refuse_degree() {
    throw Failure(ErrorKind::limit, "the field would have a degree beyond " +
                                        std::to_string(largest_number_field) +
                                        ", the limit for number fields");
}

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
    if (order % 4 == 2 && order_of_z_ != 0 && order_of_z_ % (order / 2) == 0)
        return -unity(order / 2).power(static_cast<slong>(order + 2) / 4);
    if (order_of_z_ != 0 && order % order_of_z_ != 0) {
        const size_t both = std::lcm(order, order_of_z_);
        return unity(both).power(static_cast<slong>(both / order));
    }
    if (n_euler_phi(order) > largest_tower) refuse_degree();
    Polynomial cyclotomic;
    fmpz_poly_cyclotomic(cyclotomic, order);
    const Coordinates modulus = monic_of(cyclotomic);
    if (field_.is_q() || order_of_z_ != 0) {
        const Field larger(0, modulus, "");
        grow(larger,
             order_of_z_ == 0 ? Element() : larger.z().power(static_cast<slong>(order / order_of_z_)));
        order_of_z_ = order;
    }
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
    if (index > largest_tower) refuse_degree();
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

Element Tower::indexed_root(const Polynomial& polynomial, size_t index) {
    for (const IndexedRoot& known : indexed_roots_) {
        if (known.index == index && known.polynomial == polynomial) return known.value;
    }
    if (polynomial.degree() > largest_tower) refuse_degree();
    const Approximation number = [&, place = root_with_index(polynomial, index)](slong precision) {
        return refined(polynomial, place, precision);
    };
    Element value = adjoin(FieldPolynomial(field_, factor_with_root(polynomial, number)), number);
    return indexed_roots_.emplace_back(IndexedRoot{polynomial, index, std::move(value)}).value;
}

// For all but a few s, w = x + s z generates K[x]/(f). That is a product of fields, and one of them is K(x).
Element Tower::adjoin(const FieldPolynomial& polynomial, const Approximation& number) {
    const size_t e = field_.degree();
    if (polynomial.degree() == 1) return -polynomial[0];
    if (e * polynomial.degree() > 2 * largest_tower) refuse_degree();
    for (slong shift = 0;; ++shift) {
        const Element offset = field_.z() * Rational{shift};
        const FieldPolynomial of_w = polynomial.shifted(-offset);
        const ConjugateRoots roots(field_, of_w);
        const Polynomial norm = Polynomial::primitive(roots.norm());
        if (fmpz_poly_is_squarefree(norm) == 0) continue;
        const Approximation w = [&](slong precision) {
            return number(precision) + Ball({shift}, precision) * z_of(field_, precision);
        };
        const Coordinates modulus = factor_with_root(norm, w);
        if (modulus.size() - 1 == e) return common_root(FieldPolynomial(field_, modulus), of_w) - offset;
        if (modulus.size() - 1 > largest_tower) refuse_degree();
        Field joint(0, modulus, "", "",
                    std::make_shared<Ball>(root_near(Polynomial::primitive(modulus), w, 64)));
        const Element z = roots.old_z(joint);
        grow(std::move(joint), z);
        return field_.z() - z * Rational{shift};
    }
}

void Tower::grow(Field field, const Element& old_z) {
    FieldVector powers{field.one()};
    while (powers.size() < field_.degree()) powers.push_back(powers.back() * old_z);
    field_ = std::move(field);
    order_of_z_ = 0;
    const auto move_up = [&](Element& each) {
        throw_if_stopped();
        for (size_t k = 0; const Rational& coordinate : std::exchange(each, {}).coordinates()) {
            if (!coordinate.is_zero()) each += powers[k] * coordinate;
            ++k;
        }
    };
    for (auto& [order, value] : unities_) move_up(value);
    for (auto& [radicand, value] : square_roots_) move_up(value);
    move_up(first_z_);
    for (IndexedRoot& known : indexed_roots_) move_up(known.value);
    for (KnownRoot& known : roots_) {
        move_up(known.base);
        move_up(known.value);
    }
}

}  // namespace jordan
