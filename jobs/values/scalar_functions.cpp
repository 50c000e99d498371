// The functions of a matrix that can be asked for.
#include "jobs/values/matrix_function.hpp"

#include <fmt/format.h>
#include "core/base/error.hpp"
#include "core/derived/eigenvalues.hpp"
#include "core/expr/notation.hpp"
#include "jobs/values/taylor.hpp"

namespace jordan {
namespace {

/// f^(j)(a) / j! is e^(a t) t^j / j!.
class Exponential : public Derivatives {
    static Factors of_time(const char* name, Summands rate) {
        if (rate.empty()) return {};
        return {Expr::call(name, as_sum(grouped(std::move(rate), Factors{Expr::name("t")})))};
    }

    static Summands in_time(Parts parts) {
        Summands sum;
        for (size_t j = 0; j < parts.size(); ++j)
            sum = std::move(sum) + grouped(std::move(parts[j]), power_of(Expr::name("t"), j));
        return sum;
    }

    InRoot weights(InRoot parts) const override {
        Rational scale{1};
        for (size_t j = 2; j < parts.size(); ++j)
            parts[j] = std::move(parts[j]) * Element(scale /= Rational{static_cast<slong>(j)});
        return parts;
    }

    AtRoot at_root(const RootWriter& write) const override {
        return [growth = of_time("exp", write(Quadratic::the_root()))](Parts parts) {
            return grouped(in_time(std::move(parts)), growth);
        };
    }

    AtPair at_pair(const ConjugatePair& pair) const override {
        return [growth = of_time("exp", pair.x), cosine = of_time("cos", pair.y),
                sine = of_time("sin", pair.y)](Parts even, Parts odd) {
            return grouped(
                growth, grouped(in_time(std::move(even)), cosine) + grouped(in_time(std::move(odd)), sine));
        };
    }
};

/// f^(j)(a) / j! is binomial(k, j) a^(k - j).
class PowerToK : public Derivatives {
public:
    explicit PowerToK(const Field& field) : root_{Element(), field.one()} {}

private:
    FieldPolynomial root_;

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

    AtRoot at_root(const RootWriter& write) const override {
        return [base = as_fraction(write(root_))](Parts parts) {
            Summands sum;
            for (size_t j = 0; j < parts.size(); ++j) {
                if (!parts[j].empty())
                    sum = std::move(sum) + grouped(std::move(parts[j]), derivative(base, j));
            }
            return sum;
        };
    }

    AtPair at_pair(const ConjugatePair& pair) const override {
        if (!pair.modulus) return {};
        return [modulus = pair.modulus(), angle = pair.angle()](Parts even, Parts odd) {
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

/// Its weights are the coefficients of the products of atoms that its derivatives have.
class ElementaryFunction : public Derivatives {
public:
    ElementaryFunction(const Expr& f, const Numerals& numerals, const FactorStructure& factor)
        : germs_(numerals, factor.polynomial), taylor_(Taylor(germs_, factor.blocks.front()).of(f)) {
        for (const Germ& each : taylor_) {
            for (const auto& term : each.terms) places_.emplace(term.first, places_.size());
        }
    }

private:
    bool has_plain_term() const override { return true; }

    InRoot weights(InRoot parts) const override {
        InRoot all(places_.size());
        for (size_t j = 0; j < parts.size(); ++j) {
            for (const auto& [powers, coefficient] : taylor_[j].terms)
                all[places_.at(powers)] += germs_.roots().times(parts[j], coefficient);
        }
        return all;
    }

    AtRoot at_root(const RootWriter& write) const override {
        std::vector<Factors> products(places_.size());
        for (const auto& [powers, place] : places_) products[place] = germs_.written(powers, write);
        return [products](Parts parts) {
            Summands sum;
            for (size_t i = 0; i < parts.size(); ++i)
                sum = std::move(sum) + grouped(std::move(parts[i]), products[i]);
            return sum;
        };
    }

    Germs germs_;
    std::vector<Germ> taylor_;
    std::map<AtomPowers, size_t> places_{{{}, 0}};
};

/// The square of the cosine is 0, 1/4, 1/2 or 3/4 at the multiples of pi that can be angles over Q.
Summand angle_of(const Quadratic& roots) {
    const Rational& x = roots.centre().rational();
    if (roots.centre().is_rational() && roots.norm().is_rational()) {
        if (const Rational quarters = Rational{4} * x * x / roots.norm().rational(); quarters.is_integer()) {
            const slong share = std::array{2, 3, 4, 6}.at(fmpz_get_ui(quarters.numerator));
            return {{x.sign() < 0 ? share - 1 : 1, share}, {Expr::name("pi")}};
        }
    }
    return {{1},
            {Expr::call("atan2", as_fraction(roots.odd(Quadratic::the_root())),
                        roots.numerals().expr(roots.centre()))}};
}

}  // namespace

ConjugatePair pair_of(const Quadratic& roots) {
    // A complex parameter has no use for a modulus and an angle.
    if (roots.numerals().field().has_parameters())
        return {roots.numerals().terms(roots.centre()), roots.odd(Quadratic::the_root()), {}, {}};
    const auto modulus = [roots] {
        const Radical size = radical_of(roots.norm());
        return as_sum({{size.scale, power_of(Expr::call("sqrt", roots.numerals().expr(size.radicand)),
                                             size.radicand == Element(Rational{1}) ? 0 : 1)}});
    };
    return {roots.numerals().terms(roots.centre()), roots.odd(Quadratic::the_root()), modulus,
            [roots] { return angle_of(roots); }};
}

ScalarFunction exponential() {
    return [](const Numerals& /*numerals*/, const FactorStructure& /*factor*/) {
        return std::make_shared<Exponential>();
    };
}

ScalarFunction power_to_k() {
    return [](const Numerals& numerals, const FactorStructure& /*factor*/) {
        return std::make_shared<PowerToK>(numerals.field());
    };
}

ScalarFunction elementary_function(Expr f) {
    return [f = std::move(f)](const Numerals& numerals, const FactorStructure& factor) {
        try {
            return std::make_shared<ElementaryFunction>(f, numerals, factor);
        } catch (const Undefined& undefined) {
            const FieldPolynomial& own = factor.polynomial;
            const std::string place =
                (own.degree() == 1 ? "the eigenvalue " : "an eigenvalue that is a root of ") +
                math_for_terminal(
                    abridged(own.degree() == 1 ? numerals.expr(-own[0]) : numerals.expr(own), 200));
            refuse(
                undefined.derivative == 0
                    ? fmt::format("{} is undefined at {}", to_string(f), place)
                    : fmt::format("derivative {} of {} is undefined at {}, where a block of size {} needs it",
                                  undefined.derivative, to_string(f), place, factor.blocks.front()));
        }
    };
}

}  // namespace jordan
