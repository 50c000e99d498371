// Finds the characteristic polynomial and the block sizes of one matrix modulo primes, and proves them
// over Q by the cheapest rule.
#pragma once

#include "core/problem/tuning.hpp"
#include "core/routes/proof/many_primes.hpp"

namespace jordan {

class Prover {
public:
    Prover(const RationalMatrix& matrix, const MinorBounds& bounds, const Tuning& tuning, Wants wants,
           Tasks& tasks);

    /// Proven claims. `hints` are irreducible polynomials that may be all the factors.
    Claims solve(const std::vector<Polynomial>& hints);

    /// Proven claims, where the characteristic polynomial is proven already.
    Claims solve_with(const Factorization& factors);

private:
    std::optional<Polynomial> guess_radical();
    std::optional<Claims> prove_guess(const std::vector<Polynomial>& irreducibles);
    Factorization characteristic_by_bound(std::vector<Polynomial> hints,
                                          std::optional<Polynomial> unfactored_hint);
    std::optional<Claims> claims_at_first_prime(const std::vector<Polynomial>& irreducibles);
    void beside_primes_for(const std::vector<Polynomial>& repeated, const std::function<void()>& work);
    Claims close(Claims claims);
    /// Before the survey is brought to this many bits.
    void tighten_bounds(double bits, const std::function<void()>& beside = {});
    /// What witnesses may cost: as much as the primes that would bring the survey to this many bits.
    double budget(double bits, const Claims& claims = {}) const;

    const Tuning& tuning_;
    Wants wants_;
    Tasks& tasks_;
    MinorBounds bounds_;
    bool has_tightened_ = false;
    Survey survey_;
    std::vector<ModPolynomial> radicals_;
    /// The prime of the last first spin whose claims witnesses were tried on.
    ulong witnessed_prime_ = 0;
};

}  // namespace jordan
