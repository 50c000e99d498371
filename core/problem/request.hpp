// What is asked about a matrix.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string_view>

#include "core/krylov/variant.hpp"
#include "core/numbers/field_polynomial.hpp"
#include "core/numbers/matrix.hpp"
#include "core/problem/tuning.hpp"

namespace jordan {

enum class Method { automatic, exact };

enum class FormKind : uint8_t { rational, complex, real, frobenius };

inline std::string_view name_of(FormKind kind) {
    return std::array{"rational", "complex", "real", "frobenius"}.at(static_cast<size_t>(kind));
}

/// What to find beyond the block sizes.
struct Extras {
    bool invariants = false;
    bool annihilators = false;
    bool basis = false;
    bool chains = false;
    bool form = false;
    /// These are written as text from a structure, and `solve` passes over them.
    bool eigenvalues = false;
    bool exp = false;
    bool power = false;
    FormKind form_kind = FormKind::rational;
    /// Of decimals; 0 leaves it open.
    uint32_t digits = 0;

    bool needs_basis() const { return basis || chains || form; }
    bool has_other_form() const { return form && form_kind != FormKind::rational; }
    bool has_functions() const { return exp || power || has_other_form(); }
};

struct Request {
    Method method = Method::automatic;
    /// For the exact method.
    Variant variant;
    /// The one factor to answer for. Both polynomials are monic.
    std::optional<FieldPolynomial> factor;
    /// Whether to leave the simple eigenvalues out, and only count them.
    bool only_repeated = false;
    /// The characteristic polynomial, as far as the user knows. It is checked.
    std::optional<FieldPolynomial> characteristic;
    /// Its columns replace the unit vectors as the basis.
    std::shared_ptr<const RationalMatrix> basis;
    Extras with;
    Tuning tuning;

    /// The invariants and the form are of the whole matrix, so they need every factor's blocks.
    bool wants_every_factor() const { return !factor || with.invariants || with.form; }
    /// Whether the paper's pipeline must run on the matrix as it is.
    bool needs_vectors() const {
        return method == Method::exact || with.annihilators || basis || with.needs_basis();
    }
    /// Whether the other factors need not even be found.
    bool is_for_one_factor() const { return factor && needs_no_other_factors(); }
    bool is_for_repeated_factors() const { return only_repeated && needs_no_other_factors(); }

private:
    bool needs_no_other_factors() const {
        return !with.invariants && !with.form && !with.annihilators && !characteristic && !basis;
    }
};

}  // namespace jordan
