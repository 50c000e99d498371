// The functions of a matrix that can be asked for.
#include "jobs/values/matrix_function.hpp"

#include "core/derived/eigenvalues.hpp"

namespace jordan {
namespace {

/// f^(j)(a) / j! is e^(a t) t^j / j!.
class Exponential : public ScalarFunction {
    static Factors of_time(const char* name, Summands rate) {
        if (rate.empty()) return {};
        return {Expr::call(name, as_sum(grouped(std::move(rate), Factors{Expr::name("t")})))};
    }

    static Summands in_time(Parts parts) {
        Summands sum;
        Rational scale{1};
        for (size_t j = 0; j < parts.size(); scale /= Rational{static_cast<slong>(++j)})
            sum = std::move(sum) + grouped(std::move(parts[j]) * scale, power_of(Expr::name("t"), j));
        return sum;
    }

    AtRoot at_root(const Summands& root) const override {
        return [growth = of_time("exp", root)](Parts parts) {
            return grouped(in_time(std::move(parts)), growth);
        };
    }

    AtPair at_pair(const Quadratic& roots) const override {
        const Summands frequency = roots.odd(Quadratic::the_root());
        return [growth = of_time("exp", roots.numerals().terms(roots.centre())),
                cosine = of_time("cos", frequency), sine = of_time("sin", frequency)](Parts even, Parts odd) {
            return grouped(
                growth, grouped(in_time(std::move(even)), cosine) + grouped(in_time(std::move(odd)), sine));
        };
    }
};

/// f^(j)(a) / j! is binomial(k, j) a^(k - j).
class PowerToK : public ScalarFunction {
    static Expr k_minus(size_t j) {
        return j == 0 ? Expr::name("k") : (Expr::name("k") - Expr::count(j)).bracketed();
    }

    static Factors derivative(Expr base, size_t j) {
        const Expr k = Expr::name("k");
        if (base.is_zero()) return {Expr::call("KroneckerDelta", k, Expr::count(j))};
        Factors factors = j < 2 ? power_of(k, j) : Factors{Expr::call("binomial", k, Expr::count(j))};
        if (base != Expr::count(1)) factors.push_back(Expr::power(std::move(base).as_base(), k_minus(j)));
        return factors;
    }

    /// The square of the cosine is 0, 1/4, 1/2 or 3/4 at the multiples of pi that can be angles over Q.
    static Summand angle_of(const Quadratic& roots) {
        const Rational& x = roots.centre().rational();
        if (roots.centre().is_rational() && roots.norm().is_rational()) {
            if (const Rational quarters = Rational{4} * x * x / roots.norm().rational();
                quarters.is_integer()) {
                const slong share = std::array{2, 3, 4, 6}.at(fmpz_get_ui(quarters.numerator));
                return {{x.sign() < 0 ? share - 1 : 1, share}, {Expr::name("pi")}};
            }
        }
        return {{1},
                {Expr::call("atan2", as_fraction(roots.odd(Quadratic::the_root())),
                            roots.numerals().expr(roots.centre()))}};
    }

    AtRoot at_root(const Summands& root) const override {
        return [base = as_fraction(root)](Parts parts) {
            Summands sum;
            for (size_t j = 0; j < parts.size(); ++j) {
                if (!parts[j].empty())
                    sum = std::move(sum) + grouped(std::move(parts[j]), derivative(base, j));
            }
            return sum;
        };
    }

    AtPair at_pair(const Quadratic& roots) const override {
        const Radical size = radical_of(roots.norm());
        const Factors radical = power_of(Expr::call("sqrt", roots.numerals().expr(size.radicand)),
                                         size.radicand == Element(Rational{1}) ? 0 : 1);
        return [modulus = as_sum({{size.scale, radical}}), angle = angle_of(roots)](Parts even, Parts odd) {
            Summands sum;
            for (size_t j = 0; j < even.size(); ++j) {
                const Expr turn = as_sum({{angle.coefficient, Factors{k_minus(j)} * angle.factors}});
                sum = std::move(sum) +
                      grouped(derivative(modulus, j),
                              grouped(std::move(even[j]), Factors{Expr::call("cos", turn)}) +
                                  grouped(std::move(odd[j]), Factors{Expr::call("sin", turn)}));
            }
            return sum;
        };
    }
};

}  // namespace

const ScalarFunction& exponential() {
    static const Exponential function;
    return function;
}

const ScalarFunction& power_to_k() {
    static const PowerToK function;
    return function;
}

}  // namespace jordan
