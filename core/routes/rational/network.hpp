// The sparse route. The characteristic polynomial is the product over the strong components, and the blocks
// of each factor are found in the hull of the components that have it. What is left dense goes back to the
// other routes.
#pragma once

#include <optional>

#include "core/base/tasks.hpp"
#include "core/graph/components.hpp"
#include "core/problem/claim.hpp"
#include "core/problem/tuning.hpp"

namespace jordan {

class Network {
public:
    Network(const RationalMatrix& matrix, const Tuning& tuning, Tasks& tasks)
        : matrix_(matrix), strong_(strong_components(matrix)), tuning_(tuning), tasks_(tasks) {}

    /// As `proven_claims`.
    Claims claims(const Wants& wants) const;

    /// The claim of one irreducible polynomial, or none if it is no factor, with no characteristic
    /// polynomial.
    Claims claims_of(const Polynomial& factor) const;

private:
    /// A strong component that has a factor, or may have it.
    struct Home {
        uint32_t vertex = 0;
        std::optional<size_t> multiplicity;
        /// In the component alone, if they are known.
        Partition sizes;
    };

    /// A claim, and the pieces of its hull that are left to the dense route, by their vertices.
    struct Pending {
        Claim claim;
        std::vector<std::vector<uint32_t>> dense_pieces;
    };

    Claims claims_of_component(std::span<const uint32_t> vertices, const Wants& wants) const;
    Pending claim_in_hull(Polynomial factor, std::span<const Home> homes, bool is_wanted) const;
    std::optional<Partition> blocks_in(const RationalMatrix& piece, const Polynomial& factor,
                                       std::optional<size_t> multiplicity) const;
    Claims dense_blocks(const RationalMatrix& piece, const Wants& wants) const;
    Claims finished(std::vector<Pending> pending) const;

    const RationalMatrix& matrix_;
    Components strong_;
    const Tuning& tuning_;
    Tasks& tasks_;
};

}  // namespace jordan
