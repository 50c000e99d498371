// The checks of what a record holds beyond its basis.
#include "core/certificate/linear_map.hpp"

namespace jordan::certificate {
namespace {

const Rational minus_one{-1};

void check_chains(LinearMap& a, const Factor& factor,
                  const std::vector<std::vector<AlgebraicVector>>& chains) {
    const size_t d = factor.coefficients.size() - 1;
    require(std::ranges::equal(chains, factor.blocks, {}, &std::vector<AlgebraicVector>::size),
            "the lengths of the chains are not the blocks");
    // Eigenvectors are independent over Q(a) exactly if all their coefficient vectors are over Q.
    std::vector<SparseVector> eigenvectors;
    for (const std::vector<AlgebraicVector>& chain : chains) {
        for (size_t k = 0; k < chain.size(); ++k) {
            const AlgebraicVector& v = chain[k];
            require(v.size() == d, "an entry of a chain is not reduced modulo its factor");
            for (size_t i = 0; i < d; ++i) {
                Vector rest = a.plus(a(v[i]), factor.coefficients[i], v[d - 1]);
                if (i > 0) rest = a.plus(std::move(rest), minus_one, v[i - 1]);
                if (k > 0) rest = a.plus(std::move(rest), minus_one, chain[k - 1][i]);
                require(rest.is_zero(), "a chain fails (A - a) v_k = v_(k-1)");
                if (k == 0) eigenvectors.push_back(v[i].numerators);
            }
        }
    }
    require(has_rank(eigenvectors, a.order(), eigenvectors.size()),
            "the eigenvectors of the chains are linearly dependent");
}

/// The exponent of f for e is the rank of what the other factors' highest powers leave of e.
size_t exponent_in(LinearMap& a, const std::vector<Factor>& factors, const Factor& own, Vector vector) {
    for (const Factor& other : factors) {
        for (size_t k = 0; k < other.blocks.front() && other.coefficients != own.coefficients; ++k)
            vector = a(other, vector);
    }
    size_t rank = 0;
    for (; !vector.is_zero(); ++rank) vector = a(own, vector);
    return rank;
}

void check_annihilators(LinearMap& a, const Certificate& certificate, const std::vector<Factor>& all,
                        const std::vector<std::vector<size_t>>& exponents) {
    const std::vector<Factor>& factors = certificate.factors;
    require(exponents.size() == a.order(), "the annihilators are not one for each basis vector");
    const RationalMatrix* const given = certificate.basis_of_space;
    require(given == nullptr || given->order() == a.order(), "the given basis has another order");
    const RationalMatrix rows = given != nullptr ? given->transposed() : RationalMatrix();
    for (uint32_t i = 0; i < a.order(); ++i) {
        require(exponents[i].size() == factors.size(),
                "an annihilator does not have one exponent for each factor");
        const Vector vector = given != nullptr ? row_of(rows, i) : Vector{{{i, 1}}};
        for (size_t k = 0; k < factors.size(); ++k)
            require(exponents[i][k] == exponent_in(a, all, factors[k], vector), "an annihilator is wrong");
    }
}

}  // namespace

void check_extras(const RationalMatrix& matrix, const Certificate& certificate,
                  const std::vector<Factor>& all) {
    LinearMap a(matrix);
    for (const Factor& factor : certificate.factors) {
        if (factor.chains) check_chains(a, factor, *factor.chains);
    }
    if (certificate.annihilators) check_annihilators(a, certificate, all, *certificate.annihilators);
}

}  // namespace jordan::certificate
