// Fields by their names: those of --field, and those of SageMath, GAP and Magma.
#pragma once

#include "core/numbers/field.hpp"
#include "jobs/text/number.hpp"

namespace jordan {

/// The degree over GF(p). The elimination runs over GF(p), at this many times the order.
inline constexpr size_t largest_finite_field = 64;

/// Refuses what is no field. Q is a field here too. The latest names are remembered, as making a field takes
/// time. Its characteristic is a probable prime, until `prove_characteristic`.
FieldPointer field_named(std::string_view name, const Limits& limits);

/// Whether the text has the shape of such a name, other than Q's. It may still be refused.
bool looks_like_a_field(std::string_view text);

/// The a of "Q[a]/(a^2 + 1)" or "GF(9, 'a')", or else z.
std::string generator_in(std::string_view name);

/// A prime and its exponent, if the number is a power of a probable prime.
std::optional<std::pair<Integer, size_t>> as_prime_power(Integer number);

}  // namespace jordan
