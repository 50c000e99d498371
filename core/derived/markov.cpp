#include "core/derived/markov.hpp"

#include <numeric>

#include "core/graph/components.hpp"
#include "core/routes/rational/rational.hpp"

namespace jordan {
namespace {

/// Whether no entry off the diagonal is negative, nor one on it unless the total is 0.
bool rows_sum_to(const RationalMatrix& matrix, slong total) {
    for (size_t i = 0; i < matrix.order(); ++i) {
        Integer sum;
        for (size_t k = 0; const Integer& entry : matrix.numerators(i)) {
            const bool may_be_negative = matrix.columns(i)[k++] == i && total == 0;
            if (fmpz_sgn(entry) < 0 && !may_be_negative) return false;
            fmpz_add(sum, sum, entry);
        }
        if (sum != matrix.denominator(i) * total) return false;
    }
    return true;
}

bool has_negative_rate(const RationalMatrix& matrix) {
    for (size_t i = 0; i < matrix.order(); ++i) {
        for (size_t k = 0; const Integer& entry : matrix.numerators(i)) {
            if (matrix.columns(i)[k++] != i && fmpz_sgn(entry) < 0) return true;
        }
    }
    return false;
}

/// Of a strong component: the greatest common divisor of the slips of its arcs against a search by breadth.
size_t period_of(const RationalMatrix& component) {
    std::vector<slong> depths(component.order(), -1);
    depths[0] = 0;
    slong period = 0;
    std::vector<uint32_t> queue{0};
    for (size_t at = 0; at < queue.size(); ++at) {
        const uint32_t from = queue[at];
        for (const uint32_t to : component.columns(from)) {
            if (depths[to] < 0) depths[queue.emplace_back(to)] = depths[from] + 1;
            period = std::gcd(period, depths[from] + 1 - depths[to]);
        }
    }
    return period;
}

}  // namespace

Integer MarkovChain::period() const {
    Integer all = 1;
    for (const ClosedClass& each : classes) fmpz_lcm(all, all, Integer(static_cast<slong>(each.period)));
    return all;
}

std::optional<MarkovChain> markov_classes(const FieldMatrix& matrix) {
    if (!matrix.field->is_q() || matrix.is_only_similar || matrix.order() == 0 ||
        has_negative_rate(matrix.rational()))
        return std::nullopt;
    MarkovChain chain;
    RationalMatrix rows = matrix.rational();
    const auto is_chain = [&] { return rows_sum_to(rows, 1) || (chain.is_generator = rows_sum_to(rows, 0)); };
    if ((chain.is_by_columns = !is_chain())) rows = rows.transposed();
    if (!is_chain()) return std::nullopt;
    const Components strong = strong_components(rows);
    for (size_t part = 0; part < strong.size(); ++part) {
        const auto stays = [&](uint32_t state) {
            return std::ranges::all_of(rows.columns(state),
                                       [&](uint32_t to) { return strong.part_of(to) == part; });
        };
        if (!std::ranges::all_of(strong[part], stays)) continue;
        chain.classes.push_back({{strong[part].begin(), strong[part].end()},
                                 chain.is_generator ? 1 : period_of(rows.principal_submatrix(strong[part]))});
    }
    std::ranges::sort(chain.classes, {}, [](const ClosedClass& each) { return each.states.front(); });
    return chain;
}

// By Perron and Frobenius, the eigenvalue is simple on a class, and its eigenvector has one sign.
std::optional<MarkovChain> markov_chain(const FieldMatrix& matrix, Tasks& tasks) {
    std::optional<MarkovChain> chain = markov_classes(matrix);
    if (!chain) return chain;
    Request request;
    request.factor = FieldPolynomial::of({chain->is_generator ? 0 : -1, 1});
    request.with.basis = true;
    tasks.for_each(chain->classes.size(), [&, &found = *chain](size_t i) {
        auto& [states, period, stationary] = found.classes[i];
        if (states.size() == 1) return stationary.push_back({1});
        const RationalMatrix own = matrix.rational().principal_submatrix(states);
        const Structure structure =
            blocks_over_q({found.is_by_columns ? own : own.transposed(), request}, tasks);
        Rational total;
        for (const auto& [index, value] :
             std::ranges::find(structure.factors, request.factor, &FactorStructure::polynomial)->basis.at(0))
            total += stationary.emplace_back(value.rational());
        ensure(stationary.size() == states.size(), "a stationary distribution is positive on its class");
        for (Rational& each : stationary) each /= total;
    });
    return chain;
}

}  // namespace jordan
