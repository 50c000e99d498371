#include "core/routes/finite/finite_network.hpp"

#include <numeric>

#include "core/base/time_limit.hpp"
#include "core/routes/finite/block_wiedemann.hpp"
#include "core/routes/finite/dense_finite.hpp"
#include "core/routes/sparse/blocks.hpp"

namespace jordan {
namespace {

/// Up to here the dense route is taken for its speed. It stays the last resort beyond.
constexpr double modest_bytes = 128 << 20;
constexpr size_t most_attempts = 6;

/// A Smith matrix for a factor of degree d has d times the order, and leaves a core of a share of that.
double cost_of_levels(const RationalMatrix& matrix, size_t degree, const Field& field) {
    constexpr double of_an_entry = 20'000;
    return of_an_entry * static_cast<double>(degree * (matrix.nonzeros() + matrix.order())) +
           cost_of_dense_finite(field, degree * matrix.order() / 5);
}

}  // namespace

Polynomial FiniteNetwork::factor_of_loop(Rational entry) const {
    return Polynomial(std::array{arithmetic_.scalars().negative(entry.numerator), Integer(1)});
}

bool FiniteNetwork::is_dense_cheaper(const RationalMatrix& matrix, double cost) const {
    if (tuning_.forced == Forced::sparse) return false;
    const double own = cost_of_dense_finite(field_, matrix.order());
    return (bytes_of_dense_finite(field_, matrix.order()) < modest_bytes ? own : 8 * own) < cost;
}

Claims FiniteNetwork::claims_of_component(const RationalMatrix& component, const Wants& wants) const {
    if (const size_t n = component.order(); component.nonzeros() == n) {
        Integer constant = arithmetic_.scalars().negative(1);
        for (size_t i = 0; i < n; ++i)
            constant = arithmetic_.scalars().times(constant, component.numerators(i).front());
        return claims_of_chains({Polynomial::filled(n + 1,
                                                    [&](Integer& each, size_t power) {
                                                        each = power == 0 ? constant : power == n ? 1 : 0;
                                                    })},
                                arithmetic_, tasks_);
    }
    if (!is_dense_cheaper(component,
                          BlockWiedemann::cost(component, field_) + cost_of_levels(component, 1, field_))) {
        if (std::optional<Claims> claims = claims_by_sequences(component)) return std::move(*claims);
        tuning_.note(Detour::dense_characteristic);
    }
    return dense_blocks(component, wants);
}

std::optional<Claims> FiniteNetwork::claims_by_sequences(const RationalMatrix& component) const {
    Claims known;
    // Leaves and twins give nearly every network many blocks at 0.
    Claims repeated{{{0, 1}, 0, {}}};
    for (size_t attempt = 0; attempt < most_attempts; ++attempt) {
        for (const Claim& claim : repeated) {
            Partition sizes = blocks_in(component, claim.factor, std::nullopt).value_or(Partition());
            if (sizes.empty()) continue;
            tuning_.note(Detour::proven_part);
            known.push_back({claim.factor, std::reduce(sizes.begin(), sizes.end()), sizes, Proof::matching});
        }
        BlockWiedemann sequence(component, known, attempt, arithmetic_, tasks_);
        // The longest holds the simple factors, which are of no use yet.
        if (!sequence.is_whole && !sequence.polynomials.empty())
            sequence.polynomials.erase(sequence.polynomials.begin());
        Claims claims = claims_of_chains(std::move(sequence.polynomials), arithmetic_, tasks_);
        repeated.clear();
        double cost = 0;
        for (Claim& claim : claims) {
            if (!claim.is_open() || std::ranges::find(known, claim.factor, &Claim::factor) != known.end())
                continue;
            cost += cost_of_levels(component, claim.factor.degree(), field_);
            claim.sizes.clear();
            repeated.push_back(claim);
        }
        if (is_dense_cheaper(component, cost)) break;
        if (!sequence.is_whole) continue;
        std::ranges::move(known, std::back_inserter(claims));
        return claims;
    }
    return std::nullopt;
}

std::optional<Partition> FiniteNetwork::blocks_in(const RationalMatrix& piece, const Polynomial& factor,
                                                  std::optional<size_t> multiplicity) const {
    if (is_dense_cheaper(piece, cost_of_levels(piece, factor.degree(), field_))) return std::nullopt;
    // The Smith matrix may fill in, so it gets the time that the dense route would take.
    const double seconds =
        tuning_.patience * (0.01 + cost_of_dense_finite(field_, piece.order()) / multiply_adds_a_second);
    return TimeLimit::attempt(
               tuning_.forced == Forced::sparse ? std::nullopt : std::optional(seconds),
               [&] { return sparse_blocks(piece, factor, multiplicity, tuning_, tasks_, &arithmetic_); })
        .value_or(std::nullopt);
}

Claims FiniteNetwork::dense_blocks(const RationalMatrix& piece, const Wants& /*wants*/) const {
    tuning_.note(Detour::dense_blocks);
    return dense_finite_claims(piece, arithmetic_, tasks_);
}

}  // namespace jordan
