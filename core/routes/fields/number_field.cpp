// The way over K = Q(z). It is the first of these that suits the matrix:
//
//     a diagonal similarity makes it rational       the routes of Q, and its factors are split over K
//     one image shows all eigenvalues simple        its characteristic polynomial from images
//     any other                                     the routes of Q at e times the order, and naming.hpp
//
// For vectors, the matrix over Q is A + s z, where no two conjugates share an eigenvalue. Then each factor
// over Q is the norm of one over K, with the same blocks and the same Jordan-Krylov basis.
#include "core/routes/fields/fields.hpp"

#include <cmath>
#include "core/base/stop.hpp"
#include "core/factoring/factor.hpp"
#include "core/graph/components.hpp"
#include "core/kernels/euclid.hpp"
#include "core/numbers/span.hpp"
#include "core/routes/fields/by_images.hpp"
#include "core/routes/fields/field_operator.hpp"
#include "core/routes/fields/naming.hpp"
#include "core/routes/fields/rational_twin.hpp"
#include "core/routes/fields/restriction.hpp"
#include "core/routes/modular/primes.hpp"
#include "core/routes/modular/spin.hpp"
#include "core/routes/modular/wiedemann.hpp"
#include "core/routes/rational/rational.hpp"

namespace jordan {
namespace {

/// One prime in the order of the Galois group splits. Beyond so many trials, vectors are the quicker way.
constexpr double primes_to_try = 2000;

/// Below this, the matrix over Q takes the small route.
constexpr size_t least_order_for_images = 24;

/// Beyond this degree, and up to this order, a shift of the matrix is cheaper than norms of its factors.
constexpr size_t largest_field_for_norms = 4;
constexpr size_t largest_order_to_separate = 64;

/// The split primes that divide no denominator, in turn.
class SplitPrimes {
public:
    explicit SplitPrimes(const Problem& problem)
        : field_(problem.field()),
          primes_(problem.request.tuning.primes),
          left_(primes_to_try * problem.request.tuning.patience) {
        for (const RationalMatrix& plane : problem.matrix.planes) denominators_ *= plane.common_denominator();
    }

    std::optional<SplitPrime> next() {
        for (; left_ > 0; --left_) {
            throw_if_stopped();
            const ulong prime = primes_.next();
            if (fmpz_fdiv_ui(denominators_, prime) != 0 && SplitPrime::splits(field_, prime))
                return --left_, SplitPrime::of(field_, prime);
        }
        return std::nullopt;
    }

private:
    const Field& field_;
    Primes primes_;
    double left_;
    Integer denominators_ = 1;
};

/// The request over Q. A chosen factor becomes the polynomial over Q that it divides.
Request request_over_q(const Problem& problem, Tasks& tasks) {
    const Request& request = problem.request;
    Request own;
    own.method = request.method;
    own.variant = request.variant;
    own.tuning = request.tuning;
    own.only_repeated = request.is_for_repeated_factors();
    if (request.is_for_one_factor() && !request.needs_vectors())
        own.factor =
            FieldPolynomial::of(factor(norm(problem.field(), request.factor.value()), tasks).front().base);
    return own;
}

/// Only the factors that were asked for, since the others may lack their blocks.
Structure solved_over_q(RationalMatrix matrix, const Request& request, Tasks& tasks) {
    Structure structure = blocks_over_q({std::move(matrix), request}, tasks);
    std::erase_if(structure.factors, [&](const FactorStructure& factor) {
        return request.factor ? factor.polynomial != *request.factor
                              : request.only_repeated && factor.multiplicity == 1;
    });
    return structure;
}

std::optional<Structure> by_rational_twin(const Problem& problem, Tasks& tasks) {
    SplitPrimes primes(problem);
    std::optional<SplitPrime> split = primes.next();
    std::optional<RationalMatrix> twin = split ? rational_twin(problem.matrix) : std::nullopt;
    if (!twin) return std::nullopt;
    Structure structure{problem.matrix.field, problem.order()};
    for (const FactorStructure& own :
         solved_over_q(std::move(*twin), request_over_q(problem, tasks), tasks).factors) {
        std::optional<std::vector<FieldPolynomial>> factors;
        while (split && !(factors = factors_of_rational(own.polynomial.primitive(), *split, tasks)))
            split = primes.next();
        if (!factors) return std::nullopt;
        for (FieldPolynomial& factor : *factors)
            structure.factors.push_back({std::move(factor), own.multiplicity, own.blocks});
    }
    return structure;
}

bool has_simple_eigenvalues(const RationalMatrix& image, ulong prime, Tasks& tasks) {
    return 10 * image.nonzeros() <= image.order() * image.order()
               ? is_seen_to_be_simple(image, prime, tasks)
               : is_squarefree(product(presentation_modulo(image, prime, tasks).diagonal()));
}

std::optional<Structure> if_all_are_simple(const Problem& problem, Tasks& tasks) {
    const auto& [matrix, request] = problem;
    const size_t n = matrix.order();
    const std::optional<SplitPrime> split = SplitPrimes(problem).next();
    if (!split || static_cast<double>(n) < least_order_for_images * request.tuning.patience || request.factor)
        return std::nullopt;
    const RationalMatrix image = split->image(matrix, 0);
    if (4 * strong_components(image).largest() < 3 * n ||
        !has_simple_eigenvalues(image, split->prime(), tasks))
        return std::nullopt;
    Structure structure{matrix.field, n};
    if (request.is_for_repeated_factors()) return structure;
    const std::optional<FieldPolynomial> characteristic =
        characteristic_by_images(matrix, request.tuning, tasks);
    if (!characteristic || !std::ranges::all_of(split->images(*characteristic), is_squarefree))
        return std::nullopt;
    std::optional<std::vector<FieldPolynomial>> factors = split->factors(*characteristic, tasks);
    if (!factors) return std::nullopt;
    for (FieldPolynomial& factor : *factors) structure.factors.push_back({std::move(factor), 1, {1}});
    return structure;
}

class Restriction {
public:
    Restriction(const Problem& problem, Tasks& tasks)
        : problem_(problem),
          matrix_(problem.matrix),
          field_(problem.field()),
          request_(problem.request),
          tasks_(tasks) {}

