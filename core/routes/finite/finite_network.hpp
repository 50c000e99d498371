// The sparse route over a finite field. Entries and coefficients go by the numbers of their elements.
#pragma once

#include "core/packed/arithmetic.hpp"
#include "core/problem/tuning.hpp"
#include "core/routes/sparse/hulls.hpp"

namespace jordan {

class FiniteNetwork : public Hulls {
public:
    FiniteNetwork(const RationalMatrix& numbers, const PackedArithmetic& arithmetic, const Tuning& tuning,
                  Tasks& tasks)
        : Hulls(numbers, tasks),
          arithmetic_(arithmetic),
          field_(*arithmetic.scalars().field()),
          tuning_(tuning) {}

private:
    Polynomial factor_of_loop(Rational entry) const override;
    Claims claims_of_component(const RationalMatrix& component, const Wants& wants) const override;
    std::optional<Partition> blocks_in(const RationalMatrix& piece, const Polynomial& factor,
                                       std::optional<size_t> multiplicity) const override;
    Claims dense_blocks(const RationalMatrix& piece, const Wants& wants) const override;

    /// Nothing if too many factors have many blocks.
    std::optional<Claims> claims_by_sequences(const RationalMatrix& component) const;
    /// Whether the dense route costs less than so many multiply-adds, and little memory.
    bool is_dense_cheaper(const RationalMatrix& matrix, double cost) const;

    const PackedArithmetic& arithmetic_;
    const Field& field_;
    const Tuning& tuning_;
};

}  // namespace jordan
