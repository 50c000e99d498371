#include "core/routes/fields/restriction.hpp"

#include "core/base/stop.hpp"

namespace jordan {

RationalMatrix restricted(const FieldMatrix& matrix, slong shift, Tasks& tasks) {
    const Field& field = *matrix.field;
    const size_t e = field.degree();
    const auto n = static_cast<uint32_t>(matrix.order());
    std::vector<std::pair<uint32_t, uint32_t>> places;
    std::vector<Rational> values;
    const auto add = [&](uint32_t row, uint32_t column, std::span<const Rational> coefficients) {
        places.emplace_back(row, column);
        values.insert(values.end(), coefficients.begin(), coefficients.end());
    };
    matrix.for_entries(add);
    std::vector<Rational> diagonal(e);
    for (uint32_t i = 0; i < n && shift != 0; ++i) {
        diagonal[1] = {shift};
        add(i, i, diagonal);
    }
    tasks.require_memory(static_cast<double>(sizeof(Entry) * values.size()) * static_cast<double>(e) / 2,
                         "the matrix as one over the prime field", "take a field of smaller degree");
    const std::vector<Rational> modulus = field.modulus().coefficients();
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
                for (size_t k = 0; k < e && !top.numerator.is_zero(); ++k) {
                    if (!modulus[k].numerator.is_zero())
                        value[k] = field.reduced(std::move(value[k] += Rational(top) *= modulus[k]));
                }
            }
            for (uint32_t k = 0; k < e; ++k) {
                if (!value[k].numerator.is_zero())
                    entries.push_back({k * n + places[at].first, power * n + places[at].second, value[k]});
            }
        }
    }
    return {e * n, std::move(entries)};
}

FieldVector vector_over(const Field& field, std::span<const Integer> coordinates) {
    FieldVector vector(coordinates.size() / field.degree());
    for (size_t at = coordinates.size(); at-- > 0;)
        vector[at % vector.size()].set(at / vector.size(), {coordinates[at]});
    return vector;
}

}  // namespace jordan
