// The last step of factoring over a finite field. A v with v^q = v modulo a squarefree f is a constant modulo
// each of its factors. Whether that constant is a square, or has the trace 0 in characteristic 2, parts the
// factors at random.
#pragma once

#include <functional>

#include "core/packed/packed_polynomial.hpp"

namespace jordan {

/// The monic factors of f, which has so many. `fixed` gives such a v at random.
std::vector<PackedPolynomial> split_apart(const PackedPolynomial& f, size_t count,
                                          const std::function<PackedPolynomial()>& fixed);

PackedPolynomial power_modulo(const PackedPolynomial& base, const Integer& exponent,
                              const PackedPolynomial& modulus);

}  // namespace jordan
