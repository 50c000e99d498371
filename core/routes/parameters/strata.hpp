// The structure of a family on a hypersurface of its parameters, and the polynomials whose zeros may change
// it. docs/proofs.md has the arguments.
#pragma once

#include <mutex>

#include "core/routes/parameters/family.hpp"
#include "core/routes/parameters/place.hpp"

namespace jordan {

struct Hypersurface {
    /// It is irreducible.
    MultiPolynomial equation;
    /// Whether it divides the discriminant.
    bool is_meeting = false;
    Segre segre{};
    std::vector<EigenvalueGroup> groups{};

    /// The parameter in which it has the least degree above 0.
    size_t variable() const;
};

/// Whether it has a parameter other than pi.
bool has_parameter(const MultiPolynomial& polynomial);

class Strata {
public:
    /// The structure has all factors.
    Strata(const FieldMatrix& matrix, const Structure& structure, Tasks& tasks);

    const Family& family() const { return family_; }
    const Segre& generic() const { return generic_; }
    Tasks& tasks() const { return tasks_; }

    /// Whether the factors and the denominator have rational coefficients.
    bool has_polynomial_over_q() const;
    /// The irreducible factors of the discriminant of the radical.
    std::vector<MultiPolynomial> meetings() const;
    /// Where there are at most so many eigenvalues, it vanishes just where there are fewer. It may be called
    /// from several threads.
    MultiPolynomial subdiscriminant(size_t eigenvalues);
    /// It does not vanish on the hypersurface, or on all of the space for null. Where it is not 0 there, and
    /// no eigenvalues meet, the structure stays.
    MultiPolynomial minor_on(const Hypersurface* hypersurface, size_t variant);

    /// Finds its structure.
    void settle(Hypersurface& hypersurface);
    /// Exactly. No entry has a pole there. `image` is the structure at an image of it.
    std::vector<EigenvalueGroup> groups_at(const Place& place, const Segre& image) const;

private:
    template <class Key>
    MultiPolynomial remembered(std::map<Key, MultiPolynomial>& known, const Key& key,
                               const std::function<MultiPolynomial()>& find);
    bool is_proven_by(const Segre& image, const Hypersurface& hypersurface);

    Family family_;
    Segre generic_;
    Tasks& tasks_;
    /// Of the characteristic polynomial of B.
    std::vector<std::pair<MultiPolynomial, size_t>> factors_;
    std::mutex guard_;
    std::map<size_t, MultiPolynomial> subdiscriminants_;
    std::map<std::vector<Family::Start>, MultiPolynomial> minors_;
};

}  // namespace jordan
