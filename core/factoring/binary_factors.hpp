// Factoring over GF(2) at a high degree, with memory that follows the degree. The factors of degree d are
// those that divide x^(2^d) - x and no such polynomial before it. Products are without carries, by
// Karatsuba's method.
#pragma once

#include "core/packed/packed_polynomial.hpp"

namespace jordan {

/// Of a squarefree polynomial of degree n. It costs at most 2.5 n products.
std::vector<PackedPolynomial> binary_factors(PackedPolynomial f, Tasks& tasks);

}  // namespace jordan
