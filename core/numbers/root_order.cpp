#include "core/numbers/root_order.hpp"

#include "core/base/error.hpp"

namespace jordan {
namespace {

/// Its roots are a (x + y), each once, for roots x and y of the polynomial and its leading coefficient a.
Polynomial sums_of_two_roots(const Polynomial& polynomial) {
    const size_t count = polynomial.degree() * polynomial.length() / 2 + 1;
    Polynomial series;
    fmpz_poly_power_sums(series, polynomial.with_roots_times(Integer::copy_of(polynomial.leading())),
                         static_cast<slong>(count));
    std::vector<Integer> single(count);
    for (size_t k = 0; k < count; ++k) fmpz_poly_get_coeff_fmpz(single[k], series, static_cast<slong>(k));
    for (size_t k = 0; k < count; ++k) {
        Integer sum;
        Integer binomial = 1;
        fmpz_mul_2exp(sum, single[k], k);
        for (size_t m = 0; m <= k; ++m) {
            fmpz_addmul(sum, binomial, single[m] * single[k - m]);
            fmpz_mul_ui(binomial, binomial, k - m);
            fmpz_divexact_ui(binomial, binomial, m + 1);
        }
        fmpz_divexact_ui(sum, sum, 2);
        fmpz_poly_set_coeff_fmpz(series, static_cast<slong>(k), sum);
    }
    Polynomial sums;
    Polynomial repeated;
    fmpz_poly_power_sums_to_poly(sums, series);
    fmpz_poly_derivative(repeated, sums);
    fmpz_poly_gcd(repeated, repeated, sums);
    fmpz_poly_div(sums, sums, repeated);
    return sums;
}

class RealParts {
public:
    explicit RealParts(const Polynomial& polynomial) : polynomial_(polynomial) {}

    /// The sign of Re x - Re y. Between two roots of the sums that differ, their derivative has one.
    int compare(Ball x, Ball y) {
        for (slong precision = x.precision();; precision *= 2) {
            if (arb().arb_gt(x.real(), y.real()) != 0) return 1;
            if (arb().arb_gt(y.real(), x.real()) != 0) return -1;
            if (slope_.length() == 0) fmpz_poly_derivative(slope_, sums_of_two_roots(polynomial_));
            Ball hull(precision);
            arb().acb_union(hull, x + x.conjugate(), y + y.conjugate(), precision);
            if (!value_at(slope_, hull * Ball({Integer::copy_of(polynomial_.leading())}, precision))
                     .may_be_zero())
                return 0;
            x = refined(polynomial_, x, 2 * precision);
            y = refined(polynomial_, y, 2 * precision);
        }
    }

private:
    const Polynomial& polynomial_;
    Polynomial slope_;
};

bool is_above_the_axis(const Ball& root) {
    return !root.is_real() && arb().arb_is_negative(root.imaginary()) == 0;
}

/// SymPy halves the longer side of a rectangle until it holds one root, and sorts them by their lower left
/// corners. A rectangle has its left and its upper edge.
class Bisection {
public:
    explicit Bisection(const Polynomial& polynomial) : polynomial_(polynomial) {}

    std::vector<Ball> sorted(std::vector<Ball> upper_roots) && {
        Rational bound;
        for (size_t k = 0; k < polynomial_.length(); ++k)
            bound = std::max({bound, polynomial_.monic_coefficient(k), -polynomial_.monic_coefficient(k)});
        bound *= Rational{2};
        divide(std::move(upper_roots), {-bound, {}}, {bound, bound});
        std::ranges::sort(found_, [](const auto& a, const auto& b) {
            return a.first[0] != b.first[0] ? a.first[0] < b.first[0] : a.first[1] < b.first[1];
        });
        std::vector<Ball> roots;
        for (auto& [corner, root] : found_) roots.push_back(std::move(root));
        return roots;
    }

private:
    using Point = std::array<Rational, 2>;

