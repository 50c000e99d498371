// Each proof rule, with primes chosen to mislead it.
#include "core/routes/modular/modular_pipeline.hpp"
#include "core/routes/proof/local_module.hpp"
#include "core/routes/proof/many_primes.hpp"
#include "core/routes/proof/witnesses.hpp"
#include "core/routes/rational/decompose.hpp"
#include "tests/support/support.hpp"

#include <flint/ulong_extras.h>

namespace jordan::test {
namespace {

/// Blocks of one factor. At each weak link, counted in steps of a chain from the top left, the chain goes on
/// only through a multiple of the first primes of the tuning, so modulo those it falls apart.
struct Trap {
    RationalMatrix matrix;
    Polynomial factor;
    Tuning tuning;
};

class ProofTest : public Seeded {
protected:
    Trap trap(const std::string& factor, const Partition& truth, const std::vector<size_t>& weak_links,
              size_t unlucky) {
        Trap made{{}, polynomial_of(factor), {}};
        Integer product = 1;
        for (ulong prime = 5'000'000; made.tuning.primes.size() < unlucky;) {
            prime = n_nextprime(prime, 1);
            fmpz_mul_ui(product, product, made.tuning.primes.emplace_back(prime));
        }
        IntegerRows rows = plant({{FieldPolynomial::of(made.factor), 0, truth}}).matrix;
        const size_t d = made.factor.degree();
        for (const size_t link : weak_links) {
            for (size_t i = link * d; i < (link + 1) * d; ++i) rows[i - d][i] = product;
        }
        conjugate(rows, 6, 0, random);
        made.matrix = RationalMatrix(rows);
        return made;
    }

    Claims claims_at(const Survey& survey, const Trap& made) {
        const size_t multiplicity = made.matrix.order() / made.factor.degree();
        return {
            {made.factor, multiplicity,
             sizes_modulo(survey.first_spin().presentation, {{made.factor, multiplicity}}, tasks).front()}};
    }

    /// By this rule, or by any.
    void expect_proof(Trap made, Forced route, const Partition& truth, std::optional<Proof> rule) {
        made.tuning.forced = route;
        const Claims claims = proven_claims(
            made.matrix, [](const Polynomial& /*factor*/) { return true; }, {}, made.tuning, tasks);
        ASSERT_EQ(claims.size(), 1);
        EXPECT_TRUE(claims[0].factor == made.factor);
        EXPECT_EQ(claims[0].sizes, truth);
        EXPECT_NE(claims[0].proof, Proof::none);
        EXPECT_EQ(claims[0].proof, rule.value_or(claims[0].proof));
    }

