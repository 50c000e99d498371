#include "core/routes/rational/periodic.hpp"

#include "core/factoring/powers_of_x.hpp"
#include "core/graph/period.hpp"
#include "core/routes/proof/bounds.hpp"
#include "core/routes/rational/decompose.hpp"
#include "core/routes/sparse/sequences.hpp"

namespace jordan {
namespace {

/// For each arc and each step of a walk. Beyond it P is dense, as where the graph has hubs.
constexpr size_t most_products = 16;

double price_of_sequences(const RationalMatrix& matrix) {
    return MinorBounds(matrix).characteristic() * Sequences::cost(matrix, matrix.order());
}

/// Nothing unless all are equal, and not 0.
std::optional<Rational> constant_diagonal(const RationalMatrix& matrix) {
    std::optional<Rational> constant;
    for (uint32_t i = 0; i < matrix.order(); ++i) {
        const Integer* const numerator = matrix.numerator_at(i, i);
        if (numerator == nullptr) return std::nullopt;
        const Rational entry = Rational::reduced(*numerator, matrix.denominator(i));
        if (constant.value_or(entry) != entry) return std::nullopt;
        constant = entry;
    }
    return constant;
}

Polynomial with_roots_plus(const Polynomial& polynomial, const Rational& shift) {
    Polynomial scaled = polynomial.with_roots_times(shift.denominator);
    fmpz_poly_taylor_shift(scaled, scaled, (-shift).numerator);
    return scaled.with_roots_over(shift.denominator);
}

std::optional<Claims> claims_of_periodic(const RationalMatrix& component, const Wants& wants,
                                         const Tuning& tuning, Tasks& tasks) {
    const Components classes = cyclic_classes(component);
    const size_t period = classes.size();
    if (period == 1) return std::nullopt;
    const std::optional<RationalMatrix> returns =
        return_matrix(component, classes, most_products * period * component.nonzeros());
    if (!returns || price_of_sequences(*returns) > price_of_sequences(component)) return std::nullopt;
    tuning.note(Detour::period);

    const Polynomial x{0, 1};
    const Wants of_powers = [&](const Polynomial& factor) {
        return factor != x && wants(factor.at_power(period));
    };
    Claims powers = proven_claims(*returns, of_powers, {}, tuning, tasks);
    std::erase_if(powers, [&](const Claim& claim) { return claim.factor == x; });
    std::vector<std::vector<Polynomial>> factors(powers.size());
    tasks.for_each(powers.size(), [&](size_t i) {
        const size_t place = powers.size() - 1 - i;  // the longest first
        factors[place] = factors_at_power(powers[place].factor, period, tasks);
    });
    Claims claims;
    size_t zeros = component.order();
    for (size_t i = 0; i < powers.size(); ++i) {
        const Claim& power = powers[i];
        zeros -= period * power.factor.degree() * power.multiplicity;
        for (Polynomial& each : factors[i])
            claims.push_back({std::move(each), power.multiplicity, power.sizes, power.proof});
    }
    if (zeros > 0) claims.push_back({x, zeros, {}});
    return claims;
}

}  // namespace

std::optional<Claims> claims_by_period(const RationalMatrix& component, const Wants& wants,
                                       const Tuning& tuning, Tasks& tasks) {
    const std::optional<Rational> shift = constant_diagonal(component);
    if (!shift) return claims_of_periodic(component, wants, tuning, tasks);
    std::vector<Entry> entries = component.entries();
    std::erase_if(entries, [](const Entry& entry) { return entry.row == entry.column; });
    const Wants of_shifted = [&](const Polynomial& factor) { return wants(with_roots_plus(factor, *shift)); };
    std::optional<Claims> claims =
        claims_of_periodic({component.order(), std::move(entries)}, of_shifted, tuning, tasks);
    if (!claims) return claims;
    tasks.for_each(claims->size(),
                   [&, &all = *claims](size_t i) { all[i].factor = with_roots_plus(all[i].factor, *shift); });
    return claims;
}

}  // namespace jordan
