// The values of formulas, in a field that is named or in the one that they generate.
#pragma once

#include "jobs/syntax/formula.hpp"
#include "jobs/syntax/source.hpp"

namespace jordan {

struct Evaluation {
    /// Null for Q.
    FieldPointer field;
    /// One for each formula. Without a variable, they are constants.
    std::vector<FieldPolynomial> values;
};

/// `named` may be null, unless they have a variable.
Evaluation evaluate(std::span<const Formula> formulas, const FieldPointer& named, const Source& source);

/// Q(generators), whose z is a sum of multiples of them.
Field field_generated_by(std::span<const Formula> generators, std::string name, const Source& source);

inline Element constant_of(FieldPolynomial value) {
    return value.empty() ? Element() : std::move(value.front());
}

}  // namespace jordan
