// The Taylor coefficients f^(j)(a) / j! of a function of jobs/syntax/functions.hpp, in any kind of number.
// Each step is g(u + h) = sum g^(k)(u) / k! h^k.
#pragma once

#include "core/base/stop.hpp"
#include "jobs/syntax/formula.hpp"
#include "jobs/syntax/functions.hpp"

namespace jordan {

/// The first derivative that does not exist.
struct Undefined {
    size_t derivative;
};

/// `Numbers` has constant, named, sum, product, power, call and vanishes. Its `Number` is 0 by default, and
/// has is_zero.
template <class Numbers>
class Taylor {
public:
    using Number = typename Numbers::Number;
    using Series = std::vector<Number>;

    Taylor(Numbers& numbers, size_t length) : numbers_(numbers), length_(length) {}

    /// Throws Undefined.
    Series of(const Expr& f) {
        Series result(length_);
        switch (f.kind) {
            case Expr::Kind::sum:
                for (const Expr& part : f.parts)
                    add(result, numbers_.constant({part.is_inverted ? -1 : 1}), of(part));
                return result;
            case Expr::Kind::product:
                result[0] = numbers_.constant({1});
                for (const Expr& part : f.parts)
                    result = product(result, part.is_inverted ? power(of(part), {-1}) : of(part));
                return result;
            case Expr::Kind::power:
                if (const std::optional<Rational> exponent = rational_value(f.parts[1]))
                    return power(of(f.parts[0]), *exponent);
                return call("exp", product(call("log", of(f.parts[0])), of(f.parts[1])));
            case Expr::Kind::call:
                if (const std::optional<Expr> quotient = by_sines(f)) return of(*quotient);
                return f.word == "sqrt" ? power(of(f.parts[0]), {1, 2}) : call(f.word, of(f.parts[0]));
            default:
                result[0] = f.kind == Expr::Kind::name ? numbers_.named(f.word) : numbers_.constant(f.value);
                if (f.is_name("x") && length_ > 1) result[1] = numbers_.constant({1});
                return result;
        }
    }

private:
    /// y += c x, from this place of y on.
    void add(Series& y, const Number& c, const Series& x, size_t place = 0) {
        for (size_t j = 0; !c.is_zero() && j + place < length_; ++j) {
            if (!x[j].is_zero()) y[j + place] = numbers_.sum(y[j + place], numbers_.product(c, x[j]));
        }
    }

    Series product(const Series& a, const Series& b) {
        throw_if_stopped();
        Series result(length_);
        for (size_t j = 0; j < length_; ++j) add(result, a[j], b, j);
        return result;
    }

    /// coefficient(u, k) gives g^(k)(u) / k!, for k = 0, 1, ... in turn.
    Series composed(Series h, const auto& coefficient) {
        const Number u = std::exchange(h[0], Number());
        Series result(length_);
        Series power(length_);
        power[0] = numbers_.constant({1});
        for (slong k = 0; !std::ranges::all_of(power, &Number::is_zero); ++k, power = product(h, power))
            add(result, coefficient(u, k), power);
        return result;
    }

    Series power(Series base, const Rational& r) {
        if (!(r.is_integer() && r.sign() >= 0) && numbers_.vanishes(base[0])) return power_at_zero(base, r);
        Rational binomial{1};
        return composed(std::move(base), [&](const Number& u, slong k) {
            if (k > 0) binomial *= (r - Rational{k - 1}) / Rational{k};
            return binomial.is_zero()
                       ? Number()
                       : numbers_.product(numbers_.constant(binomial), numbers_.power(u, r - Rational{k}));
        });
    }

    /// A base of the order v has a power of the order v r, and no derivative from there on.
    Series power_at_zero(const Series& base, const Rational& r) {
        slong v = 1;
        while (v < std::ssize(base) && numbers_.vanishes(base[v])) ++v;
        for (slong j = 0; j < std::ssize(base); ++j) {
            if (!(Rational{j} < Rational{v} * r)) throw Undefined{static_cast<size_t>(j)};
        }
        return Series(length_);
    }

    Series call(const std::string& name, Series argument) {
        if (name == "log" && numbers_.vanishes(argument[0])) throw Undefined{0};
        Rational factorial{1};
        return composed(std::move(argument), [&](const Number& u, slong k) {
            if (k == 0) return numbers_.call(name, u);
            if (name == "log")
                return numbers_.product(numbers_.constant({k % 2 == 1 ? 1 : -1, k}), numbers_.power(u, {-k}));
            factorial *= Rational{k};
            const std::string other =
                name == "exp" ? name : (name.starts_with("sin") ? "cos" : "sin") + name.substr(3);
            const bool is_negative = (name == "sin" && k % 4 >= 2) || (name == "cos" && (k + 1) % 4 >= 2);
            return numbers_.product(numbers_.constant(Rational{is_negative ? -1 : 1} / factorial),
                                    numbers_.call(k % 2 == 1 ? other : name, u));
        });
    }

    Numbers& numbers_;
    size_t length_;
};

}  // namespace jordan
