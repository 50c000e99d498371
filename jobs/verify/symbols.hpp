// Exact arithmetic on the expressions of a record. A square root that is not in the field is a symbol whose
// square is known, and a function of t or k is a sum of modes. An identity of symbols holds for their values
// too.
#pragma once

#include <deque>
#include <map>

#include "core/numbers/ball.hpp"
#include "core/numbers/root_field.hpp"
#include "jobs/syntax/expression.hpp"

namespace jordan {

/// The mode is t^j e^(r t), or binomial(k, j) r^(k - j). The numbers name entries of the tables, and 0
/// none.
struct Monomial {
    std::vector<size_t> radicals{};
    size_t j = 0;
    size_t rate = 0;
    /// It is summed over the roots a of a polynomial, and divided by another in a.
    size_t sum = 0;
    size_t divisor = 0;
    /// These two occur only in the parts of an expression: the s of r^(k - s), and a factor pi or
    /// atan2(y, x).
    size_t shift = 0;
    size_t angle = 0;
    auto operator<=>(const Monomial&) const = default;  // NOLINT(modernize-use-nullptr)
};
/// The coefficients are polynomials in a, and none is 0.
using Formal = std::map<Monomial, FieldPolynomial>;

class Symbols {
public:
    /// The variable is "t", "k" or empty.
    Symbols(FieldPointer field, std::string_view variable);

    /// Refuses an expression of a shape that records do not have.
    Formal read(std::string_view text);
    static Formal constant(const Element& element);
    /// Nothing if it is not in the field.
    static std::optional<Element> element_of(const Formal& value);

    /// total += scale * value.
    void add(Formal& total, const Formal& value, const Element& scale = Element::one()) const;
    Formal times(const Formal& x, const Formal& y);
    /// The derivative by t, or the value at k + 1.
    Formal stepped(const Formal& value);
    Formal at_zero(const Formal& value);
    /// Of one without a variable.
    Ball ball_of(const Formal& value, slong bits) const;

private:
    Formal value_of(const Expression& expression);
    Formal name(std::string_view word);
    Formal call(const Expression& expression);
    Formal power(const Expression& base, const Expression& exponent);
    Formal inverse(const Formal& value);
    Formal summed(const Expression& root_sum);
    Formal square_root(const Element& element);
    Formal wave(const Formal& argument, bool is_sine);
    Formal unit_at(const Element& multiple, size_t angle);
    Formal mode(const Formal& rate, size_t shift);
    /// The c and s of c (k - s).
    std::pair<Element, size_t> as_shifted_variable(const Formal& value) const;
    void add_term(Formal& total, const Monomial& monomial, FieldPolynomial coefficient) const;

    FieldPointer field_;
    std::string_view variable_;
    std::vector<Element> radicands_;
    std::vector<std::pair<Element, Formal>> square_roots_;
    std::vector<Formal> rates_;
    /// e^(i angle), for those of atan2.
    std::vector<Formal> angles_;
    std::vector<FieldPolynomial> divisors_;
    std::vector<std::string> sum_texts_;
    std::deque<RootField> sums_;
    std::map<std::pair<size_t, size_t>, std::vector<Element>> traces_;
    std::map<std::string, Element, std::less<>> constants_;
    size_t open_sum_ = 0;
};

}  // namespace jordan
