#include "core/graph/graph_matrices.hpp"

#include "core/base/error.hpp"
#include "core/base/stop.hpp"

namespace jordan {
namespace {

FieldMatrix nonbacktracking(const FieldPointer& field, const SparseFieldRows& rows, size_t most_order,
                            size_t most_bytes) {
    std::vector<size_t> starts{0};
    size_t count = 0;
    for (const SparseFieldVector& row : rows) {
        starts.push_back(starts.back() + row.size());
        for (const Component& arc : row) count += rows[arc.index].size();
    }
    if (starts.back() > most_order)
        throw Failure(ErrorKind::limit, "the non-backtracking matrix has the order " +
                                            std::to_string(starts.back()) +
                                            "; raise the limit with --max-order");
    if (count > most_bytes / sizeof(FieldEntry))
        throw Failure(ErrorKind::limit, "the non-backtracking matrix has some " + std::to_string(count) +
                                            " entries; raise the limit with --max-bytes");
    std::vector<FieldEntry> entries;
    for (uint32_t i = 0, arc = 0; i < rows.size(); ++i) {
        throw_if_stopped();
        for (const Component& first : rows[i]) {
            for (auto next = static_cast<uint32_t>(starts[first.index]);
                 const auto& [l, weight] : rows[first.index]) {
                if (l != i) entries.push_back({arc, next, weight});
                ++next;
            }
            ++arc;
        }
    }
    return FieldMatrix::of(field, starts.back(), entries);
}

}  // namespace

FieldMatrix graph_matrix(const FieldMatrix& adjacency, GraphMatrix kind, size_t most_order,
                         size_t most_bytes) {
    if (kind == GraphMatrix::adjacency) return adjacency;
    if (adjacency.is_only_similar)
        refuse("the square roots of the weights generate too large a field for --as");
    const FieldPointer& field = adjacency.field;
    const SparseFieldRows rows = adjacency.rows();
    if (kind == GraphMatrix::nonbacktracking) return nonbacktracking(field, rows, most_order, most_bytes);
    std::vector<FieldEntry> entries;
    for (uint32_t i = 0; i < rows.size(); ++i) {
        throw_if_stopped();
        Element degree;
        for (const Component& arc : rows[i]) degree += arc.value;
        if (kind == GraphMatrix::laplacian || rows[i].empty())
            entries.push_back({i, i, kind == GraphMatrix::walk ? field->one() : degree});
        if (rows[i].empty()) continue;
        if (kind == GraphMatrix::walk && degree.is_zero())
            refuse("the weights in row " + std::to_string(i + 1) + " add up to 0" +
                   (field->is_finite() ? " in " + field->name() : "") + ", so there is no walk");
        const Element scale = kind == GraphMatrix::walk ? degree.inverse() : -field->one();
        for (const auto& [j, weight] : rows[i]) entries.push_back({i, j, weight * scale});
    }
    return FieldMatrix::of(field, rows.size(), entries);
}

}  // namespace jordan
