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

    Tasks tasks;
};

TEST_F(RelationsTest, TheDeterminantIsTheCharacteristicPolynomialAtEveryOrderAndBlock) {
    with_each_kernel([&] {
        size_t compared = 0;
        for (size_t round = 0; round < rounds(25); ++round) {
            const size_t n = round % 12 == 0 ? random.between(64, 90) : random.between(1, 40);
            const size_t block = block_multiple * random.between(1, round % 5 == 0 ? 16 : 4);
            IntegerRows rows(n, n);
            for (size_t i = 0; i < n; ++i) {
                for (Integer& entry : rows[i]) entry = random.nonzero(round % 4 == 1 ? 55 : 3);
            }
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

// Modulo these primes, about every third meets a leading minor that is 0 at one of the points.
TEST_F(RelationsTest, ALeadingMinorThatVanishesSeldomCostsThePrime) {
    constexpr size_t n = 190;
    IntegerRows rows(n, n);
    for (size_t i = 0; i < n; ++i) {
        for (Integer& entry : rows[i]) entry = random.nonzero(3);
    }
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

TEST_F(RelationsTest, ASpinIsTheSameInTheCondensedBasis) {
    for (size_t round = 0; round < rounds(40); ++round) {
        const Case planted =
            hidden(round % 4 == 0 ? std::vector<Shape>{{1, random_partition(70, 3, random)}, {9, {7}}}
                                  : random_shapes(random),
                   random);
        const ulong prime = std::array<ulong, 3>{2, 3, 65521}[round % 3];
        const auto spun = [&](Spinning way) {
            Random own(round);
            const auto candidates = [&](double* vector) {
                for (size_t j = 0; j < planted.matrix.order(); ++j)
                    vector[j] = static_cast<double>(own.nonzero(4));
            };
            return spin(PreparedMatrix(planted.matrix, tasks), prime, candidates, tasks, way);
        };
        const Spun direct = spun(Spinning::directly);
        const Spun condensed = spun(Spinning::condensed);
        ASSERT_EQ(direct.plan.lengths, condensed.plan.lengths);
        for (size_t i = 0; i < direct.plan.lengths.size(); ++i) {
            const auto relation = [&](const Spun& each) {
                return ModPolynomial::from_residues(
                    {each.presentation.relations()[i], planted.matrix.order()}, prime);
            };
            ASSERT_TRUE(relation(direct) == relation(condensed));
            ASSERT_EQ(direct.plan.generators[i][0], condensed.plan.generators[i][0]);
        }
    }
}

}  // namespace
}  // namespace jordan::test
