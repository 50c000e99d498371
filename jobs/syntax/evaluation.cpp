#include "jobs/syntax/evaluation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "core/routes/fields/subfield.hpp"
#include "jobs/syntax/evaluator.hpp"
#include "jobs/syntax/field_names.hpp"

namespace jordan {
namespace {

FieldPolynomial value_of(Evaluator& evaluator, const Expr& expr, std::string_view text,
                         const Source& source) {
    try {
        return evaluator.value_of(expr);
    } catch (const Failure& failure) {
        source.fail(text, fmt::format("{}: {}", excerpt(text), failure.what()), failure.kind());
    }
}

std::vector<FieldPolynomial> values_of(Evaluator& evaluator, std::span<const Formula> formulas,
                                       const Source& source) {
    std::vector<FieldPolynomial> values;
    size_t bits = 0;
    for (const Formula& formula : formulas) {
        for (const Element& each :
             values.emplace_back(value_of(evaluator, formula.tree, formula.text, source)).coefficients())
            bits += each.bits() * (each.is_rational() ? 1 : evaluator.field().degree());
        source.check_size(static_cast<double>(bits) / 8, "the entries expand");
    }
    return values;
}

/// Before any exact work on a subfield that would be refused.
void check_degree(const Field& whole, std::span<const FieldPolynomial> values, const Source& source) {
    if (whole.degree() <= largest_number_field) return;
    FieldVector numbers;
    for (const FieldPolynomial& value : values) numbers.push_back(value[0]);
    if (least_degree(whole, numbers) > largest_number_field) source.at({}, refuse_degree);
}

/// Grows the field until it holds all the formulas. One root of unity comes first and serves for all, so that
/// a cyclotomic field keeps its usual z.
void take_roots(Evaluator& evaluator, std::span<const Formula> formulas, const Source& source) {
    constexpr size_t beyond_any_limit = 1 << 20;
    constexpr size_t most_remembered = 8;
    size_t order = 1;
    std::string_view place;
    for (const Formula& formula : formulas) {
        formula.tree.for_nodes([&](const Expr& node) {
            const size_t own = node.word == "zeta" ? index_from(node.parts[0].value.numerator) : 1;
            if (order % own == 0 || order > beyond_any_limit) return;
            order = std::lcm(order, own);
            place = formula.text;
        });
    }
    value_of(evaluator, Expr::call("zeta", Expr::count(order)), place, source);
    // The latest radicals, which most entries repeat.
    std::vector<const Expr*> taken;
    for (const Formula& formula : formulas) {
        const size_t degree = evaluator.field().degree();
        std::vector<const Expr*> radicals;
        bool has_other_root = false;
        formula.tree.for_nodes([&](const Expr& node) {
            if (node.is_name("I") || node.word == "CRootOf" || index_of_radical(node) > 0)
                return radicals.push_back(&node);
            has_other_root |=
                node.word == "sqrt" || (node.kind == Expr::Kind::power && !node.parts[1].value.is_integer());
        });
        if (has_other_root) value_of(evaluator, formula.tree, formula.text, source);
        for (const Expr* radical : radicals) {
            if (std::ranges::any_of(taken, [&](const Expr* each) { return *each == *radical; })) continue;
            if (taken.size() == most_remembered) taken.erase(taken.begin());
            value_of(evaluator, *taken.emplace_back(radical), formula.text, source);
        }
        // A tower that is too high already would be dear to build on.
        if (evaluator.field().degree() > std::max(degree, largest_number_field))
            check_degree(evaluator.field(), values_of(evaluator, {formulas.data(), &formula + 1}, source),
                         source);
    }
}

/// A subfield, with the names of the numbers that made it grow.
class NamedSubfield {
public:
    explicit NamedSubfield(const Field& whole) : subfield_(whole) {}

    const Subfield& subfield() const { return subfield_; }

    void add(const Element& number, const Expr& expr) {
        const slong multiple = subfield_.add(number);
        if (multiple == 0) return;
        if (subfield_.degree() > largest_number_field) refuse_degree();
        names_.append(names_.empty() ? "" : ", ")
            .append(expr.is_name("I") ? "i" : to_string(expr.word == "zeta" ? expr : for_sympy(expr)));
        generator_.append(generator_.empty() ? "" : " + ")
            .append(to_string(for_sympy(multiple == 1 ? expr : Expr::number({multiple}) * expr)));
    }

