// The equations of a case, solved where that is short.
#pragma once

#include "core/problem/structure.hpp"
#include "jobs/report/page.hpp"
#include "jobs/values/values.hpp"

namespace jordan {

class Conditions {
public:
    Conditions(const FieldPointer& field, size_t room) : numerals_(field), room_(room) {}

    const Numerals& numerals() const { return numerals_; }
    /// "a = 1", "a = ±√2, b = -a" or "4*p^3 + 27*q^2 = 0".
    Phrase in_words(const FieldVector& where) const;
    /// "a = ±1", if the two are such a pair.
    std::optional<Phrase> as_pair(const FieldVector& first, const FieldVector& second) const;
    /// "a = ±1 or a = 2".
    Phrase any_of(std::vector<FieldVector> sets) const;

    /// Nothing unless it is a polynomial in one parameter, with numbers as its coefficients.
    std::optional<std::vector<Root>> roots_of(const Element& equation, size_t digits) const;
    /// The parameter that it is solved for: the last of the least degree.
    size_t variable_of(const Element& equation) const;
    Expr name_of(size_t variable) const;

private:
    Phrase solved(const Element& equation, size_t variable) const;

    Numerals numerals_;
    size_t room_;
};

}  // namespace jordan
