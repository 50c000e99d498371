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
    bool stability = false;
    bool limit = false;
    bool parts = false;
    bool drazin = false;
    bool order = false;
    bool centralizer = false;
    bool steps = false;
    /// These say how the functions are asked for. The settings have the expression and the vector.
    bool function = false;
    bool decimals = false;
    bool on_vector = false;
    /// For a report that has no room for matrices: whether a limit exists, and not its entries.
    bool is_in_brief = false;

    bool needs_basis() const { return basis || chains || form; }
    bool has_other_form() const { return form && form_kind != FormKind::rational; }
    /// Whether a vector may stand in for the matrix of some answer.
    bool takes_vector() const { return exp || power || function || limit; }
    /// Whether some answer has n^2 entries, besides those of `solve`.
    bool has_matrices() const {
        return (takes_vector() && !on_vector && !is_in_brief) || steps || parts || drazin || has_other_form();
    }
    /// Whether anything is made from the structure after `solve`.
    bool has_values() const {
        return eigenvalues || takes_vector() || has_matrices() || stability || order || centralizer;
    }
};

/// The words of --with, and the letters that stand for them in a job's hash.
struct ExtraWord {
    std::string_view word;
    bool Extras::*member;
    std::string_view letter{};
};
inline constexpr auto extra_words = std::to_array<ExtraWord>({{"invariants", &Extras::invariants},
                                                              {"annihilators", &Extras::annihilators},
                                                              {"basis", &Extras::basis},
                                                              {"chains", &Extras::chains},
                                                              {"form", &Extras::form},
                                                              {"eigenvalues", &Extras::eigenvalues, "v"},
                                                              {"exp", &Extras::exp, "e"},
                                                              {"power", &Extras::power, "p"},
                                                              {"stability", &Extras::stability, "s"},
                                                              {"limit", &Extras::limit, "l"},
                                                              {"parts", &Extras::parts, "j"},
                                                              {"drazin", &Extras::drazin, "d"},
                                                              {"order", &Extras::order, "o"},
                                                              {"centralizer", &Extras::centralizer, "c"}});

struct Request {
    Method method = Method::automatic;
    /// For the exact method.
    Variant variant;
    /// The one factor to answer for. Both polynomials are monic.
    std::optional<FieldPolynomial> factor;
    /// Whether to leave the simple eigenvalues out, and only count them.
    bool only_repeated = false;
    /// Whether to leave out the special cases of a matrix with parameters.
    bool only_generic = false;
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
