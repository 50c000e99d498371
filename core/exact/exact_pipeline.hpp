// The paper's pipeline over Q. It finds the sizes under the exact method, and the vectors under either.
#pragma once

#include "core/request.hpp"
#include "core/structure.hpp"
#include "core/tasks.hpp"

namespace jordan {

/// `structure` holds all factors with their multiplicities, and the blocks where they are known. For the
/// wanted factors this adds the blocks and the vectors that the request asks for.
void run_exact_pipeline(const RationalMatrix& matrix, const Request& request, const std::vector<bool>& wanted,
                        Structure& structure, Tasks& tasks);

/// The user's basis as primitive integer rows. Refuses one that is not a basis of the space.
IntegerRows checked_basis(const RationalMatrix& columns, size_t order);

}  // namespace jordan
