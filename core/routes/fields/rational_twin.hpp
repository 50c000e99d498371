// Ladder operators and weighted graphs bring many square roots, and yet each cycle of entries may have a
// rational product. Then a diagonal similarity makes the matrix rational.
#pragma once

#include "core/base/stop.hpp"
#include "core/numbers/field_matrix.hpp"

namespace jordan {

/// Such a matrix over Q, if there is one. It costs a product in the field for each entry.
std::optional<RationalMatrix> rational_twin(const FieldMatrix& matrix);

/// Weights w with w_i a_ij / w_j rational, along a spanning forest. `across` gives the weight at the other
/// end of an entry, forwards or backwards, and `rational` that quotient, or nothing.
template <class Weight, class Entries>
std::optional<RationalMatrix> with_weights(size_t order, const Entries& entries, const Weight& one,
                                           const auto& across, const auto& rational) {
    std::vector<std::vector<size_t>> incident(order);
    for (size_t k = 0; k < entries.size(); ++k) {
        incident[entries[k].row].push_back(k);
        if (entries[k].row != entries[k].column) incident[entries[k].column].push_back(k);
    }
    std::vector<std::optional<Weight>> weights(order);
    std::vector<Entry> scaled;
    for (uint32_t root = 0; root < order; ++root) {
        if (weights[root]) continue;
        weights[root] = one;
        for (std::vector<uint32_t> open{root}; !open.empty();) {
            const uint32_t vertex = open.back();
            open.pop_back();
            throw_if_stopped();
            for (const size_t k : incident[vertex]) {
                const auto& entry = entries[k];
                const bool is_forwards = entry.row == vertex;
                if (const uint32_t other = is_forwards ? entry.column : entry.row; !weights[other])
                    weights[open.emplace_back(other)] = across(weights[vertex].value(), entry, is_forwards);
                if (!is_forwards) continue;
                std::optional<Rational> value =
                    rational(weights[entry.row].value(), entry, weights[entry.column].value());
                if (!value) return std::nullopt;
                scaled.push_back({entry.row, entry.column, std::move(*value)});
            }
        }
    }
    return RationalMatrix(order, std::move(scaled));
}

}  // namespace jordan
