// Entries and roots of extreme size.
#include "core/graph/components.hpp"
#include "core/kernels/limbs.hpp"
#include "core/routes/exact/long_entries.hpp"
#include "core/routes/rational/decompose.hpp"
#include "core/routes/rational/prices.hpp"
#include "tests/support/support.hpp"

namespace jordan::test {
namespace {

using ExtremesTest = Seeded;

Integer power_of_ten(size_t exponent) {
    Integer power;
    fmpz_pow_ui(power, Integer(10), exponent);
    return power;
}

/// Blocks of sizes 2, 2 and 1 at the root, which feed a dense matrix of small entries.
RationalMatrix with_far_root(const Rational& root, uint32_t order, Random& random) {
    std::vector<Entry> entries{{0, 1, {1}}, {2, 3, {1}}};
    for (uint32_t i = 0; i < order; ++i) {
        if (i < 5) entries.push_back({i, i, root});
        for (uint32_t j = 5; j < order; ++j) entries.push_back({i, j, {random.nonzero(3)}});
    }
    return {order, std::move(entries)};
}

TEST_F(ExtremesTest, AFarRootOfADenseMatrixTakesTheMatchingProof) {
    for (const Rational& root : {Rational{power_of_ten(2000)}, Rational{1, power_of_ten(300)}}) {
        const RationalMatrix matrix = with_far_root(root, 60, random);
        ASSERT_EQ(choose_route(matrix, {}), Route::primes);
        for (const RationalMatrix& either : {matrix, matrix.transposed()}) {
            Tasks tasks;
            const Claims claims = proven_claims(
                either, [](const Polynomial& /*factor*/) { return true; }, {}, {}, tasks);
            const auto own = std::ranges::find(claims, Polynomial::primitive(std::vector{-root, Rational{1}}),
                                               &Claim::factor);
            ASSERT_NE(own, claims.end());
            EXPECT_EQ(own->sizes, (Partition{2, 2, 1}));
            EXPECT_EQ(own->proof, Proof::matching);
        }
    }
}

TEST_F(ExtremesTest, LongEntriesAreMultipliedByTheirResidues) {
    for (size_t round = 0; round < rounds(2); ++round) {
        const Case integral =
            hidden({{2, {3, 2, 1}}, {1, {4, 4, 2, 1}}, {3, {2, 1}}}, random, random.between(500, 700));
        const Case planted = round % 2 == 0 ? integral : made_rational(integral, random);
        // Limb by limb, a bit would cost more than this.
        ASSERT_LT(LimbOperator::cost_of_a_bit(planted.matrix), 0.7 * WordOperator::cost(planted.matrix));
        Request request;
        for (const Forced forced : {Forced::witnesses, Forced::relations}) {
            request.tuning.forced = forced;
            EXPECT_EQ(text_of(solved(planted.matrix, request)), text_of(planted.truth));
        }
        request = {};
        request.method = Method::exact;
        EXPECT_EQ(text_of(solved(planted.matrix, request)), text_of(planted.truth));
    }
}

TEST_F(ExtremesTest, ARootBeyondTheSupplyOfPrimesIsAnswered) {
    const uint32_t order = 300;
    const Rational root{power_of_ten(9999)};
    std::vector<Entry> entries{{0, 0, root}, {1, 1, root}, {0, 2, {1}}};
    for (uint32_t i = 1; i + 1 < order; ++i) entries.push_back({i, i == 1 ? 2 : order - 1, {1}});
    const RationalMatrix matrix(order, std::move(entries));
    Request request;
    request.factor = FieldPolynomial{Element(-root), Element(Rational{1})};
    ASSERT_TRUE(is_beyond_primes(MinorBounds(matrix), request.factor->primitive()));
    EXPECT_EQ(solved(matrix).factors.at(0).blocks, (Partition{1, 1}));
    request.tuning.forced = Forced::primes;
    EXPECT_EQ(solved(matrix, request).factors.at(0).blocks, (Partition{1, 1}));
}

TEST_F(ExtremesTest, HugeWeightsThatCancelAroundTheCyclesCostNothing) {
    const Rational huge{power_of_ten(305000)};
    const Rational tiny{1, huge.numerator};
    for (const bool has_chord : {false, true}) {
        std::vector<Entry> weighted{{24, 0, {1}}};
        for (uint32_t i = 0; i < 24; ++i) weighted.push_back({i, i + 1, i % 2 == 0 ? huge : tiny});
        if (has_chord) weighted.push_back({10, 4, {3}});
        std::vector<Entry> plain = weighted;
        for (size_t i = 1; i <= 24; ++i) plain[i].value = {1};
        EXPECT_EQ(text_of(solved(RationalMatrix(25, weighted))), text_of(solved(RationalMatrix(25, plain))));
    }
}

TEST_F(ExtremesTest, AFactorBeyondTheOrderIsRefusedByItsDegree) {
    Request request;
    request.factor = monic_of("x^5000 + x + 1");
    EXPECT_TRUE(contains(failure_of([&] { solved(matrix_of("[1]"), request); }),
                         "it has degree 5000, the matrix has order 1"));
}

TEST_F(ExtremesTest, BothWaysForLongEntriesFindThePlantedPolynomial) {
    for (size_t round = 0; round < rounds(10); ++round) {
        const Case planted = made_rational(hidden(random_shapes(random, 3), random, 70), random);
        Factorization factors;
        for (const FactorStructure& each : planted.truth.factors)
            factors.push_back({each.polynomial.primitive(), each.multiplicity});
        Tasks tasks;
        EXPECT_TRUE(characteristic_by_products(planted.matrix, tasks) == expand(factors));
        EXPECT_TRUE(characteristic_by_wide_primes(planted.matrix, tasks) == expand(factors));
        if (strong_components(planted.matrix).size() > 1) continue;
        EXPECT_TRUE(characteristic_by_products(with_unit_tree(planted.matrix), tasks) == expand(factors));
    }
}

}  // namespace
}  // namespace jordan::test
