#include "core/derived/eigenprojector.hpp"

#include "core/base/stop.hpp"
#include "core/routes/fields/field_operator.hpp"

namespace jordan {

Eigenprojector::Eigenprojector(const FieldMatrix& matrix, SparseFieldRows right, SparseFieldRows left)
    : field_(matrix.field), order_(matrix.order()), right_(std::move(right)), left_(std::move(left)) {
    left_.resize(order_);
    left_ = transposed(std::move(left_));
}

FieldRows Eigenprojector::combined(const FieldRows& weights, Tasks& tasks) const {
    FieldRows results(weights.size(), FieldVector(order_));
    if (right_.empty()) return results;
    std::vector<FieldEntry> pairing;
    for (uint32_t j = 0; j < right_.size(); ++j) {
        FieldVector column(right_.size());
        for (const auto& [index, value] : right_[j]) {
            for (const auto& [i, own] : left_[index]) column[i].add_product(own, value);
        }
        for (auto& [i, value] : sparse(std::move(column))) pairing.push_back({i, j, std::move(value)});
    }
    const FieldRows solved =
        preimages(FieldMatrix::of(field_, right_.size(), pairing), weights, tasks).value();
    tasks.for_each(results.size(), [&](size_t k) {
        throw_if_stopped();
        for (const auto& [j, weight] : sparse(solved[k])) {
            for (const auto& [index, value] : right_[j]) results[k][index].add_product(weight, value);
        }
    });
    return results;
}

FieldRows Eigenprojector::rows(Tasks& tasks) const {
    FieldRows columns;
    for (const SparseFieldVector& column : left_) columns.push_back(dense(column, right_.size()));
    return transposed(combined(columns, tasks));
}

FieldVector Eigenprojector::times(const FieldVector& vector, Tasks& tasks) const {
    FieldVector weights(right_.size());
    for (size_t index = 0; index < order_; ++index) {
        for (const auto& [i, value] : left_[index]) weights[i].add_product(value, vector[index]);
    }
    return std::move(combined({weights}, tasks).front());
}

}  // namespace jordan
