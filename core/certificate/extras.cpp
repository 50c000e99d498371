// The checks of what a record holds beyond its basis.
#include <algorithm>

#include "core/certificate/conditions.hpp"

namespace jordan::certificate {
namespace {

/// The exponent of f for e is the rank of what the other factors' highest powers leave of e.
size_t exponent_in(LinearMap& a, const Factors& factors, const FieldPolynomial& f, Vector vector) {
    for (const FactorStructure& other : factors) {
        for (size_t k = 0; k < other.blocks.front() && other.polynomial != f; ++k)
            vector = a(other.polynomial, vector);
    }
    size_t rank = 0;
    for (; !vector.is_zero(); ++rank) vector = a(f, vector);
    return rank;
}

}  // namespace

void check_chains(LinearMap& a, const FactorStructure& factor) {
    const FieldPolynomial& f = factor.polynomial;
    const Element minus_one = -f.leading();
    require(std::ranges::equal(factor.chains, factor.blocks, {}, &Chain::size),
            "the lengths of the chains are not the blocks");
    // The roots of f are distinct, so eigenvectors are independent over K(a) exactly if all their coefficient
    // vectors are over K.
    SparseFieldRows eigenvectors;
    for (const Chain& chain : factor.chains) {
        std::vector<Vector> before(f.degree());
        for (const RootVector& each : chain) {
            require(each.size() == f.degree(), "an entry of a chain is not reduced modulo its factor");
            std::vector<Vector> v(each.begin(), each.end());
            for (size_t i = 0; i < v.size(); ++i) {
                Vector rest = a.plus(a(v[i]), f[i], v.back());
                if (i > 0) rest = a.plus(std::move(rest), minus_one, v[i - 1]);
                require(a.plus(std::move(rest), minus_one, before[i]).is_zero(),
                        "a chain fails (A - a) v_k = v_(k-1)");
            }
            before = std::move(v);
        }
        eigenvectors.insert(eigenvectors.end(), chain.front().begin(), chain.front().end());
    }
    require(has_rank(a.field(), eigenvectors, a.order(), eigenvectors.size()),
            "the eigenvectors of the chains are linearly dependent");
}

void check_annihilators(LinearMap& a, const Structure& claim, const Factors& all,
                        const RationalMatrix* basis) {
    require(claim.annihilators.size() == a.order(), "the annihilators are not one for each basis vector");
    require(basis == nullptr || basis->order() == a.order(), "the given basis has another order");
    const SparseFieldRows given =
        basis != nullptr ? transposed(FieldMatrix(claim.field, {*basis}).rows()) : SparseFieldRows();
    for (uint32_t i = 0; i < a.order(); ++i) {
        const std::vector<size_t>& exponents = claim.annihilators[i];
        require(exponents.size() == claim.factors.size(),
                "an annihilator does not have one exponent for each factor");
        const Vector vector = basis != nullptr ? Vector(given[i]) : a.unit(i);
        for (size_t k = 0; k < exponents.size(); ++k)
            require(exponents[k] == exponent_in(a, all, claim.factors[k].polynomial, vector),
                    "an annihilator is wrong");
    }
}

}  // namespace jordan::certificate
