// Exact values of elementary functions at all roots a of one factor at once: sums of products of atoms, such
// as exp(a) or sqrt(a + 1), with coefficients in K(a).
#pragma once

#include <map>

#include "core/numbers/root_field.hpp"
#include "jobs/syntax/numerals.hpp"

namespace jordan {

/// The exponent of each atom, by its number.
using AtomPowers = std::map<size_t, slong>;

struct Germ {
    /// No coefficient is 0.
    std::map<AtomPowers, FieldPolynomial> terms;

    bool is_zero() const { return terms.empty(); }
    /// Its value, if it has no atom.
    std::optional<FieldPolynomial> plain() const;
    bool operator==(const Germ&) const = default;
};

/// Writes an element of K(a) at one root.
using RootWriter = std::function<Summands(const FieldPolynomial&)>;

class Germs {
public:
    using Number = Germ;

    Germs(const Numerals& numerals, const FieldPolynomial& factor)
        : numerals_(numerals), factor_(factor), roots_(factor) {}

    const RootField& roots() const { return roots_; }

    Germ constant(const Rational& value) const { return of({numerals_.field().element(value)}); }
    Germ named(std::string_view name);
    static Germ sum(Germ a, const Germ& b);
    Germ product(const Germ& a, const Germ& b) const;
    /// The base is not 0, unless the exponent is a natural number.
    Germ power(const Germ& base, const Rational& exponent);
    Germ call(const std::string& name, const Germ& argument);
    /// Throws Undefined if it has atoms, and balls do not tell it from 0 at some root.
    bool vanishes(const Germ& value) const;

    Factors written(const AtomPowers& powers, const RootWriter& write) const;

private:
    /// A function of a germ; or with no name, its root of that index.
    struct Atom {
        std::string name;
        Germ argument{};
        slong index = 1;
        bool operator==(const Atom&) const = default;
    };

    static Germ of(FieldPolynomial coefficient, AtomPowers powers = {});
    Germ of(const Atom& atom, slong exponent = 1);
    Germ whole_power(const Germ& base, slong exponent);
    Germ root(const Germ& base, slong index);
    /// Roots to a power of their index come out.
    Germ reduced(FieldPolynomial coefficient, AtomPowers powers) const;
    FieldPolynomial plain_power(const FieldPolynomial& base, slong exponent) const;
    Expr written(const Germ& value, const RootWriter& write) const;

    const Numerals& numerals_;
    FieldPolynomial factor_;
    RootField roots_;
    std::vector<Atom> atoms_;
};

}  // namespace jordan
