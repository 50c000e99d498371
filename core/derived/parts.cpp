#include "core/derived/parts.hpp"

#include <cmath>

#include "core/derived/invariants.hpp"
#include "core/numbers/root_field.hpp"
#include "core/routes/fields/field_operator.hpp"

namespace jordan {
namespace {

/// By Paterson and Stockmeyer, in about twice the root of the degree of products.
FieldRows at_matrix(const FieldPolynomial& f, const FieldMatrix& matrix, Tasks& tasks) {
    const Field& field = *matrix.field;
    const size_t n = matrix.order();
    FieldRows result(n, FieldVector(n));
    if (f.is_zero() || n == 0) return result;
    const auto stride = static_cast<size_t>(std::ceil(std::sqrt(static_cast<double>(f.length()))));
    tasks.require_memory(static_cast<double>(2 * sizeof(Element) * (stride + 2) * n * n),
                         "a polynomial in the matrix", "leave out parts and drazin");
    // With integer coefficients, no fraction is reduced before the end.
    FieldVector cleared = f.coefficients();
    make_primitive({&cleared, 1});
    const Element scale = f.leading() / cleared.back();
    FieldRows chunks((f.length() + stride - 1) / stride, FieldVector(stride));
    for (size_t k = 0; k < cleared.size(); ++k) chunks[k / stride][k % stride] = std::move(cleared[k]);

    const FieldRows a = dense(matrix.rows());
    std::vector<FieldRows> powers{identity_rows(field.one(), n)};
    while (powers.size() <= stride) powers.push_back(product(field, powers.back(), a));
    const FieldOperator giant(FieldMatrix::of(matrix.field, transposed(std::move(powers.back()))), tasks);
    tasks.for_ranges(n, 16, [&](size_t begin, size_t end) {
        for (constexpr size_t strip = 16; begin < end; begin += strip) {
            const size_t count = std::min(strip, end - begin);
            FieldRows joined(stride);
            for (size_t at = 0; at < stride * count; ++at)
                std::ranges::move(powers[at / count][begin + at % count],
                                  std::back_inserter(joined[at / count]));
            const FieldRows sums = product(field, chunks, joined);
            FieldRows rows(count, FieldVector(n));
            for (size_t k = sums.size(); k-- > 0;) {
                if (k + 1 < sums.size()) rows = giant(rows);
                for (size_t at = 0; at < count * n; ++at) rows[at / n][at % n] += sums[k][at];
            }
            for (size_t i = 0; i < count; ++i) add_multiple(result[begin + i], scale, rows[i]);
        }
    });
    return result;
}

FieldPolynomial composed(const FieldPolynomial& f, const FieldPolynomial& x, const RootField& ring) {
    FieldPolynomial value;
    for (size_t k = f.length(); k-- > 0;) value = ring.times(value, x) + FieldPolynomial{f[k]};
    return value;
}

/// Newton's iteration from x finds the root of f modulo its power, and x less that root is nilpotent.
FieldPolynomial nilpotent_part_modulo(const FieldPolynomial& f, size_t exponent, const RootField& ring) {
    const FieldPolynomial x{Element(), f.leading()};
    FieldPolynomial root = x;
    for (size_t reached = 1; reached < exponent; reached *= 2)
        root -= ring.times(composed(f, root, ring), ring.inverse(composed(f.derivative(), root, ring)));
    return x - root;
}

}  // namespace

ChevalleyParts chevalley_parts(const FieldMatrix& matrix, const Structure& structure, Tasks& tasks) {
    FieldPolynomial nilpotent;
    const FieldPolynomial minimal =
        structure.diagonalizable == true ? FieldPolynomial() : minimal_polynomial(structure);
    for (const FactorStructure& factor : structure.factors) {
        const size_t exponent = factor.blocks.front();
        if (exponent == 1) continue;
        const FieldPolynomial own =
            expand(*matrix.field, std::array{FieldPower{factor.polynomial, exponent}});
        const RootField ring(own);
        const FieldPolynomial others = FieldPolynomial(minimal).divide(own);
        nilpotent += others * ring.times(nilpotent_part_modulo(factor.polynomial, exponent, ring),
                                         ring.inverse(others % own));
    }
    ChevalleyParts parts{dense(matrix.rows()), at_matrix(nilpotent, matrix, tasks)};
    for (size_t i = 0; i < matrix.order(); ++i)
        add_multiple(parts.semisimple[i], -matrix.field->one(), parts.nilpotent[i]);
    return parts;
}

std::optional<FieldRows> inverse_of(const FieldMatrix& matrix, Tasks& tasks) {
    if (matrix.order() == 0) return FieldRows();
    return preimages(matrix.transposed(), identity_rows(matrix.field->one(), matrix.order()), tasks);
}

// For the minimal polynomial x^l g it is x^l h, where h is x^-(l + 1) modulo g.
FieldRows drazin_inverse(const FieldMatrix& matrix, const Structure& structure, Tasks& tasks) {
    if (std::ranges::none_of(structure.factors,
                             [](const FactorStructure& each) { return each.polynomial[0].is_zero(); }))
        return inverse_of(matrix, tasks).value();
    FieldVector rest = minimal_polynomial(structure).coefficients();
    const auto index = std::ranges::find_if_not(rest, &Element::is_zero) - rest.begin();
    rest.erase(rest.begin(), rest.begin() + index);
    const FieldPolynomial g(std::move(rest));
    const RootField ring(g);
    FieldPolynomial h = FieldPolynomial{matrix.field->one()} % g;
    for (ptrdiff_t k = 0; k <= index; ++k) h = ring.over_root(std::move(h));
    FieldVector shifted = std::move(h).coefficients();
    shifted.insert(shifted.begin(), index, Element());
    return at_matrix(FieldPolynomial(std::move(shifted)), matrix, tasks);
}

}  // namespace jordan
