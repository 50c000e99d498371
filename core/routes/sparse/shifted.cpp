#include "core/routes/sparse/shifted.hpp"

#include <algorithm>

#include "core/base/stop.hpp"

namespace jordan {
namespace {

/// f(A) may have this many times the entries of the other matrix, whose elimination fills in more.
constexpr double allowed_fill = 8;

/// Whether at most this many pairs of vertices are joined by a path of up to so many arcs.
bool has_few_paths(const RationalMatrix& matrix, size_t length, double most) {
    std::vector<uint32_t> reached_from(matrix.order(), UINT32_MAX);
    size_t count = 0;
    for (uint32_t i = 0; i < matrix.order() && static_cast<double>(count) <= most; ++i) {
        std::vector<uint32_t> reached{reached_from[i] = i};
        for (size_t step = 0, at = 0; step < length; ++step) {
            for (const size_t end = reached.size(); at < end; ++at) {
                for (const uint32_t next : matrix.columns(reached[at])) {
                    if (std::exchange(reached_from[next], i) != i) reached.push_back(next);
                }
            }
        }
        count += reached.size();
    }
    return static_cast<double>(count) <= most;
}

RationalMatrix evaluated(const RationalMatrix& matrix, const Polynomial& factor) {
    RowAction action(matrix);
    std::vector<Entry> entries;
    for (uint32_t i = 0; i < matrix.order(); ++i) {
        RowAction::Vector row = action.times_polynomial(factor, {{i, 1}});
        std::ranges::sort(row.numerators, {}, &Nonzero::index);
        for (Nonzero& cell : row.numerators)
            entries.push_back({i, cell.index, Rational::reduced(std::move(cell.value), row.denominator)});
    }
    return {matrix.order(), std::move(entries)};
}

RationalMatrix kronecker_difference(const RationalMatrix& matrix, const Polynomial& factor,
                                    const FiniteScalars* finite) {
    const auto n = static_cast<uint32_t>(matrix.order());
    const auto d = static_cast<uint32_t>(factor.degree());
    std::vector<Entry> entries;
    for (uint32_t copy = 0; copy < d; ++copy) {
        for (Entry& entry : matrix.entries())
            entries.push_back({copy * n + entry.row, copy * n + entry.column, std::move(entry.value)});
        const Rational coefficient = factor.monic_coefficient(copy);
        for (uint32_t i = 0; i < n; ++i) {
            // Entries in one place add up as rationals, so a number gains just what makes it that of the sum.
            const Integer* const own =
                finite != nullptr && copy + 1 == d ? matrix.numerator_at(i, i) : nullptr;
            const Rational gain = own == nullptr
                                      ? coefficient
                                      : Rational{finite->sum(*own, coefficient.numerator)} - Rational{*own};
            if (!gain.is_zero()) entries.push_back({copy * n + i, (d - 1) * n + i, gain});
            if (copy > 0)
                entries.push_back(
                    {copy * n + i, (copy - 1) * n + i, {finite == nullptr ? -1 : finite->negative(1)}});
        }
    }
    return {size_t{d} * n, std::move(entries)};
}

}  // namespace

Integer RowAction::accumulate(const Vector& vector) {
    throw_if_stopped();
    Integer common = 1;
    if (!matrix_.is_integral()) {
        for (const Nonzero& cell : vector.numerators)
            fmpz_lcm(common, common, matrix_.denominator(cell.index));
    }
    Integer scaled;
    for (const Nonzero& cell : vector.numerators) {
        if (!common.is_one()) {
            fmpz_divexact(scaled, common, matrix_.denominator(cell.index));
            fmpz_mul(scaled, scaled, cell.value);
        }
        const Integer& scale = common.is_one() ? cell.value : scaled;
        const auto columns = matrix_.columns(cell.index);
        const auto values = matrix_.numerators(cell.index);
        for (size_t k = 0; k < columns.size(); ++k) fmpz_addmul(sum_[columns[k]], scale, values[k]);
    }
    return common * vector.denominator;
}

RowAction::Vector RowAction::take(Integer denominator) {
    Vector result{sum_.take(), std::move(denominator)};
    remove_content(result.numerators, result.denominator);
    return result;
}

RowAction::Vector RowAction::times_matrix(const Vector& vector) {
    return take(accumulate(vector));
}

RowAction::Vector RowAction::times_polynomial(const Polynomial& f, const SparseVector& vector) {
    Vector result;
    Integer scale;
    for (size_t power = f.length(); power-- > 0;) {
        Integer denominator = accumulate(result);
        fmpz_mul(scale, denominator, f.coefficient(power));
        if (!scale.is_zero()) sum_.add(scale, vector);
        result = take(std::move(denominator));
    }
    return result;
}

RationalMatrix shifted(const RationalMatrix& matrix, const Polynomial& factor, const Tuning& tuning,
                       const FiniteScalars* finite) {
    if (factor.degree() > 1 && finite == nullptr) {
        const auto entries = static_cast<double>(factor.degree() * (matrix.nonzeros() + 2 * matrix.order()));
        if (has_few_paths(matrix, factor.degree(), tuning.patience * allowed_fill * entries))
            return evaluated(matrix, factor);
        tuning.note(Detour::kronecker);
    }
    return factor == Polynomial{0, 1} ? matrix : kronecker_difference(matrix, factor, finite);
}

}  // namespace jordan
