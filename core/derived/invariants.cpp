#include "core/derived/invariants.hpp"

namespace jordan {

std::optional<bool> is_diagonalizable(const Structure& structure) {
    if (std::ranges::any_of(structure.factors,
                            [](const FactorStructure& factor) { return factor.blocks.front() > 1; }))
        return false;
    return structure.is_partial ? std::nullopt : std::optional(true);
}

std::vector<Polynomial> invariant_factors(const std::vector<FactorStructure>& factors) {
    std::vector<Factorization> parts;
    for (const FactorStructure& factor : factors) {
        parts.resize(std::max(parts.size(), factor.blocks.size()));
        for (size_t i = 0; i < factor.blocks.size(); ++i)
            parts[i].push_back({factor.polynomial, factor.blocks[i]});
    }
    std::vector<Polynomial> invariants;
    for (const Factorization& each : parts) invariants.push_back(expand(each));
    return invariants;
}

std::vector<FieldPolynomial> invariant_factors(const FieldStructure& structure) {
    std::vector<std::vector<FieldPower>> parts;
    for (const FieldFactor& factor : structure.factors) {
        parts.resize(std::max(parts.size(), factor.blocks.size()));
        for (size_t i = 0; i < factor.blocks.size(); ++i)
            parts[i].push_back({factor.polynomial, factor.blocks[i]});
    }
    std::vector<FieldPolynomial> invariants;
    for (const std::vector<FieldPower>& each : parts) invariants.push_back(expand(*structure.field, each));
    return invariants;
}

Polynomial characteristic_polynomial(const Structure& structure) {
    Factorization parts;
    for (const Polynomial& each : structure.invariant_factors) parts.push_back({each, 1});
    return expand(parts);
}

Polynomial minimal_polynomial(const Structure& structure) {
    return structure.invariant_factors.empty() ? Polynomial{1} : structure.invariant_factors.front();
}

FieldPolynomial characteristic_polynomial(const FieldStructure& structure) {
    std::vector<FieldPower> parts;
    for (const FieldPolynomial& each : structure.invariant_factors) parts.push_back({each, 1});
    return expand(*structure.field, parts);
}

FieldPolynomial minimal_polynomial(const FieldStructure& structure) {
    return structure.invariant_factors.empty() ? FieldPolynomial{Element::one()}
                                               : structure.invariant_factors.front();
}

}  // namespace jordan
