#include "core/derived/similarity.hpp"

#include "core/base/error.hpp"
#include "core/derived/invariants.hpp"

namespace jordan {

FieldForm frobenius_form(const FieldMatrix& matrix, const FieldStructure& structure, Tasks& tasks) {
    const Field& field = *matrix.field;
    const size_t n = structure.order;
    const FieldOperator a(matrix);
    const std::vector<FieldPolynomial> invariants = invariant_factors(structure);
    std::vector<size_t> corners{0};
    for (const FieldPolynomial& each : invariants) corners.push_back(corners.back() + each.size() - 1);
    FieldRows form(n, FieldVector(n));
    FieldRows columns(n, FieldVector(n));
    tasks.for_each(invariants.size(), [&](size_t i) {
        const size_t corner = corners[i];
        const size_t d = corners[i + 1] - corner;
        for (const FieldFactor& factor : structure.factors) {
            if (i < factor.basis.size())
                add_multiple(field, columns[corner], Element::one(), factor.basis[i]);
        }
        for (size_t k = 0; k < d; ++k) {
            form[corner + k][corner + d - 1] = field.difference({}, invariants[i][k]);
            if (k == 0) continue;
            form[corner + k][corner + k - 1] = Element::one();
            columns[corner + k] = a(columns[corner + k - 1]);
        }
        make_primitive(field, std::span(columns).subspan(corner, d));
    });
    return {std::move(form), transposed(std::move(columns))};
}

std::optional<UnlikeBlocks> first_difference(const FieldStructure& a, const FieldStructure& b) {
    const auto [x, y] =
        std::ranges::mismatch(a.factors, b.factors, [](const FieldFactor& f, const FieldFactor& g) {
            return f.polynomial == g.polynomial && f.blocks == g.blocks;
        });
    if (x == a.factors.end() && y == b.factors.end()) return std::nullopt;
    const auto has = [](const FieldStructure& structure, const FieldFactor& factor) {
        return std::ranges::find(structure.factors, factor.polynomial, &FieldFactor::polynomial) !=
               structure.factors.end();
    };
    if (x != a.factors.end() && !has(b, *x)) return UnlikeBlocks{x->polynomial, x->blocks, {}};
    if (!has(a, *y)) return UnlikeBlocks{y->polynomial, {}, y->blocks};
    return UnlikeBlocks{x->polynomial, x->blocks, y->blocks};
}

FieldRows intertwiner(const FieldMatrix& a, FieldRows of_a, const FieldMatrix& b, FieldRows of_b,
                      Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::vectors);
    const Field& field = *a.field;
    std::optional<FieldRows> quotient =
        left_quotient(field, transposed(std::move(of_b)), transposed(std::move(of_a)));
    ensure(quotient.has_value(), "a transform is invertible");
    FieldRows p = transposed(std::move(*quotient));
    make_primitive(field, p);
    ensure(p.empty() || product(field, rows_of(a), p) == product(field, p, rows_of(b)), "A P = P B");
    return p;
}

}  // namespace jordan
