// Where the eigenvalues lie against the imaginary axis, for x' = A x, and against the unit circle, for x -> A
// x. The *level* of an eigenvalue is its real part in the first case, and its squared modulus in the second.
// docs/proofs.md says how ties are decided.
#pragma once

#include "core/derived/eigenvalues.hpp"
#include "core/numbers/field_matrix.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

enum class Time : uint8_t { continuous, discrete };
enum class Stability : uint8_t { asymptotic, marginal, unstable };

inline std::string_view name_of(Time time) {
    return time == Time::continuous ? "continuous" : "discrete";
}
inline std::string_view name_of(Stability verdict) {
    return std::array{"asymptotic", "marginal", "unstable"}.at(static_cast<size_t>(verdict));
}

struct Boundedness {
    bool is_bounded = false;
    /// It is bounded, and has no eigenvalue on the boundary but the one at rest: 0, or 1 in discrete time.
    bool settles = false;
};

/// The fastest solutions go as t^power e^(rate t), or as k^power rate^k.
struct Growth {
    struct Eigenvalue {
        size_t factor;
        size_t root;
    };

    Stability verdict = Stability::asymptotic;
    /// Of the highest level against the boundary: -1, 0 or 1.
    int side = -1;
    /// The greatest real part, or the greatest modulus.
    Ball rate{};
    std::optional<Rational> exact_rate{};
    size_t power = 0;
    /// Those with a block of size power + 1 that the precision does not tell from the highest level, by their
    /// factors.
    std::vector<Eigenvalue> eigenvalues{};
};

/// In characteristic 0. The structure has all factors.
class Spectrum {
public:
    Spectrum(const FieldMatrix& matrix, const Structure& structure, Tasks& tasks);

    /// It finds no roots for a Markov chain, nor where the coefficients show one outside.
    Boundedness boundedness(Time time);
    /// The matrix is not empty.
    Growth growth(Time time, slong bits);

    FactorRoots& roots(size_t factor);

private:
    using Eigenvalue = Growth::Eigenvalue;

    size_t block_of(Eigenvalue eigenvalue) const {
        return structure_.factors[eigenvalue.factor].blocks.front();
    }
    /// Over Q, with a ceiling: the factors whose roots lie at that level.
    std::vector<size_t> factors_at_ceiling(Time time, const Rational& level) const;
    Ball level_of(Eigenvalue eigenvalue, Time time, slong bits);
    std::optional<Rational> exact_level(Eigenvalue eigenvalue, Time time);
    /// These give the sign of a difference of levels, exactly.
    int compare(Eigenvalue eigenvalue, const Rational& level, Time time);
    int compare(Eigenvalue a, Eigenvalue b, Time time);
    /// Gives a ball that holds the levels of all that are left.
    Ball keep_highest(std::vector<Eigenvalue>& candidates, Time time, slong bits);
    void keep_largest_blocks(std::vector<Eigenvalue>& candidates, Time time, bool are_tied);
    /// Where their degrees are low, so that it is cheap.
    void keep_exact_ties(std::vector<Eigenvalue>& candidates, Time time);

    const Structure& structure_;
    Tasks& tasks_;
    /// Over Q, by Gershgorin's discs: no eigenvalue has a higher level.
    std::optional<std::array<Rational, 2>> ceilings_;
    std::vector<std::optional<FactorRoots>> roots_;
};

}  // namespace jordan
