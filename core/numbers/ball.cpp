#include "core/numbers/ball.hpp"

#include <algorithm>

#include "core/base/stop.hpp"
#include "core/numbers/root_order.hpp"

namespace jordan {

Arb::Arb() : LazyLibrary(JORDAN_ARB_LIBRARY, "the values of algebraic numbers need the library Arb") {}

const Arb& arb() {
    static const Arb loaded;
    return loaded;
}

Ball::Ball(const Rational& value, slong precision) : precision_(precision) {
    const fmpq view = value.view();
    arb().acb_set_fmpq(&ball_, &view, precision);
}

Ball Ball::of(Float value, slong precision) {
    Ball ball(precision);
    arb().acb_set_d_d(ball, value.real(), value.imag());
    return ball;
}

Float Ball::rough() const {
    return {arb().arf_get_d(arb_midref(real()), ARF_RND_NEAR),
            arb().arf_get_d(arb_midref(imaginary()), ARF_RND_NEAR)};
}

slong Ball::exponent() const {
    return std::max(arb().arf_abs_bound_lt_2exp_si(arb_midref(real())),
                    arb().arf_abs_bound_lt_2exp_si(arb_midref(imaginary())));
}

Ball Ball::unity(size_t order, slong precision) {
    Ball ball(precision);
    const fmpq half_turns = Rational::reduced(2, static_cast<slong>(order)).view();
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

Ball Ball::pi(slong precision) {
    Ball ball(precision);
    arb().arb_const_pi(acb_realref(&ball.ball_), precision);
    return ball;
}

Ball Ball::power(const Integer& exponent) const {
    Ball result(precision_);
    arb().acb_pow_fmpz(result, *this, exponent, precision_);
    return result;
}

Ball Ball::mapped(decltype(Arb::acb_exp) function) const {
    Ball result(precision_);
    function(result, *this, precision_);
    return result;
}

Ball Ball::real_part() const {
    Ball result = *this;
    arb().arb_zero(acb_imagref(&result.ball_));
    return result;
}

Ball Ball::modulus() const {
    Ball result(precision_);
    arb().acb_abs(acb_realref(&result.ball_), *this, precision_);
    return result;
}

Ball Ball::argument() const {
    Ball result(precision_);
    arb().acb_arg(acb_realref(&result.ball_), *this, precision_);
    return result;
}

Ball Ball::bound() const {
    Ball result(precision_);
    arb().arb_get_abs_ubound_arf(arb_midref(acb_realref(&result.ball_)), modulus().real(), 30);
    return result;
}

Ball Ball::widened(const Ball& radius) const {
    Ball result = *this;
    arb().acb_add_error_arb(result, radius.real());
    return result;
}

Ball Ball::hull(const Ball& other) const {
    return combined(arb().acb_union, other);
}

Ball Ball::conjugate() const {
    Ball result(precision_);
    arb().acb_conj(result, *this);
    return result;
}

Ball Ball::centre(slong precision) const {
    Ball result(precision);
    arb().acb_get_mid(result, *this);
    return result;
}

Ball Ball::scaled(slong exponent) const {
    Ball result(precision_);
    arb().acb_mul_2exp_si(result, *this, exponent);
    return result;
}

Interval interval_of(const arb_struct* part) {
    Integer low;
    Integer high;
    Integer exponent;
    arb().arb_get_interval_fmpz_2exp(low, high, exponent, part);
    Rational scale{1};
    Integer& power = fmpz_sgn(exponent) < 0 ? scale.denominator : scale.numerator;
    fmpz_mul_2exp(power, power, std::abs(fmpz_get_si(exponent)));
    return {Rational{std::move(low)} * scale, Rational{std::move(high)} * scale};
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
        throw_if_stopped();
        std::vector<Ball> roots = roots_of(polynomial, precision);
        std::erase_if(roots, [own = near(precision)](const Ball& each) { return !each.meets(own); });
        ensure(!roots.empty(), "a number is a root of its polynomial");
        if (roots.size() == 1) return std::move(roots.front());
    }
}

Ball refined(const Polynomial& polynomial, const Ball& root, slong precision) {
    return root_near(
        polynomial, [&](slong /*precision*/) { return Ball(root); }, precision);
}

Ball z_of(const Field& field, slong precision) {
    if (field.degree() == 1) return Ball(precision);
    const Polynomial modulus = Polynomial::primitive(field.modulus());
    return refined(modulus, field.place() ? *field.place() : field.usual_place([&] {
        return usual_root(modulus, roots_of(modulus, 256));
    }),
                   precision);
}

Ball value_at(const Polynomial& polynomial, const Ball& point) {
    throw_if_stopped();
    Ball value(point.precision());
    arb().arb_fmpz_poly_evaluate_acb(value, polynomial, point, point.precision());
    return value;
}

Ball value_at(const Element& element, const Ball& z) {
    const Coordinates coordinates = element.coordinates();
    Ball value(z.precision());
    for (size_t k = coordinates.size(); k-- > 0;) value = value * z + Ball(coordinates[k], z.precision());
    return value;
}

Ball value_at(std::span<const Ball> polynomial, const Ball& point) {
    throw_if_stopped();
    Ball value(point.precision());
    for (size_t k = polynomial.size(); k-- > 0;) value = value * point + polynomial[k];
    return value;
}

}  // namespace jordan
