#include "core/numbers/ball.hpp"

#include <algorithm>

#include "core/base/stop.hpp"

namespace jordan {
namespace {

fmpq view_of(const Rational& value) {
    return {*static_cast<const fmpz*>(value.numerator), *static_cast<const fmpz*>(value.denominator)};
}

const arb_struct* real_part(const Ball& ball) {
    return acb_realref(static_cast<const acb_struct*>(ball));
}

/// The greatest real root; or else, of those in the upper half plane, the one with the greatest real part. Of
/// two whose real parts agree to this precision, it is the higher.
Ball usual_root(const Polynomial& polynomial) {
    std::vector<Ball> roots = roots_of(polynomial, 256);
    const auto imaginary_part = [](const Ball& ball) {
        return acb_imagref(static_cast<const acb_struct*>(ball));
    };
    const auto complex =
        std::ranges::find_if(roots, [&](const Ball& each) { return arb_is_zero(imaginary_part(each)) == 0; });
    if (complex != roots.begin()) return complex[-1];
    return std::ranges::max(roots, [&](const Ball& a, const Ball& b) {
        if (arb().arb_gt(real_part(a), real_part(b)) != 0) return false;
        return arb().arb_gt(real_part(b), real_part(a)) != 0 ||
               arb().arb_gt(imaginary_part(b), imaginary_part(a)) != 0;
    });
}

}  // namespace

Ball::Ball(const Rational& value, slong precision) : precision_(precision) {
    const fmpq view = view_of(value);
    arb().acb_set_fmpq(&ball_, &view, precision);
}

Ball Ball::unity(size_t order, slong precision) {
    Ball ball(precision);
    const fmpq half_turns = view_of(Rational::reduced(2, static_cast<slong>(order)));
    arb().arb_sin_cos_pi_fmpq(acb_imagref(&ball.ball_), acb_realref(&ball.ball_), &half_turns, precision);
    return ball;
}

Ball Ball::combined(decltype(Arb::acb_add) operation, const Ball& other) const {
    Ball result(std::max(precision_, other.precision_));
    operation(result, *this, other, result.precision_);
    return result;
}

Ball Ball::root(size_t index) const {
    Ball result(precision_);
    arb().acb_root_ui(result, *this, index, precision_);
    return result;
}

std::vector<Ball> roots_of(const Polynomial& polynomial, slong precision) {
    std::vector<Ball> roots(polynomial.degree(), Ball(precision));
    std::vector<acb_struct> found(roots.size());
    arb().arb_fmpz_poly_complex_roots(found.data(), polynomial, 0, precision);
    for (size_t i = 0; i < roots.size(); ++i) *static_cast<acb_struct*>(roots[i]) = found[i];
    return roots;
}

Ball root_near(const Polynomial& polynomial, const Approximation& near, slong precision) {
    for (;; precision *= 2) {
        checkpoint();
        std::vector<Ball> roots = roots_of(polynomial, precision);
        std::erase_if(roots, [own = near(precision)](const Ball& each) { return !each.meets(own); });
        ensure(!roots.empty(), "a number is a root of its polynomial");
        if (roots.size() == 1) return std::move(roots.front());
    }
}

Ball z_of(const Field& field, slong precision) {
    if (field.degree() == 1) return Ball(precision);
    const Polynomial modulus = field.modulus().primitive();
    const Ball place = field.place() ? *field.place() : usual_root(modulus);
    return root_near(
        modulus, [&](slong /*precision*/) { return Ball(place); }, precision);
}

Ball value_at(const Element& polynomial, const Ball& point) {
    Ball value(point.precision());
    for (size_t k = polynomial.length(); k-- > 0;)
        value = value * point + Ball(polynomial.coefficient(k), point.precision());
    return value;
}

Ball value_at(const FieldPolynomial& polynomial, const Ball& z, const Ball& point) {
    Ball value(point.precision());
    for (size_t k = polynomial.size(); k-- > 0;) value = value * point + value_at(polynomial[k], z);
    return value;
}

}  // namespace jordan
