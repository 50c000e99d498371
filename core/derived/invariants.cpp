#include "core/derived/invariants.hpp"

#include <algorithm>

namespace jordan {
namespace {

FieldPolynomial product_of_factors(const Structure& structure, const auto& exponent_of) {
    std::vector<FieldPower> powers;
    for (const FactorStructure& factor : structure.factors)
        powers.push_back({factor.polynomial, exponent_of(factor)});
    return expand(*structure.field, powers);
}

}  // namespace

std::optional<bool> is_diagonalizable(const Structure& structure) {
    if (std::ranges::any_of(structure.factors,
                            [](const FactorStructure& factor) { return factor.blocks.front() > 1; }))
        return false;
    return structure.is_partial && !structure.simple ? std::nullopt : std::optional(true);
}

std::vector<FieldPolynomial> invariant_factors(const Structure& structure) {
    std::vector<std::vector<FieldPower>> parts;
    for (const FactorStructure& factor : structure.factors) {
        parts.resize(std::max(parts.size(), factor.blocks.size()));
        for (size_t i = 0; i < factor.blocks.size(); ++i)
            parts[i].push_back({factor.polynomial, factor.blocks[i]});
    }
    std::vector<FieldPolynomial> invariants;
    for (const std::vector<FieldPower>& each : parts) invariants.push_back(expand(*structure.field, each));
    return invariants;
}

FieldPolynomial characteristic_polynomial(const Structure& structure) {
    if (!structure.is_partial)
        return product_of_factors(structure,
                                  [](const FactorStructure& factor) { return factor.multiplicity; });
    std::vector<FieldPower> parts;
    for (const FieldPolynomial& each : structure.invariant_factors) parts.push_back({each, 1});
    return expand(*structure.field, parts);
}

FieldPolynomial minimal_polynomial(const Structure& structure) {
    if (!structure.invariant_factors.empty()) return structure.invariant_factors.front();
    return product_of_factors(structure, [](const FactorStructure& factor) { return factor.blocks.front(); });
}

}  // namespace jordan
