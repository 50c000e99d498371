// An integer matrix, for products with blocks of big integer vectors.
#pragma once

#include <optional>

#include "core/kernels/limbs.hpp"

namespace jordan {

class IntegerOperator {
public:
    explicit IntegerOperator(RationalMatrix matrix, double vectors = LimbOperator::many);

    const RationalMatrix& matrix() const { return matrix_; }
    /// Row i of the result is the matrix times row i.
    IntegerRows apply(const IntegerRows& vectors) const;

private:
    RationalMatrix matrix_;
    std::optional<LimbOperator> limbs_;
};

/// The product of two blocks: each row of `coefficients` combines the rows of `vectors`.
IntegerRows combine(const IntegerRows& coefficients, const IntegerRows& vectors);

}  // namespace jordan
