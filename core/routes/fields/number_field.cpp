// Over K = Q(z), the matrix A + s z is taken as one over Q. For all but a few s, each of its factors there is
// the norm of one factor over K, with the same blocks and the same Jordan-Krylov basis. So every route and
// proof for Q serves.
#include "core/routes/fields/fields.hpp"

#include "core/base/stop.hpp"
#include "core/numbers/span.hpp"
#include "core/routes/fields/field_operator.hpp"
#include "core/routes/fields/restriction.hpp"
#include "core/routes/fields/split_prime.hpp"
#include "core/routes/modular/primes.hpp"
#include "core/routes/rational/rational.hpp"

namespace jordan {
namespace {

/// One prime in the order of the Galois group splits. Beyond so many trials, vectors are the quicker way.
constexpr double primes_to_try = 2000;

class Restriction {
public:
    Restriction(const Problem& problem, Tasks& tasks)
        : matrix_(problem.matrix), field_(problem.field()), request_(problem.request), tasks_(tasks) {}

    std::optional<Structure> by_split_primes() {
        Primes primes(request_.tuning.primes);
        for (size_t tried = 0; static_cast<double>(tried) < primes_to_try * request_.tuning.patience;
             ++tried) {
            throw_if_stopped();
            const std::optional<SplitPrime> split = SplitPrime::of(matrix_, primes.next(), tasks_);
            const std::optional<slong> shift = split ? split->separating_shift() : std::nullopt;
            if (!split || !shift) continue;
            if (*shift != shift_) solve_at(*shift, request_.with.needs_basis());
            Factorization norms;
            for (const FactorStructure& factor : over_q_.factors)
                norms.push_back({factor.polynomial.primitive(), factor.multiplicity});
            std::optional<std::vector<FieldPolynomial>> factors = split->factors_below(norms, shift_, tasks_);
            if (!factors) continue;
            for (FieldPolynomial& factor : *factors) factor = factor.shifted(field_.z() * Rational{shift_});
            return structure_with(std::move(*factors));
        }
        return std::nullopt;
    }

    /// Reads each factor off the basis over Q.
    Structure by_vectors() {
        const FieldOperator a(matrix_, tasks_);
        for (slong shift = 0;; ++shift) {
            solve_at(shift, true);
            std::vector<FieldPolynomial> factors;
            const auto has_factor = [&](const FactorStructure& own) {
                const FieldPolynomial& f = factors.emplace_back(
                    CyclicSpan(field_, unrestricted(own.basis.back()), std::cref(a)).annihilator.radical());
                if (norm(field_, f.shifted(field_.z() * Rational{-shift_})) != own.polynomial.primitive())
                    return false;
                for (size_t i = 0; i < own.blocks.size(); ++i) {
                    FieldVector vector = unrestricted(own.basis[i]);
                    for (size_t k = 0; k < own.blocks[i]; ++k) vector = a(f, vector);
                    if (!is_zero(vector)) return false;
                }
                return true;
            };
            if (std::ranges::all_of(over_q_.factors, has_factor)) return structure_with(std::move(factors));
        }
    }

private:
    FieldVector unrestricted(const SparseFieldVector& over_q) const {
        std::vector<Integer> coordinates(over_q_.order);
        for (const auto& [index, value] : over_q) coordinates[index] = value.rational().numerator;
        return vector_over(field_, coordinates);
    }

    void solve_at(slong shift, bool with_basis) {
        Request own;
        own.method = request_.method;
        own.variant = request_.variant;
        own.tuning = request_.tuning;
        own.with = {.annihilators = request_.with.annihilators, .basis = with_basis};
        if (request_.basis)
            own.basis =
                std::make_shared<RationalMatrix>(restricted({matrix_.field, {*request_.basis}}, 0, tasks_));
        over_q_ = blocks_over_q({restricted(matrix_, shift_ = shift, tasks_), own}, tasks_);
    }

    Structure structure_with(std::vector<FieldPolynomial> factors) {
        Structure structure{matrix_.field, matrix_.order()};
        for (size_t i = 0; i < factors.size(); ++i) {
            const FactorStructure& own = over_q_.factors[i];
            structure.factors.push_back({std::move(factors[i]), own.multiplicity, own.blocks});
            for (const SparseFieldVector& vector : own.basis)
                structure.factors.back().basis.push_back(sparse(unrestricted(vector)));
        }
        structure.annihilators = std::move(over_q_.annihilators);
        if (request_.with.annihilators) structure.annihilators.resize(matrix_.order());
        return structure;
    }

    const FieldMatrix& matrix_;
    const Field& field_;
    const Request& request_;

    Tasks& tasks_;
    slong shift_ = -1;
    Structure over_q_;
};

}  // namespace

Structure blocks_over_number_field(const Problem& problem, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::charpoly);
    Restriction restriction(problem, tasks);
    std::optional<Structure> structure = restriction.by_split_primes();
    return structure ? std::move(*structure) : restriction.by_vectors();
}

}  // namespace jordan
