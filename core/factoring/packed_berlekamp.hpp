// Berlekamp's method, as in berlekamp.hpp, on packed rows over any finite field.
#pragma once

#include "core/packed/packed_polynomial.hpp"

namespace jordan {

/// The monic irreducible factors of a monic and squarefree polynomial.
std::vector<PackedPolynomial> berlekamp_factors(const PackedPolynomial& f, Tasks& tasks);

/// The memory that this takes.
double berlekamp_bytes(const Packing& packing, size_t degree);

}  // namespace jordan
