// exp(A t) sums e^(a t) t^j / j! (A - a)^j E over the roots a, and A^k sums binomial(k, j) a^(k-j) (A - a)^j
// E.
#include <fmt/format.h>

#include <deque>

#include "core/derived/eigenvalues.hpp"
#include "core/derived/projectors.hpp"
#include "jobs/values/values.hpp"

namespace jordan {
namespace {

/// The entries of (A - a)^j E at one place, for each j.
using Parts = std::vector<FieldPolynomial>;

std::string k_minus(size_t j) {
    return j == 0 ? "k" : fmt::format("(k - {})", j);
}

std::string binomial_of(size_t j) {
    return j == 0 ? "" : j == 1 ? "k" : fmt::format("binomial(k, {})", j);
}

std::string raised(const std::string& base, size_t j) {
    return base == "1" ? "" : as_base(base) + '^' + k_minus(j);
}

std::string function_of_time(std::string_view name, Summands rate) {
    return rate.empty() ? "" : fmt::format("{}({})", name, to_string(grouped(std::move(rate), "t")));
}

/// The sum of number(part j) t^j / j!.
Summands in_time(const Parts& parts, const auto& number) {
    Summands sum;
    Rational scale{1};
    for (size_t j = 0; j < parts.size(); scale /= Rational{static_cast<slong>(++j)})
        sum = std::move(sum) + grouped(number(parts[j]) * scale, power_of("t", j));
    return sum;
}

/// The sum of binomial(k, j) base^(k - j) number(part j).
Summands in_steps(const Parts& parts, const std::string& base, const auto& number) {
    Summands sum;
    for (size_t j = 0; j < parts.size(); ++j) {
        const std::string factor =
            base == "0" ? fmt::format("KroneckerDelta(k, {})", j) : joined(binomial_of(j), raised(base, j));
        sum = std::move(sum) + grouped(number(parts[j]), factor);
    }
    return sum;
}

/// What the roots of one factor add to an entry.
class Modes {
public:
    Modes(const Numerals& numerals, const FieldPolynomial& factor, const FieldPolynomial& divisor)
        : numerals_(numerals), factor_(factor) {
        if (factor.size() == 2) {
            root_ = numerals.terms(numerals.field().difference({}, factor[0]));
        } else if (factor.size() == 3 && !numerals.field().is_finite()) {
            if (quadratic_.emplace(numerals, factor).is_oscillating()) find_polar_form();
        } else {
            opening_ = fmt::format("RootSum({}, Lambda(a, ", numerals.text(factor));
            if (divisor != FieldPolynomial{Element::one()})
                divisor_ = '/' + as_base(numerals.text(divisor, "a"));
        }
    }

    Summands exp(const Parts& parts) const {
        const auto at = [&](Summands root, const auto& number) {
            return grouped(in_time(parts, number), function_of_time("exp", std::move(root)));
        };
        if (factor_.size() == 2) return at(root_, [&](const FieldPolynomial& x) { return in_a(x); });
        if (!quadratic_)
            return over_roots(at({{{1}, "a"}}, [&](const FieldPolynomial& x) { return in_a(x); }));
        const Quadratic& roots = *quadratic_;
        if (!roots.is_oscillating()) {
            Summands sum;
            for (const int sign : {1, -1})
                sum = std::move(sum) +
                      at(roots.root(sign), [&](const FieldPolynomial& x) { return roots.value(x, sign); });
            return sum;
        }
        // Twice the real part.
        const Summands frequency = roots.odd(Quadratic::the_root());
        const Summands of_cosine =
            in_time(parts, [&](const FieldPolynomial& x) { return roots.even(x) * Rational{2}; });
        const Summands of_sine =
            in_time(parts, [&](const FieldPolynomial& x) { return roots.odd(x) * Rational{-2}; });
        return grouped(function_of_time("exp", numerals_.terms(roots.centre())),
                       grouped(of_cosine, function_of_time("cos", frequency)) +
                           grouped(of_sine, function_of_time("sin", frequency)));
    }

