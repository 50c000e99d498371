// The values of formulas, in a field that is named or in the one that they generate.
#pragma once

#include "core/numbers/field_polynomial.hpp"
#include "jobs/syntax/source.hpp"

namespace jordan {

struct Evaluation {
    FieldPointer field;
    /// One for each formula. Without a variable, they are constants.
    std::vector<FieldPolynomial> values;
};

/// `named` may be null, unless they have a variable.
Evaluation evaluate(std::span<const Formula> formulas, const FieldPointer& named, const Source& source);

/// Q(generators), whose z is a sum of multiples of them.
Field field_generated_by(std::span<const Formula> generators, std::string name, const Source& source);

}  // namespace jordan
