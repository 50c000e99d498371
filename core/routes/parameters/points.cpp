#include "core/routes/parameters/points.hpp"

#include <set>
#include "core/numbers/rational_function.hpp"
#include "core/routes/parameters/images.hpp"

namespace jordan {
namespace {

/// The points lie above the roots of a polynomial in the first parameter.
constexpr size_t first_parameter = 1;
constexpr size_t second_parameter = 2;
/// Up to this degree of that polynomial, its points are always found exactly, with their eigenvalues.
constexpr size_t largest_exact_fibre = 8;

/// The points of a curve above the roots of `base`, at which `condition` vanishes.
struct Fibre {
    const Hypersurface* curve;
    MultiPolynomial condition;
    /// Whether that means fewer eigenvalues than the curve has.
    bool is_meeting;
    MultiPolynomial base;
};

struct FoundPoints {
    std::vector<MultiPolynomial> where;
    std::vector<EigenvalueGroup> groups;
};

size_t length_in_bits(const MultiPolynomial& polynomial) {
    return polynomial.length() * (polynomial.bits() + 8);
}

/// A gcd over Q is far quicker than one over a number field.
MultiPolynomial rational_multiple(const MultiPolynomial& polynomial) {
    const MultiPolynomial monic = polynomial.monic();
    return monic.is_over_q() ? monic : monic.norm();
}

bool is_homogeneous(const MultiPolynomial& polynomial) {
    std::set<size_t> degrees;
    polynomial.for_terms([&](const MultiPolynomial::Powers& powers, const Rational& /*each*/) {
        degrees.insert(powers[first_parameter] + powers[second_parameter]);
    });
    return degrees.size() == 1;
}

Place place_above(const MultiPolynomial& base, Place::Kind kind = Place::Kind::point) {
    Place place(base.ring(), kind);
    place.fix(first_parameter, in_variable(base, first_parameter).monic());
    return place;
}

/// The second coordinates of the points, as the roots of a squarefree polynomial.
FieldPolynomial coordinates_in(const Fibre& fibre, const Place& above) {
    const auto over = [&](const Place& place) {
        return gcd(place.in_variable(fibre.curve->equation, second_parameter),
                   place.in_variable(fibre.condition, second_parameter))
            .radical();
    };
    if (!fibre.base.is_over_q() || !fibre.curve->equation.is_over_q() || !fibre.condition.is_over_q())
        return over(above);
    // Euclid stays in the smaller field, where FLINT has the arithmetic.
    const Place smaller = place_above(fibre.base, Place::Kind::point_over_q);
    return above
        .in_variable(cleared(fibre.base.ring(), smaller.written(over(smaller)), second_parameter),
                     second_parameter)
        .monic();
}

/// Whether points that were found exactly are among some that were not.
bool are_among(const FoundPoints& exact, const FoundPoints& others) {
    if (exact.where.size() != 2 || others.where.size() != 3 || exact.where[0] != others.where[0])
        return false;
    const Place above = place_above(exact.where[0]);
    const FieldPolynomial own = above.in_variable(exact.where[1], second_parameter).monic();
    return std::ranges::all_of(std::span(others.where).subspan(1), [&](const MultiPolynomial& each) {
        return (above.in_variable(each, second_parameter) % own).is_zero();
    });
}

class PointFinder {
public:
    PointFinder(Strata& strata, const std::vector<Hypersurface>& curves)
        : strata_(strata), curves_(curves), ring_(strata.family().ring()), tasks_(strata.tasks()) {}

