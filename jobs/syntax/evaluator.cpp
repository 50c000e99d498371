#include "jobs/syntax/evaluator.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.hpp"
#include "core/base/stop.hpp"
#include "core/numbers/finite_number.hpp"
#include "core/routes/fields/subfield.hpp"
#include "jobs/syntax/expression.hpp"
#include "jobs/syntax/formula.hpp"
#include "jobs/syntax/parameters.hpp"

namespace jordan {
namespace {

struct FieldHasGrown {};

const Element& as_constant(const FieldPolynomial& polynomial) {
    if (polynomial.degree() > 0) refuse("it is not a polynomial");
    return polynomial[0];
}

}  // namespace

FieldPolynomial Evaluator::value_of(const Expr& expr) {
    if (with_parameters_)
        return value_with_parameters(*with_parameters_, expr, limits_,
                                     [&](const Expr& part) { return as_constant(without_parameters(part)); });
    return without_parameters(expr);
}

FieldPolynomial Evaluator::without_parameters(const Expr& expr) {
    for (;;) {
        throw_if_stopped();
        try {
            return in_named_field(value(expr));
        } catch (const FieldHasGrown&) {
            z_.reset();
            powers_of_z_.reset();
        }
    }
}

Element Evaluator::z() {
    if (!z_) z_ = generator_ ? constant(*generator_) : tower_.first_z();
    return *z_;
}

Element Evaluator::letter(std::string_view name) {
    if (!named_ || named_->degree() == 1)
        refuse("it has a free parameter; if that generates a field, name the field with --field");
    const auto found = named_->letters.find(name);
    return is_record_ || found == named_->letters.end() ? z() : field().value_of(found->second, z());
}

FieldPolynomial Evaluator::in_named_field(FieldPolynomial value) {
    if (!named_ || (!generator_ && field().degree() == named_->degree())) return value;
    const bool is_same = z() == field().z() && field().degree() == named_->degree();
    FieldVector coefficients = std::move(value).coefficients();
    for (Element& each : coefficients) {
        if (each.is_rational()) continue;
        if (!powers_of_z_ && !is_same) powers_of_z_ = powers_of(z());
        const std::optional<Coordinates> own =
            powers_of_z_ ? polynomial_in(*powers_of_z_, over_q(each)) : each.coordinates();
        if (!own) refuse("it does not lie in the field " + named_->name());
        each = named_->element(*own);
    }
    return FieldPolynomial(std::move(coefficients));
}

FieldPolynomial Evaluator::value(const Expr& expr) {
    FieldPolynomial result;
    switch (expr.kind) {
        case Expr::Kind::sum:
            for (const Expr& part : expr.parts)
                part.is_inverted ? result -= value(part) : result += value(part);
            return result;
        case Expr::Kind::product:
            result = value(expr.parts[0]);
            for (const Expr& part : std::span(expr.parts).subspan(1))
                result = product(result, part.is_inverted ? inverse(value(part)) : value(part));
            return result;
        case Expr::Kind::power:
            if (const std::optional<Rational> exponent = rational_value(expr.parts[1]))
                return power(expr.parts[0], *exponent);
            refuse("it is not algebraic");
        default:
            if (expr.is_name("x")) return {Element(), field().one()};
            if (expr.calls("sqrt", 1)) return power(expr.parts[0], {1, 2});
            FieldVector own;
            own.push_back(expr.kind == Expr::Kind::number ? field().element(expr.value) : named(expr));
            return FieldPolynomial(std::move(own));
    }
}

Element Evaluator::constant(const Expr& expr) {
    return as_constant(value(expr));
}

Element Evaluator::named(const Expr& expr) {
    const auto argument = [&](size_t i) -> const Integer& { return expr.parts[i].value.numerator; };
    if (is_letter_of_field(expr)) return letter(expr.word == "z" ? expr.word : expr.word.substr(1));
    if (expr.calls("CRootOf", 2) && expr.parts[1].kind == Expr::Kind::number) {
        const FieldPolynomial f = value(expr.parts[0]);
        if (f.degree() == 0 || !std::ranges::all_of(f.coefficients(), &Element::is_rational) ||
            fmpz_poly_is_squarefree(f.primitive()) == 0)
            refuse("its polynomial must be rational, and have no repeated factor");
        return irrational([&] { return tower_.indexed_root(f.primitive(), index_from(argument(1))); });
    }
    if (expr.is_name("I")) return irrational([&] { return tower_.root(Element(Rational{-1}), 2); });
    if (expr.calls("zeta", 1) && !argument(0).is_zero())
        return irrational([&] { return tower_.unity(index_from(argument(0))); });
    if (expr.calls("Z", 2) && !argument(1).is_zero()) return primitive(argument(0), fmpz_get_ui(argument(1)));
    if (expr.calls("exp", 1) || expr.calls("cos", 1) || expr.calls("sin", 1)) {
        if (const std::optional<Expr> in_unities = circular(expr.word, expr.parts[0]))
            return constant(*in_unities);
    }
    if (expr.kind == Expr::Kind::name && expr.word != "pi")
        refuse("it has a free parameter, which has no meaning here");
    refuse("it is not algebraic");
}

/// Z(p^d) is the root of Conway's polynomial, and these roots are powers of each other.
Element Evaluator::primitive(const Integer& prime, size_t degree) {
    if (!field().is_finite() || prime != field().characteristic() || field().degree() % degree != 0)
        refuse("it does not lie in the field " + field().name());
    Element& known = primitives_[degree];
    if (!known.is_zero()) return known;
    const std::optional<Coordinates> conway = conway_polynomial(prime, degree == 1 ? 1 : field().degree());
    if (!conway && degree == 1)
        refuse("p - 1 is too hard to factor, so the least primitive root is not known");
    if (!conway || (degree > 1 && conway != field().modulus()))
        refuse(fmt::format("it needs a field by Conway's polynomial, and {} is none", field().name()));
    if (degree == 1) return known = field().element(-conway->front());
    Integer exponent;
    Integer term;
    for (size_t k = 0; k < field().degree(); k += degree) {
        fmpz_pow_ui(term, prime, k);
        fmpz_add(exponent, exponent, term);
    }
    return known = field().z().power(exponent);
}

Element Evaluator::irrational(const std::function<Element()>& find) {
    if (field().is_finite())
        refuse(fmt::format("nothing says which root is meant in {}; write it as a polynomial in z",
                           field().name()));
    // The roots that z is made of are far cheaper to adjoin to Q than to Q(z).
    if (named_ && !named_->generator().empty() && !generator_) {
        generator_ = parse_expression(named_->generator());
        tower_ = Tower(*rationals());
        throw FieldHasGrown();
    }
    const size_t degree = field().degree();
    Element found = find();
    if (field().degree() != degree) throw FieldHasGrown();
    return found;
}

FieldPolynomial Evaluator::power(const Expr& base, const Rational& exponent) {
    FieldPolynomial factor = exponent.is_integer() ? value(base) : FieldPolynomial{irrational([&] {
        return tower_.root(constant(base), index_from(exponent.denominator));
    })};
    if (exponent.numerator.is_one()) return factor;
    if (exponent.sign() < 0) factor = inverse(factor);
    Integer count;
    fmpz_abs(count, exponent.numerator);
    FieldPolynomial result{field().one()};
    for (size_t bit = count.bits(); bit-- > 0;) {
        result = product(result, result);
        if (fmpz_tstbit(count, bit) != 0) result = product(result, factor);
    }
    return result;
}

FieldPolynomial Evaluator::inverse(const FieldPolynomial& divisor) const {
    if (divisor.is_zero())
        refuse(field().is_finite() ? "it divides by a number that has no inverse in " + field().name()
                                   : "it divides by zero");
    return {as_constant(divisor).inverse()};
}

FieldPolynomial Evaluator::product(const FieldPolynomial& a, const FieldPolynomial& b) const {
    if (a.length() + b.length() > limits_.order + 2) refuse("its degree exceeds the order");
    FieldPolynomial result = a * b;
    if (std::ranges::any_of(result.coefficients(),
                            [&](const Element& each) { return each.bits() > 4 * limits_.digits; }))
        throw Failure(
            ErrorKind::limit,
            fmt::format("it has more than {} digits; raise the limit with --max-digits", limits_.digits));
    return result;
}

Element value_in(const FieldPointer& field, const Expr& expr) {
    return as_constant(Evaluator(field, record_limits).value_of(expr));
}

}  // namespace jordan
