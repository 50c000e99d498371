// f(A) in closed form. It is the sum of f^(j)(a) / j! (A - a)^j E over the roots a and the j below their
// largest block, where E projects on the generalised eigenspace of a. The projectors serve every f, which
// brings only the rule for its derivatives.
#pragma once

#include <functional>

#include "core/derived/projectors.hpp"
#include "jobs/values/germs.hpp"

namespace jordan {

/// The root x + i y, with y > 0, of a conjugate pair over a real field. It is also `modulus` e^(i `angle`).
struct ConjugatePair {
    Summands x;
    Summands y;
    std::function<Expr()> modulus;
    std::function<Summand()> angle;
};

/// Those of one function, at the roots of one factor.
class Derivatives {
public:
    using InRoot = std::vector<FieldPolynomial>;
    using Parts = std::vector<Summands>;
    /// The share of a root, from its weights.
    using AtRoot = std::function<Summands(Parts)>;
    /// Twice the real part of that, from twice the real parts, and minus twice the imaginary parts.
    using AtPair = std::function<Summands(Parts, Parts)>;

    virtual ~Derivatives() = default;
    /// The numbers that the share is linear in, from an entry of (A - a)^j E for each j.
    virtual InRoot weights(InRoot parts) const { return parts; }
    /// Then the first weight is a term by itself, whose sum over the roots lies in the field.
    virtual bool has_plain_term() const { return false; }
    virtual AtRoot at_root(const RootWriter& write) const = 0;
    /// Empty if the function need not be real.
    virtual AtPair at_pair(const ConjugatePair& /*pair*/) const { return {}; }
};

using ScalarFunction =
    std::function<std::shared_ptr<const Derivatives>(const Numerals&, const FactorStructure&)>;

/// exp(x t).
ScalarFunction exponential();
/// x^k, right for every k from 0.
ScalarFunction power_to_k();
/// It refuses a factor at whose roots a needed derivative is undefined.
ScalarFunction elementary_function(Expr f);

ConjugatePair pair_of(const Quadratic& roots);

class MatrixFunction {
public:
    /// With a vector it gives f(A) v as one row. The structure has all factors that matter.
    MatrixFunction(const FieldMatrix& matrix, const Structure& structure, const FieldVector* vector = nullptr)
        : matrix_(matrix),
          structure_(structure),
          vector_(vector),
          numerals_(structure.field),
          projectors_(structure) {}

    struct Wanted {
        ScalarFunction f;
        /// Of the decimals that stand for all numbers, or 0. The function has a rule for pairs.
        size_t digits = 0;
    };
    /// The rows of f(A), for each f.
    std::vector<ExprRows> of(std::span<const Wanted> functions, Tasks& tasks) const;

private:
    /// What the roots of one factor add to an entry, from its weights in K(a).
    using Share = std::function<Summands(const Derivatives::InRoot&)>;
    Share share_of(size_t factor, const Derivatives& f) const;
    Share share_of_roots(size_t factor, const Derivatives& f) const;
    Share sum_over_roots(size_t factor, const Derivatives& f) const;
    Share share_in_decimals(size_t factor, const Derivatives& f, size_t digits, Tasks& tasks) const;

    const FieldMatrix& matrix_;
    const Structure& structure_;
    const FieldVector* vector_;
    Numerals numerals_;
    Projectors projectors_;
};

}  // namespace jordan
