#include "jobs/values/ball_values.hpp"

#include "core/base/error.hpp"
#include "core/base/stop.hpp"
#include "core/derived/eigenvalues.hpp"
#include "jobs/syntax/evaluator.hpp"
#include "jobs/syntax/expression.hpp"
#include "jobs/syntax/formula.hpp"
#include "jobs/syntax/functions.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/values/decimals.hpp"

namespace jordan {

Ball elementary(std::string_view name, const Ball& argument) {
    if (name == "sqrt") return argument.root(2);
    if (name == "exp" || name == "log") return argument.mapped(name == "exp" ? arb().acb_exp : arb().acb_log);
    if (name == "sin" || name == "cos") return argument.mapped(name == "sin" ? arb().acb_sin : arb().acb_cos);
    if (name != "sinh" && name != "cosh") refuse("the function " + excerpt(name) + " is unknown");
    const Ball i = Ball::of({0, 1}, argument.precision());
    return name == "cosh" ? elementary("cos", argument * i) : elementary("sin", argument * i) / i;
}

Ball rational_power(const Ball& base, const Rational& exponent) {
    if (exponent.denominator.bits() > 30)
        return elementary("exp", elementary("log", base) * Ball(exponent, base.precision()));
    return (exponent.is_integer() ? base : base.root(fmpz_get_ui(exponent.denominator)))
        .power(exponent.numerator);
}

BallValues::BallValues(FieldPointer field, slong precision)
    : field_(std::move(field)), precision_(precision) {
    bind("I", Ball::of({0, 1}, precision));
    bind("pi", Ball::pi(precision));
    if (!field_->is_q()) bind("z", z_of(*field_, precision));
}

void BallValues::widen_decimals(size_t digits) {
    rounding_ = Ball(Rational{10}, precision_).power(1 - static_cast<slong>(digits));
}

Ball BallValues::operator()(const Expr& expr) {
    const std::vector<Expr>& parts = expr.parts;
    Ball result(Rational{expr.kind == Expr::Kind::product ? 1 : 0}, precision_);
    switch (expr.kind) {
        case Expr::Kind::number: return {expr.value, precision_};
        case Expr::Kind::verbatim: return (*this)(parse_expression(expr.word));
        case Expr::Kind::decimal:
            result = ball_of_decimal(expr.word, precision_);
            return rounding_ ? result.widened((result * *rounding_).bound()).real_part() : result;
        case Expr::Kind::name:
            if (!names_.contains(expr.word)) refuse("the name " + excerpt(expr.word) + " has no value");
            return names_.at(expr.word);
        case Expr::Kind::call: return call(expr);
        case Expr::Kind::sum:
            for (const Expr& part : parts)
                result = part.is_inverted ? result - (*this)(part) : result + (*this)(part);
            return result;
        case Expr::Kind::product:
            for (const Expr& part : parts)
                result = part.is_inverted ? result / (*this)(part) : result * (*this)(part);
            return result;
        default:
            if (const std::optional<Rational> exponent = rational_value(parts[1]))
                return rational_power(exponent->is_integer() ? (*this)(parts[0]) : off_the_cut(parts[0]),
                                      *exponent);
            return elementary("exp", elementary("log", off_the_cut(parts[0])) * (*this)(parts[1]));
    }
}

/// A negative number of a complex field has a ball on both sides of the axis, until it is shown to be real.
Ball BallValues::off_the_cut(const Expr& argument) {
    Ball value = (*this)(argument);
    if (field_->is_q() || value.is_real() || !value.has_negative_real_part() ||
        !value.meets(value.conjugate()))
        return value;
    try {
        Tasks alone;
        return eigenvalues_of(*field_, {-value_in(field_, argument), field_->one()}, precision_, alone).at(0);
    } catch (const Failure&) {
        return value;
    }
}

Ball BallValues::call(const Expr& expr) {
    const std::vector<Expr>& parts = expr.parts;
    if (expr.word == "RootSum" && parts.size() >= 2 && parts[1].calls("Lambda", 2))
        return sum_over_roots(parts[0], parts[1].parts[1]);
    if (expr.word == "CRootOf") return value_of(*field_, value_in(field_, expr), precision_);
    if (expr.calls("atan2", 2)) return ((*this)(parts[1]) + (*this)(parts[0]) * names_.at("I")).argument();
    if (expr.calls("KroneckerDelta", 2))
        return {Rational{((*this)(parts[0]) - (*this)(parts[1])).is_zero() ? 1 : 0}, precision_};
    if (expr.calls("binomial", 2) && parts[1].value.numerator.bits() < 24) {
        Ball product(Rational{1}, precision_);
        for (slong j = 0; Rational{j} < parts[1].value; ++j)
            product = product * ((*this)(parts[0]) - Ball(Rational{j}, precision_)) /
                      Ball(Rational{j + 1}, precision_);
        return product;
    }
    if (parts.size() != 1) refuse("the function " + excerpt(expr.word) + " is unknown");
    if (const std::optional<Expr> quotient = by_sines(expr)) return (*this)(*quotient);
    return elementary(expr.word,
                      is_one_of(expr.word, {"sqrt", "log"}) ? off_the_cut(parts[0]) : (*this)(parts[0]));
}

Ball BallValues::sum_over_roots(const Expr& polynomial, const Expr& term) {
    const auto [known, is_new] = roots_.try_emplace(to_string(polynomial));
    if (is_new) {
        const FieldPolynomial f = Evaluator(field_, record_limits).value_of(polynomial).monic();
        if (f.degree() == 0 || !is_irreducible(*field_, f))
            refuse("a sum runs over the roots of a reducible polynomial");
        Tasks alone;
        known->second = eigenvalues_of(*field_, f, precision_, alone);
    }
    Ball sum(precision_);
    for (const Ball& root : known->second) {
        throw_if_stopped();
        bind("a", root + Ball(precision_));
        sum = sum + (*this)(term);
    }
    names_.erase("a");
    return sum;
}

}  // namespace jordan
