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
    static std::optional<Plan> plan(const RationalMatrix& matrix, size_t chains, double bits, double growth,
                                    size_t planes = 1);

    /// With several planes, the matrix is one over a number field of that degree, as restriction.hpp lays it
    /// out.
    BlockSequence(const RationalMatrix& matrix, const Plan& plan, Tasks& tasks, size_t planes = 1);

    const Plan& plan() const { return plan_; }
    /// At those of the 23-bit primes where the sequence determines them.
    std::vector<Relations> relations(std::span<const ulong> primes) const;
    /// Over a number field: for each prime, those of the image at each of its roots. None unless all are
    /// determined.
    std::vector<std::vector<Relations>> relations(std::span<const ulong> primes,
                                                  std::span<const std::vector<ulong>> roots) const;

private:
    /// A row for each prime.
    WordRows residues_of_plane(size_t plane, std::span<const ulong> primes) const;
    std::optional<Relations> relations_of(const double* residues, ulong prime) const;

    size_t order_;
    Plan plan_;
    /// The terms are those of the matrix times this, its common denominator.
    Integer scale_;
    /// For each plane, with u_c A^t y_a at a b + c.
    std::vector<std::vector<Reductions>> terms_;
};

}  // namespace jordan
