#include "core/derived/similarity.hpp"

#include <algorithm>

#include "core/base/error.hpp"
#include "core/routes/fields/field_operator.hpp"

namespace jordan {

std::optional<UnlikeBlocks> first_difference(const Structure& a, const Structure& b) {
    const auto [x, y] =
        std::ranges::mismatch(a.factors, b.factors, [](const FactorStructure& f, const FactorStructure& g) {
            return f.polynomial == g.polynomial && f.blocks == g.blocks;
        });
    if (x == a.factors.end() && y == b.factors.end()) return std::nullopt;
    const auto has = [](const Structure& structure, const FactorStructure& factor) {
        return std::ranges::count(structure.factors, factor.polynomial, &FactorStructure::polynomial) > 0;
    };
    if (x != a.factors.end() && !has(b, *x)) return UnlikeBlocks{x->polynomial, x->blocks, {}};
    if (!has(a, *y)) return UnlikeBlocks{y->polynomial, {}, y->blocks};
    return UnlikeBlocks{x->polynomial, x->blocks, y->blocks};
}

FieldRows intertwiner(const FieldMatrix& a, const SparseFieldRows& of_a, const FieldMatrix& b,
                      const SparseFieldRows& of_b, Tasks& tasks) {
    if (a.order() == 0) return {};
    const PhaseScope phase(tasks, Phase::vectors);
    std::optional<FieldRows> rows =
        preimages(FieldMatrix::of(a.field, dense(transposed(of_b))), dense(of_a), tasks);
    ensure(rows.has_value(), "a transform is invertible");
    FieldRows p = std::move(*rows);
    make_primitive(p);
    ensure(product(*a.field, dense(a.rows()), p) == product(*a.field, p, dense(b.rows())), "A P = P B");
    return p;
}

}  // namespace jordan
