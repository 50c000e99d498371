// Complex numbers with proven error bounds, by Arb.
#pragma once

#include <complex>
#include <functional>

#include "core/numbers/arb.hpp"
#include "core/numbers/field.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {

using Float = std::complex<double>;

/// A rectangle that holds the number. A result has the greater precision of its operands, in bits.
class Ball {
public:
    /// All zeros is Arb's 0.
    explicit Ball(slong precision = 64) : precision_(precision) {}
    Ball(const Rational& value, slong precision);
    Ball(const Ball& other) : precision_(other.precision_) { arb().acb_set(&ball_, &other.ball_); }
    Ball(Ball&& other) noexcept : ball_(std::exchange(other.ball_, {})), precision_(other.precision_) {}
    Ball& operator=(Ball other) noexcept {
        std::swap(ball_, other.ball_);
        precision_ = other.precision_;
        return *this;
    }
    ~Ball() { arb().acb_clear(&ball_); }
    static Ball of(Float value, slong precision);
    /// exp(2 pi i / order).
    static Ball unity(size_t order, slong precision);
    static Ball pi(slong precision);

    operator acb_struct*() { return &ball_; }
    operator const acb_struct*() const { return &ball_; }
    slong precision() const { return precision_; }

    Ball operator+(const Ball& other) const { return combined(arb().acb_add, other); }
    Ball operator-(const Ball& other) const { return combined(arb().acb_sub, other); }
    Ball operator*(const Ball& other) const { return combined(arb().acb_mul, other); }
    Ball operator/(const Ball& other) const { return combined(arb().acb_div, other); }
    /// The principal one.
    Ball root(size_t index) const;
    Ball power(const Integer& exponent) const;
    /// One of Arb's functions, such as acb_exp.
    Ball mapped(decltype(Arb::acb_exp) function) const;
    /// This gains a b.
    void add_product(const Ball& a, const Ball& b) { arb().acb_addmul(&ball_, a, b, precision_); }

    Ball real_part() const;
    Ball modulus() const;
    Ball argument() const;
    /// An exact real number that is at least the modulus.
    Ball bound() const;
    /// Each part grows by a real radius.
    Ball widened(const Ball& radius) const;
    /// A rectangle that holds both.
    Ball hull(const Ball& other) const;

    Ball conjugate() const;
    /// The centre alone, for work at this precision.
    Ball centre(slong precision) const;
    /// Times 2^exponent.
    Ball scaled(slong exponent) const;

    /// Of the centre: the nearest float, and a power of 2 just above both parts.
    Float rough() const;
    slong exponent() const;

    const arb_struct* real() const { return acb_realref(&ball_); }
    const arb_struct* imaginary() const { return acb_imagref(&ball_); }
    /// Each of these is true only if it is proven.
    bool is_real() const { return arb_is_zero(imaginary()) != 0; }
    bool has_negative_real_part() const { return arb().arb_is_negative(real()) != 0; }
    bool has_positive_real_part() const { return arb().arb_is_positive(real()) != 0; }
    bool is_zero() const { return is_real() && arb_is_zero(real()) != 0; }
    bool is_finite() const { return arb().acb_is_finite(&ball_) != 0; }
    /// How many of its leading bits are known.
    slong accuracy() const { return arb().acb_rel_accuracy_bits(&ball_); }
    bool may_be_zero() const { return arb().acb_contains_zero(&ball_) != 0; }
    bool meets(const Ball& other) const { return arb().acb_overlaps(&ball_, &other.ball_) != 0; }

private:
    Ball combined(decltype(Arb::acb_add) operation, const Ball& other) const;

    acb_struct ball_{};
    slong precision_;
};

/// The closed interval between two rationals.
struct Interval {
    Rational low;
    Rational high;
};
/// Of a finite part of a ball.
Interval interval_of(const arb_struct* part);

/// A number, as its ball at any precision.
using Approximation = std::function<Ball(slong)>;

/// Of a squarefree polynomial, in balls that do not meet. The real roots come first, rising, and have an
/// imaginary part that is exactly 0. Each other root has its conjugate beside it, the upper one first.
std::vector<Ball> roots_of(const Polynomial& polynomial, slong precision);

/// The root that the approximations hold, as `roots_of` gives it. Each of them holds no other from some
/// precision on.
Ball root_near(const Polynomial& polynomial, const Approximation& near, slong precision);

/// A root as `roots_of` gave it, at another precision.
Ball refined(const Polynomial& polynomial, const Ball& root, slong precision);

/// Of a number field.
Ball z_of(const Field& field, slong precision);
Ball value_at(const Polynomial& polynomial, const Ball& point);
/// Of an element of a number field, at its z.
Ball value_at(const Element& element, const Ball& z);
Ball value_at(std::span<const Ball> polynomial, const Ball& point);

}  // namespace jordan
