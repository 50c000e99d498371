// The conditions of `check`. Each throws a Rejection.
#pragma once

#include "core/certificate/certificate.hpp"
#include "core/certificate/linear_map.hpp"

namespace jordan::certificate {

using Factors = std::vector<FactorStructure>;

/// The factors are monic, irreducible and distinct, and their blocks fill the space unless `is_partial`.
void check_factors(const LinearMap& a, const Factors& factors, bool is_partial);

/// The basis shows the blocks. If other factors may exist, it also shows that no block is missing.
void check_basis(LinearMap& a, const FactorStructure& factor, bool is_partial);

/// Proves A similar to the form, which must have the blocks of the factors. Gives all the factors of A.
Factors check_form(LinearMap& a, const Structure& claim, const JordanForm& form);

void check_chains(LinearMap& a, const FactorStructure& factor);

void check_annihilators(LinearMap& a, const Structure& claim, const Factors& all,
                        const RationalMatrix* basis);

}  // namespace jordan::certificate