    Tasks tasks;
};

constexpr double any_cost = 1e30;

TEST_F(ProofTest, RuleOneWaitsForAPrimeThatShowsOneBlock) {
    const Trap made = trap("x^2 + 2", {4}, {2}, 20);
    EXPECT_EQ(claims_at(Survey(made.matrix, Primes(made.tuning.primes), tasks), made)[0].sizes,
              (Partition{2, 2}));
    for (const Forced route : {Forced::witnesses, Forced::primes, Forced::relations})
        expect_proof(made, route, {4}, Proof::one_block);
}

TEST_F(ProofTest, RuleTwoRejectsALargestBlockThatIsTooSmall) {
    const Trap made = trap("x^2 + 2", {4, 2}, {2}, 20);
    const Survey misled(made.matrix, Primes(made.tuning.primes), tasks);
    Claims claims = claims_at(misled, made);
    ASSERT_EQ(claims[0].sizes, (Partition{2, 2, 2}));
    EXPECT_FALSE(prove_by_witnesses(claims, misled, any_cost, Primes(made.tuning.primes), tasks));
    EXPECT_EQ(claims[0].proof, Proof::none);
    expect_proof(made, Forced::witnesses, {4, 2}, Proof::largest_block);
}

TEST_F(ProofTest, RuleThreeRejectsSmallerBlocksThatOnlySeemToBreak) {
    for (const char* factor : {"x - 3", "x^3 + 2x + 2"}) {
        // The largest block is right, so the annihilator holds, and only the witnesses can tell.
        const Trap made = trap(factor, {4, 2, 2, 1}, {7}, 5);
        const Survey misled(made.matrix, Primes(made.tuning.primes), tasks);
        Claims claims = claims_at(misled, made);
        ASSERT_EQ(claims[0].sizes, (Partition{4, 2, 1, 1, 1}));
        EXPECT_TRUE(prove_by_witnesses(claims, misled, any_cost, Primes(made.tuning.primes), tasks));
        EXPECT_EQ(claims[0].proof, Proof::none);
        expect_proof(made, Forced::witnesses, {4, 2, 2, 1}, Proof::witnesses);
    }
}

TEST_F(ProofTest, RuleFourIsNotSwayedByManyPrimesThatAgree) {
    const Trap made = trap("x^2 + x + 1", {3, 3, 2}, {5}, 60);
    Survey misled(made.matrix, Primes(made.tuning.primes), tasks);
    Claims claims = claims_at(misled, made);
    ASSERT_EQ(claims[0].sizes, (Partition{3, 2, 2, 1}));
    EXPECT_FALSE(prove_by_many_primes(claims, misled, MinorBounds(made.matrix), tasks));
    EXPECT_GE(misled.images().size(), 60);
    expect_proof(made, Forced::primes, {3, 3, 2}, Proof::many_primes);
}

TEST_F(ProofTest, RuleFourOnRelationsIsNotSwayedEither) {
    for (const char* factor : {"x - 3", "x^2 + x + 1"}) {
        const Trap made = trap(factor, {3, 3, 2}, {5}, 60);
        Survey misled(made.matrix, Primes(made.tuning.primes), tasks);
        misled.insist_on_relations();
        Claims claims = claims_at(misled, made);
        ASSERT_EQ(claims[0].sizes, (Partition{3, 2, 2, 1}));
        EXPECT_FALSE(prove_by_many_primes(claims, misled, MinorBounds(made.matrix), tasks));
        EXPECT_TRUE(misled.images().back().relations);
        expect_proof(made, Forced::relations, {3, 3, 2}, Proof::many_primes);
    }
}

TEST_F(ProofTest, TheBoundsHoldWhereTheyAreTightest) {
    // The one minor that tells is the product of the unlucky primes, and both bounds barely exceed it.
    const Tuning tuning = trap("x", {1}, {}, 30).tuning;
    Integer product = 1;
    for (const ulong prime : tuning.primes) fmpz_mul_ui(product, product, prime);
    const RationalMatrix matrix(2, {{0, 1, {product}}});
    EXPECT_GT(MinorBounds(matrix).many_primes({0, 1}), log2_above(product));
    expect_proof({matrix, {0, 1}, tuning}, Forced::primes, {2}, Proof::one_block);

    // Modulo the primes this N has the sizes 2, 1, 1, and over Z it has 2, 2, 1.
    Polynomial entry{0, 1};
    fmpz_poly_set_coeff_fmpz(entry, 0, product);
    const PolynomialMatrix resolvent{{{1}, {}, {}}, {{}, entry, {}}, {{}, {}, {0, 1}}};
    EXPECT_FALSE(LocalModule(resolvent, {0, 1}, {2, 1, 1}).prove(Primes(tuning.primes), tasks));
    EXPECT_TRUE(LocalModule(resolvent, {0, 1}, {2, 2, 1}).prove(Primes(), tasks));
}

TEST_F(ProofTest, InadmissiblePrimesArePassedOver) {
    EXPECT_FALSE(is_admissible({{{-1, 1}}, {{-8, 1}}}, 7));
    EXPECT_FALSE(is_admissible({{{7, 0, 1}}}, 7));
    EXPECT_FALSE(is_admissible({{{1, 7}}}, 7));
    EXPECT_TRUE(is_admissible({{{1, 0, 1}}, {{-1, 1}}}, 5));
    Request request;
    request.tuning = {{7}, Forced::witnesses};
    EXPECT_EQ(text_of(solved(matrix_of("[1 1 0; 0 8 1; 0 0 1]"), request)), "x - 8: 1; x - 1: 2");
    EXPECT_EQ(text_of(solved(matrix_of("[1/7 1; 0 1/7]"), request)), "x - 1/7: 2");
}

TEST_F(ProofTest, AGuessThatHoldsModuloThePrimesAloneIsNotBelieved) {
    const Tuning tuning = trap("x", {1}, {}, 12).tuning;
    Integer root = 1;
    for (const ulong prime : tuning.primes) fmpz_mul_ui(root, root, prime);
    fmpz_add_ui(root, root, 2);
    const std::string factor = "x - " + to_string(root);
    expect_proof(trap(factor, {2, 2, 1}, {}, 12), Forced::witnesses, {2, 2, 1}, std::nullopt);
}

TEST_F(ProofTest, TinyPrimesCostTimeAndNeverTruth) {
    // Here factors split and collide, generators are special, and ranks differ between roots all the time.
    for (size_t round = 0; round < rounds(300); ++round) {
        // Lightly mixed matrices have few generators of each rank, so that the loss of one shows.
        Planted bare = plant(random_shapes(random), random);
        conjugate(bare.matrix, random.next() % 4, 0, random);
        const Case integral{RationalMatrix(bare.matrix), bare.truth};
        const Case planted = round % 4 == 3 ? made_rational(integral, random) : integral;
        Request request;
        request.method = round % 5 >= 3 ? Method::exact : Method::automatic;
        request.variant = {random.next() % 3 > 0, random.next() % 2 > 0, random.next() % 3 == 0};
        request.tuning = {{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37},
                          std::array{Forced::witnesses, Forced::primes, Forced::relations}[round % 3]};
        std::rotate(request.tuning.primes.begin(), request.tuning.primes.begin() + random.between(0, 6),
                    request.tuning.primes.end());
        ASSERT_EQ(text_of(solved(planted.matrix, request)), text_of(planted.truth)) << "round " << round;
    }
}

TEST_F(ProofTest, AFactorWithUnlikeBlocksAtItsRootsIsNoticed) {
    // Modulo 10009, x^2 + 1 has the roots 3303 and -3303. The largest block is 3 at both, but the next
    // differs.
    const RationalMatrix matrix(
        plant({{monic_of("x - 3303"), 0, {3, 2}}, {monic_of("x + 3303"), 0, {3, 1, 1}}}).matrix);
    const Survey survey(matrix, Primes({10009}), tasks);
    ASSERT_TRUE(ModPolynomial({1, 0, 1}, 10009).divides(survey.first_image().characteristic));
    EXPECT_THROW(sizes_modulo(survey.first_spin().presentation, {{{1, 0, 1}, 5}}, tasks), UnluckyPrime);
}

}  // namespace
}  // namespace jordan::test
