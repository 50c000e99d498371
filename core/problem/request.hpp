// What is asked about a matrix.
#pragma once

#include <memory>
#include <optional>

#include "core/krylov/variant.hpp"
#include "core/numbers/matrix.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {

enum class Method { automatic, exact };

/// What to find beyond the block sizes.
struct Extras {
    bool invariants = false;
    bool annihilators = false;
    bool basis = false;
    bool chains = false;
    bool form = false;

    bool needs_basis() const { return basis || chains || form; }
};

enum class Forced { nothing, witnesses, primes };

/// For tests. It changes the way to the answer, never the answer.
struct Tuning {
    /// Narrow primes to use before all others.
    std::vector<ulong> primes;
    /// Sends even a small matrix through the primes, and favours that proof.
    Forced forced = Forced::nothing;
};

struct Request {
    Method method = Method::automatic;
    /// For the exact method.
    Variant variant;
    /// The one factor to answer for.
    std::optional<Polynomial> factor;
    /// The characteristic polynomial, as far as the user knows. It is checked.
    std::optional<Polynomial> characteristic;
    /// Its columns replace the unit vectors as the basis.
    std::shared_ptr<const RationalMatrix> basis;
    Extras with;
    Tuning tuning;
};

}  // namespace jordan
