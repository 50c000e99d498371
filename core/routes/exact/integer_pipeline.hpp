// The paper's pipeline over Q. It finds the sizes under the exact method, and the vectors under either.
#pragma once

#include "core/base/tasks.hpp"
#include "core/problem/request.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

/// `structure` holds all factors with their multiplicities, and the blocks and bases that are known. For the
/// wanted factors this adds what the request still needs. `given_basis` may be null.
void run_integer_pipeline(const RationalMatrix& matrix, const Request& request,
                          const IntegerRows* given_basis, const Wants& wants, Structure& structure,
                          Tasks& tasks);

}  // namespace jordan
