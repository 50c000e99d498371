#include "jobs/syntax/evaluation.hpp"

#include <fmt/format.h>

#include <numeric>

#include "core/numbers/irreducible.hpp"
#include "core/routes/fields/subfield.hpp"
#include "core/routes/fields/tower.hpp"
#include "jobs/syntax/field_names.hpp"

namespace jordan {
namespace {

using Op = Formula::Op;

class Evaluator {
public:
    Evaluator(const FieldPointer& named, const Source& source)
        : named_(named), source_(source), tower_(named ? *named : Field::prime(0)) {}

    Tower& tower() { return tower_; }

    std::vector<FieldPolynomial> values_of(std::span<const Formula> formulas) {
        if (!field().is_finite()) take_roots(formulas);
        std::vector<FieldPolynomial> values;
        size_t bits = 0;
        for (const Formula& formula : formulas) {
            for (const Element& each : values.emplace_back(value_of(formula)))
                bits += each.bits() * each.length();
            source_.check_size(static_cast<double>(bits) / 8, "the entries expand");
        }
        return values;
    }

    /// The field grows as it must.
    FieldPolynomial value_of(const Formula& formula) {
        throw_if_stopped();
        try {
            for (;;) {
                stack_.clear();
                if (std::ranges::all_of(formula.steps, [&](const Formula::Step& step) { return take(step); }))
                    return std::move(stack_.back());
                if (named_) refuse("it does not lie in the field " + named_->name());
            }
        } catch (const Failure& failure) {
            source_.fail(formula.text, fmt::format("{}: {}", excerpt(formula.text), failure.what()),
                         failure.kind());
        }
    }

private:
    const Field& field() const { return tower_.field(); }

    /// One root of unity comes first and serves for all, so that a cyclotomic field keeps its usual z.
    void take_roots(std::span<const Formula> formulas) {
        constexpr size_t beyond_any_limit = 1 << 20;
        Formula unity{{{Op::unity, 1}}};
        for (const Formula& formula : formulas) {
            for (const Formula::Step& step : formula.steps) {
                size_t& order = unity.steps[0].index;
                if (step.op != Op::unity || order % step.index == 0 || order > beyond_any_limit) continue;
                order = std::lcm(order, step.index);
                unity.text = formula.text;
            }
        }
        if (named_) return;
        value_of(unity);
        for (const Formula& formula : formulas) {
            if (formula.has(Op::root)) value_of(formula);
            for (const Formula::Step& step : formula.steps) {
                if (step.op != Op::radical ||
                    std::ranges::count(taken_, std::pair(step.index, step.number)) > 0)
                    continue;
                taken_.emplace_back(step.index, step.number);
                taken_.erase(taken_.begin(), taken_.end() - std::min<ptrdiff_t>(std::ssize(taken_), 8));
                value_of({{step}, formula.text});
            }
        }
    }

    void push(Element value) {
        stack_.emplace_back();
        if (!value.is_zero()) stack_.back().push_back(std::move(value));
    }

    FieldPolynomial pop() {
        FieldPolynomial top = std::move(stack_.back());
        stack_.pop_back();
        return top;
    }

    Element pop_constant() {
        if (stack_.back().size() > 1) refuse("it is not a polynomial");
        return constant_of(pop());
    }

    FieldPolynomial checked_product(const FieldPolynomial& a, const FieldPolynomial& b) const {
        const Limits& limits = source_.options.limits;
        if (a.size() + b.size() > limits.order + 2) refuse("its degree exceeds the order");
        FieldPolynomial result = product(field(), a, b);
        if (!field().is_finite() &&
            std::ranges::any_of(result, [&](const Element& each) { return each.bits() > 4 * limits.digits; }))
            throw Failure(
                ErrorKind::limit,
                fmt::format("it has more than {} digits; raise the limit with --max-digits", limits.digits));
        return result;
    }

    void invert() {
        const Element top = pop_constant();
        if (top.is_zero())
            refuse(field().is_finite() ? "it divides by a number that has no inverse in " + field().name()
                                       : "it divides by zero");
        push(field().inverse(top));
    }