    std::vector<Fibre> fibres_of(const Hypersurface& curve) const {
        std::vector<Fibre> fibres;
        const auto add = [&](const MultiPolynomial& condition, bool is_meeting,
                             const MultiPolynomial& eliminant) {
            for (MultiPolynomial& base : distinct_factors(eliminant, tasks_)) {
                if (has_parameter(base)) fibres.push_back({&curve, condition, is_meeting, std::move(base)});
            }
        };
        const auto eliminant = [&](const MultiPolynomial& condition) {
            if (!has_parameter(condition)) return condition;
            // Lines through the origin meet only there.
            if (is_homogeneous(curve.equation) && is_homogeneous(condition))
                return MultiPolynomial::variable(ring_, first_parameter);
            return curve.equation.degree(second_parameter) == 0
                       ? curve.equation
                       : subresultant(curve.equation, condition, second_parameter, 0, tasks_);
        };
        if (curve.is_meeting && curve.segre.eigenvalues() > 1) {
            const MultiPolynomial condition = strata_.subdiscriminant(curve.segre.eigenvalues());
            add(condition, true, eliminant(condition));
        }
        for (const Hypersurface& other : curves_) {
            if (is_special(curve) && !curve.is_meeting && other.is_meeting)
                add(other.equation, true, eliminant(other.equation));
        }
        if (curve.segre.is_diagonalizable()) return fibres;
        const MultiPolynomial minor = strata_.minor_on(&curve, 0);
        MultiPolynomial common = eliminant(minor);
        // A second minor spares most of the zeros that are the first one's own.
        if (common.degree(first_parameter) > 4 * largest_exact_fibre)
            common = gcd_over_q(rational_multiple(common),
                                rational_multiple(eliminant(strata_.minor_on(&curve, 1))));
        add(minor, false, common);
        return fibres;
    }

    std::vector<FoundPoints> points_of(const Fibre& fibre) const {
        const Segre& around = fibre.curve->segre;
        const std::vector<Segre> images = images_of(fibre).value_or(std::vector{Segre()});
        const auto are_all = [&](const Segre& segre) {
            return std::ranges::count(images, segre) == std::ssize(images);
        };
        if (are_all(around)) return {};
        if (fibre.is_meeting && fibre.base.degree(first_parameter) > largest_exact_fibre &&
            are_all(images[0]) && images[0].eigenvalues() + 1 == around.eigenvalues() &&
            images[0].invariant_degrees() == around.invariant_degrees())
            return {{{fibre.base, fibre.curve->equation, fibre.condition}, images[0].groups()}};
        const bool are_cyclic = std::ranges::all_of(
            images, [](const Segre& each) { return each.invariant_degrees().size() == 1; });
        return exact_points_of(fibre, are_cyclic ? images[0] : Segre());
    }

private:
    bool is_special(const Hypersurface& curve) const { return curve.segre != strata_.generic(); }

    /// The structures at the images of all its points above one root. Nothing if some prime does not soon
    /// show them all, apart from the poles.
    std::optional<std::vector<Segre>> images_of(const Fibre& fibre) const {
        constexpr size_t attempts = 30;
        const MultiPolynomial& h = fibre.curve->equation;
        ResiduePoints points(ring_);
        for (size_t attempt = 0; attempt < attempts; ++attempt) {
            ResiduePoint point = points.next_on(fibre.base, first_parameter);
            ModPolynomial common = point.in_variable(h, second_parameter);
            if (common.degree() == 0 || common.degree() < h.degree(second_parameter)) break;
            nmod_poly_gcd(common, common, point.in_variable(fibre.condition, second_parameter));
            std::vector<Segre> images;
            for (const ulong root : distinct_roots(common)) {
                point.values[second_parameter] = root;
                if (point.value_of(strata_.family().denominator()) == 0) return std::nullopt;
                images.push_back(strata_.family().segre_at(point));
                common.remove(ModPolynomial({-static_cast<slong>(root), 1}, point.modulus.n));
            }
            if (common.degree() == 0) return images;
        }
        return std::nullopt;
    }

    /// By Trager's norms, over the field of the base.
    std::vector<FieldPolynomial> factors_above(const MultiPolynomial& base, const Place& place,
                                               const FieldPolynomial& squarefree) const {
        if (squarefree.degree() <= 1) return std::vector(squarefree.degree(), squarefree);
        const MultiPolynomial whole = cleared(ring_, place.written(squarefree), second_parameter);
        const MultiPolynomial b = MultiPolynomial::variable(ring_, second_parameter);
        for (slong shift = 0;; ++shift) {
            const MultiPolynomial step = MultiPolynomial::variable(ring_, first_parameter) * Rational{shift};
            std::vector<MultiPolynomial> norms = distinct_factors(
                subresultant(base, whole.substituted(second_parameter, b - step), first_parameter, 0, tasks_),
                tasks_);
            std::erase_if(norms,
                          [](const MultiPolynomial& each) { return each.degree(second_parameter) == 0; });
            size_t degree = 0;
            for (const MultiPolynomial& each : norms) degree += each.degree(second_parameter);
            if (degree < squarefree.degree() * base.degree(first_parameter)) continue;
            if (norms.size() == 1) return {squarefree};
            std::vector<FieldPolynomial> factors;
            for (const MultiPolynomial& each : norms)
                factors.push_back(
                    gcd(place.in_variable(each.substituted(second_parameter, b + step), second_parameter),
                        squarefree));
            return factors;
        }
    }

