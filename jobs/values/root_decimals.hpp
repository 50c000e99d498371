// Elements of K(a) as decimals, at each root a of a factor.
#pragma once

#include <mutex>

#include "core/derived/eigenvalues.hpp"
#include "core/expr/terms.hpp"

namespace jordan {

class RootDecimals {
public:
    enum class Part : uint8_t { whole, real, imaginary, modulus, angle };

    RootDecimals(const Field& field, FieldPolynomial factor, size_t digits, Tasks& tasks);

    size_t size() const { return roots_.size(); }
    /// The sign of its imaginary part.
    int side_of(size_t root) const { return sides_[root]; }
    /// Of a quotient. It may be called from several threads.
    Summands terms(size_t root, const FieldPolynomial& above, const FieldPolynomial& below, Part part);

private:
    /// The root and z, with at least this many bits.
    std::pair<Ball, Ball> place_of(size_t root, slong bits);

    const Field& field_;
    FieldPolynomial factor_;
    size_t digits_;
    std::mutex refining_;
    FactorRoots roots_;
    std::vector<int> sides_;
};

}  // namespace jordan
