// The rational number that a binary float stands for.
#pragma once

#include "jobs/syntax/source.hpp"

namespace jordan {

/// For the bits of a float of 2, 4 or 8 bytes. It is the number that was most likely typed: the float itself
/// if it is an integer or a short binary fraction, and else the shortest decimal that rounds to it, so that
/// 0.1 is 1/10. Where the other could be meant, there is a warning.
Rational value_of_float(uint64_t bits, size_t bytes, MatrixBuilder& builder);

}  // namespace jordan
