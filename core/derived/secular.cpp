#include "core/derived/secular.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/stop.hpp"

namespace jordan {
namespace {

/// Without the care for infinities that makes the library's operations slow.
double square_of(Float x) {
    return x.real() * x.real() + x.imag() * x.imag();
}
Float reciprocal(Float x) {
    return std::conj(x) * (1 / square_of(x));
}

class Secular {
public:
    Secular(const Polynomial& polynomial, slong unit, std::span<const Float> starts, Tasks& tasks)
        : p_(polynomial),
          unit_(unit),
          tasks_(tasks),
          nodes_(starts.size()),
          values_(starts.size()),
          weights_(starts.size()) {
        for (const Float start : starts) roots_.push_back({start});
    }

    /// The roots become the nodes. False if two of them agree.
    bool renew() {
        std::vector<Ball> weights(roots_.size());
        tasks_.for_ranges(roots_.size(), 8, [&](size_t begin, size_t end) {
            for (size_t i = begin; i < end; ++i) weights[i] = weight_at(i);
        });

        slong largest = 0;
        for (size_t i = 0; i < weights.size(); ++i) {
            if (arb().acb_is_finite(weights[i]) == 0) return false;
            largest = std::max(largest, weights[i].exponent());
        }
        one_ = Ball(Rational{1}, 64).scaled(-largest).rough().real();
        for (size_t i = 0; i < weights.size(); ++i) {
            // Those far below the largest are lost in its rounding.
            weights_[i] =
                weights[i].exponent() < largest - 300 ? Float() : weights[i].scaled(-largest).rough();
        }
        return true;
    }

    /// Gives how many roots have left their nodes.
    size_t iterate() {
        constexpr size_t most_sweeps = 200;
        std::vector<size_t> moving(roots_.size());
        std::iota(moving.begin(), moving.end(), 0);
        for (size_t sweep = 0; sweep < most_sweeps && !moving.empty(); ++sweep)
            std::erase_if(moving, [&](size_t i) { return !moves(i); });
        size_t moved = 0;
        for (size_t i = 0; i < roots_.size(); ++i)
            moved += square_of(roots_[i].at - nodes_[i]) > 0x1p-80 * square_of(nodes_[i]) ? 1 : 0;
        return moved;
    }

    std::vector<RoughRoot> roots() && { return std::move(roots_); }

private:
    /// p(b_i), over its leading coefficient and the product of the b_i - b_j.
    Ball weight_at(size_t i) {
        auto& [at, precision] = roots_[i];
        for (bool is_known = std::exchange(nodes_[i], at) == at; !is_known;) {
            values_[i] = value_at(p_, Ball::of(at, precision).scaled(unit_));
            is_known = values_[i].accuracy() >= 56;
            if (!is_known) precision = precision * 5 / 4 + 64;
        }
        Float product = 1;
        slong exponent = unit_ * static_cast<slong>(roots_.size());
        for (size_t j = 0; j < roots_.size(); ++j) {
            if (j != i) product *= at - roots_[j].at;
            if (const double square = square_of(product);
                square > 0 && (square > 0x1p40 || square < 0x1p-40)) {
                const int shift = std::ilogb(square) / 2;
                product *= std::ldexp(1.0, -shift);
                exponent += shift;
            }
        }
        return values_[i] /
               (Ball::of(product, 64) * Ball(Rational{Integer::copy_of(p_.leading())}, 64)).scaled(exponent);
    }

    /// One step of Aberth's. The pole at the point's own node is multiplied out: f = (x - b_i) t + w_i.
    bool moves(size_t i) {
        throw_if_stopped();
        const Float x = roots_[i].at;
        Float t = one_;
        Float slope;
        Float pull;
        double noise = one_;
        for (size_t j = 0; j < roots_.size(); ++j) {
            if (j == i) continue;
            const Float pole = reciprocal(x - nodes_[j]);
            const Float term = weights_[j] * pole;
            t += term;
            slope -= term * pole;
            noise += std::abs(term.real()) + std::abs(term.imag());
            pull += pole - reciprocal(x - roots_[j].at);
        }
        const Float offset = x - nodes_[i];
        const Float f = offset * t + weights_[i];
        if (std::abs(f) <= 0x1p-48 * std::abs(offset) * noise) return false;
        const Float step = f / (t + offset * slope + f * pull);
        if (!std::isfinite(square_of(step)) || square_of(step) <= 0x1p-100 * square_of(x)) return false;
        roots_[i].at -= step;
        return true;
    }

    const Polynomial& p_;
    slong unit_;
    Tasks& tasks_;
    std::vector<RoughRoot> roots_;
    std::vector<Float> nodes_;
    std::vector<Ball> values_;
    /// These are scaled alike, into the range of floats.
    std::vector<Float> weights_;
    double one_ = 1;
};

}  // namespace

std::vector<RoughRoot> rough_roots(const Polynomial& polynomial, slong unit, std::span<const Float> starts,
                                   Tasks& tasks) {
    Secular secular(polynomial, unit, starts, tasks);
    for (size_t round = 0; round < starts.size() && secular.renew() && secular.iterate() > 0;) ++round;
    return std::move(secular).roots();
}

}  // namespace jordan
