// The factors of f(x^h) for an irreducible f. By Capelli it is irreducible too, unless a root of f is a q-th
// power in its own field for a prime q that divides h; or is -4 times a fourth power, where 4 divides h.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {

/// f is primitive, and not x. They are distinct, and in no order.
std::vector<Polynomial> factors_at_power(const Polynomial& f, size_t exponent, Tasks& tasks);

}  // namespace jordan
