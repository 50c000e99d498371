#include "jobs/values/germs.hpp"

#include "core/base/error.hpp"
#include "core/derived/eigenvalues.hpp"
#include "jobs/values/ball_values.hpp"
#include "jobs/values/taylor.hpp"

namespace jordan {
namespace {

slong small_exponent(const Integer& value) {
    if (value.bits() > 20)
        throw Failure(ErrorKind::limit,
                      "an exponent of the function is beyond a million; --with power --at gives high powers");
    return fmpz_get_si(value);
}

}  // namespace

std::optional<FieldPolynomial> Germ::plain() const {
    if (is_zero()) return FieldPolynomial();
    return terms.size() == 1 && terms.begin()->first.empty() ? std::optional(terms.begin()->second)
                                                             : std::nullopt;
}

Germ Germs::of(FieldPolynomial coefficient, AtomPowers powers) {
    return coefficient.is_zero() ? Germ() : Germ{{{std::move(powers), std::move(coefficient)}}};
}

Germ Germs::of(const Atom& atom, slong exponent) {
    if (numerals_.field().is_finite())
        refuse("only a rational function has a meaning over " + numerals_.field().name());
    const size_t place = std::ranges::find(atoms_, atom) - atoms_.begin();
    if (place == atoms_.size()) atoms_.push_back(atom);
    return of({numerals_.field().one()}, {{place, exponent}});
}

Germ Germs::named(std::string_view name) {
    const Field& field = numerals_.field();
    if (name == "z" && field.degree() == 1) refuse("the function has a z, and " + field.name() + " has none");
    if (name == "x" || name == "z")
        return of(name == "x" ? roots_.times_root({field.one()}) : FieldPolynomial{field.z()});
    return name == "I" ? root(constant({-1}), 2) : of(Atom{"pi"});
}

Germ Germs::sum(Germ a, const Germ& b) {
    for (const auto& [powers, coefficient] : b.terms) {
        if ((a.terms[powers] += coefficient).is_zero()) a.terms.erase(powers);
    }
    return a;
}

FieldPolynomial Germs::plain_power(const FieldPolynomial& base, slong exponent) const {
    return exponent == 0 ? FieldPolynomial{numerals_.field().one()}
                         : roots_.power(exponent < 0 ? roots_.inverse(base) : base, std::abs(exponent));
}

Germ Germs::reduced(FieldPolynomial coefficient, AtomPowers powers) const {
    for (auto& [place, exponent] : powers) {
        const Atom& atom = atoms_[place];
        const std::optional<FieldPolynomial> radicand =
            atom.name.empty() ? atom.argument.plain() : std::nullopt;
        if (!radicand) continue;
        const slong rest = (exponent % atom.index + atom.index) % atom.index;
        coefficient = roots_.times(
            coefficient, plain_power(*radicand, (std::exchange(exponent, rest) - rest) / atom.index));
    }
    std::erase_if(powers, [](const auto& each) { return each.second == 0; });
    return of(std::move(coefficient), std::move(powers));
}

Germ Germs::product(const Germ& a, const Germ& b) const {
    Germ total;
    for (const auto& [first, x] : a.terms) {
        throw_if_stopped();
        for (const auto& [second, y] : b.terms) {
            AtomPowers both = first;
            for (const auto& [place, exponent] : second) both[place] += exponent;
            total = sum(std::move(total), reduced(roots_.times(x, y), std::move(both)));
        }
    }
    return total;
}

Germ Germs::whole_power(const Germ& base, slong exponent) {
    if (exponent == 0) return constant({1});
    if (exponent == 1 || base.is_zero()) return base;
    if (base.terms.size() > 1) return of({"", base}, exponent);
    auto [powers, coefficient] = std::pair<AtomPowers, FieldPolynomial>(*base.terms.begin());
    for (auto& [place, own] : powers) own = small_exponent(Integer(own) * exponent);
    return reduced(plain_power(coefficient, exponent), std::move(powers));
}

// A positive rational factor may leave a principal root.
Germ Germs::root(const Germ& base, slong index) {
    const std::optional<FieldPolynomial> plain = base.plain();
    if (!plain || plain->degree() > 0 || numerals_.field().is_finite()) return of({"", base, index});
    Radical radical{{1}, (*plain)[0]};
    if (index == 2) {
        radical = radical_of(radical.radicand);
    } else if (const Rational content = radical.radicand.content(); index < 64) {
        fmpz_root(radical.scale.numerator, content.numerator, index);
        fmpz_root(radical.scale.denominator, content.denominator, index);
        const bool is_exact = Element(radical.scale).power(index) == Element(content);
        radical = is_exact ? Radical{radical.scale, radical.radicand / Element(content)}
                           : Radical{{1}, (*plain)[0]};
    }
    const Germ rest = radical.radicand == numerals_.field().one()
                          ? constant({1})
                          : of({"", of(FieldPolynomial{radical.radicand}), index});
    return product(constant(radical.scale), rest);
}

Germ Germs::power(const Germ& base, const Rational& exponent) {
    return whole_power(exponent.is_integer() ? base : root(base, small_exponent(exponent.denominator)),
                       small_exponent(exponent.numerator));
}

Germ Germs::call(const std::string& name, const Germ& argument) {
    // It refuses over a finite field, whatever the argument.
    const Germ pi = named("pi");
    if (name == "log" ? argument == constant({1}) : argument.is_zero())
        return constant({name == "exp" || name.starts_with("cos") ? 1 : 0});
    const std::optional<FieldPolynomial> turns =
        product(argument, product(constant({2}), whole_power(pi, -1))).plain();
    if ((name == "sin" || name == "cos") && turns && turns->degree() == 0 && (*turns)[0].is_rational() &&
        (*turns)[0].rational().is_integer())
        return constant({std::array{0, 1, 0, -1, 0}.at(fmpz_fdiv_ui((*turns)[0].rational().numerator, 4) +
                                                       (name == "cos" ? 1 : 0))});
    return of({name, argument});
}

bool Germs::vanishes(const Germ& value) const {
    constexpr slong most_bits = 1 << 13;
    if (value.plain()) return value.is_zero();
    const Expr expr = written(value, [&](const FieldPolynomial& x) { return numerals_.terms(x, "a"); });
    Tasks alone;
    for (slong bits = 128; bits <= most_bits; bits *= 4) {
        BallValues value_of(numerals_.field_pointer(), bits);
        const auto is_apart = [&](const Ball& root) {
            value_of.bind("a", root);
            return !value_of(expr).may_be_zero();
        };
        if (std::ranges::all_of(eigenvalues_of(numerals_.field(), factor_, bits, alone), is_apart))
            return false;
    }
    throw Undefined{0};
}

Expr Germs::written(const Germ& value, const RootWriter& write) const {
    Summands terms;
    for (const auto& [powers, coefficient] : value.terms)
        terms = std::move(terms) + grouped(write(coefficient), written(powers, write));
    return as_fraction(std::move(terms));
}

Factors Germs::written(const AtomPowers& powers, const RootWriter& write) const {
    Factors factors;
    for (const auto& [place, exponent] : powers) {
        const auto& [name, argument, index] = atoms_[place];
        Expr base = name == "pi" ? Expr::name(name) : written(argument, write);
        if (!name.empty() && name != "pi") base = Expr::call(name, std::move(base));
        if (index == 2)
            base = argument == constant({-1}) ? Expr::name("I") : Expr::call("sqrt", std::move(base));
        if (name.empty() && index != 2) base = std::move(base).as_base();
        const Rational own = Rational::reduced(std::abs(exponent), index == 2 ? 1 : index);
        factors.push_back(own == Rational{1} ? std::move(base)
                                             : Expr::power(std::move(base), Expr::number(own)));
        factors.back().is_inverted = exponent < 0;
    }
    std::stable_partition(factors.begin(), factors.end(), [](const Expr& each) { return !each.is_inverted; });
    return factors;
}

}  // namespace jordan
