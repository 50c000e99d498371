// The value of an expression as a ball, on principal branches. It is not finite where the expression is
// undefined.
#pragma once

#include <map>

#include "core/expr/expr.hpp"
#include "core/numbers/ball.hpp"

namespace jordan {

/// One of sqrt, exp, log, and the sine and cosine of both kinds.
Ball elementary(std::string_view name, const Ball& argument);
Ball rational_power(const Ball& base, const Rational& exponent);

class BallValues {
public:
    /// The field has characteristic 0.
    BallValues(FieldPointer field, slong precision);

    slong precision() const { return precision_; }
    void bind(const std::string& name, Ball value) { names_.insert_or_assign(name, std::move(value)); }
    /// From now on a decimal stands for all that round to it at this many digits.
    void widen_decimals(size_t digits);

    Ball operator()(const Expr& expr);

private:
    Ball call(const Expr& expr);
    Ball off_the_cut(const Expr& argument);
    Ball sum_over_roots(const Expr& polynomial, const Expr& term);

    FieldPointer field_;
    slong precision_;
    std::map<std::string, Ball> names_;
    /// By the text of their polynomial.
    std::map<std::string, std::vector<Ball>> roots_;
    std::optional<Ball> rounding_;
};

}  // namespace jordan
