#include "tools/planted/planted.hpp"

#include <algorithm>
#include <numeric>

namespace jordan {
namespace {

Polynomial random_irreducible(size_t degree, int64_t spread, Random& random) {
    if (degree == 1) return {random.between(-spread, spread), 1};
    std::vector<Integer> coefficients(degree + 1, 1);
    coefficients[0] = 4 * random.between(-spread, spread - 1) + 2;
    for (size_t i = 1; i < degree; ++i) coefficients[i] = 2 * random.between(-5, 5);
    return Polynomial(coefficients);
}

void shear(IntegerRows& matrix, Random& random) {
    const size_t n = matrix.rows();
    const size_t i = random.next() % n;
    const size_t j = (i + 1 + random.next() % (n - 1)) % n;
    const bool adds = random.next() % 2 == 0;
    for (size_t k = 0; k < n; ++k) (adds ? fmpz_add : fmpz_sub)(matrix[i][k], matrix[i][k], matrix[j][k]);
    for (size_t k = 0; k < n; ++k) (adds ? fmpz_sub : fmpz_add)(matrix[k][j], matrix[k][j], matrix[k][i]);
}

}  // namespace

Structure structure_with(FieldPointer field, std::vector<FactorStructure> factors) {
    Structure truth{std::move(field), 0, std::move(factors), false, true};
    std::ranges::sort(truth.factors, [&](const FactorStructure& a, const FactorStructure& b) {
        return precedes_over(*truth.field, a.polynomial, b.polynomial);
    });
    for (FactorStructure& factor : truth.factors) {
        std::ranges::sort(factor.blocks, std::greater{});
        factor.multiplicity = std::reduce(factor.blocks.begin(), factor.blocks.end());
        truth.order += factor.multiplicity * factor.polynomial.degree();
        if (factor.blocks.front() > 1) truth.diagonalizable = false;
    }
    return truth;
}

Planted plant(std::vector<FactorStructure> factors) {
    Structure truth = structure_with(rationals(), std::move(factors));
    // A block of size s is s companion matrices of f, each joined to the one before by an identity.
    IntegerRows matrix(truth.order, truth.order);
    size_t at = 0;
    for (const FactorStructure& factor : truth.factors) {
        const size_t d = factor.polynomial.degree();
        for (const size_t size : factor.blocks) {
            for (size_t row = at; row < at + size * d; ++row) {
                const size_t i = (row - at) % d;
                fmpz_neg(matrix[row][row - i + d - 1], factor.polynomial[i].rational().numerator);
                if (i > 0) matrix[row][row - 1] = 1;
                if (row >= at + d) matrix[row - d][row] = 1;
            }
            at += size * d;
        }
    }

    return {std::move(matrix), std::move(truth)};
}

Planted plant(const std::vector<Shape>& shapes, Random& random) {
    const auto spread = static_cast<int64_t>(std::max<size_t>(3, (shapes.size() + 1) / 2));
    std::vector<FactorStructure> factors;
    while (factors.size() < shapes.size()) {
        const Shape& shape = shapes[factors.size()];
        FieldPolynomial f = FieldPolynomial::of(random_irreducible(shape.degree, spread, random));
        if (std::ranges::find(factors, f, &FactorStructure::polynomial) == factors.end())
            factors.push_back({std::move(f), 0, shape.blocks});
    }
    return plant(std::move(factors));
}

void conjugate(IntegerRows& matrix, size_t rounds, size_t bits, Random& random) {
    const size_t n = matrix.rows();
    // A round adds over a bit to the entries, unless the matrix is scalar.
    for (size_t round = 0; n > 1 && (round < rounds || (matrix.bits() < bits && round < rounds + 8 * bits));
         ++round) {
        for (size_t i = 0; i < n; ++i) shear(matrix, random);
    }
}

Partition random_partition(size_t total, size_t largest, Random& random) {
    Partition sizes;
    for (; total > 0; total -= sizes.back()) sizes.push_back(1 + random.next() % std::min(total, largest));
    std::ranges::sort(sizes, std::greater{});
    return sizes;
}

}  // namespace jordan
