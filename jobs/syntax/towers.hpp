// A number field over another, such as Q(i)[z]/(z^2 - i).
#pragma once

#include "core/numbers/field.hpp"
#include "jobs/text/number.hpp"

namespace jordan {

/// The letter stands for the usual root of the polynomial. If that generates the whole field over Q, it is
/// also the z of records.
Field field_over(const FieldPointer& base, const std::string& letter, std::string_view polynomial,
                 const Limits& limits);

}  // namespace jordan
