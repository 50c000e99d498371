#include "core/certificate/certificate.hpp"

#include "core/certificate/conditions.hpp"

namespace jordan::certificate {

std::optional<Factors> check(const FieldMatrix& matrix, const Structure& claim, const RationalMatrix* basis) {
    prove_characteristic(*matrix.field);
    LinearMap a(matrix);
    require(!claim.is_partial || claim.simple || !claim.factors.empty(), "the blocks do not fill the space");
    check_factors(a, claim.factors, claim.is_partial);
    for (const FactorStructure& factor : claim.factors) {
        if (!claim.form || !factor.basis.empty()) check_basis(a, factor, claim.is_partial);
        if (!factor.chains.empty()) check_chains(a, factor);
    }
    if (claim.simple) check_simple(matrix, claim);
    if (claim.is_partial && !claim.form) return std::nullopt;
    Factors all;
    for (const FactorStructure& factor : claim.factors) all.push_back({factor.polynomial, 0, factor.blocks});
    if (claim.form) all = check_form(a, claim, *claim.form);
    if (!claim.annihilators.empty()) check_annihilators(a, claim, all, basis);
    return all;
}

}  // namespace jordan::certificate
