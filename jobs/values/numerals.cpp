#include "jobs/values/numerals.hpp"

#include "core/base/stop.hpp"
#include "core/derived/eigenvalues.hpp"
#include "core/derived/over_q.hpp"
#include "jobs/syntax/expression.hpp"
#include "jobs/syntax/settling.hpp"

namespace jordan {
namespace {

/// Those of z = g + 2*h + ...
std::vector<std::string> generators_in(const std::string& z) {
    using Kind = Expression::Kind;
    const Expression whole = parse_expression(z);
    std::vector<std::string> generators;
    for (const Expression& term : whole.kind == Kind::sum ? whole.parts : std::vector{whole}) {
        const bool is_multiple = term.kind == Kind::product && term.parts.size() == 2 &&
                                 term.parts[0].kind == Kind::number && !term.parts[1].is_inverted;
        if (term.kind != Kind::number)
            generators.push_back(as_base(std::string(is_multiple ? term.parts[1].text : term.text)));
    }
    // So that I ends a product.
    std::stable_partition(generators.begin(), generators.end(),
                          [](const std::string& each) { return each != "I"; });
    return generators;
}

/// Adds the element, unless it lies in the span of the others. They all have different degrees.
bool widens(std::vector<Element>& echelon, Element element, const Field& field) {
    while (!element.is_zero()) {
        const auto pivot = std::ranges::find(echelon, element.length(), &Element::length);
        if (pivot == echelon.end()) {
            echelon.push_back(std::move(element));
            return true;
        }
        const size_t top = element.length() - 1;
        field.add_product(element, Element(-(element.coefficient(top) /= pivot->coefficient(top))), *pivot);
    }
    return false;
}

FieldVector coordinates_of(const Element& element, size_t degree) {
    FieldVector vector;
    while (vector.size() < degree) vector.emplace_back(element.coefficient(vector.size()));
    return vector;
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

Numerals::Numerals(FieldPointer field) : field_(std::move(field)), is_real_(jordan::is_real(*field_)) {
    if (!field_->generator().empty()) choose_basis();
    const std::string z = uses_z() ? "z" : as_base(field_->generator());
    while (names_.size() < field_->degree()) names_.push_back(power_of(z, names_.size()));
}

// Each generator in turn multiplies the basis so far by its powers, up to its degree over the span.
void Numerals::choose_basis() {
    const size_t e = field_->degree();
    std::vector<std::string> names{""};
    std::vector<Element> basis{Element::one()};
    std::vector<Element> echelon = basis;
    for (const std::string& name : generators_in(field_->generator())) {
        Element generator;
        try {
            generator = parse_element(field_, name, {});
        } catch (const Failure&) {
            // As for sqrt(2) + sqrt(3) + ..., a sum may lie in a field that its terms do not.
            return;
        }
        const size_t below = basis.size();
        for (size_t i = 0; widens(echelon, field_->product(basis[i], generator), *field_); ++i) {
            basis.push_back(field_->product(basis[i], generator));
            names.push_back(joined(names[i % below], power_of(name, i / below + 1)));
        }
    }
    if (basis.size() < e) return;
    FieldRows rows;
    FieldRows identity;
    for (size_t k = 0; k < e; ++k) {
        rows.push_back(coordinates_of(basis[k], e));
        identity.push_back(coordinates_of(Element::z_to(k), e));
    }
    coordinates_ = left_quotient(*rationals(), rows, identity).value();
    names_ = std::move(names);
}

Summands Numerals::terms(const Element& element) const {
    std::vector<Rational> coordinates = element.coefficients();
    if (!coordinates_.empty()) {
        const std::vector<Rational> of_z = std::exchange(coordinates, std::vector<Rational>(names_.size()));
        for (size_t k = 0; k < of_z.size(); ++k) {
            for (size_t i = 0; i < names_.size(); ++i)
                coordinates[i] += coordinates_[k][i].coefficient(0) *= of_z[k];
        }
    }
    Summands all;
    for (size_t i = 0; i < coordinates.size(); ++i) {
        if (!coordinates[i].numerator.is_zero()) all.push_back({std::move(coordinates[i]), names_[i]});
    }
    if (uses_z()) std::ranges::reverse(all);
    return all;
}

Summands Numerals::terms(const FieldPolynomial& polynomial, std::string_view variable) const {
    throw_if_stopped();
    Summands all;
    for (size_t k = polynomial.size(); k-- > 0;)
        all = std::move(all) + grouped(terms(polynomial[k]), power_of(variable, k));
    return all;
}

TextRows Numerals::text(const FieldRows& rows) const {
    TextRows texts(rows.size());
    for (size_t i = 0; i < rows.size(); ++i) {
        throw_if_stopped();
        for (const Element& entry : rows[i]) texts[i].push_back(text(entry));
    }
    return texts;
}

Quadratic::Quadratic(const Numerals& numerals, const FieldPolynomial& factor)
    : numerals_(numerals), centre_(numerals.field().product(factor[1], Element(Rational{-1, 2}))) {
    const Field& field = numerals.field();
    Radical radical = radical_of(field.difference(field.product(centre_, centre_), factor[0]));
    Element& radicand = radical.radicand;
    is_turned_ = radicand.length() == 1 ? fmpz_sgn(radicand.coefficient(0).numerator) < 0
                                        : value_of(field, radicand, 32).has_negative_real_part();
    if (is_turned_) radicand = field.difference({}, radicand);
    scale_ = radical.scale;
    if (radicand != Element::one()) radical_ = "sqrt(" + numerals.text(radicand) + ')';
    first_sign_ = !numerals.is_real() ? sign_of_first_root(field, factor, centre_, radical, is_turned_)
                  : is_turned_        ? 1
                                      : -1;
}

Summands Quadratic::even(const FieldPolynomial& number) const {
    Element value = number.empty() ? Element() : number[0];
    if (number.size() > 1) numerals_.field().add_product(value, number[1], centre_);
    return numerals_.terms(value);
}

Summands Quadratic::odd(const FieldPolynomial& number) const {
    return number.size() > 1 ? grouped(numerals_.terms(number[1]) * scale_, radical_) : Summands();
}

Summands Quadratic::value(const FieldPolynomial& number, int sign) const {
    return even(number) + grouped(odd(number) * Rational{sign}, is_turned_ ? "I" : "");
}

}  // namespace jordan
