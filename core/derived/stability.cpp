#include "core/derived/stability.hpp"

#include "core/base/stop.hpp"

namespace jordan {
namespace {

Rational boundary_of(Time time) {
    return {time == Time::continuous ? 0 : 1};
}

Rational absolute(Rational value) {
    return value.sign() < 0 ? -value : std::move(value);
}

/// By rows or by columns, whichever is lower.
std::array<Rational, 2> ceilings_of(const RationalMatrix& matrix) {
    const size_t n = matrix.order();
    std::vector<Rational> diagonal(n);
    std::array radii{diagonal, diagonal};
    for (size_t i = 0; i < n; ++i) {
        throw_if_stopped();
        for (size_t k = 0; const uint32_t j : matrix.columns(i)) {
            Rational entry = Rational::reduced(matrix.numerators(i)[k++], matrix.denominator(i));
            if (i == j) diagonal[i] = std::exchange(entry, {});
            radii[0][i] += entry = absolute(std::move(entry));
            radii[1][j] += entry;
        }
    }
    const auto highest = [&](const auto& centre_of) {
        std::array<Rational, 2> most;
        for (size_t at = 0; at < 2 * n; ++at) {
            const Rational own = centre_of(diagonal[at / 2]) + radii[at % 2][at / 2];
            if (at < 2 || most[at % 2] < own) most[at % 2] = own;
        }
        return std::min(most[0], most[1]);
    };
    const Rational modulus = highest(absolute);
    return {highest(std::identity()), modulus * modulus};
}

/// Whether the reflection in that line or circle permutes the roots of a monic polynomial over Q.
bool is_mirrored(const FieldPolynomial& f, Time time, const Rational& level) {
    const size_t d = f.degree();
    if (time == Time::continuous) {
        if (f[d - 1].rational() != level * Rational{-static_cast<slong>(d)}) return false;
        const FieldPolynomial centred = f.shifted(Element(level));
        for (size_t k = 1; k <= d; k += 2) {
            if (!centred[d - k].is_zero()) return false;
        }
        return true;
    }
    if (level.is_zero() != f[0].is_zero()) return false;
    Rational power{1};
    for (size_t k = 0; k <= d; ++k, power *= level) {
        if (f[k].rational() * power != f[0].rational() * f[d - k].rational()) return false;
    }
    return true;
}

/// With its roots in the closed left half-plane, a monic real polynomial has no negative coefficient. With
/// them in the disc, none exceeds a binomial one.
bool shows_root_outside(const FieldPolynomial& f, Time time) {
    Rational binomial{1};
    for (size_t k = 0; k < f.degree(); ++k) {
        if (time == Time::continuous ? f[k].rational().sign() < 0 : binomial < absolute(f[k].rational()))
            return true;
        binomial *= Rational::reduced(static_cast<slong>(f.degree() - k), static_cast<slong>(k + 1));
    }
    return false;
}

std::optional<int> sign_of(const Ball& real) {
    if (real.has_positive_real_part()) return 1;
    return real.has_negative_real_part() ? std::optional(-1) : std::nullopt;
}

std::optional<Rational> exact_square_root(Rational square) {
    for (Integer* const part : {&square.numerator, &square.denominator}) {
        if (fmpz_is_square(*part) == 0) return std::nullopt;
        fmpz_sqrt(*part, *part);
    }
    return square;
}

}  // namespace

Spectrum::Spectrum(const FieldMatrix& matrix, const Structure& structure, Tasks& tasks)
    : structure_(structure), tasks_(tasks), roots_(structure.factors.size()) {
    if (matrix.field->is_q()) ceilings_ = ceilings_of(matrix.rational());
}

FactorRoots& Spectrum::roots(size_t factor) {
    std::optional<FactorRoots>& own = roots_[factor];
    return own ? *own
               : own.emplace(*structure_.field, structure_.factors[factor].polynomial, rough_bits, tasks_);
}

// One root there makes its factor mirrored. Then none lies below, as its image would lie above.
std::vector<size_t> Spectrum::factors_at_ceiling(Time time, const Rational& level) const {
    std::vector<size_t> found;
    for (size_t i = 0; i < structure_.factors.size(); ++i) {
        if (is_mirrored(structure_.factors[i].polynomial, time, level)) found.push_back(i);
    }
    return found;
}

Ball Spectrum::level_of(Eigenvalue eigenvalue, Time time, slong bits) {
    const Ball root = roots(eigenvalue.factor).refined(eigenvalue.root, bits) + Ball(bits + 32);
    return (time == Time::continuous ? root : root * root.conjugate()).real_part();
}

std::optional<Rational> Spectrum::exact_level(Eigenvalue eigenvalue, Time time) {
    const FactorRoots& own = roots(eigenvalue.factor);
    if (own.minimal().degree() > 2) return std::nullopt;
    const Rational constant = own.minimal().monic_coefficient(0);
    if (own.minimal().degree() == 1) return time == Time::continuous ? -constant : constant * constant;
    if (own[eigenvalue.root].is_real()) return std::nullopt;
    return time == Time::continuous ? own.minimal().monic_coefficient(1) * Rational{-1, 2} : constant;
}

// A root lies on the mirror exactly if it is its own image.
int Spectrum::compare(Eigenvalue eigenvalue, const Rational& level, Time time) {
    if (const std::optional<Rational> own = exact_level(eigenvalue, time)) return (*own - level).sign();
    const FactorRoots& all = roots(eigenvalue.factor);
    for (slong bits = rough_bits;; bits *= 2) {
        throw_if_stopped();
        const Ball mirror(level, bits + 32);
        if (const std::optional<int> sign = sign_of(level_of(eigenvalue, time, bits) - mirror)) return *sign;
        const Ball conjugate = all[eigenvalue.root].conjugate();
        if (all.singles_out(time == Time::continuous ? mirror.scaled(1) - conjugate : mirror / conjugate,
                            eigenvalue.root) &&
            is_mirrored(FieldPolynomial::of(all.minimal()), time, level))
            return 0;
    }
}

// By Liouville: a multiple of the difference is an algebraic integer, so its norm is 0 or at least 1.
int Spectrum::compare(Eigenvalue a, Eigenvalue b, Time time) {
    if (const std::optional<Rational> level = exact_level(b, time)) return compare(a, *level, time);
    if (const std::optional<Rational> level = exact_level(a, time)) return -compare(b, *level, time);
    double degree = 1;
    double height = 4;
    for (const auto [factor, root] : {a, b}) {
        const Polynomial& minimal = roots(factor).minimal();
        const auto d = static_cast<double>(minimal.degree());
        degree *= roots(factor)[root].is_real() ? d : d * (d - 1) / 2;
        height += 2 * static_cast<double>(std::abs(fmpz_poly_max_bits(minimal)) + 1);
    }
    for (slong bits = 64;; bits *= 2) {
        throw_if_stopped();
        const Ball difference = level_of(a, time, bits) - level_of(b, time, bits);
        if (const std::optional<int> sign = sign_of(difference)) return *sign;
        if (static_cast<double>(difference.bound().exponent()) < -degree * height) return 0;
    }
}

Boundedness Spectrum::boundedness(Time time) {
    const Rational boundary = boundary_of(time);
    const auto& factors = structure_.factors;
    std::vector<size_t> on_boundary;
    if (ceilings_ && !(boundary < ceilings_->at(static_cast<size_t>(time)))) {
        on_boundary = factors_at_ceiling(time, boundary);
    } else {
        if (ceilings_ && std::ranges::any_of(factors, [&](const FactorStructure& each) {
                return shows_root_outside(each.polynomial, time);
            }))
            return {};
        for (size_t i = 0; i < factors.size(); ++i) {
            for (size_t root = 0; root < factors[i].polynomial.degree(); ++root) {
                const int side = compare({i, root}, boundary, time);
                if (side > 0) return {};
                if (side == 0) on_boundary.push_back(i);
            }
        }
    }
    if (std::ranges::any_of(on_boundary, [&](size_t i) { return factors[i].blocks.front() > 1; })) return {};
    const FieldPolynomial at_rest{Element(-boundary), structure_.field->one()};
    return {true,
            std::ranges::all_of(on_boundary, [&](size_t i) { return factors[i].polynomial == at_rest; })};
}

Ball Spectrum::keep_highest(std::vector<Eigenvalue>& candidates, Time time, slong bits) {
    Ball top = level_of(candidates.front(), time, bits);
    for (const Eigenvalue each : candidates) {
        if (Ball own = level_of(each, time, bits);
            arb().arf_cmp(arb_midref(own.real()), arb_midref(top.real())) > 0)
            top = std::move(own);
    }
    std::erase_if(candidates, [&](Eigenvalue each) {
        return (level_of(each, time, bits) - top).has_negative_real_part();
    });
    for (const Eigenvalue each : candidates) top = top.hull(level_of(each, time, bits));
    return top;
}

// A size stands if one of its eigenvalues is as high as all that have smaller blocks.
void Spectrum::keep_largest_blocks(std::vector<Eigenvalue>& candidates, Time time, bool are_tied) {
    for (;;) {
        const size_t size =
            block_of(std::ranges::max(candidates, {}, [&](Eigenvalue each) { return block_of(each); }));
        const auto stands = [&](Eigenvalue a) {
            return block_of(a) == size && std::ranges::all_of(candidates, [&](Eigenvalue b) {
                       return block_of(b) == size || compare(a, b, time) >= 0;
                   });
        };
        const bool is_it = are_tied || std::ranges::any_of(candidates, stands);
        std::erase_if(candidates, [&](Eigenvalue each) { return (block_of(each) == size) != is_it; });
        if (is_it) return;
    }
}

void Spectrum::keep_exact_ties(std::vector<Eigenvalue>& candidates, Time time) {
    if (std::ranges::any_of(candidates,
                            [&](Eigenvalue each) { return roots(each.factor).minimal().degree() > 4; }))
        return;
    const auto is_lower = [&](Eigenvalue a, Eigenvalue b) {
        return (a.factor != b.factor || a.root != b.root) && compare(a, b, time) < 0;
    };
    const Eigenvalue highest = std::ranges::max(candidates, is_lower);
    std::erase_if(candidates, [&](Eigenvalue each) { return is_lower(each, highest); });
}

Growth Spectrum::growth(Time time, slong bits) {
    const Rational boundary = boundary_of(time);
    Growth found;
    std::vector<Eigenvalue>& candidates = found.eigenvalues;
    const auto add_roots = [&](size_t factor) {
        for (size_t root = 0; root < structure_.factors[factor].polynomial.degree(); ++root)
            candidates.push_back({factor, root});
    };
    std::optional<Rational> level;
    if (ceilings_) {
        level = ceilings_->at(static_cast<size_t>(time));
        std::ranges::for_each(factors_at_ceiling(time, *level), add_roots);
        found.side = (*level - boundary).sign();
    }
    if (candidates.empty()) {
        tasks_.for_each(roots_.size(), [&](size_t factor) { roots(factor); });
        for (size_t factor = 0; factor < roots_.size(); ++factor) add_roots(factor);
        keep_highest(candidates, time, rough_bits);
        keep_highest(candidates, time, bits);
        const auto side_of = [&](Eigenvalue each) { return compare(each, boundary, time); };
        found.side = side_of(std::ranges::max(candidates, {}, side_of));
        std::erase_if(candidates, [&](Eigenvalue each) { return side_of(each) < found.side; });
        level = found.side == 0 ? std::optional(boundary) : std::nullopt;
    }
    keep_largest_blocks(candidates, time, level.has_value());
    if (!level) keep_exact_ties(candidates, time);
    if (!level) level = exact_level(candidates.front(), time);
    if (level && found.side != 0 && roots_[candidates.back().factor] &&
        std::ranges::any_of(candidates, [&](Eigenvalue each) { return compare(each, *level, time) > 0; }))
        level.reset();
    if (level) found.rate = Ball(*level, bits + 16);
    for (slong precision = bits + 16;
         !level && (found.rate = keep_highest(candidates, time, precision)).accuracy() < bits + 4;)
        precision *= 2;
    if (time == Time::discrete) found.rate = found.rate.root(2);
    found.exact_rate = level && time == Time::discrete ? exact_square_root(*level) : level;
    found.power = block_of(candidates.front()) - 1;
    found.verdict = found.side < 0                        ? Stability::asymptotic
                    : found.side == 0 && found.power == 0 ? Stability::marginal
                                                          : Stability::unstable;
    return found;
}

}  // namespace jordan
