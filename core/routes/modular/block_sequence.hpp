// The 2 n / b first matrices U A^t Y over Z, for b random rows U and columns Y. They give the relations of
// the space modulo almost every prime, if it has at most b chains. The sequence is short, so its numbers are
// b times shorter than the characteristic polynomial's, and no prime needs a product with A. The idea is that
// of Kaltofen and Villard, "On the complexity of computing determinants", 2004.
#pragma once

#include "core/kernels/limbs.hpp"
#include "core/routes/modular/primes.hpp"
#include "core/routes/modular/relations.hpp"

namespace jordan {

class BlockSequence {
public:
    /// In multiply-adds.
    struct Plan {
        size_t block;
        double cost_of_sequence;
        double cost_of_a_prime;

        double cost(double bits) const { return cost_of_sequence + cost_of_a_prime * bits / bits_of_a_prime; }
    };
    /// The quickest for primes of so many bits in all, if a product with A adds about `growth` bits. Nothing
    /// if there are too many chains. It does not depend on the threads, so that saved work fits any run.
    static std::optional<Plan> plan(const RationalMatrix& matrix, size_t chains, double bits, double growth);

    BlockSequence(const RationalMatrix& matrix, const Plan& plan, Tasks& tasks);

    const Plan& plan() const { return plan_; }
    /// At those of the 23-bit primes where the sequence determines them.
    std::vector<Relations> relations(std::span<const ulong> primes) const;

private:
    size_t order_;
    Plan plan_;
    /// The terms are those of the matrix times this, its common denominator.
    Integer scale_;
    /// With u_c A^t y_a at a b + c.
    std::vector<Reductions> terms_;
};

}  // namespace jordan
