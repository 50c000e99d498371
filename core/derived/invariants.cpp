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
    std::ranges::transform(parts, std::back_inserter(invariants), expand);
    return invariants;
}

}  // namespace jordan
