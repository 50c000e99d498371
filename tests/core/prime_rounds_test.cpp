// The one loop over primes, and its state as bytes.
#include "core/routes/modular/reconstruction.hpp"
#include "core/routes/modular/survey.hpp"
#include "tests/support/support.hpp"

namespace jordan::test {
namespace {

using PrimeRoundsTest = Seeded;
using ImageRounds = PrimeRounds<Collected<ModPolynomial>>;

/// It takes the tasks from the last, as threads might.
class Backwards : public Tasks {
    size_t width() const override { return 3; }
    void for_each(size_t count, const std::function<void(size_t)>& body) override {
        while (count > 0) body(--count);
    }
};

auto images_of(const Polynomial& polynomial) {
    return [&](const PrimeBatch& batch) {
        std::vector<ModPolynomial> images;
        for (const ulong prime : batch.primes) images.emplace_back(polynomial, prime);
        return images;
    };
}

TEST_F(PrimeRoundsTest, ARestoredStateGoesOnWithOtherThreads) {
    const Polynomial truth = polynomial_of("(x - 10^20)^9 + 7");
    Tasks alone;
    Backwards several;
    ImageRounds whole(Primes({3, 5, 7}), 5, alone);
    whole.run({.bits = 200, .batch = 16}, images_of(truth));
    const std::string saved = Archive::bytes_of(whole);
    whole.run({.bits = 420, .batch = 16}, images_of(truth));

    ImageRounds resumed(Primes(), 5, several);
    Archive::restore(resumed, saved);
    resumed.run({.bits = 420, .batch = 3}, images_of(truth));
    EXPECT_EQ(Archive::bytes_of(resumed), Archive::bytes_of(whole));
    EXPECT_EQ(resumed.fold().all[1].prime(), 7);
    EXPECT_TRUE(reconstruct(resumed.fold().all, 1, alone) == truth);

    EXPECT_TRUE(contains(failure_of([&] { Archive::restore(resumed, saved + '0'); }), "too long"));
    for (size_t length = 0; length < saved.size(); length += 13)
        ASSERT_TRUE(
            contains(failure_of([&] { Archive::restore(resumed, saved.substr(0, length)); }), "cut short"));
}

TEST_F(PrimeRoundsTest, BatchesAreFilledOnRequestAndUnluckyPrimesCountForNothing) {
    Backwards tasks;
    ImageRounds rounds(Primes(), 1, tasks);
    const Yield yield =
        rounds.run({.bits = 200, .batch = 8, .fills_batches = true}, [](const PrimeBatch& batch) {
            EXPECT_EQ(batch.primes.size(), 8);
            return std::vector{ModPolynomial(batch.primes[0])};
        });
    EXPECT_EQ(yield.primes, 16);
    EXPECT_FALSE(yield.is_mostly_lucky());
    EXPECT_NEAR(rounds.fold().bits, 2 * bits_of_a_prime, 0.2);
}

TEST_F(PrimeRoundsTest, TheImagesOfAMatrixSurviveAsBytes) {
    const RationalMatrix matrix = hidden({{2, {3, 2}}, {1, {4, 4, 1}}}, random, 10).matrix;
    Tasks tasks;
    Survey survey(matrix, Primes(), tasks);
    survey.insist_on_relations();
    survey.extend(100, 300);
    std::vector<Image> images = survey.images();
    std::vector<Image> restored;
    Archive::restore(restored, Archive::bytes_of(images));
    ASSERT_EQ(restored.size(), images.size());
    EXPECT_TRUE(restored.front().summands == images.front().summands);
    EXPECT_TRUE(restored.back().relations.value_or(Relations()).characteristic() ==
                images.back().characteristic);
}

}  // namespace
}  // namespace jordan::test
