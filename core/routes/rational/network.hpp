// The sparse route over Q. What is left dense goes back to the other routes.
#pragma once

#include "core/problem/tuning.hpp"
#include "core/routes/sparse/hulls.hpp"

namespace jordan {

class Network : public Hulls {
public:
    Network(const RationalMatrix& matrix, const Tuning& tuning, Tasks& tasks)
        : Hulls(matrix, tasks), tuning_(tuning) {}

private:
    Polynomial factor_of_loop(Rational entry) const override;
    Claims claims_of_component(const RationalMatrix& component, const Wants& wants) const override;
    std::optional<Partition> blocks_in(const RationalMatrix& piece, const Polynomial& factor,
                                       std::optional<size_t> multiplicity) const override;
    Claims dense_blocks(const RationalMatrix& piece, const Wants& wants) const override;

    const Tuning& tuning_;
};

}  // namespace jordan
