// What the repeated factors leave of the characteristic polynomial has no square.
#include <flint/nmod_mat.h>
#include <flint/nmod_poly_factor.h>
#include <flint/ulong_extras.h>

#include <numeric>
#include <random>

#include "core/certificate/conditions.hpp"
#include "core/numbers/span.hpp"

namespace jordan::certificate {
namespace {

/// A square over Q stays one modulo a prime that divides no denominator. False proves nothing.
bool is_squarefree_modulo_a_prime(const RationalMatrix& matrix, const FieldPolynomial& repeated) {
    ulong prime = (UWORD(1) << 50) + std::random_device()();
    while (fmpz_fdiv_ui(matrix.common_denominator(), prime = n_nextprime(prime, 1)) == 0) {
    }
    const auto n = static_cast<slong>(matrix.order());
    const Integer modulus = static_cast<slong>(prime);
    nmod_mat_t image;
    nmod_mat_init(image, n, n, prime);
    for (const auto& [row, column, value] : matrix.entries())
        nmod_mat_entry(image, row, column) = fmpz_get_ui(modulo(value, modulus));
    ModPolynomial rest(prime);
    nmod_mat_charpoly(rest, image);
    nmod_mat_clear(image);
    nmod_poly_div(rest, rest, ModPolynomial(repeated.primitive(), prime));
    return nmod_poly_is_squarefree(rest) != 0;
}

/// The product of the annihilators of the unit vectors, each modulo the Krylov vectors before it.
FieldPolynomial characteristic_of(const FieldMatrix& matrix) {
    const SparseFieldRows rows = matrix.rows();
    const size_t n = rows.size();
    Span span;
    FieldPolynomial product{matrix.field->one()};
    for (size_t j = 0; j < n; ++j) {
        const size_t start = span.rank();
        FieldVector vector(n);
        for (vector[j] = matrix.field->one(); span.insert(vector);) {
            FieldVector image(n);
            for (size_t i = 0; i < n; ++i) {
                for (const auto& [column, entry] : rows[i]) image[i] += entry * vector[column];
            }
            vector = std::move(image);
        }
        FieldVector relation = span.coordinates(std::move(vector)).value_or(FieldVector());
        relation.resize(span.rank());
        FieldVector own;
        for (size_t k = start; k < span.rank(); ++k) own.push_back(-relation[k]);
        own.push_back(matrix.field->one());
        product = product * FieldPolynomial(std::move(own));
    }
    return product;
}

bool is_squarefree(FieldPolynomial polynomial) {
    for (FieldPolynomial other = polynomial.derivative().monic(); !other.is_zero();)
        polynomial = std::exchange(other, (polynomial % other).monic());
    return polynomial.degree() == 0;
}

}  // namespace

void check_simple(const FieldMatrix& matrix, const Structure& claim) {
    std::vector<FieldPower> powers;
    for (const FactorStructure& factor : claim.factors) {
        powers.push_back({factor.polynomial, std::reduce(factor.blocks.begin(), factor.blocks.end())});
        require(powers.back().exponent > 1, "it lists a simple factor among the repeated ones");
    }
    const FieldPolynomial repeated = expand(*matrix.field, powers);
    require(claim.simple == matrix.order() - repeated.degree(), "the count of simple eigenvalues is wrong");
    if (claim.simple == 0U) return;
    constexpr int primes_tried = 3;
    for (int i = 0; i < primes_tried && matrix.field->is_q(); ++i) {
        if (is_squarefree_modulo_a_prime(matrix.rational(), repeated)) return;
    }
    require(!matrix.field->is_q() && is_squarefree(characteristic_of(matrix).divide(repeated)),
            "the other eigenvalues are not all simple");
}

}  // namespace jordan::certificate
