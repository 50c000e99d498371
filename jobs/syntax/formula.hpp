// An entry that is not rational, as it was written. It has a value only once its field is known.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "core/numbers/integer.hpp"

namespace jordan {

/// The steps of a machine with a stack.
struct Formula {
    enum class Op : uint8_t {
        // These push a value.
        number,
        /// The z of the field.
        generator,
        /// The x of a polynomial.
        variable,
        pi,
        /// exp(2 pi i / index).
        unity,
        /// The principal root of the number.
        radical,
        /// GAP's Z(number^index).
        primitive,
        // These change the top value.
        root,
        /// The exponent is the number, an integer.
        power,

        // These join the top two.
        plus,
        minus,
        times,
        over
    };
    struct Step {
        Op op = Op::number;
        size_t index = 0;
        Rational number{};
    };

    std::vector<Step> steps;
    std::string_view text{};

    static Formula of(Rational number) { return {{{Op::number, 0, std::move(number)}}}; }
    static Formula imaginary_unit() { return {{{Op::radical, 2, {-1}}}}; }

    bool has(Op op) const;
    /// `operation` is one of + - * /.
    Formula& apply(char operation, Formula right);
    Formula& apply(Step step);
    /// False if that needs its value.
    bool conjugate();
    /// The r for which this is r pi, or r pi i.
    std::optional<Rational> multiple_of_pi(bool is_imaginary) const;
    /// As SymPy reads it. It has only numbers, roots and roots of unity.
    std::string as_text() const;
};

struct FormulaEntry {
    uint32_t row = 0;
    uint32_t column = 0;
    Formula value;
};

}  // namespace jordan
