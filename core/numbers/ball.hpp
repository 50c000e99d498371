// Complex numbers with proven error bounds, by Arb.
#pragma once

#include <functional>

#include "core/numbers/arb.hpp"
#include "core/numbers/field_polynomial.hpp"

namespace jordan {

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
    /// exp(2 pi i / order).
    static Ball unity(size_t order, slong precision);

    operator acb_struct*() { return &ball_; }
    operator const acb_struct*() const { return &ball_; }
    slong precision() const { return precision_; }

    Ball operator+(const Ball& other) const { return combined(arb().acb_add, other); }
    Ball operator-(const Ball& other) const { return combined(arb().acb_sub, other); }
    Ball operator*(const Ball& other) const { return combined(arb().acb_mul, other); }
    Ball operator/(const Ball& other) const { return combined(arb().acb_div, other); }
    /// The principal one.
    Ball root(size_t index) const;

    bool may_be_zero() const { return arb().acb_contains_zero(&ball_) != 0; }
    bool meets(const Ball& other) const { return arb().acb_overlaps(&ball_, &other.ball_) != 0; }

private:
    Ball combined(decltype(Arb::acb_add) operation, const Ball& other) const;

    acb_struct ball_{};
    slong precision_;
};

/// A number, as its ball at any precision.
using Approximation = std::function<Ball(slong)>;

/// Of a squarefree polynomial, in balls that do not meet. The real roots come first, rising, and have an
/// imaginary part that is exactly 0. Each other root has its conjugate beside it, the upper one first.
std::vector<Ball> roots_of(const Polynomial& polynomial, slong precision);

/// The root that the approximations hold, as `roots_of` gives it. Each of them holds no other from some
/// precision on.
Ball root_near(const Polynomial& polynomial, const Approximation& near, slong precision);

/// Of a number field.
Ball z_of(const Field& field, slong precision);
Ball value_at(const Element& polynomial, const Ball& point);
Ball value_at(const FieldPolynomial& polynomial, const Ball& z, const Ball& point);

}  // namespace jordan
