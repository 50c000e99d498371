// f(A) in closed form. It is the sum of f^(j)(a) / j! (A - a)^j E over the roots a and the j below their
// largest block, where E projects on the generalised eigenspace of a. The projectors serve every f, which
// brings only the rule for its derivatives.
#pragma once

#include <functional>

#include "core/derived/projectors.hpp"
#include "jobs/values/numerals.hpp"

namespace jordan {

class ScalarFunction {
public:
    /// An entry of (A - a)^j E, for each j.
    using Parts = std::vector<Summands>;
    /// The sum of f^(j)(a) / j! times part j.
    using AtRoot = std::function<Summands(Parts)>;
    /// Twice the real part of that, from twice the real parts, and minus twice the imaginary parts.
    using AtPair = std::function<Summands(Parts, Parts)>;

    virtual ~ScalarFunction() = default;
    virtual AtRoot at_root(const Summands& root) const = 0;
    /// For conjugate complex roots over a real field.
    virtual AtPair at_pair(const Quadratic& roots) const = 0;
};

/// exp(x t).
const ScalarFunction& exponential();

/// x^k, right for every k from 0.
const ScalarFunction& power_to_k();

class MatrixFunction {
public:
    /// The structure has all factors.
    MatrixFunction(const FieldMatrix& matrix, const Structure& structure)
        : matrix_(matrix), structure_(structure), numerals_(structure.field), projectors_(structure) {}

    /// The rows of f(A), for each f.
    std::vector<ExprRows> of(std::span<const ScalarFunction* const> functions, Tasks& tasks) const;

private:
    /// What the roots of one factor add to an entry, from its parts in K(a).
    using Share = std::function<Summands(const std::vector<FieldPolynomial>&)>;
    Share share_of(size_t factor, const ScalarFunction& f) const;
    Share share_of_quadratic(const Quadratic& roots, const ScalarFunction& f) const;
    Share sum_over_roots(size_t factor, const ScalarFunction& f) const;

    const FieldMatrix& matrix_;
    const Structure& structure_;
    Numerals numerals_;
    Projectors projectors_;
};

}  // namespace jordan
