// The check that decides the structure.
#include <set>

#include "core/certificate/linear_map.hpp"
#include "core/numbers/polynomial.hpp"

#include <flint/fmpz_poly_factor.h>

namespace jordan::certificate {
namespace {

bool is_irreducible(const Polynomial& polynomial) {
    fmpz_poly_factor_t found;
    fmpz_poly_factor_init(found);
    fmpz_poly_factor(found, polynomial);
    const bool is_single = found->num == 1 && found->exp[0] == 1;
    fmpz_poly_factor_clear(found);
    return is_single;
}

/// The blocks span an invariant space U. It is the whole space of f if f(A) is onto modulo U, and U is
/// spanned by what f(A) gives and the first d Krylov vectors of each basis vector.
bool fills_its_space(LinearMap& a, const Factor& factor) {
    std::vector<SparseVector> vectors;
    for (const Vector& each : factor.basis) a(factor, each, &vectors);
    for (uint32_t j = 0; j < a.order(); ++j) vectors.push_back(a(factor, Vector{{{j, 1}}}).numerators);
    return has_rank(vectors, a.order(), a.order());
}

void check_vectors(LinearMap& a, const Factor& factor) {
    std::vector<size_t> ranks = factor.ranks;
    std::ranges::sort(ranks, std::greater{});
    require(ranks == factor.blocks, "the blocks are not those that the ranks of the basis say");
    std::vector<SparseVector> krylov;
    for (size_t i = 0; i < factor.basis.size(); ++i) {
        const size_t rank = factor.ranks[i];
        Vector witness = factor.basis[i];
        for (size_t step = 1; step < rank; ++step) witness = a(factor, witness);
        // As f is irreducible, the Krylov vectors of a single witness are independent unless it is zero.
        require(a(factor, witness, ranks.size() > 1 ? &krylov : nullptr).is_zero(),
                "a basis vector is not killed by its power of f(A)");
        if (ranks.size() == 1) krylov.push_back(std::move(witness.numerators));
    }
    require(has_rank(krylov, a.order(), krylov.size()),
            "the Krylov vectors of the basis are linearly dependent");
}

}  // namespace

void check_factors(const std::vector<Factor>& factors, size_t order, bool is_partial) {
    std::set<Polynomial, decltype(&precedes)> seen(precedes);
    size_t room = order;
    for (const Factor& factor : factors) {
        require(factor.coefficients.size() > 1 && factor.coefficients.back() == Rational{1},
                "a factor is not monic");
        const Polynomial f = Polynomial::primitive(factor.coefficients);
        require(seen.insert(f).second, "a factor stands twice");
        require(f.degree() <= order && is_irreducible(f), "a factor is not irreducible");
        require(!factor.blocks.empty() && std::ranges::is_sorted(factor.blocks, std::greater{}),
                "the blocks are not listed from the largest");
        for (const size_t size : factor.blocks) {
            require(size > 0 && size <= room / f.degree(), "the blocks do not fit the order of the matrix");
            room -= size * f.degree();
        }
    }
    require(is_partial ? !seen.empty() : room == 0, "the blocks do not fill the space");
    require(!is_partial || room > 0, "it says 'partial', but its blocks fill the space");
}

void check_basis(const RationalMatrix& matrix, const Certificate& certificate) {
    LinearMap a(matrix);
    check_factors(certificate.factors, a.order(), certificate.is_partial);
    for (const Factor& factor : certificate.factors) {
        if (certificate.form && factor.basis.empty()) continue;
        check_vectors(a, factor);
        require(!certificate.is_partial || fills_its_space(a, factor),
                "the basis does not fill the space of its factor");
    }
}

}  // namespace jordan::certificate
