// The arithmetic of a finite field under the paper's pipeline, on packed rows; and spinning in it.
#pragma once

#include <functional>

#include "core/packed/packed_echelon.hpp"

namespace jordan {

/// A in a basis of Krylov chains. It moves each vector to the next of its chain, and the last to a row of
/// `relations`.
struct PackedChains {
    /// Chain i has the coordinates [starts[i], starts[i + 1]).
    std::vector<size_t> starts{0};
    PackedRows relations{};

    size_t count() const { return starts.size() - 1; }
    /// The characteristic polynomial of that chain, modulo those before it.
    Polynomial polynomial(size_t chain, const PackedArithmetic& arithmetic) const;
    /// The quotient by so many chains.
    PackedChains without_first(size_t chains, const PackedArithmetic& arithmetic) const;
};

class PackedSpace {
public:
    using Block = PackedRows;
    using Span = PackedEchelon;

    /// Row j of `images` is A times the unit vector j.
    PackedSpace(const PackedArithmetic& arithmetic, const PackedRows& images, Tasks& tasks)
        : arithmetic_(arithmetic), rows_(images), tasks_(tasks) {}
    PackedSpace(const PackedArithmetic& arithmetic, const PackedChains& chains, Tasks& tasks);
    PackedSpace(const PackedSpace&) = delete;
    PackedSpace& operator=(const PackedSpace&) = delete;

    const PackedArithmetic& arithmetic() const { return arithmetic_; }
    Tasks& tasks() const { return tasks_; }
    size_t width() const { return rows_.width(); }
    /// Monic, by the numbers of their coefficients.
    void set_factors(std::vector<Polynomial> factors) { factors_ = std::move(factors); }

    size_t degree(size_t factor) const { return factors_[factor].degree(); }
    Span empty_span() const { return {arithmetic_, width()}; }
    Block times_a(const Block& block) const;
    Block times_factor(size_t factor, const Block& block) const;

private:
    const PackedArithmetic& arithmetic_;
    /// For chains: what the last vector of each gains beyond a shift, and the same by its coordinate, with
    /// nulls between.
    PackedRows gains_;
    std::vector<uint64_t*> gains_at_;
    /// Where the panels that have any start.
    std::vector<size_t> panels_;
    const PackedRows& rows_;
    Tasks& tasks_;
    std::vector<Polynomial> factors_;
};

/// Follows vectors under A until each depends on what came before. It costs n products with A, and n^3 / 2.
class PackedSpin {
public:
    explicit PackedSpin(const PackedSpace& space);

    /// Spins random vectors, or their images under `map`, until the chains have this dimension. One that lies
    /// in their span, as happens often over a small field, is passed over.
    void reach(size_t dimension, const std::function<PackedRows(const PackedRows&)>& map = {});

    const PackedChains& chains() const { return chains_; }
    const PackedRows& generators() const { return generators_; }

private:
    void follow(const PackedRows& generator);

    const PackedSpace& space_;
    PackedEchelon span_;
    PlannedWork work_;
    Random random_{1};
    PackedChains chains_;
    PackedRows generators_;
};

}  // namespace jordan
