// Each set of kernels against FLINT's integers, at the edges of what doubles hold.
#include "core/kernels/echelon.hpp"
#include "core/kernels/word_operator.hpp"
#include "core/routes/exact/integer_operator.hpp"
#include "core/routes/modular/primes.hpp"
#include "core/routes/modular/wiedemann.hpp"
#include "core/routes/sparse/recurrences.hpp"
#include "tests/support/support.hpp"

namespace jordan::test {
namespace {

using KernelTest = Seeded;

IntegerRows random_integers(size_t rows, size_t width, size_t bits, size_t one_in, Random& random) {
    IntegerRows result(rows, width);
    // All ones in binary, with one sign, gives the largest sums and the longest carries.
    const bool is_extreme = random.next() % 3 == 0;
    for (size_t i = 0; i < rows; ++i) {
        for (Integer& entry : result[i]) {
            if (random.next() % one_in != 0) continue;
            for (size_t bit = 0; bit < bits; ++bit) {
                if (is_extreme || random.next() % 2 == 0) fmpz_setbit(entry, bit);
            }
            if (!is_extreme && random.next() % 2 == 0) fmpz_neg(entry, entry);
        }
    }
    return result;
}

IntegerRows flint_product(const IntegerRows& left, const IntegerRows& right) {
    FlintMatrix result(left.rows(), right.width());
    fmpz_mat_mul(result, FlintMatrix(left), FlintMatrix(right));
    return result.take();
}

testing::AssertionResult are_congruent(const WordRows& words, const IntegerRows& integers, ulong prime) {
    for (size_t i = 0; i < integers.rows(); ++i) {
        for (size_t j = 0; j < integers.width(); ++j) {
            if (canonical(words[i][j], prime) != fmpz_fdiv_ui(integers[i][j], prime))
                return testing::AssertionFailure() << "at " << i << ", " << j;
        }
    }
    return testing::AssertionSuccess();
}

TEST_F(KernelTest, ProductsOfBigIntegersAreExact) {
    with_each_kernel([&] {
        for (size_t round = 0; round < rounds(60); ++round) {
            const size_t depth = random.between(1, 150);
            const IntegerRows a = random_integers(random.between(1, 70), depth, random.between(1, 100),
                                                  round % 4 == 0 ? 8 : 1, random);
            const IntegerRows x =
                random_integers(random.between(1, 12), depth, random.between(1, 200), 1, random);
            EXPECT_TRUE(IntegerOperator(RationalMatrix(a)).apply(x) == flint_product(x, a.transposed()))
                << "round " << round;
        }
    });
}

TEST_F(KernelTest, ProductsByResiduesAreExact) {
    with_each_kernel([&] {
        for (size_t round = 0; round < rounds(12); ++round) {
            // Rows beyond 512 entries are reduced on the way, and over 170 primes narrow the limbs.
            const size_t depth = round % 6 == 1 ? 520 : random.between(1, 90);
            const size_t bits = random.between(1, round % 6 == 2 ? 4000 : 400);
            const IntegerRows a =
                random_integers(random.between(1, 20), depth, bits, round % 4 == 0 ? 16 : 1, random);
            const size_t piece = ResidueOperator::Plan(RationalMatrix(a)).piece_bits;
            const IntegerRows x = random_integers(
                random.between(1, 5), depth, random.between(1, static_cast<slong>(4 * piece)), 1, random);
            Tasks alone;
            const ResidueOperator by_residues(RationalMatrix(a), random.between(12, 26), alone);
            const unsigned limb_bits = by_residues.limb_bits();
            const WordRows digits = by_residues.apply(LimbRows(x, 0, x.rows(), limb_bits).digits(), x.rows());
            EXPECT_LE(digits.largest(), 0x1p52);
            IntegerRows found(x.rows(), a.rows());
            LimbRows(digits, x.rows(), limb_bits).write_to(found, 0);
            EXPECT_TRUE(found == flint_product(x, a.transposed())) << "round " << round;
        }
    });
}

TEST_F(KernelTest, LongSumsOfTheLargestResiduesAreReducedInTime) {
    const ulong prime = Primes().next();
    constexpr size_t depth = 3 * products_before_reducing + 5;
    IntegerRows x(9, depth);
    IntegerRows a(27, depth);
    for (IntegerRows* each : {&x, &a}) {
        for (size_t k = 0; k < each->rows() * depth; ++k)
            (*each)[k / depth][k % depth] = static_cast<slong>(prime / 2 - random.next() % 3);
    }
    const IntegerRows expected = flint_product(x, a.transposed());
    with_each_kernel([&] {
        WordRows y(9, 27);
        multiply(y.view(), Update::assign, residues_of(x, prime).view(),
                 residues_of(a.transposed(), prime).view(), 27, modulus_of(prime));
        EXPECT_TRUE(are_congruent(y, expected, prime));
        WordOperator(residues_of(a, prime)).apply(y.view(), residues_of(x, prime).view(), modulus_of(prime));
        EXPECT_TRUE(are_congruent(y, expected, prime));
    });
}

TEST_F(KernelTest, SparseProductsMatchDenseOnes) {
    const ulong prime = Primes().next();
    with_each_kernel([&] {
        for (size_t vectors = 1; vectors <= 19; vectors += 2) {
            const size_t n = random.between(90, 130);
            const IntegerRows a = random_integers(n, n, 10, 40, random);
            const IntegerRows x = random_integers(vectors, n, 40, 1, random);
            const RationalMatrix matrix(a);
            Tasks tasks;
            const PreparedMatrix reducible(matrix, tasks);
            ASSERT_TRUE(reducible.shared() && reducible.shared()->is_sparse());
            WordRows y(vectors, n);
            ResidueMatrix(reducible, {&prime, 1}).apply(y.view(), residues_of(x, prime).view());
            EXPECT_TRUE(are_congruent(y, flint_product(x, a.transposed()), prime));
        }
    });
}

TEST_F(KernelTest, EchelonFindsTheRankAndTheCoordinates) {
    with_each_kernel([&] {
        for (const size_t rank : {1, 31, 32, 33, 100, 530}) {
            const ulong prime = Primes().next();
            // The zero columns force swaps of the pivots.
            IntegerRows basis = random_integers(rank, rank + 9, 30, 1, random);
            for (size_t i = 0; i < rank; ++i) {
                for (Integer& entry : basis[i]) fmpz_add_ui(entry, entry, random.next() % prime);
                basis[i][0] = basis[i][rank / 2 + 1] = 0;
            }
            const IntegerRows coordinates = random_integers(11, rank, 30, 1, random);
            const WordRows dependent = residues_of(flint_product(coordinates, basis), prime);
            Echelon echelon(basis.width(), prime);
            Backwards tasks(1 + below(30));
            EXPECT_EQ(echelon.insert(residues_of(basis, prime).view(), &tasks), rank);
            EXPECT_EQ(echelon.insert(dependent.view()), 0);
            EXPECT_TRUE(are_congruent(echelon.coordinates(dependent.view(), &tasks), coordinates, prime))
                << rank;
        }
    });
}

/// Goes on from as many terms as the monic recurrence has other coefficients.
std::vector<double> continued(std::vector<double> sequence, const ModPolynomial& recurrence, size_t count) {
    const ulong prime = recurrence.prime();
    const size_t degree = recurrence.degree();
    while (sequence.size() < count) {
        __int128_t sum = 0;
        for (size_t k = 0; k < degree; ++k)
            sum -= static_cast<__int128_t>(recurrence.coefficient(k)) *
                   static_cast<slong>(sequence[sequence.size() - degree + k]);
        sequence.push_back(balanced(static_cast<ulong>((sum % prime + prime) % prime), prime));
    }
    return sequence;
}

// Zeros in front make the first discrepancies vanish, and leave no orthogonal polynomials.
TEST_F(KernelTest, PlantedRecurrencesAreFoundModuloNarrowAndWidePrimes) {
    with_each_kernel([&] {
        for (size_t round = 0; round < rounds(40); ++round) {
            Primes supply;
            std::vector<ulong> primes(lane_count);
            for (ulong& prime : primes)
                prime = round % 2 == 0 ? supply.next() : supply.next(prime_limit_for(1));
            const size_t odd_lane = below(3 * lane_count);
            const bool is_shorter = below(2) == 0;
            const size_t most_degree = random.between(2, 80);
            WordRows terms(2 * (most_degree + size_t{below(2)} * below(30)), lane_count);
            std::vector<ModPolynomial> planted;
            for (size_t k = 0; k < lane_count; ++k) {
                const size_t degree = most_degree - (k == odd_lane && is_shorter ? 1 : 0);
                std::vector<double> coefficients(degree + 1, 1);
                std::vector<double> start(degree, 1);
                for (size_t i = 0; i < degree; ++i)
                    coefficients[i] = balanced(random.next() % primes[k], primes[k]);
                for (size_t i = 1; i < degree; ++i)
                    start[i - 1] = k == odd_lane ? 0 : balanced(random.next() % primes[k], primes[k]);
                planted.push_back(ModPolynomial::from_residues(coefficients, primes[k]));
                const std::vector<double> sequence = continued(start, planted.back(), terms.rows());
                for (size_t i = 0; i < terms.rows(); ++i) terms[i][k] = sequence[i];
                // Once in p, a start has a shorter recurrence, which divides this one.
                const ModPolynomial alone = minimal_polynomial(sequence, primes[k]);
                EXPECT_TRUE(alone.divides(planted.back()) && alone.degree() + 1 >= degree) << primes[k];
                planted.back() = alone;
            }
            EXPECT_TRUE(minimal_polynomials(terms, Lanes(primes)) == planted) << round;
        }
    });
}

TEST_F(KernelTest, ARecurrenceThatOnlyTheFirstTermsObeyIsNotTaken) {
    WordRows terms(14, lane_count);
    for (size_t i = 0; i < terms.rows(); ++i) std::fill_n(terms[i], lane_count, i == 5 ? 2 : 1);
    const std::vector<ulong> primes(lane_count, 101);
    // 1 / (x - 1) + 1 / x^6 has the denominator x^6 (x - 1).

    for (const ModPolynomial& each : minimal_polynomials(terms, Lanes(primes)))
        EXPECT_TRUE(each == ModPolynomial({0, 0, 0, 0, 0, 0, -1, 1}, 101));
}

TEST_F(KernelTest, AProductIsTheSameOnSeveralThreads) {
    constexpr uint32_t order = 500;
    for (const size_t arcs_a_row : {25, 400}) {
        std::vector<Entry> entries;
        for (uint32_t k = 0; k < order * arcs_a_row; ++k)
            entries.push_back({k % order, static_cast<uint32_t>(random.next() % order), {random.nonzero(8)}});
        Backwards several;
        const WordOperator a(RationalMatrix(order, entries), several);
        ASSERT_EQ(a.is_sparse(), arcs_a_row == 25);
        for (const size_t rows : {1, 17, 43}) {
            const WordRows x = random_rows(rows, order, 20, random.next());
            WordRows alone(rows, order);
            WordRows together(rows, order);
            a.apply(alone.view(), Update::assign, x.view());
            a.apply_together(together.view(), x.view(), &several);
            ASSERT_TRUE(std::equal(alone[0], alone[rows], together[0]));
        }
    }
}

}  // namespace
}  // namespace jordan::test
