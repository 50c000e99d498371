// The roots of a polynomial of high degree, by the iteration of Ehrlich and Aberth. Only the values of the
// polynomial need many digits. The iteration proves nothing; the discs at its end do.
#include "core/derived/eigenvalues.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/base/stop.hpp"
#include "core/derived/float_roots.hpp"
#include "core/derived/secular.hpp"

namespace jordan {
namespace {

/// Up to here Arb's own iteration is as fast.
constexpr size_t highest_degree_for_arb = 24;
/// Roots further than this many powers of 2 from the middle one would leave the range of the floats.
constexpr double widest_range = 200;
/// The bits of a Newton step that are worth having.
constexpr slong bits_of_a_step = 40;

/// The roots have about these sizes, as powers of 2: the slopes of the upper hull of (k, log |c_k|). They
/// rise.
std::vector<double> sizes_of_roots(const Polynomial& p) {
    const auto slope = [&](size_t i, size_t j) {
        return (log2_above(p.coefficient(i)) - log2_above(p.coefficient(j))) / static_cast<double>(j - i);
    };
    std::vector<size_t> hull;
    for (size_t k = 0; k < p.length(); ++k) {
        if (fmpz_is_zero(p.coefficient(k))) continue;
        while (hull.size() > 1 && slope(hull.end()[-2], hull.back()) >= slope(hull.back(), k))
            hull.pop_back();
        hull.push_back(k);
    }
    std::vector<double> sizes;
    for (size_t i = 1; i < hull.size(); ++i) sizes.resize(hull[i], slope(hull[i - 1], hull[i]));
    return sizes;
}

slong unit_for(const std::vector<double>& sizes) {
    return std::lround(sizes[sizes.size() / 2]);
}

/// The golden angle spreads any run of points evenly, and no two are conjugate.
Float direction(size_t index) {
    return std::polar(1.0, 2 * std::numbers::pi * std::numbers::phi * static_cast<double>(index + 1));
}

std::vector<Float> starts_for(const std::vector<double>& sizes) {
    std::vector<Float> starts;
    for (const double size : sizes)
        starts.push_back(std::exp2(size - static_cast<double>(unit_for(sizes))) * direction(starts.size()));
    return starts;
}

bool touches_axis(const Ball& ball) {
    return arb().arb_contains_zero(ball.imaginary()) != 0;
}

/// If as many regions as there are roots are disjoint, each has one. A region that is its own mirror image
/// then has a real one.
std::optional<std::vector<Ball>> enclosures(const std::vector<RootDisc>& discs) {
    std::vector<Ball> regions;
    for (const auto& [centre, radius] : discs) {
        Ball& region = regions.emplace_back(centre.widened(radius.bound()));
        if (touches_axis(region)) region = region.hull(region.conjugate());
    }
    const auto is_left_of = [](const Ball& a, const Ball& b) {
        return arb().arf_cmp(arb_midref(a.real()), arb_midref(b.real())) < 0;
    };
    std::ranges::sort(regions, is_left_of);
    // Two regions can meet only if their centres are within twice the widest radius.
    Ball reach;
    for (const RootDisc& disc : discs) reach = reach.hull(disc.radius.bound().scaled(2));
    for (size_t i = 0; i < regions.size(); ++i) {
        throw_if_stopped();
        const Ball edge = regions[i].real_part() - reach.bound();
        for (size_t j = i;
             j-- > 0 && !(regions[j].real_part().centre(edge.precision()) - edge).has_negative_real_part();) {
            if (regions[i].meets(regions[j])) return std::nullopt;
        }
    }
    std::stable_partition(regions.begin(), regions.end(), touches_axis);
    std::vector<Ball> roots;
    for (const Ball& region : regions) {
        if (touches_axis(region)) {
            roots.push_back(region.real_part());
        } else if (arb().arb_is_negative(region.imaginary()) == 0) {
            roots.insert(roots.end(), {region, region.conjugate()});
        }
    }
    ensure(roots.size() == regions.size(), "the roots that are not real come in pairs");
    return roots;
}

class Aberth {
public:
    Aberth(const Polynomial& polynomial, const std::vector<double>& sizes, Tasks& tasks)
        : p_(polynomial), tasks_(tasks), unit_(unit_for(sizes)) {
        fmpz_poly_derivative(derivative_, p_);
        const std::vector<Float> starts = starts_for(sizes);
        for (const RoughRoot& root : rough_roots(p_, unit_, starts, tasks)) {
            // Floats may have put two in one place.
            const Float start = root.at * (1.0 + 0x1p-45 * direction(points_.size()));
            points_.push_back({Ball::of(start, root.precision).scaled(unit_), start});
        }
    }

