// The rows of the resolvent N modulo f^l. They generate a copy of the primary space of f in (Q[x]/f^l)^k,
// where A acts as x. By Cramer's rule, the witnesses have minors of N as coefficients, and
// f(A)^s kills them exactly if f^e divides the next larger minors. Those are checked modulo enough primes
// for their own size, which follows the size of N and not the order of A.
#pragma once

#include "core/kernels/limbs.hpp"
#include "core/krylov/space.hpp"
#include "core/routes/modular/local_smith.hpp"
#include "core/routes/modular/prime_rounds.hpp"
#include "core/routes/proof/resolvent.hpp"

namespace jordan {

class LocalModule {
public:
    /// For a monic f over Z whose exponent in the annihilator is the largest of the claimed sizes.
    LocalModule(const PolynomialMatrix& resolvent, Polynomial factor, Partition sizes);

    /// About the multiply-adds of `prove`, where the entries of N have this many bits.
    static double cost(const Partition& sizes, size_t degree, double entry_bits);
    double cost() const;

    /// Whether the sizes are the true ones. False says nothing: U or the generators may be unlucky.
    bool prove(Primes primes, Tasks& tasks) const;

private:
    struct Confirmation {
        ulong modulus = 0;
        ulong prime() const { return modulus; }
        void transfer(Archive& archive) { archive(modulus); }
    };
    /// Those of the primes that show the sizes.
    std::vector<Confirmation> confirmed_by(std::span<const ulong> primes, LastExponent last) const;

    Polynomial factor_;
    Partition sizes_;
    /// The coefficients of N, by row, power and column.
    Reductions entries_;
    /// Primes of this many bits prove the divisibility of the minors.
    double bound_bits_ = 0;
};

}  // namespace jordan
