// The answer against planted structures, by each route.
#include "tests/support/support.hpp"

namespace jordan::test {
namespace {

using StructureTest = Seeded;

Request by_route(Forced route) {
    Request request;
    request.tuning.forced = route;
    return request;
}

void expect_truth_by_each_route(const Case& planted) {
    for (const Forced route : {Forced::nothing, Forced::witnesses, Forced::primes, Forced::relations}) {
        const Structure found = solved(planted.matrix, by_route(route));
        EXPECT_EQ(text_of(found), text_of(planted.truth)) << "route " << static_cast<int>(route);
        EXPECT_EQ(found.diagonalizable, planted.truth.diagonalizable);
    }
}

class EveryPartition : public Seeded, public testing::WithParamInterface<size_t> {};

TEST_P(EveryPartition, AloneAndBesideOtherFactorsWithEachKernel) {
    const size_t degree = GetParam();
    with_each_kernel([&] {
        for (size_t total = 1; total <= 9; ++total) {
            for (const Partition& blocks : partitions_of(total)) {
                expect_truth_by_each_route(hidden({{degree, blocks}}, random));
                expect_truth_by_each_route(hidden({{degree, blocks}, {1, {2, 1}}, {2, {1}}}, random));
            }
        }
    });
}
INSTANTIATE_TEST_SUITE_P(Degree, EveryPartition, testing::Values(1, 2, 3));

TEST_F(StructureTest, LongEntriesAndFractions) {
    for (size_t round = 0; round < rounds(40); ++round) {
        const Case integral = hidden(random_shapes(random), random, random.between(0, 150));
        expect_truth_by_each_route(round % 2 == 0 ? integral : made_rational(integral, random));
    }
}

TEST_F(StructureTest, SparseAndReducibleMatrices) {
    for (size_t round = 0; round < rounds(40); ++round) {
        Planted planted = plant(random_shapes(random, 14), random);
        conjugate(planted.matrix, round % 2, 0, random);
        expect_truth_by_each_route({RationalMatrix(planted.matrix), planted.truth});
    }
}

TEST_F(StructureTest, LargerMatricesWithEachKernel) {
    const std::vector<Case> cases{hidden({{7, {4, 1, 1, 1}}, {5, {3, 3, 2, 2}}}, random),
                                  hidden({{1, random_partition(90, 12, random)}}, random),
                                  hidden({{60, {1}}, {9, {3}}}, random),
                                  made_rational(hidden({{40, {1}}}, random), random)};
    with_each_kernel([&] { std::ranges::for_each(cases, expect_truth_by_each_route); });
}

TEST_F(StructureTest, OrdersZeroAndOneAndTheZeroMatrix) {
    EXPECT_EQ(record_of(matrix_of("[]"), {}),
              R"({"schema":1,"id":"m","status":"ok","n":0,"proven":true,"diagonalizable":true,"factors":[]})"
              "\n");
    EXPECT_EQ(text_of(solved(matrix_of("[[-7/3]]"))), "x + 7/3: 1");
    EXPECT_EQ(text_of(solved(matrix_of("[[1e40]]"))), "x - 1" + std::string(40, '0') + ": 1");
    const Structure zero = solved(RationalMatrix(3000, {}));
    ASSERT_EQ(zero.factors.size(), 1);
    EXPECT_EQ(zero.factors[0].blocks, Partition(3000, 1));
}

TEST_F(StructureTest, BlocksDoNotAddUpOverStrongComponents) {
    // Each vertex of a path is a component of its own, and yet they make one block.
    std::vector<Entry> path;
    for (uint32_t i = 0; i + 1 < 40; ++i) path.push_back({i, i + 1, {i == 24 ? 0 : 1}});
    EXPECT_EQ(text_of(solved(RationalMatrix(40, path))), "x: 25,15");
}

TEST_F(StructureTest, EntriesTooLongForPrimesGoOverQ) {
    EXPECT_EQ(text_of(solved(matrix_of("[[1e9000, 1, 0], [0, 1e9000, 0], [1, 0, 1e9000]]"))),
              "x - 1" + std::string(9000, '0') + ": 3");
}

TEST_F(StructureTest, InvariantFactorsGiveTheFrobeniusForm) {
    Request request;
    request.with.invariants = true;
    EXPECT_TRUE(contains(
        record_of(matrix_of("[2 1 0 0; 0 2 0 0; 0 0 2 0; 0 0 0 1/2]"), request),
        R"("characteristic_polynomial":"x^4 - 13/2*x^3 + 15*x^2 - 14*x + 4","minimal_polynomial":"x^3 - 9/2*x^2 + 6*x - 2",)"
        R"("invariant_factors":["x^3 - 9/2*x^2 + 6*x - 2","x - 2"])"));
}

TEST_F(StructureTest, OneFactorOnly) {
    for (size_t round = 0; round < rounds(20); ++round) {
        Case planted = hidden({{2, {3, 1, 1}}, {1, {2, 2, 1}}, {3, {1, 1}}}, random);
        Request request = by_route(static_cast<Forced>(round % 3));
        request.method = round % 2 == 0 ? Method::automatic : Method::exact;
        planted.truth.factors = {planted.truth.factors[random.next() % 3]};
        request.factor = planted.truth.factors[0].polynomial;
        const Structure found = solved(planted.matrix, request);
        EXPECT_EQ(text_of(found), text_of(planted.truth));
        EXPECT_TRUE(found.is_partial);
        EXPECT_EQ(found.diagonalizable, found.factors[0].blocks[0] > 1 ? std::optional(false) : std::nullopt);
    }
}

TEST_F(StructureTest, AFactorThatIsNoneIsRefusedWithTheReason) {
    const auto refusal = [](const std::string& factor) {
        Request request;
        request.factor = monic_of(factor);
        return failure_of([&] { solved(matrix_of("[1 1; 0 -1]"), request); });
    };
    EXPECT_TRUE(contains(refusal("x^2 - 1"), "input: the chosen factor is reducible"));
    EXPECT_TRUE(contains(refusal("(x - 1)^2"), "reducible"));
    EXPECT_TRUE(contains(refusal("x - 2"), "does not divide the characteristic polynomial"));
    EXPECT_TRUE(contains(refusal("5"), "constant"));
    EXPECT_EQ(refusal("2 - 2x"), "no failure");
}

TEST_F(StructureTest, AGivenCharacteristicPolynomialIsChecked) {
    for (size_t round = 0; round < rounds(12); ++round) {
        const Case planted = hidden({{3, {3, 2, 2}}, {3, {2, 1}}}, random);
        const Polynomial f = planted.truth.factors[0].polynomial.primitive();
        const Polynomial g = planted.truth.factors[1].polynomial.primitive();
        const size_t m = planted.truth.factors[0].multiplicity;
        Request request = by_route(static_cast<Forced>(round % 3));
        request.method = round % 2 == 0 ? Method::automatic : Method::exact;
        request.characteristic = FieldPolynomial::of(expand({{f, m}, {g, 10 - m}}));
        EXPECT_EQ(text_of(solved(planted.matrix, request)), text_of(planted.truth));
        // The right factors with wrong exponents; and a factor that is right modulo the first prime alone.
        request.tuning.primes = {10007};
        Polynomial near = g;
        fmpz_poly_add_si(near, near, 10007);
        for (const Polynomial& wrong : {expand({{f, m + 1}, {g, 9 - m}}), expand({{f, m}, {near, 10 - m}})}) {
            request.characteristic = FieldPolynomial::of(wrong);
            EXPECT_TRUE(contains(failure_of([&] { solved(planted.matrix, request); }),
                                 "is not the characteristic polynomial"));
        }
        request.characteristic = FieldPolynomial::of(f);
        EXPECT_TRUE(contains(failure_of([&] { solved(planted.matrix, request); }),
                             "has degree 3, the matrix has order 30"));
    }
}

}  // namespace
}  // namespace jordan::test