    /// Until each Newton step is below this many bits of its point. False if that takes unheard-of long.
    bool converge(slong bits) {
        std::vector<Point*> moving;
        for (Point& point : points_) moving.push_back(&point);
        for (size_t sweep = 0; sweep < 4 * (points_.size() + bits) && !moving.empty(); ++sweep) {
            tasks_.for_ranges(moving.size(), 8, [&](size_t begin, size_t end) {
                for (size_t i = begin; i < end; ++i) find_step(*moving[i], bits);
            });
            std::erase_if(moving, [&](const Point* point) { return bits_known(*point) >= bits; });
            for (Point* point : moving) move(*point);
        }
        return moving.empty();
    }

    /// A root lies within n |p / p'| of any point.
    std::vector<RootDisc> discs() const {
        std::vector<RootDisc> all;
        for (const Point& point : points_)
            all.push_back({point.at, point.step * Ball(Rational{static_cast<slong>(points_.size())}, 64)});
        return all;
    }

private:
    struct Point {
        /// It is exact, and has the precision that the polynomial needs there.
        Ball at;
        /// The same in the unit.
        Float rough;
        /// p / p'.
        Ball step{};
    };

    static slong bits_known(const Point& point) { return point.at.exponent() - point.step.exponent(); }

    void find_step(Point& point, slong bits) const {
        for (;; point.at = point.at.centre(point.at.precision() * 5 / 4 + 64)) {
            throw_if_stopped();
            point.step = value_at(p_, point.at) / value_at(derivative_, point.at);
            if (point.step.accuracy() >= bits_of_a_step &&
                point.at.precision() > std::min(bits, bits_known(point)) + 64)
                return;
        }
    }

    /// The step is N / (1 - N S), where N is Newton's and S the sum of 1 / (x - y) over the other points.
    void move(Point& point) {
        throw_if_stopped();
        const Ball one(Rational{1}, 64);
        const double near = 0x1p-60 * std::norm(point.rough);
        Ball of_near;
        Float of_far;
        for (const Point& other : points_) {
            const Float gap = point.rough - other.rough;
            if (const double square = gap.real() * gap.real() + gap.imag() * gap.imag(); square > near) {
                of_far += std::conj(gap) * (1 / square);
            } else if (&other != &point) {
                of_near = of_near + one / (point.at - other.at);
            }
        }
        const Ball step = point.step / (one - point.step * (of_near + Ball::of(of_far, 64).scaled(-unit_)));
        if (arb().acb_is_finite(step) == 0) return;
        point.at = (point.at - step).centre(point.at.precision());
        point.rough = point.at.scaled(-unit_).rough();
    }

    const Polynomial& p_;
    Polynomial derivative_;
    Tasks& tasks_;
    slong unit_;
    std::vector<Point> points_;
};

}  // namespace

std::vector<Ball> isolated_roots(const Polynomial& polynomial, slong bits, Tasks& tasks) {
    if (polynomial.degree() <= highest_degree_for_arb) return roots_of(polynomial, bits);
    const std::vector<double> sizes = sizes_of_roots(polynomial);
    if (sizes.back() - sizes.front() > widest_range) return roots_of(polynomial, bits);
    if (const auto discs = bits <= rough_bits
                               ? discs_in_floats(polynomial, unit_for(sizes), starts_for(sizes))
                               : std::nullopt) {
        std::optional<std::vector<Ball>> roots = enclosures(*discs);
        if (roots && std::ranges::all_of(*roots, [&](const Ball& root) { return root.accuracy() >= bits; }))
            return std::move(*roots);
    }
    Aberth iteration(polynomial, sizes, tasks);
    for (slong goal = bits + std::ilogb(polynomial.degree()) + 4; iteration.converge(goal); goal *= 2) {
        if (std::optional<std::vector<Ball>> roots = enclosures(iteration.discs())) return std::move(*roots);
    }
    return roots_of(polynomial, bits);
}

}  // namespace jordan
