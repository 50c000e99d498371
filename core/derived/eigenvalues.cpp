#include "core/derived/eigenvalues.hpp"

#include <numeric>

#include "core/base/stop.hpp"
#include "core/routes/fields/tower.hpp"

namespace jordan {

// They are among the roots of the norm, which is a power of their minimal polynomial over Q.
FactorRoots::FactorRoots(const Field& field, const FieldPolynomial& factor, slong bits, Tasks& tasks)
    : minimal_(norm(field, factor)) {
    if (!field.is_q()) {
        Polynomial repeated;
        fmpz_poly_derivative(repeated, minimal_);
        fmpz_poly_gcd(repeated, repeated, minimal_);
        fmpz_poly_div(minimal_, minimal_, repeated);
        bits += static_cast<slong>(factor.length());
    }
    for (; own_.size() != factor.degree(); bits *= 2) {
        all_ = isolated_roots(minimal_, bits, tasks);
        own_.resize(all_.size());
        std::iota(own_.begin(), own_.end(), 0);
        if (field.is_q()) return;
        const Ball z = z_of(field, bits);
        std::vector<Ball> coefficients;
        for (const Element& each : factor.coefficients()) coefficients.push_back(value_at(each, z));
        std::erase_if(own_, [&](size_t i) { return !value_at(coefficients, all_[i]).may_be_zero(); });
        ensure(own_.size() >= factor.degree(), "the roots of a factor are roots of its norm");
    }
}

bool FactorRoots::singles_out(const Ball& ball, size_t root) const {
    return std::ranges::none_of(
        all_, [&](const Ball& other) { return &other != &(*this)[root] && other.meets(ball); });
}

// By Newton's method, since a root lies within n |p / p'| of any point. If that strays, all roots are found
// again.
const Ball& FactorRoots::refined(size_t root, slong bits) {
    constexpr size_t most_steps = 60;
    Ball& known = all_[own_[root]];
    if (known.accuracy() >= bits) return known;
    Polynomial derivative;
    fmpz_poly_derivative(derivative, minimal_);
    const Ball degree(Rational{static_cast<slong>(minimal_.degree())}, 64);
    Ball point = known.centre(std::max(known.precision(), bits + 64));
    for (size_t steps = 0; steps < most_steps; ++steps) {
        const Ball step = value_at(minimal_, point) / value_at(derivative, point);
        const Ball disc = point.widened((step * degree).bound());
        if (disc.accuracy() >= bits && singles_out(disc, root))
            return known = known.is_real() ? disc.real_part() : disc;
        point = step.accuracy() < 8 ? point.centre(point.precision() * 5 / 4 + 64)
                                    : (point - step).centre(point.precision());
    }
    Tasks alone;
    for (;; bits *= 2) {
        for (Ball& each : isolated_roots(minimal_, bits, alone)) {
            if (singles_out(each, root)) return known = std::move(each);
        }
    }
}

std::vector<Ball> eigenvalues_of(const Field& field, const FieldPolynomial& factor, slong bits,
                                 Tasks& tasks) {
    const FactorRoots roots(field, factor, bits, tasks);
    std::vector<Ball> balls;
    while (balls.size() < roots.size()) balls.push_back(roots[balls.size()]);
    return balls;
}

bool is_real(const Field& field) {
    return !field.is_finite() && (field.degree() == 1 || z_of(field.constants(), 64).is_real());
}

Ball value_of(const Field& field, const Element& element, slong bits) {
    for (slong precision = bits + 16;; precision *= 2) {
        throw_if_stopped();
        if (Ball value = value_at(element, z_of(field, precision)); value.accuracy() >= bits) return value;
    }
}

// The root of c / d is that of c d, over d.
Radical radical_of(const Element& element) {
    const Rational content = element.content();
    Integer root = 1;
    if (!content.is_zero()) without_squares(content.numerator * content.denominator, root);
    Rational scale = Rational::reduced(std::move(root), content.denominator);
    return {scale, element * (Rational{1} / (scale * scale))};
}

}  // namespace jordan
