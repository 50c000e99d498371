#include "core/routes/fields/number_field.hpp"

#include "core/base/stop.hpp"
#include "core/routes/fields/restriction.hpp"
#include "core/routes/fields/split_prime.hpp"
#include "core/routes/modular/primes.hpp"

namespace jordan {
namespace {

/// One prime in the order of the Galois group splits. Beyond so many trials, vectors are the quicker way.
constexpr double primes_to_try = 2000;

/// By plain elimination, in which each row keeps the polynomial that made it.
FieldPolynomial annihilator_of(const FieldOperator& a, FieldVector vector) {
    struct Row {
        size_t pivot;
        FieldVector vector;
        FieldPolynomial maker;
    };
    const Field& field = a.field();
    std::vector<Row> rows;
    for (;; vector = a(vector)) {
        Row own{0, vector, FieldPolynomial(rows.size() + 1)};
        own.maker.back() = Element::one();
        for (const Row& row : rows) {
            const Element multiple = field.difference({}, own.vector[row.pivot]);
            add_multiple(field, own.vector, multiple, row.vector);
            add_multiple(field, own.maker, multiple, row.maker);
        }
        if (is_zero(own.vector)) return own.maker;
        own.pivot = std::ranges::find_if_not(own.vector, &Element::is_zero) - own.vector.begin();
        const FieldPolynomial scale{field.inverse(own.vector[own.pivot])};
        rows.push_back({own.pivot, product(field, own.vector, scale), product(field, own.maker, scale)});
    }
}

class Restriction {
public:
    Restriction(const FieldMatrix& matrix, const Request& request, RationalSolver solver, Tasks& tasks)
        : matrix_(matrix), field_(*matrix.field), request_(request), solver_(solver), tasks_(tasks) {}

    std::optional<FieldStructure> by_split_primes() {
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
                norms.push_back({factor.polynomial, factor.multiplicity});
            std::optional<std::vector<FieldPolynomial>> factors = split->factors_below(norms, shift_, tasks_);
            if (!factors) continue;
            for (FieldPolynomial& factor : *factors)
                factor = shifted(field_, std::move(factor), shift_times_z(1));
            return structure_with(std::move(*factors));
        }
        return std::nullopt;
    }

    /// Reads each factor off the basis over Q.
    FieldStructure by_vectors() {
        const FieldOperator a(matrix_);
        for (slong shift = 0;; ++shift) {
            solve_at(shift, true);
            std::vector<FieldPolynomial> factors;
            const auto has_factor = [&](const FactorStructure& own) {
                const FieldPolynomial& f = factors.emplace_back(
                    radical(field_, annihilator_of(a, vector_over(field_, own.basis[own.basis.rows() - 1]))));
                if (norm(field_, shifted(field_, f, shift_times_z(-1))) != own.polynomial) return false;
                for (size_t i = 0; i < own.blocks.size(); ++i) {
                    FieldVector vector = vector_over(field_, own.basis[i]);
                    for (size_t k = 0; k < own.blocks[i]; ++k) vector = a(f, vector);
                    if (!is_zero(vector)) return false;
                }
                return true;
            };
            if (std::ranges::all_of(over_q_.factors, has_factor)) return structure_with(std::move(factors));
        }
    }

private:
    Element shift_times_z(slong sign) const {
        return field_.product(Element(Rational{sign * shift_}), Element::z_to(1));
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
        over_q_ = solver_(restricted(matrix_, shift_ = shift, tasks_), own, tasks_);
    }

    FieldStructure structure_with(std::vector<FieldPolynomial> factors) {
        FieldStructure structure{matrix_.field, matrix_.order()};
        for (size_t i = 0; i < factors.size(); ++i) {
            const FactorStructure& own = over_q_.factors[i];
            structure.factors.push_back({std::move(factors[i]), own.multiplicity, own.blocks});
            for (size_t k = 0; k < own.basis.rows(); ++k)
                structure.factors.back().basis.push_back(vector_over(field_, own.basis[k]));
        }
        structure.annihilators = std::move(over_q_.annihilators);
        if (request_.with.annihilators) structure.annihilators.resize(matrix_.order());
        return structure;
    }

    const FieldMatrix& matrix_;
    const Field& field_;
    const Request& request_;
    RationalSolver solver_;
    Tasks& tasks_;
    slong shift_ = -1;
    Structure over_q_;
};

}  // namespace

FieldStructure blocks_over_number_field(const FieldMatrix& matrix, const Request& request,
                                        RationalSolver solve, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::charpoly);
    Restriction restriction(matrix, request, solve, tasks);
    std::optional<FieldStructure> structure = restriction.by_split_primes();
    return structure ? std::move(*structure) : restriction.by_vectors();
}

}  // namespace jordan
