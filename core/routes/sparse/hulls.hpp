// The sparse route over any field. The characteristic polynomial is the product over the strong components,
// and the blocks of each factor are found in the hull of the components that have it. A field supplies the
// steps that need arithmetic.
#pragma once

#include <optional>

#include "core/base/tasks.hpp"
#include "core/graph/components.hpp"
#include "core/problem/claim.hpp"

namespace jordan {

class Hulls {
public:
    Hulls(const RationalMatrix& matrix, Tasks& tasks)
        : tasks_(tasks), matrix_(matrix), strong_(strong_components(matrix)) {}
    virtual ~Hulls() = default;

    /// All factors, in the order of `precedes`. Those that `wants` accepts have their sizes.
    Claims claims(const Wants& wants) const;

    /// The claim of one irreducible polynomial, or none if it is no factor, with no characteristic
    /// polynomial.
    Claims claims_of(const Polynomial& factor) const;

protected:
    /// Of the matrix of order 1 with this entry.
    virtual Polynomial factor_of_loop(Rational entry) const = 0;
    /// The factors of a larger strong component. Their sizes may be empty.
    virtual Claims claims_of_component(const RationalMatrix& component, const Wants& wants) const = 0;
    /// In a weakly connected piece of a hull. Nothing leaves it to `dense_blocks`.
    virtual std::optional<Partition> blocks_in(const RationalMatrix& piece, const Polynomial& factor,
                                               std::optional<size_t> multiplicity) const = 0;
    virtual Claims dense_blocks(const RationalMatrix& piece, const Wants& wants) const = 0;

    Tasks& tasks_;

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

    /// Of a vertex that has a loop, and is a strong component by itself.
    Polynomial linear_factor(uint32_t vertex) const {
        return factor_of_loop(
            Rational::reduced(*matrix_.numerator_at(vertex, vertex), matrix_.denominator(vertex)));
    }
    Pending claim_in_hull(Polynomial factor, std::span<const Home> homes, bool is_wanted) const;
    Claims finished(std::vector<Pending> pending) const;

    const RationalMatrix& matrix_;
    Components strong_;
};

}  // namespace jordan
