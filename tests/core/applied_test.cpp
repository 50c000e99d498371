// The families from applications.
#include "core/certificate/certificate.hpp"
#include "jobs/syntax/polynomial_text.hpp"
#include "tests/support/values.hpp"
#include "tools/bench/sweep.hpp"

namespace jordan::test {
namespace {

using Applied = Seeded;

TEST_F(Applied, EachRouteAgreesWithTheExactMethod) {
    for (size_t round = 0; round < rounds(3); ++round) {
        for (const AppliedFamily& family : applied_families()) {
            const RationalMatrix matrix = family.make(random.between(2, 36), random);
            Request request;
            request.method = Method::exact;
            const std::string truth = text_of(solved(matrix, request));
            for (const Forced forced : {Forced::nothing, Forced::sparse, Forced::primes}) {
                request = {};
                request.tuning.forced = forced;
                if (round % 2 == 1) request.tuning.primes = {2, 3, 5, 7, 11, 13};
                request.with.basis = true;
                const Structure own = solved(matrix, request);
                ASSERT_EQ(text_of(own), truth) << family.name << ": " << text_of(matrix);
                certificate::check(matrix, own);
            }
        }
    }
}

// The eigenvalue k has one block of size 1 for each permutation with k fixed points.
TEST_F(Applied, TheTopToRandomShuffleCountsFixedPoints) {
    const Structure own = solved(find_applied_family("shuffle")->make(130, random), {});
    std::map<std::string, size_t> counts;
    for (const FactorStructure& factor : own.factors)
        counts[to_string(factor.polynomial)] = factor.blocks.size();
    EXPECT_EQ(counts, (std::map<std::string, size_t>{
                          {"x", 44}, {"x - 1", 45}, {"x - 2", 20}, {"x - 3", 10}, {"x - 5", 1}}));
}

TEST(SweepStep, AJumpIsSteeperThanAnyRouteAndLongerThanNoise) {
    EXPECT_TRUE((SweepStep{200, 4}.jumps_from({100, 0.1})));
    EXPECT_FALSE((SweepStep{200, 1.6}.jumps_from({100, 0.1})));
    EXPECT_FALSE((SweepStep{200, 0.05}.jumps_from({100, 0.0001})));
    EXPECT_FALSE((SweepStep{200, 4}.jumps_from({})));
}

}  // namespace
}  // namespace jordan::test