    Field field(std::string name = {}) const {
        return subfield_.field(name.empty() ? "Q(" + names_ + ')' : std::move(name), generator_);
    }

private:
    Subfield subfield_;
    std::string names_;
    std::string generator_;
};

/// Roots of unity, square roots and other radicals, which name a field better than its entries do.
std::vector<Expr> simple_numbers(Tower& tower, std::span<const Formula> formulas,
                                 std::span<const FieldPolynomial> values) {
    std::vector<Expr> numbers;
    for (const auto& [order, value] : tower.unities()) {
        for (size_t divisor = order; divisor > 2; --divisor) {
            if (order % divisor == 0)
                numbers.push_back(unity_at(Rational::reduced(2, static_cast<slong>(divisor))));
        }
    }
    // An entry of degree 2, such as cos(pi/4), brings its square root.
    for (size_t i = 0; i < std::min<size_t>(values.size(), 64) && !tower.unities().empty(); ++i) {
        const FieldPolynomial minimal = powers_of(values[i][0]).annihilator;
        if (minimal.degree() != 2) continue;
        Rational discriminant;
        fmpz_poly_discriminant(discriminant.numerator, minimal.primitive());
        tower.root(Element(discriminant), 2);
    }
    std::vector<Integer> radicands;
    for (const auto& [radicand, value] : tower.square_roots()) radicands.push_back(radicand);
    std::ranges::sort(radicands, [](const Integer& a, const Integer& b) {
        return fmpz_cmpabs(a, b) != 0 ? fmpz_cmpabs(a, b) < 0 : fmpz_cmp(a, b) > 0;
    });
    for (Integer& radicand : radicands) numbers.push_back(root_of(Expr::number({std::move(radicand)}), 2));
    for (const Formula& formula : formulas) {
        formula.tree.for_nodes([&](const Expr& node) {
            if (const size_t index = index_of_radical(node); index > 2)
                numbers.push_back(root_of(node.parts[0], index));
            if (node.word == "CRootOf")
                numbers.push_back(Expr::call("CRootOf", node.parts[0], node.parts[1]));
        });
    }
    return numbers;
}

/// By Z(q). Null if there are none.
FieldPointer finite_field_of(std::span<const Formula> formulas, const Source& source) {
    const Formula* first = nullptr;
    Integer prime;
    size_t degree = 1;
    for (const Formula& formula : formulas) {
        formula.tree.for_nodes([&](const Expr& node) {
            if (!node.calls("Z", 2)) return;
            if (first == nullptr) prime = node.parts[0].value.numerator;
            if (first == nullptr) first = &formula;
            if (degree <= largest_finite_field)
                degree = std::lcm(degree, fmpz_get_ui(node.parts[1].value.numerator));
        });
    }
    if (first == nullptr) return nullptr;
    return source.at(first->text, [&] {
        return field_named(fmt::format("GF({}^{})", to_string(prime), degree), source.options.limits);
    });
}

}  // namespace

Evaluation evaluate(std::span<const Formula> formulas, const FieldPointer& named, const Source& source) {
    const FieldPointer given = named ? named : finite_field_of(formulas, source);
    Evaluator evaluator(given, source.options.limits, source.options.is_record);
    if (!given) take_roots(evaluator, formulas, source);
    std::vector<FieldPolynomial> values = values_of(evaluator, formulas, source);
    if (given) return {given->is_q() ? rationals() : given, std::move(values)};
    const Field whole = evaluator.field();
    check_degree(whole, values, source);
    Subfield generated(whole);
    for (const FieldPolynomial& value : values) generated.add(value[0]);
    if (generated.degree() == 1) return {rationals(), std::move(values)};
    NamedSubfield own(whole);
    const auto is_short = [&] { return own.subfield().degree() < generated.degree(); };
    for (const Expr& simple : simple_numbers(evaluator.tower(), formulas, values)) {
        if (!is_short()) break;
        if (const Element number = value_of(evaluator, simple, {}, source)[0]; generated.express(number))
            own.add(number, simple);
    }
    for (size_t i = 0; i < values.size() && is_short(); ++i) own.add(values[i][0], formulas[i].tree);
    auto field = std::make_shared<const Field>(own.field());
    for (FieldPolynomial& value : values) value = {field->element(own.subfield().express(value[0]).value())};
    return {std::move(field), std::move(values)};
}

Field field_generated_by(std::span<const Formula> generators, std::string name, const Source& source) {
    Evaluator evaluator(nullptr, source.options.limits);
    take_roots(evaluator, generators, source);
    const std::vector<FieldPolynomial> values = values_of(evaluator, generators, source);
    check_degree(evaluator.field(), values, source);
    NamedSubfield own(evaluator.field());
    for (size_t i = 0; i < values.size(); ++i) own.add(values[i][0], generators[i].tree);
    return own.subfield().degree() == 1 ? Field::prime(0) : own.field(std::move(name));
}

}  // namespace jordan
