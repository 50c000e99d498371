// Exact arithmetic on the expressions of a record. A square root that is not in the field is a symbol whose
// square is known, and a function of t or k is a sum of modes. An identity of symbols holds for their values
// too.
#pragma once

#include <algorithm>
#include <deque>
#include <map>

#include "core/expr/expr.hpp"
#include "core/numbers/ball.hpp"
#include "core/numbers/root_field.hpp"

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

/// Rejects an expression of a shape that records do not have.
void expect_shape(bool holds);
/// A number, perhaps with radicals and a.
bool is_plain(const Formal& value);

/// It is added if it is new.
template <class Item>
size_t place_in(std::vector<Item>& table, const Item& item) {
    const size_t place = std::ranges::find(table, item) - table.begin();
    if (place == table.size()) table.push_back(item);
    return place;
}

class Symbols {
public:
    /// The variable is "t", "k" or empty.
    Symbols(FieldPointer field, std::string_view variable);

    const FieldPointer& field() const { return field_; }
    std::string_view variable() const { return variable_; }

    /// If it is one of the numbers that the field is written in.
    std::optional<Element> generator(const Expr& expr) const;

    static Formal constant(const Element& element);
    Formal number(slong numerator, slong denominator = 1) const;
    Formal single(const Monomial& monomial) const { return {{monomial, {field_->one()}}}; }
    /// Nothing if it is not in the field.
    static std::optional<Element> element_of(const Formal& value);
    Formal square_root(const Element& element);
    /// e^(r t), or r^(k - shift).
    Formal mode(const Formal& rate, size_t shift);
    /// The number of a new sum, over the roots of this monic polynomial.
    size_t add_sum(FieldPolynomial polynomial);
    /// Of a number of the field, of a square root, or of a polynomial in the root of this sum.
    Formal inverse(const Formal& value, size_t sum);

    static void add_term(Formal& total, const Monomial& monomial, FieldPolynomial coefficient);
    /// total += scale * value.
    static void add(Formal& total, const Formal& value, const Element& scale = Element(Rational{1}));
    Formal times(const Formal& x, const Formal& y);
    /// The derivative by t, or the value at k + 1.
    Formal stepped(const Formal& value);
    Formal at_zero(const Formal& value);
    /// Of one without a variable.
    Ball ball_of(const Formal& value, slong bits) const;

private:
    FieldPointer field_;
    std::string_view variable_;
    std::vector<std::pair<Expr, Element>> generators_;
    FieldVector radicands_;
    std::vector<std::pair<Element, Formal>> square_roots_;
    std::vector<Formal> rates_;
    std::vector<FieldPolynomial> divisors_;
    std::deque<RootField> sums_;
    std::map<std::pair<size_t, size_t>, FieldVector> traces_;
};

}  // namespace jordan
