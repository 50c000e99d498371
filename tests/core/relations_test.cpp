// Block sequences, against FLINT's characteristic polynomial and against planted blocks.
#include "core/routes/modular/block_sequence.hpp"
#include "core/routes/modular/local_smith.hpp"
#include "tests/support/support.hpp"

#include <flint/fmpz_mat.h>
#include <flint/ulong_extras.h>
#include "core/routes/modular/spin.hpp"

namespace jordan::test {
namespace {

class RelationsTest : public Seeded {
protected:
    std::vector<Relations> relations_of(const RationalMatrix& matrix, size_t block) {
        Primes supply;
        const std::vector<ulong> primes{supply.next(), supply.next(), supply.next()};
        return BlockSequence(matrix, {block, 0, 0}, tasks).relations(primes);
    }

    IntegerRows random_square(size_t n, unsigned bits) {
        IntegerRows rows(n, n);
        for (size_t i = 0; i < n; ++i) {
            for (Integer& entry : rows[i]) entry = random.nonzero(bits);
        }
        return rows;
    }

    Tasks tasks;
};

TEST_F(RelationsTest, TheDeterminantIsTheCharacteristicPolynomialAtEveryOrderAndBlock) {
    with_each_kernel([&] {
        size_t compared = 0;
        for (size_t round = 0; round < rounds(25); ++round) {
            const size_t n = round % 12 == 0 ? random.between(64, 90) : random.between(1, 40);
            const size_t block = block_multiple * random.between(1, round % 5 == 0 ? 16 : 4);
            const IntegerRows rows = random_square(n, round % 4 == 1 ? 55 : 3);
            Polynomial truth;
            fmpz_mat_charpoly(truth, FlintMatrix(rows));
            for (const Relations& each : relations_of(RationalMatrix(rows), block)) {
                const std::optional<ModPolynomial> found = each.characteristic();
                ASSERT_TRUE(!found || *found == ModPolynomial(truth, each.prime())) << n << " by " << block;
                compared += found ? 1 : 0;
            }
        }
        EXPECT_GT(compared, 2 * rounds(25));
    });
}

TEST_F(RelationsTest, HelpersShareThePointsOfALargeDeterminant) {
    constexpr size_t n = 200;
    const IntegerRows rows = random_square(n, 3);
    Polynomial truth;
    fmpz_mat_charpoly(truth, FlintMatrix(rows));
    Backwards helpers(3);
    size_t compared = 0;
    for (const Relations& each : relations_of(RationalMatrix(rows), widest_block)) {
        const std::optional<ModPolynomial> found = each.characteristic(&helpers);
        ASSERT_TRUE(!found || *found == ModPolynomial(truth, each.prime()));
        compared += found ? 1 : 0;
    }
    EXPECT_GT(compared, 0);
}

// Modulo these primes, about every third meets a leading minor that is 0 at one of the points.
TEST_F(RelationsTest, ALeadingMinorThatVanishesSeldomCostsThePrime) {
    constexpr size_t n = 190;
    const IntegerRows rows = random_square(n, 3);
    Polynomial truth;
    fmpz_mat_charpoly(truth, FlintMatrix(rows));
    std::vector<ulong> primes{n_nextprime(6000, 1)};
    while (primes.size() < 200) primes.push_back(n_nextprime(primes.back(), 1));
    size_t lost = 0;
    for (const Relations& each : BlockSequence(RationalMatrix(rows), {16, 0, 0}, tasks).relations(primes)) {
        const std::optional<ModPolynomial> found = each.characteristic();
        ASSERT_TRUE(!found || *found == ModPolynomial(truth, each.prime())) << each.prime();
        lost += found ? 0 : 1;
    }
    EXPECT_LT(lost, 30);
}

TEST_F(RelationsTest, TheyHaveThePlantedExponentsAndNoLargerOnes) {
    size_t compared = 0;
    for (size_t round = 0; round < rounds(60); ++round) {
        const Case integral = hidden(random_shapes(random), random);
        const Case planted = round % 3 == 0 ? made_rational(integral, random) : integral;
        constexpr size_t block = 8;
        for (const Relations& each : relations_of(planted.matrix, block)) {
            ++compared;
            for (const FactorStructure& factor : planted.truth.factors) {
                const ModPolynomial f = ModPolynomial(factor.polynomial.primitive(), each.prime()).monic();
                std::vector<size_t> exponents(block - factor.blocks.size());
                exponents.insert(exponents.end(), factor.blocks.rbegin(), factor.blocks.rend());
                ASSERT_TRUE(has_exponents(each.rows(), f, exponents, LastExponent::exactly));
                exponents.resize(random.between(1, block));
                ASSERT_TRUE(has_exponents(each.rows(), f, exponents, LastExponent::at_least));
                ++exponents.back();
                ASSERT_FALSE(has_exponents(each.rows(), f, exponents, LastExponent::at_least));
            }
        }
    }
    EXPECT_GT(compared, 2 * rounds(60));
}

TEST_F(RelationsTest, MoreChainsThanVectorsGiveNoRelations) {
    const Case planted = hidden({{1, {3, 2, 2, 1, 1}}}, random);
    EXPECT_TRUE(relations_of(planted.matrix, 4).empty());
    EXPECT_FALSE(relations_of(planted.matrix, 8).empty());
}

/// The lengths, and the relation and the generator of each chain.
auto chains_of_spin(const RationalMatrix& matrix, ulong prime, size_t seed, Spinning way, Tasks& tasks) {
    Random random(seed);
    const auto candidates = [&](double* vector) {
        for (size_t j = 0; j < matrix.order(); ++j) vector[j] = static_cast<double>(random.nonzero(4));
    };
    const Spun spun = spin(PreparedMatrix(matrix, tasks), prime, candidates, tasks, way);
    std::vector<std::pair<ModPolynomial, double>> chains;
    for (size_t i = 0; i < spun.plan.lengths.size(); ++i)
        chains.emplace_back(
            ModPolynomial::from_residues({spun.presentation.relations()[i], matrix.order()}, prime),
            spun.plan.generators[i][0]);
    return std::pair(spun.plan.lengths, chains);
}

TEST_F(RelationsTest, ASpinIsTheSameInTheCondensedBasis) {
    for (size_t round = 0; round < rounds(40); ++round) {
        const Case planted =
            hidden(round % 4 == 0 ? std::vector<Shape>{{1, random_partition(70, 3, random)}, {9, {7}}}
                                  : random_shapes(random),
                   random);
        const ulong prime = std::array<ulong, 3>{2, 3, 65521}[round % 3];
        ASSERT_TRUE(chains_of_spin(planted.matrix, prime, round, Spinning::directly, tasks) ==
                    chains_of_spin(planted.matrix, prime, round, Spinning::condensed, tasks));
    }
}

TEST_F(RelationsTest, ASpinIsTheSameIfOtherThreadsMultiplyAhead) {
    for (size_t round = 0; round < rounds(6); ++round) {
        // Paths and cycles of many lengths, so that chains end where they are not expected to.
        const auto order = static_cast<uint32_t>(random.between(400, 600));
        std::vector<Entry> arcs;
        for (uint32_t i = 0; i < order; ++i) {
            const bool is_end = i + 1 == order || random.next() % (round % 2 == 0 ? 20 : 150) == 0;
            arcs.push_back({i, is_end ? static_cast<uint32_t>(random.next() % (i + 1)) : i + 1, {1}});
        }
        const RationalMatrix matrix(order, arcs);
        const ulong prime = std::array<ulong, 3>{2, 3, 65521}[round % 3];
        Tasks alone;
        Backwards several;
        const auto expected = chains_of_spin(matrix, prime, round, Spinning::directly, alone);
        for (const Spinning way : {Spinning::directly, Spinning::condensed})
            ASSERT_TRUE(chains_of_spin(matrix, prime, round, way, several) == expected);
    }
}

}  // namespace
}  // namespace jordan::test
