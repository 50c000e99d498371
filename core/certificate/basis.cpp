// The check that decides the structure.
#include <algorithm>
#include <set>

#include "core/certificate/conditions.hpp"
#include "core/numbers/field_polynomial.hpp"

namespace jordan::certificate {
namespace {

/// The blocks span an invariant space U. It is the whole space of f if f(A) is onto modulo U, and U is
/// spanned by what f(A) gives and the first d Krylov vectors of each basis vector.
bool fills_its_space(LinearMap& a, const FactorStructure& factor) {
    SparseFieldRows vectors;
    for (const SparseFieldVector& each : factor.basis) a(factor.polynomial, Vector(each), &vectors);
    for (uint32_t j = 0; j < a.order(); ++j) vectors.push_back(a(factor.polynomial, a.unit(j)).numerators);
    return has_rank(a.field(), vectors, a.order(), a.order());
}

}  // namespace

void check_factors(const LinearMap& a, const Factors& factors, bool is_partial) {
    const auto is_before = [&](const FieldPolynomial* f, const FieldPolynomial* g) {
        return precedes_over(a.field(), *f, *g);
    };
    std::set<const FieldPolynomial*, decltype(is_before)> seen(is_before);
    size_t room = a.order();
    for (const FactorStructure& factor : factors) {
        const FieldPolynomial& f = factor.polynomial;
        require(f.degree() > 0 && f.leading() == a.field().one(), "a factor is not monic");
        require(seen.insert(&f).second, "a factor stands twice");
        require(f.degree() <= a.order() && is_irreducible(a.field(), f), "a factor is not irreducible");
        require(!factor.blocks.empty() && std::ranges::is_sorted(factor.blocks, std::greater{}),
                "the blocks are not listed from the largest");
        for (const size_t size : factor.blocks) {
            require(size > 0 && size <= room / f.degree(), "the blocks do not fit the order of the matrix");
            room -= size * f.degree();
        }
    }
    require(is_partial || room == 0, "the blocks do not fill the space");
    require(!is_partial || room > 0, "it says 'partial', but its blocks fill the space");
}

void check_basis(LinearMap& a, const FactorStructure& factor, bool is_partial) {
    const FieldPolynomial& f = factor.polynomial;
    const size_t count = factor.blocks.size();
    require(factor.basis.size() == count, "the blocks are not those that the ranks of the basis say");
    SparseFieldRows krylov;
    for (size_t i = 0; i < count; ++i) {
        Vector witness(factor.basis[i]);
        for (size_t step = 1; step < factor.blocks[i]; ++step) witness = a(f, witness);
        // As f is irreducible, the Krylov vectors of a single witness are independent unless it is zero.
        require(a(f, witness, count > 1 ? &krylov : nullptr).is_zero(),
                "a basis vector is not killed by its power of f(A)");
        if (count == 1) krylov.push_back(std::move(witness.numerators));
    }
    require(has_rank(a.field(), krylov, a.order(), krylov.size()),
            "the Krylov vectors of the basis are linearly dependent");
    require(!is_partial || fills_its_space(a, factor), "the basis does not fill the space of its factor");
}

}  // namespace jordan::certificate