    Summands power(const Parts& parts) const {
        const auto plain = [&](const FieldPolynomial& x) { return in_a(x); };
        if (factor_.size() == 2) return in_steps(parts, as_fraction(root_), plain);
        if (!quadratic_) return over_roots(in_steps(parts, "a", plain));
        const Quadratic& roots = *quadratic_;
        if (!roots.is_oscillating()) {
            Summands sum;
            for (const int sign : {1, -1})
                sum =
                    std::move(sum) + in_steps(parts, as_fraction(roots.root(sign)),
                                              [&](const FieldPolynomial& x) { return roots.value(x, sign); });
            return sum;
        }
        Summands sum;
        for (size_t j = 0; j < parts.size(); ++j) {
            const std::string angle =
                to_string(Summands{{angle_.coefficient, joined(k_minus(j), angle_.factor)}});
            sum = std::move(sum) +
                  grouped(joined(binomial_of(j), raised(modulus_, j)),
                          grouped(roots.even(parts[j]) * Rational{2}, "cos(" + angle + ')') +
                              grouped(roots.odd(parts[j]) * Rational{-2}, "sin(" + angle + ')'));
        }
        return sum;
    }

private:
    Summands in_a(const FieldPolynomial& number) const { return numerals_.terms(number, "a"); }

    Summands over_roots(const Summands& terms) const {
        if (terms.empty()) return {};
        const std::string sum = to_string(terms);
        const std::string body = terms.size() > 1 && !divisor_.empty() ? '(' + sum + ')' : sum;
        // With z in it, SymPy must be told the variable.
        return {{{1}, opening_ + body + divisor_ + (numerals_.uses_z() ? "), x)" : "))")}};
    }

    /// The square of the cosine is 0, 1/4, 1/2 or 3/4 at the multiples of pi that can be angles over Q.
    void find_polar_form() {
        const Element& centre = quadratic_->centre();
        const Radical size = radical_of(factor_[0]);
        modulus_ = to_string(
            Summands{{size.scale,
                      size.radicand == Element::one() ? "" : "sqrt(" + numerals_.text(size.radicand) + ')'}});
        angle_ = {{1},
                  fmt::format("atan2({}, {})", as_fraction(quadratic_->odd(Quadratic::the_root())),
                              numerals_.text(centre))};
        if (centre.length() > 1 || factor_[0].length() > 1) return;
        const Rational x = centre.coefficient(0);
        const Rational quarters = ((Rational{4} *= x) *= x) /= factor_[0].coefficient(0);
        if (!quarters.denominator.is_one()) return;
        const slong share = std::array{2, 3, 4, 6}.at(fmpz_get_ui(quarters.numerator));
        angle_ = {{fmpz_sgn(x.numerator) < 0 ? share - 1 : 1, share}, "pi"};
    }

    const Numerals& numerals_;
    const FieldPolynomial& factor_;
    Summands root_;
    std::optional<Quadratic> quadratic_;
    std::string modulus_;
    Summand angle_;
    std::string opening_;
    std::string divisor_;
};

}  // namespace

void add_closed_forms(WrittenValues& values, const FieldMatrix& matrix, const FieldStructure& structure,
                      const Extras& with, Tasks& tasks) {
    const size_t n = structure.order;
    tasks.require_memory(120 * static_cast<double>(n) * static_cast<double>(n),
                         "the entries of a function of the matrix", "leave out exp and power");
    const Numerals numerals(structure.field);
    const Projectors projectors(structure);
    std::deque<Modes> modes;
    for (const FieldFactor& factor : structure.factors)
        modes.emplace_back(numerals, factor.polynomial, projectors.divisor(modes.size()));
    if (with.exp) values.exp.assign(n, std::vector<std::string>(n));
    if (with.power) values.power.assign(n, std::vector<std::string>(n));
    projectors.for_entries(matrix, tasks, [&](size_t row, size_t column, const Projectors::Parts& parts) {
        const auto entry = [&](Summands (Modes::*function)(const Parts&) const) {
            Summands sum;
            for (size_t i = 0; i < modes.size(); ++i) {
                if (!std::ranges::all_of(parts[i], &FieldPolynomial::empty))
                    sum = std::move(sum) + (modes[i].*function)(parts[i]);
            }
            return to_string(sum);
        };
        if (with.exp) values.exp[row][column] = entry(&Modes::exp);
        if (with.power) values.power[row][column] = entry(&Modes::power);
    });
}

}  // namespace jordan
