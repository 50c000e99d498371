// A matrix over Q as an operator modulo primes.
#pragma once

#include <optional>

#include "core/base/tasks.hpp"
#include "core/kernels/word_operator.hpp"

namespace jordan {

/// The largest prime whose residues an operator of this norm can multiply exactly.
ulong prime_limit_for(double norm);

/// What all primes share. Where the numerators are small, they serve every prime as they are, and the
/// products for many primes are one matrix product.
class PreparedMatrix {
public:
    PreparedMatrix(const RationalMatrix& matrix, Tasks& tasks);

    const RationalMatrix& matrix() const { return matrix_; }
    const std::optional<WordOperator>& shared() const { return shared_; }
    /// The product of the row denominators.
    const Integer& denominators() const { return denominators_; }

private:
    const RationalMatrix& matrix_;
    std::optional<WordOperator> shared_;
    Integer denominators_;
};

/// The matrix modulo each of several primes. They have 23 bits, unless the shared operator allows more.
class ResidueMatrix {
public:
    ResidueMatrix(const PreparedMatrix& source, std::span<const ulong> primes);

    /// y = A x. The primes take the rows in turn. With `tasks`, a large dense product is split among them.
    void apply(Words y, ConstWords x, Tasks* tasks = nullptr) const;

private:
    const PreparedMatrix& source_;
    std::vector<Modulus> moduli_;
    std::vector<WordOperator> own_;
    WordRows inverse_denominators_;
};

}  // namespace jordan
