#include "core/derived/float_roots.hpp"

#include <cmath>
#include <limits>
#include <numeric>

#include "core/base/stop.hpp"

namespace jordan {
namespace {

/// For its range of exponents.
using Long = long double;

class FloatPolynomial {
public:
    FloatPolynomial(const Polynomial& p, slong unit) {
        constexpr slong widest = std::numeric_limits<Long>::max_exponent / 2;
        const auto constant_bits = static_cast<slong>(fmpz_bits(p.coefficient(0)));
        for (size_t k = 0; k < p.length(); ++k) {
            const slong dropped = std::max<slong>(static_cast<slong>(fmpz_bits(p.coefficient(k))) - 62, 0);
            Integer top;
            fmpz_tdiv_q_2exp(top, p.coefficient(k), dropped);
            const slong exponent = dropped + unit * static_cast<slong>(k) - constant_bits;
            fits_ = fits_ && (top.is_zero() || std::abs(exponent) < widest);
            coefficients_.push_back(
                std::ldexp(static_cast<Long>(fmpz_get_si(top)), static_cast<int>(fits_ ? exponent : 0)));
        }
    }

    bool fits() const { return fits_; }

    /// p(x) and p'(x).
    std::pair<std::complex<Long>, std::complex<Long>> at(Float x) const {
        const Long a = x.real();
        const Long b = x.imag();
        Long re = 0;
        Long im = 0;
        Long slope_re = 0;
        Long slope_im = 0;
        for (size_t k = coefficients_.size(); k-- > 0;) {
            slope_re = std::exchange(slope_im, slope_re * b + slope_im * a + im) * -b + slope_re * a + re;
            re = std::exchange(im, re * b + im * a) * -b + re * a + coefficients_[k];
        }
        return {{re, im}, {slope_re, slope_im}};
    }

    /// At least n |p / p'|, or else not positive. A step of Horner's rule errs by at most 4 roundings of its
    /// terms, and a coefficient was cut to 62 bits. The constant is about 1, so its share covers any
    /// underflow.
    double radius_at(Float x) const {
        const Long size = std::abs(std::complex<Long>(x));
        Long terms = 0;
        Long slope_terms = 0;
        for (size_t k = coefficients_.size(); k-- > 0;) {
            slope_terms = slope_terms * size + terms;
            terms = terms * size + std::abs(coefficients_[k]);
        }
        const auto n = static_cast<Long>(coefficients_.size());
        const Long share = 16 * n * std::numeric_limits<Long>::epsilon() + 0x1p-60L;
        const auto [value, slope] = at(x);
        return static_cast<double>(n * (std::abs(value) + share * terms) /
                                   (std::abs(slope) - share * (slope_terms + 1)));
    }

private:
    std::vector<Long> coefficients_;
    bool fits_ = true;
};

/// Aberth's step. False once it is negligible.
bool moves(const FloatPolynomial& p, std::vector<Float>& points, size_t i) {
    throw_if_stopped();
    const auto [value, slope] = p.at(points[i]);
    const Float newton(value / slope);
    Float pull;
    for (const Float& other : points) {
        const Float gap = points[i] - other;
        if (&other != &points[i])
            pull += std::conj(gap) * (1 / (gap.real() * gap.real() + gap.imag() * gap.imag()));
    }
    const Float step = newton / (1.0 - newton * pull);
    points[i] -= step;
    return std::abs(step) > 0x1p-30 * std::abs(points[i]);
}

}  // namespace

std::optional<std::vector<RootDisc>> discs_in_floats(const Polynomial& polynomial, slong unit,
                                                     std::vector<Float> points) {
    constexpr size_t most_sweeps = 60;
    const FloatPolynomial p(polynomial, unit);
    if (!p.fits()) return std::nullopt;
    std::vector<size_t> moving(points.size());
    std::iota(moving.begin(), moving.end(), 0);
    for (size_t sweep = 0; sweep < most_sweeps && !moving.empty(); ++sweep)
        std::erase_if(moving, [&](size_t i) { return !moves(p, points, i); });
    std::vector<RootDisc> discs;
    for (const Float point : points) {
        const double radius = p.radius_at(point);
        if (!std::isnormal(radius) || radius < 0) return std::nullopt;
        discs.push_back({Ball::of(point, 64).scaled(unit), Ball::of(radius, 64).scaled(unit)});
    }
    return discs;
}

}  // namespace jordan
