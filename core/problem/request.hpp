// What is asked about a matrix.
#pragma once

#include <memory>
#include <optional>

#include "core/krylov/variant.hpp"
#include "core/numbers/matrix.hpp"
#include "core/numbers/polynomial.hpp"
#include "core/problem/tuning.hpp"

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

    /// The invariants and the form are of the whole matrix, so they need every factor's blocks.
    bool wants_every_factor() const { return !factor || with.invariants || with.form; }
    /// Whether the other factors need not even be found.
    bool is_for_one_factor() const {
        return !wants_every_factor() && !with.annihilators && !characteristic && !basis;
    }
};

}  // namespace jordan
