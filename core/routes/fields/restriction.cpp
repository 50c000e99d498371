#include "core/routes/fields/restriction.hpp"

#include "core/base/stop.hpp"

namespace jordan {

RationalMatrix restricted(const FieldMatrix& matrix, slong shift, Tasks& tasks) {
    const Field& field = *matrix.field;
    if (field.is_q()) return matrix.rational();
    const size_t e = field.degree();
    const auto n = static_cast<uint32_t>(matrix.order());
    std::vector<std::pair<uint32_t, uint32_t>> places;
    std::vector<Rational> values;
    const auto add = [&](uint32_t row, uint32_t column, std::span<const Rational> coefficients) {
        places.emplace_back(row, column);
        values.insert(values.end(), coefficients.begin(), coefficients.end());
    };
    matrix.for_entries(add);
    Coordinates diagonal(e);
    for (uint32_t i = 0; i < n && shift != 0; ++i) {
        diagonal[1] = {shift};
        add(i, i, diagonal);
    }
    tasks.require_memory(static_cast<double>(sizeof(Entry) * values.size()) * static_cast<double>(e) / 2,
                         "the matrix as one over the prime field", "take a field of smaller degree");
    const Coordinates& modulus = field.modulus();
    std::vector<Entry> entries;
    entries.reserve(values.size() * std::min<size_t>(e, 2));
    for (uint32_t power = 0; power < e; ++power) {
        throw_if_stopped();
        for (size_t at = 0; at < places.size(); ++at) {
            const std::span<Rational> value(&values[at * e], e);
            if (power > 0) {
                // The product with z.
                std::rotate(value.begin(), value.end() - 1, value.end());
                const Rational top = -std::exchange(value[0], {});
                for (size_t k = 0; k < e && !top.is_zero(); ++k) {
                    if (!modulus[k].is_zero())
                        value[k] = field.reduced(std::move(value[k]) + top * modulus[k]);
                }
            }
            for (uint32_t k = 0; k < e; ++k) {
                if (!value[k].is_zero())
                    entries.push_back({k * n + places[at].first, power * n + places[at].second, value[k]});
            }
        }
    }
    return {e * n, std::move(entries)};
}

RestrictedRows::RestrictedRows(const Field& field, std::span<const FieldVector> rows)
    : numerators(rows.size(), field.degree() * rows.front().size()) {
    const size_t n = rows.front().size();
    for (const FieldVector& row : rows) {
        for (const Element& entry : row) {
            if (!entry.is_rational()) fmpz_lcm(denominator, denominator, entry.content().denominator);
            if (!entry.rational().is_integer())
                fmpz_lcm(denominator, denominator, entry.rational().denominator);
        }
    }
    const auto clear = [&](Integer& numerator, const Rational& value) {
        fmpz_divexact(numerator, denominator, value.denominator);
        fmpz_mul(numerator, numerator, value.numerator);
    };
    for (size_t i = 0; i < rows.size(); ++i) {
        throw_if_stopped();
        for (size_t j = 0; j < n; ++j) {
            if (!rows[i][j].is_rational()) {
                for (size_t k = 0; const Rational& each : rows[i][j].coordinates())
                    clear(numerators[i][k++ * n + j], each);
            } else if (!rows[i][j].is_zero()) {
                clear(numerators[i][j], rows[i][j].rational());
            }
        }
    }
}

FieldVector vector_over(const Field& field, std::span<const Integer> coordinates,
                        const Integer& denominator) {
    throw_if_stopped();
    const size_t n = coordinates.size() / field.degree();
    const Rational scale = Rational::reduced(1, denominator);
    FieldVector vector(n);
    Coordinates own(field.degree());
    for (size_t j = 0; j < n; ++j) {
        if (own.size() == 1 && coordinates[j].is_zero()) continue;
        for (size_t k = 0; k < own.size(); ++k) own[k].numerator = coordinates[k * n + j];
        vector[j] = field.element(own);
        if (!denominator.is_one()) vector[j] *= scale;
    }
    return vector;
}

}  // namespace jordan
