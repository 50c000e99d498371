// The paper's pipeline over Q. It finds the sizes under the exact method, and the vectors under either.
#pragma once

#include "core/base/tasks.hpp"
#include "core/krylov/generating_set.hpp"
#include "core/problem/claim.hpp"
#include "core/problem/request.hpp"

namespace jordan {

/// The claims hold all factors with their multiplicities, and the sizes and bases that are known. The wanted
/// ones get what the request still needs. `given_basis` may be null. It gives the annihilators, if they are
/// asked for, and the count of reductions.
std::pair<Exponents, size_t> run_integer_pipeline(const RationalMatrix& matrix, const Request& request,
                                                  const IntegerRows* given_basis, const Wants& wants,
                                                  Claims& claims, Tasks& tasks);

}  // namespace jordan
