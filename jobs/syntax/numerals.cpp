#include "jobs/syntax/numerals.hpp"

#include <algorithm>

#include "core/base/error.hpp"
#include "core/base/stop.hpp"
#include "core/derived/eigenvalues.hpp"
#include "core/numbers/rational_function.hpp"
#include "core/routes/fields/subfield.hpp"
#include "jobs/syntax/evaluator.hpp"
#include "jobs/syntax/expression.hpp"

namespace jordan {
namespace {

/// Those of z = g + 2*h + ...
std::vector<Expr> generators_in(const Expr& z) {
    std::vector<Expr> generators;
    for (const Expr& term : z.terms()) {
        const bool is_multiple = term.kind == Expr::Kind::product && term.parts.size() == 2 &&
                                 term.parts[0].is_number() && !term.parts[1].is_inverted;
        Expr own = is_multiple ? term.parts[1] : term;
        own.is_inverted = false;
        own.brackets = 0;
        if (!term.is_number()) generators.push_back(std::move(own).as_base());
    }
    // So that I ends a product.
    std::stable_partition(generators.begin(), generators.end(),
                          [](const Expr& each) { return !each.is_name("I"); });
    return generators;
}

/// The root that `eigenvalues_of` gives first is centre + sign * unit * sqrt(radicand).
int sign_of_first_root(const Field& field, const FieldPolynomial& factor, const Element& centre,
                       const Radical& radical, bool is_turned) {
    Tasks alone;
    for (slong bits = 64;; bits *= 2) {
        const Ball offset =
            eigenvalues_of(field, factor, bits, alone)[0] - value_at(centre, z_of(field, bits));
        const Ball unit = is_turned ? Ball::unity(4, bits) : Ball(Rational{1}, bits);
        // The ratio is the scale, up to its sign.
        const Ball ratio = offset / (unit * value_of(field, radical.radicand, bits).root(2));
        if (ratio.accuracy() > 8) return ratio.has_negative_real_part() ? -1 : 1;
    }
}

}  // namespace

Expr kept_as_entry(Expr entry, size_t order) {
    if (order <= largest_shown_order || entry.parts.empty()) return entry;
    return {.kind = Expr::Kind::verbatim, .word = to_string(entry)};
}

std::vector<std::pair<Expr, Element>> named_numbers_of(const FieldPointer& field) {
    if (field->generator().empty()) return {};
    const Expr z = parse_expression(field->generator());
    std::vector<std::pair<Expr, Element>> numbers;
    try {
        Evaluator evaluator(field, record_limits);
        for (const Expr& name : generators_in(z)) numbers.emplace_back(name, evaluator.value_of(name)[0]);
    } catch (const Failure&) {
        // As for sqrt(2) + sqrt(3) + ..., a sum may lie in a field that its terms do not.
        numbers.clear();
    }
    numbers.emplace_back(z, field->z());
    return numbers;
}

Numerals::Numerals(FieldPointer field) : field_(std::move(field)), is_real_(jordan::is_real(*field_)) {
    Expr z = Expr::name("z");
    if (!field_->generator().empty()) {
        z = parse_expression(field_->generator());
        choose_basis();
    }
    z = std::move(z).as_base();
    while (names_.size() < field_->degree()) names_.push_back(power_of(z, names_.size()));
}

// Each generator in turn multiplies the basis so far by its powers, up to its degree over the span.
void Numerals::choose_basis() {
    std::vector<Factors> names(1);
    FieldVector basis{field_->one()};
    Span span;
    span.insert(basis);
    auto generators = named_numbers_of(field_->has_parameters() ? field_->ring()->constants() : field_);
    generators.pop_back();
    for (const auto& [name, generator] : generators) {
        const size_t below = basis.size();
        for (size_t i = 0; span.insert(over_q(basis[i] * generator)); ++i) {
            basis.push_back(basis[i] * generator);
            names.push_back(names[i % below] * power_of(name, i / below + 1));
        }
    }
    if (basis.size() < field_->degree()) return;
    basis_ = std::move(span);
    names_ = std::move(names);
}

Summands Numerals::terms(const Element& element) const {
    const Quotient* const function = quotient_in(element);
    if (function == nullptr) return terms_of_constant(element);
    const auto [above, below] = in_lowest_terms(function->above.ring(), element);
    if (below.is_constant()) return terms(above);
    Expr divisor = as_sum(terms(below));
    if (divisor.kind != Expr::Kind::power) divisor = std::move(divisor).as_base();
    return grouped(terms(above), Factors{std::move(divisor).inverted()});
}

Summands Numerals::terms(const MultiPolynomial& polynomial) const {
    const std::vector<std::string>& names = polynomial.ring()->names();
    Summands all;
    for (const auto& [powers, coefficient] : polynomial.terms()) {
        Factors monomial;
        for (size_t i = 0; i < names.size(); ++i)
            monomial = std::move(monomial) * power_of(Expr::name(names[i]), powers[i + 1]);
        all = std::move(all) + grouped(terms_of_constant(coefficient), monomial);
    }
    // 1 - a^2 reads better than -a^2 + 1.
    if (all.size() == 2 && all[0].coefficient.sign() < 0 && all[1].coefficient.sign() > 0)
        std::swap(all[0], all[1]);
    return all;
}

Summands Numerals::terms_of_constant(const Element& element) const {
    Coordinates coordinates =
        basis_ ? FieldPolynomial(basis_->coordinates(over_q(element)).value()).in_prime_field()
               : element.coordinates();
    Summands all;
    for (size_t i = 0; i < coordinates.size(); ++i) {
        if (!coordinates[i].is_zero()) all.push_back({std::move(coordinates[i]), names_[i]});
    }
    if (uses_z()) std::ranges::reverse(all);
    return all;
}

Summands Numerals::terms(const FieldPolynomial& polynomial, const char* variable) const {
    throw_if_stopped();
    Summands all;
    for (size_t k = polynomial.length(); k-- > 0;)
        all = std::move(all) + grouped(terms(polynomial[k]), power_of(Expr::name(variable), k));
    return all;
}

Summands Numerals::reduced(Summands terms) const {
    for (Summand& term : terms) term.coefficient = field_->reduced(std::move(term.coefficient));
    std::erase_if(terms, [](const Summand& term) { return term.coefficient.is_zero(); });
    return terms;
}

ExprRows Numerals::expr(const FieldRows& rows) const {
    ExprRows all(rows.size());
    for (size_t i = 0; i < rows.size(); ++i) {
        throw_if_stopped();
        for (const Element& entry : rows[i]) all[i].push_back(kept_as_entry(expr(entry), rows.size()));
    }
    return all;
}

Quadratic::Quadratic(const Numerals& numerals, const FieldPolynomial& factor)
    : numerals_(numerals), centre_(factor[1] * Rational{-1, 2}), norm_(factor[0]) {
    const Field& field = numerals.field();
    const Element discriminant = centre_ * centre_ - norm_;
    const auto [root, rest] = field.has_parameters() ? without_square_factors(field.ring(), discriminant)
                                                     : std::pair(field.one(), discriminant);
    Radical radical = radical_of(rest);
    Element& radicand = radical.radicand;
    is_turned_ = radicand.is_rational() || field.has_parameters()
                     ? std::ranges::all_of(numerals.terms(radicand),
                                           [](const Summand& term) { return term.coefficient.sign() < 0; })
                     : value_of(field, radicand, 32).has_negative_real_part();
    if (is_turned_) radicand = -radicand;
    scale_ = root * radical.scale;
    radicand_ = radicand;
    if (radicand != field.one()) radical_ = {Expr::call("sqrt", numerals.expr(radicand))};
    first_sign_ = !numerals.is_real() && !field.has_parameters()
                      ? sign_of_first_root(field, factor, centre_, radical, is_turned_)
                  : is_turned_ ? 1
                               : -1;
}

Summands Quadratic::odd(const FieldPolynomial& number) const {
    const Element multiple = number[1] * scale_;
    // A divisor that holds the radicand gives way to the radical.
    if (const Quotient* const own = quotient_in(multiple); own != nullptr &&
                                                           quotient_in(radicand_) != nullptr &&
                                                           quotient_in(radicand_)->above.divides(own->below))
        return grouped(numerals_.terms(multiple * radicand_), Factors{Expr(radical_.at(0)).inverted()});
    return grouped(numerals_.terms(multiple), radical_);
}

Summands Quadratic::value(const FieldPolynomial& number, int sign) const {
    return even(number) +
           grouped(odd(number) * Rational{sign}, power_of(Expr::name("I"), is_turned_ ? 1 : 0));
}

}  // namespace jordan