    /// Times the derivative of the base, it often has far shorter coefficients.
    MultiPolynomial equation_of(const FieldPolynomial& factor, const MultiPolynomial& base,
                                const Place& place) const {
        const auto times = [&](const Element& scale) {
            return cleared(ring_, place.written(factor * scale), second_parameter).primitive();
        };
        const MultiPolynomial plain = times(factor.leading());
        const MultiPolynomial other = times(place.value_of(base.derivative(first_parameter)));
        return 2 * length_in_bits(other) < length_in_bits(plain) ? other : plain;
    }

    std::vector<FoundPoints> exact_points_of(const Fibre& fibre, const Segre& image) const {
        const Place above = place_above(fibre.base);
        std::vector<FoundPoints> found;
        for (const FieldPolynomial& factor : factors_above(fibre.base, above, coordinates_in(fibre, above))) {
            Place place = above;
            place.fix(second_parameter, factor);
            // A special curve finds its own points.
            const auto has_it = [&](const Hypersurface& curve) {
                return is_special(curve) && place.value_of(curve.equation).is_zero();
            };
            if (place.value_of(strata_.family().denominator()).is_zero() ||
                (!is_special(*fibre.curve) && std::ranges::any_of(curves_, has_it)))
                continue;
            const MultiPolynomial equation = equation_of(factor, fibre.base, above);
            // With one block for each eigenvalue, only the characteristic polynomial is needed.
            if (image.invariant_degrees().size() == 1 && strata_.has_polynomial_over_q() &&
                fibre.base.is_over_q() && equation.is_over_q()) {
                place = place_above(fibre.base, Place::Kind::point_over_q);
                place.fix(second_parameter, place.in_variable(equation, second_parameter).monic());
            }
            std::vector<EigenvalueGroup> groups = strata_.groups_at(place, image);
            if (Segre(groups) != fibre.curve->segre)
                found.push_back({{fibre.base, equation}, std::move(groups)});
        }
        return found;
    }

    Strata& strata_;
    const std::vector<Hypersurface>& curves_;
    RingPointer ring_;
    Tasks& tasks_;
};

}  // namespace

std::vector<SpecialCase> special_points(Strata& strata, const std::vector<Hypersurface>& curves) {
    const PointFinder finder(strata, curves);
    std::vector<std::vector<Fibre>> by_curve(curves.size());
    strata.tasks().for_each(curves.size(), [&](size_t i) { by_curve[i] = finder.fibres_of(curves[i]); });
    std::vector<Fibre> fibres;
    for (std::vector<Fibre>& some : by_curve) std::ranges::move(some, std::back_inserter(fibres));
    std::vector<std::vector<FoundPoints>> by_fibre(fibres.size());
    strata.tasks().for_each(fibres.size(), [&](size_t i) { by_fibre[i] = finder.points_of(fibres[i]); });

    std::vector<FoundPoints> all;
    for (std::vector<FoundPoints>& some : by_fibre) {
        for (FoundPoints& own : some) {
            // Two curves that cross give the same points by different equations, and their product serves for
            // both.
            const auto same = std::ranges::find_if(all, [&](const FoundPoints& other) {
                return other.where.size() == own.where.size() && other.where.front() == own.where.front() &&
                       other.where.back() == own.where.back() && Segre(other.groups) == Segre(own.groups);
            });
            if (same == all.end()) {
                all.push_back(std::move(own));
            } else if (same->where != own.where) {
                same->where[1] = (same->where[1] * own.where[1]).primitive();
            }
        }
    }
    std::ranges::sort(all, [](const FoundPoints& a, const FoundPoints& b) {
        return std::lexicographical_compare(a.where.begin(), a.where.end(), b.where.begin(), b.where.end());
    });
    std::vector<SpecialCase> cases;
    for (FoundPoints& own : all) {
        if (std::ranges::any_of(all, [&](const FoundPoints& other) { return are_among(own, other); }))
            continue;
        cases.push_back({{}, std::move(own.groups)});
        std::ranges::transform(own.where, std::back_inserter(cases.back().where), as_element);
    }
    return cases;
}

}  // namespace jordan