    void raise(Integer exponent) {
        if (fmpz_sgn(exponent) < 0) invert();
        fmpz_abs(exponent, exponent);
        const FieldPolynomial base = pop();
        FieldPolynomial result{Element::one()};
        for (size_t bit = exponent.bits(); bit-- > 0;) {
            result = checked_product(result, result);
            if (fmpz_tstbit(exponent, bit) != 0) result = checked_product(result, base);
        }
        stack_.push_back(std::move(result));
    }

    void join(Op op) {
        if (op == Op::over) invert();
        const FieldPolynomial right = pop();
        FieldPolynomial& left = stack_.back();
        if (op >= Op::times) {
            left = checked_product(left, right);
            return;
        }
        left.resize(std::max(left.size(), right.size()));
        for (size_t k = 0; k < right.size(); ++k)
            left[k] = op == Op::plus ? field().sum(std::move(left[k]), right[k])
                                     : field().difference(std::move(left[k]), right[k]);
        trim(left);
    }

    /// Z(p^d) is the root of Conway's polynomial, and these roots are powers of each other.
    Element primitive(const Integer& prime, size_t degree) {
        if (prime != field().characteristic() || field().degree() % degree != 0)
            refuse("it does not lie in the field " + field().name());
        Element& known = primitives_[degree];
        if (!known.is_zero()) return known;
        const std::optional<Element> conway = conway_polynomial(prime, degree == 1 ? 1 : field().degree());
        if (!conway || (degree > 1 && conway != field().modulus()))
            refuse(fmt::format("it needs a field by Conway's polynomial, and {} is none", field().name()));
        if (degree == 1) return known = field().difference({}, Element(conway->coefficient(0)));
        Integer exponent;
        Integer term;
        for (size_t k = 0; k < field().degree(); k += degree) {
            fmpz_pow_ui(term, prime, k);
            fmpz_add(exponent, exponent, term);
        }
        return known = field().power(Element::z_to(1), exponent);
    }

    /// False if the field grew.
    bool take(const Formula::Step& step) {
        const size_t degree = field().degree();
        if (field().is_finite() && (step.op == Op::unity || step.op == Op::radical || step.op == Op::root))
            refuse(fmt::format("nothing says which root is meant in {}; write it as a polynomial in z",
                               field().name()));
        switch (step.op) {
            case Op::number: push(Element(field().reduced(step.number))); break;
            case Op::generator:
                if (!named_ || degree == 1)
                    refuse("it has a free parameter; if that generates a field, name the field with --field");
                push(Element::z_to(1));
                break;
            case Op::variable: stack_.push_back({Element(), Element::one()}); break;
            case Op::pi: refuse("it is not algebraic");
            case Op::unity: push(tower_.unity(step.index)); break;
            case Op::radical: push(tower_.root(Element(step.number), step.index)); break;
            case Op::primitive: push(primitive(step.number.numerator, step.index)); break;
            case Op::root: push(tower_.root(pop_constant(), step.index)); break;
            case Op::power: raise(step.number.numerator); break;
            default: join(step.op);
        }
        return field().degree() == degree;
    }

    FieldPointer named_;
    const Source& source_;
    Tower tower_;
    std::vector<FieldPolynomial> stack_;
    std::map<size_t, Element> primitives_;
    /// The latest radicals, which most entries repeat.
    std::vector<std::pair<size_t, Rational>> taken_;
};

/// A subfield, with the names of the numbers that made it grow.
class NamedSubfield {
public:
    explicit NamedSubfield(const Field& whole) : subfield_(whole) {}

    const Subfield& subfield() const { return subfield_; }

