#include "core/routes/parameters/strata.hpp"

#include "core/numbers/rational_function.hpp"
#include "core/routes/parameters/groups.hpp"

namespace jordan {
namespace {

/// Of the polynomial of a group. A longer one tells a reader nothing.
constexpr size_t most_bits_of_a_group = 4000;

/// It has the same zeros, and no square of a polynomial over Q divides it.
MultiPolynomial without_powers(const MultiPolynomial& polynomial) {
    const MultiPolynomial own = polynomial.primitive();
    MultiPolynomial repeated = own;
    for (size_t v = 1; v < own.ring()->z(); ++v) repeated = gcd_over_q(repeated, own.derivative(v));
    return own.is_constant() ? own : (own / repeated).primitive();
}

/// Then exact arithmetic on it is quick, and gives the eigenvalues too.
bool has_small_field(const Hypersurface& hypersurface, size_t order) {
    const MultiPolynomial& h = hypersurface.equation;
    const size_t degree = h.degree(hypersurface.variable());
    const bool is_point = h.ring()->names().size() == 1;
    return is_point ? degree * order <= 64 || degree == 1
                    : degree <= 2 && h.length() <= 12 && order <= (degree == 1 ? 8 : 4);
}

}  // namespace

size_t Hypersurface::variable() const {
    size_t best = 1;
    for (size_t v = 2; v <= equation.ring()->parameters(); ++v)
        best = equation.degree(v) - 1 < equation.degree(best) - 1 ? v : best;
    return best;
}

bool has_parameter(const MultiPolynomial& polynomial) {
    for (size_t v = 1; v <= polynomial.ring()->parameters(); ++v) {
        if (polynomial.degree(v) > 0) return true;
    }
    return false;
}

Strata::Strata(const FieldMatrix& matrix, const Structure& structure, Tasks& tasks)
    : family_(matrix), generic_(structure), tasks_(tasks) {
    const Element scale = as_element(family_.denominator());
    for (const FactorStructure& factor : structure.factors)
        factors_.emplace_back(cleared(family_.ring(), with_roots_times(factor.polynomial, scale), 0),
                              factor.multiplicity);
}

bool Strata::has_polynomial_over_q() const {
    return family_.denominator().is_over_q() &&
           std::ranges::all_of(factors_, [](const auto& each) { return each.first.is_over_q(); });
}

std::vector<MultiPolynomial> Strata::meetings() const {
    const size_t count = factors_.size();
    std::vector<std::vector<MultiPolynomial>> found(count * count);
    tasks_.for_each(found.size(), [&](size_t at) {
        const MultiPolynomial& f = factors_[at / count].first;
        const MultiPolynomial& g = factors_[at % count].first;
        if (at / count <= at % count)
            found[at] =
                distinct_factors(subresultant(f, &f == &g ? f.derivative(0) : g, 0, 0, tasks_), tasks_);
    });
    std::vector<MultiPolynomial> all;
    for (std::vector<MultiPolynomial>& some : found) std::ranges::move(some, std::back_inserter(all));
    return all;
}

// The lock is not held meanwhile, since a waiting thread may take a task that needs it.
template <class Key>
MultiPolynomial Strata::remembered(std::map<Key, MultiPolynomial>& known, const Key& key,
                                   const std::function<MultiPolynomial()>& find) {
    if (const std::lock_guard lock(guard_); known.contains(key)) return known.at(key);
    MultiPolynomial own = find();
    const std::lock_guard lock(guard_);
    return known.emplace(key, std::move(own)).first->second;
}

MultiPolynomial Strata::subdiscriminant(size_t eigenvalues) {
    return remembered(subdiscriminants_, eigenvalues, [&] {
        MultiPolynomial radical(family_.ring(), {1});
        for (const auto& [factor, multiplicity] : factors_) radical *= factor;
        return without_powers(
            subresultant(radical, radical.derivative(0), 0, generic_.eigenvalues() - eigenvalues, tasks_));
    });
}

MultiPolynomial Strata::minor_on(const Hypersurface* hypersurface, size_t variant) {
    const Segre& segre = hypersurface == nullptr ? generic_ : hypersurface->segre;
    for (ResiduePoints points(family_.ring());;) {
        const ResiduePoint point = hypersurface == nullptr
                                       ? points.next()
                                       : points.next_on(hypersurface->equation, hypersurface->variable());
        if (family_.segre_at(point) != segre) continue;
        const std::vector<Family::Start> starts = family_.starts_at(point, segre, variant);
        return remembered(minors_, starts,
                          [&] { return without_powers(family_.krylov_minor(starts, tasks_)); });
    }
}

// The truth lies between the generic structure and that of the image.
bool Strata::is_proven_by(const Segre& image, const Hypersurface& hypersurface) {
    if (image.invariant_degrees() != generic_.invariant_degrees() || !hypersurface.is_meeting) return false;
    for (size_t count = generic_.eigenvalues() - 1; count > image.eigenvalues(); --count) {
        if (!hypersurface.equation.divides(subdiscriminant(count))) return false;
    }
    return true;
}

void Strata::settle(Hypersurface& hypersurface) {
    const MultiPolynomial& h = hypersurface.equation;
    const size_t variable = hypersurface.variable();
    const Segre image = family_.segre_at(ResiduePoints(h.ring()).next_on(h, variable));
    if (image == generic_ ||
        (!has_small_field(hypersurface, family_.order()) && is_proven_by(image, hypersurface))) {
        hypersurface.groups = image.groups();
    } else {
        Place place(h.ring(), h.ring()->parameters() == 1 ? Place::Kind::point : Place::Kind::hypersurface);
        place.fix(variable, in_variable(h, variable).monic());
        hypersurface.groups = groups_at(place, image);
    }
    hypersurface.segre = Segre(hypersurface.groups);
}

std::vector<EigenvalueGroup> Strata::groups_at(const Place& place, const Segre& image) const {
    SparseFieldRows matrix;
    for (size_t i = 0; i < family_.order() && image.invariant_degrees().size() != 1; ++i) {
        FieldVector row;
        for (const MultiPolynomial& entry : family_.rows()[i]) row.push_back(place.value_of(entry));
        matrix.push_back(sparse(std::move(row)));
    }
    std::vector<FieldPower> factors;
    for (const auto& [factor, multiplicity] : factors_)
        factors.push_back({place.in_variable(factor, 0).monic(), multiplicity});
    const Element scale = place.value_of(family_.denominator()).inverse();
    std::vector<EigenvalueGroup> groups;
    for (const auto& [roots, count, blocks] : eigenvalue_groups(matrix, factors)) {
        const FieldPolynomial own = place.written(with_roots_times(roots, scale));
        size_t bits = 0;
        for (const Element& each : own.coefficients()) bits += each.bits();
        if (bits > most_bits_of_a_group || count == 1 || !place.is_rational()) {
            groups.push_back({bits > most_bits_of_a_group ? FieldPolynomial() : own, count, blocks});
            continue;
        }
        for (const MultiPolynomial& each : distinct_factors(cleared(family_.ring(), own, 0))) {
            if (each.degree(0) > 0) groups.push_back({in_variable(each, 0).monic(), each.degree(0), blocks});
        }
    }
    std::ranges::stable_sort(groups, std::greater{}, &EigenvalueGroup::blocks);
    return groups;
}

}  // namespace jordan
