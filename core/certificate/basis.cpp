// The check that decides the structure.
#include "core/certificate/dense.hpp"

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

}  // namespace

void check_basis(const Rows& matrix, const Certificate& certificate) {
    const Map a(matrix);
    const size_t n = a.order();
    std::vector<Polynomial> seen;
    IntegerRows krylov(0, n);
    for (const Factor& factor : certificate.factors) {
        require(factor.coefficients.size() > 1 && factor.coefficients.back() == Rational{1},
                "a factor is not monic");
        const Polynomial f = a.scaled(factor);
        require(std::ranges::find(seen, f) == seen.end(), "a factor stands twice");
        require(f.degree() <= n && is_irreducible(f), "a factor is not irreducible");
        seen.push_back(f);

        std::vector<size_t> ranks = factor.ranks;
        std::ranges::sort(ranks, std::greater{});
        require(!ranks.empty() && ranks == factor.blocks,
                "the blocks are not those that the ranks of the basis say");
        const size_t before = krylov.rows();
        for (size_t i = 0; i < factor.basis.size(); ++i) {
            const size_t rank = factor.ranks[i];
            require(rank > 0 && rank <= (n - krylov.rows()) / f.degree(),
                    "the blocks do not fit the order of the matrix");
            require(is_zero(a(f.power(rank), Cleared({factor.basis[i]}, n).rows, &krylov)),
                    "a basis vector is not killed by its power of f(A)");
        }
        if (certificate.is_partial) {
            // A missing block, or one that is longer, would add to this kernel.
            const FlintMatrix power(a(f.power(ranks.front() + 1), IntegerRows::identity(n)));
            require(n - fmpz_mat_rank(power) == krylov.rows() - before,
                    "the basis does not fill the space of its factor");
        }
    }
    require(certificate.is_partial ? !seen.empty() : krylov.rows() == n, "the blocks do not fill the space");
    require(are_independent(krylov), "the Krylov vectors of the basis are linearly dependent");
}

}  // namespace jordan::certificate