    void add(const Element& number, const Formula& formula) {
        const slong multiple = subfield_.add(number);
        if (multiple == 0) return;
        const std::string text = formula.as_text();
        const bool is_unity = formula.steps.size() == 1 && formula.has(Op::unity);
        names_.append(names_.empty() ? "" : ", ")
            .append(is_unity      ? fmt::format("zeta({})", formula.steps[0].index)
                    : text == "I" ? "i"
                                  : text);
        generator_.append(generator_.empty() ? "" : " + ")
            .append(multiple == 1 ? text : Formula::of({multiple}).apply('*', formula).as_text());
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
std::vector<Formula> simple_numbers(Tower& tower, std::span<const Formula> formulas,
                                    std::span<const FieldPolynomial> values) {
    std::vector<Formula> numbers;
    for (const auto& [order, value] : tower.unities()) {
        for (size_t divisor = order; divisor > 2; --divisor) {
            if (order % divisor == 0)
                numbers.push_back(divisor == 4 ? Formula::imaginary_unit() : Formula{{{Op::unity, divisor}}});
        }
    }
    // An entry of degree 2, such as cos(pi/4), brings its square root.
    for (size_t i = 0; i < std::min<size_t>(values.size(), 64) && !tower.unities().empty(); ++i) {
        const Element minimal = PowerBasis(tower.field(), constant_of(values[i])).minimal_polynomial();
        if (minimal.length() != 3) continue;
        Rational discriminant;
        fmpz_poly_discriminant(discriminant.numerator, minimal.primitive());
        tower.root(Element(discriminant), 2);
    }
    std::vector<Integer> radicands;
    for (const auto& [radicand, value] : tower.square_roots()) radicands.push_back(radicand);
    std::ranges::sort(radicands, [](const Integer& a, const Integer& b) {
        return fmpz_cmpabs(a, b) != 0 ? fmpz_cmpabs(a, b) < 0 : fmpz_cmp(a, b) > 0;
    });
    for (Integer& radicand : radicands) numbers.push_back({{{Op::radical, 2, {std::move(radicand)}}}});
    for (const Formula& formula : formulas) {
        for (const Formula::Step& step : formula.steps) {
            if (step.op == Op::radical && step.index > 2) numbers.push_back({{step}});
        }
    }
    return numbers;
}

/// By Z(q). Null if there are none.
FieldPointer finite_field_of(std::span<const Formula> formulas, const Source& source) {
    const Formula* first = nullptr;
    Integer prime;
    size_t degree = 1;
    for (const Formula& formula : formulas) {
        for (const Formula::Step& step : formula.steps) {
            if (step.op != Op::primitive) continue;
            if (first == nullptr) prime = step.number.numerator;
            if (first == nullptr) first = &formula;
            if (degree <= largest_finite_field) degree = std::lcm(degree, step.index);
        }
    }
    if (first == nullptr) return nullptr;
    return source.at(first->text, [&] {
        return field_named(fmt::format("GF({}^{})", to_string(prime), degree), source.options.limits);
    });
}

}  // namespace

Evaluation evaluate(std::span<const Formula> formulas, const FieldPointer& named, const Source& source) {
    const FieldPointer field = named ? named : finite_field_of(formulas, source);
    Evaluator evaluator(field, source);
    std::vector<FieldPolynomial> values = evaluator.values_of(formulas);
    if (field) return {field->is_q() ? nullptr : field, std::move(values)};
    const Field whole = evaluator.tower().field();
    Subfield generated(whole);
    for (const FieldPolynomial& value : values) {
        for (const Element& each : value) generated.add(each);
    }
    if (generated.degree() == 1) return {nullptr, std::move(values)};
    NamedSubfield own(whole);
    const auto is_short = [&] { return own.subfield().degree() < generated.degree(); };
    for (const Formula& simple : simple_numbers(evaluator.tower(), formulas, values)) {
        if (!is_short()) break;
        if (const Element number = constant_of(evaluator.value_of(simple)); generated.express(number))
            own.add(number, simple);
    }
    for (size_t i = 0; i < values.size() && is_short(); ++i) own.add(constant_of(values[i]), formulas[i]);
    for (FieldPolynomial& value : values) {
        for (Element& each : value) each = own.subfield().express(each).value_or(Element());
    }
    return {std::make_shared<const Field>(own.field()), std::move(values)};
}

Field field_generated_by(std::span<const Formula> generators, std::string name, const Source& source) {
    Evaluator evaluator(nullptr, source);
    const std::vector<FieldPolynomial> values = evaluator.values_of(generators);
    NamedSubfield own(evaluator.tower().field());
    for (size_t i = 0; i < values.size(); ++i) own.add(constant_of(values[i]), generators[i]);
    return own.subfield().degree() == 1 ? Field::prime(0) : own.field(std::move(name));
}

}  // namespace jordan
