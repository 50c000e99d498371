#include "core/graph/period.hpp"

#include <algorithm>
#include <numeric>

#include "core/base/stop.hpp"

namespace jordan {
namespace {

/// A sparse row vector that is multiplied by the matrix again and again.
class Walk {
public:
    explicit Walk(const RationalMatrix& matrix)
        : matrix_(matrix), sums_(matrix.order()), is_reached_(matrix.order()) {}

    size_t products() const { return products_; }

    void step(std::vector<Entry>& row) {
        throw_if_stopped();
        std::vector<uint32_t> reached;
        for (Entry& entry : row) {
            if (!matrix_.is_integral()) entry.value /= Rational{matrix_.denominator(entry.column)};
            const auto columns = matrix_.columns(entry.column);
            for (size_t k = 0; k < columns.size(); ++k) {
                if (!is_reached_[columns[k]]) reached.push_back(columns[k]);
                is_reached_[columns[k]] = true;
                sums_[columns[k]] += entry.value * Rational{matrix_.numerators(entry.column)[k]};
            }
            products_ += columns.size();
        }
        row.clear();
        for (const uint32_t column : reached) {
            row.push_back({0, column, std::exchange(sums_[column], {})});
            is_reached_[column] = false;
        }
    }

private:
    const RationalMatrix& matrix_;
    std::vector<Rational> sums_;
    std::vector<bool> is_reached_;
    size_t products_ = 0;
};

}  // namespace

// Modulo the period, all walks from vertex 0 to another have one length.
Components cyclic_classes(const RationalMatrix& matrix) {
    constexpr uint32_t unreached = UINT32_MAX;
    std::vector<uint32_t> distances(matrix.order(), unreached);
    std::vector<uint32_t> queue{0};
    distances[0] = 0;
    uint32_t period = 0;
    for (size_t at = 0; at < queue.size() && period != 1; ++at) {
        const uint32_t further = distances[queue[at]] + 1;
        for (const uint32_t head : matrix.columns(queue[at])) {
            if (distances[head] == unreached) {
                distances[head] = further;
                queue.push_back(head);
            }
            period = std::gcd(period, further - distances[head]);
        }
    }
    for (uint32_t& distance : distances) distance %= period;
    return {std::move(distances), period};
}

std::optional<RationalMatrix> return_matrix(const RationalMatrix& matrix, const Components& classes,
                                            size_t most_products) {
    std::span<const uint32_t> vertices = classes[0];
    for (size_t part = 1; part < classes.size(); ++part) {
        if (classes[part].size() < vertices.size()) vertices = classes[part];
    }
    const Places places(vertices, matrix.order());
    Walk walk(matrix);
    std::vector<Entry> entries;
    for (uint32_t i = 0; i < vertices.size(); ++i) {
        std::vector<Entry> row{{0, vertices[i], {1}}};
        for (size_t step = 0; step < classes.size(); ++step) walk.step(row);
        if (walk.products() > most_products) return std::nullopt;
        for (Entry& entry : row) entries.push_back({i, places.of(entry.column), std::move(entry.value)});
    }
    return RationalMatrix(vertices.size(), std::move(entries));
}

}  // namespace jordan