    /// Each prime names the factors that those before it could not.
    std::optional<Structure> by_split_primes() {
        // Conjugates that share a simple eigenvalue would make it a repeated one. And its factor would need
        // Trager's norm, which in a large field costs far more than a small matrix does.
        const bool must_separate =
            request_.needs_vectors() || request_.is_for_repeated_factors() ||
            (field_.degree() > largest_field_for_norms && matrix_.order() <= largest_order_to_separate);
        std::vector<std::optional<std::vector<FactorStructure>>> named;
        for (SplitPrimes primes(problem_); std::optional<SplitPrime> split = primes.next();) {
            ImageBlocks images(matrix_, std::move(*split), request_.tuning, tasks_);
            if (shift_ < 0) {
                const std::optional<slong> shift = must_separate ? images.separating_shift() : 0;
                if (!shift) continue;
                solve_at(*shift, request_.with.needs_basis());
                named.resize(over_q_.factors.size());
            }
            images.shift_by(shift_);
            const PhaseScope phase(tasks_, Phase::factor);
            tasks_.for_each(named.size(), [&](size_t i) {
                const FactorStructure& own = over_q_.factors[i];
                if (!named[i])
                    named[i] = images.factors_below(own.polynomial.primitive(), own.blocks, tasks_);
            });
            if (!std::ranges::all_of(named, [](const auto& each) { return each.has_value(); })) continue;
            std::vector<FactorStructure> factors;
            for (auto& each : named) std::ranges::move(each.value(), std::back_inserter(factors));
            for (FactorStructure& factor : factors)
                factor.polynomial = factor.polynomial.shifted(field_.z() * Rational{shift_});
            return structure_with(std::move(factors));
        }
        return std::nullopt;
    }

    /// Reads each factor off the basis over Q.
    Structure by_vectors() {
        const FieldOperator a(matrix_, tasks_);
        for (slong shift = 0;; ++shift) {
            solve_at(shift, true, true);
            std::vector<FactorStructure> factors;
            const auto has_factor = [&](const FactorStructure& own) {
                const FieldPolynomial f =
                    CyclicSpan(field_, unrestricted(own.basis.back()), std::cref(a)).annihilator.radical();
                factors.push_back({f, own.multiplicity, own.blocks});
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

    void solve_at(slong shift, bool with_basis, bool needs_all = false) {
        Request own = request_over_q(problem_, tasks_);
        if (needs_all) own.factor.reset();
        own.only_repeated = own.only_repeated && !needs_all;
        own.with = {.annihilators = request_.with.annihilators, .basis = with_basis};
        if (request_.basis)
            own.basis =
                std::make_shared<RationalMatrix>(restricted({matrix_.field, {*request_.basis}}, 0, tasks_));
        over_q_ = solved_over_q(restricted(matrix_, shift_ = shift, tasks_), own, tasks_);
    }

    /// With vectors, they match those over Q one to one.
    Structure structure_with(std::vector<FactorStructure> factors) {
        Structure structure{matrix_.field, matrix_.order(), std::move(factors)};
        for (size_t i = 0; i < over_q_.factors.size(); ++i) {
            for (const SparseFieldVector& vector : over_q_.factors[i].basis)
                structure.factors[i].basis.push_back(sparse(unrestricted(vector)));
        }
        structure.annihilators = std::move(over_q_.annihilators);
        if (request_.with.annihilators) structure.annihilators.resize(matrix_.order());
        return structure;
    }

    const Problem& problem_;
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
    for (const auto way : {by_rational_twin, if_all_are_simple}) {
        if (std::optional<Structure> structure =
                problem.request.needs_vectors() ? std::nullopt : way(problem, tasks))
            return std::move(*structure);
    }
    Restriction restriction(problem, tasks);
    std::optional<Structure> structure = restriction.by_split_primes();
    return structure ? std::move(*structure) : restriction.by_vectors();
}

// Images serve a large component. Small ones, and vectors, are at e times the order.
Estimate estimate_over_number_field(const Problem& problem, size_t threads) {
    const auto& [matrix, request] = problem;
    const auto e = static_cast<double>(problem.field().degree());
    Estimate total;
    for (const RationalMatrix& plane : matrix.planes) {
        const Estimate own = estimate_over_q(plane, request, threads);
        const bool has_cycles = 2 * strong_components(plane).largest() > plane.order();
        const double exponent = request.needs_vectors() ? 4 : has_cycles ? 2 : 1;
        total = {std::max(total.seconds, own.seconds * std::pow(e, exponent)),
                 std::max(total.bytes, own.bytes * e * e)};
    }
    return total;
}

}  // namespace jordan