    void divide(std::vector<Ball> roots, Point low, const Point& high) {
        while (roots.size() > 1) {
            const size_t axis = high[1] - low[1] < high[0] - low[0] ? 0 : 1;
            Point middle = high;
            middle[axis] = (low[axis] + high[axis]) / Rational{2};
            std::vector<Ball> before;
            for (Ball& root : std::exchange(roots, {}))
                (side_of(root, axis, middle[axis]) < static_cast<int>(axis) ? before : roots)
                    .push_back(std::move(root));
            divide(std::move(before), low, middle);
            low[axis] = middle[axis];
        }
        if (!roots.empty()) found_.emplace_back(std::move(low), std::move(roots[0]));
    }

    /// The sign of the real or imaginary part, less the cut. Twice that, times the denominators, is an
    /// algebraic integer of degree at most 2 n^2. Unless it is 0, the product of its conjugates is 1 or more.
    int side_of(Ball& root, size_t axis, const Rational& cut) const {
        const size_t n = polynomial_.degree();
        const size_t height =
            std::abs(fmpz_poly_max_bits(polynomial_)) + cut.numerator.bits() + cut.denominator.bits() + 4;
        Rational least{1};
        fmpz_mul_2exp(least.denominator, least.denominator, 2 * n * n * height);
        for (;; root = refined(polynomial_, root, 2 * root.precision())) {
            const auto [low, high] = interval_of(axis == 0 ? root.real() : root.imaginary());
            if (cut < low || high < cut) return cut < low ? 1 : -1;
            if (high - low < least) return 0;
        }
    }

    const Polynomial& polynomial_;
    std::vector<std::pair<Point, Ball>> found_;
};

}  // namespace

Integer common_factor_of_roots(const Polynomial& polynomial) {
    constexpr ulong most_tried = 1 << 16;
    Integer common;
    for (size_t k = 0; k < polynomial.degree(); ++k) fmpz_gcd(common, common, polynomial.coefficient(k));
    const auto divides = [&](const Integer& scale) {
        return fmpz_equal(polynomial.with_roots_over(scale).leading(), polynomial.leading()) != 0;
    };
    Integer found = 1;
    for (slong m = 2; m < static_cast<slong>(most_tried) && fmpz_cmp_ui(common, m) >= 0; ++m) {
        while (fmpz_fdiv_ui(common, m) == 0 && divides(found * Integer(m))) found = found * Integer(m);
    }
    return found;
}

Ball usual_root(const Polynomial& polynomial, const std::vector<Ball>& roots) {
    const auto complex = std::ranges::find_if_not(roots, &Ball::is_real);
    if (complex != roots.begin()) return complex[-1];
    RealParts real_parts(polynomial);
    return std::ranges::max(roots, [&](const Ball& a, const Ball& b) {
        if (a.meets(b) || a.meets(b.conjugate())) return is_above_the_axis(b) && !is_above_the_axis(a);
        const int order = real_parts.compare(a, b);
        // Balls that do not meet, and share a real part, lie one above the other.
        return order != 0 ? order < 0 : arb().arb_gt(b.imaginary(), a.imaginary()) != 0;
    });
}

Ball root_with_index(const Polynomial& polynomial, size_t index) {
    if (index >= polynomial.degree()) refuse("its polynomial has no root with that index");
    std::vector<Ball> roots = roots_of(polynomial, 64);
    if (roots[index].is_real()) return roots[index];
    index -= std::ranges::count_if(roots, &Ball::is_real);
    std::erase_if(roots, std::not_fn(is_above_the_axis));
    if (roots.size() > 1 && (!common_factor_of_roots(polynomial).is_one() ||
                             factored_by(fmpz_poly_factor, polynomial).size() > 1))
        refuse("the order of its complex roots is in doubt; write it as SymPy prints it");
    const Ball upper = Bisection(polynomial).sorted(std::move(roots))[index / 2];
    return index % 2 == 0 ? upper.conjugate() : upper;
}

}  // namespace jordan
