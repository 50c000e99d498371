// The one loop over primes, and its pieces as bytes.
#include <map>

#include "core/routes/modular/reconstruction.hpp"
#include "core/routes/modular/survey.hpp"
#include "core/solve.hpp"
#include "tests/support/support.hpp"

namespace jordan::test {
namespace {

using PrimeRoundsTest = Seeded;
using ImageRounds = PrimeRounds<Collected<ModPolynomial>>;

auto images_of(const Polynomial& polynomial) {
    return [&](const PrimeBatch& batch) {
        std::vector<ModPolynomial> images;
        for (const ulong prime : batch.primes) images.emplace_back(polynomial, prime);
        return images;
    };
}

/// Keeps all in memory, and may give up after some pieces, as a run that is killed.
class Remembering : public Tasks, public Ledger {
public:
    size_t threads = 1;
    Crew members;
    size_t allowed = SIZE_MAX;
    size_t found = 0;
    std::map<Digest, std::string> pieces;

    size_t width() const override { return threads; }
    Ledger* ledger() override { return this; }
    std::optional<std::string> find(const Digest& name) override {
        return pieces.contains(name) ? std::optional(pieces[name]) : std::nullopt;
    }
    void keep(const Digest& name, const std::function<std::string()>& bytes) override {
        if (allowed-- == 0) throw Stopped{ErrorKind::cancelled, "killed"};
        ++found;
        pieces[name] = bytes();
    }
    Crew crew() override { return members; }
    void wait() override {}
};

TEST_F(PrimeRoundsTest, EachPrimeIsTakenOnceWhateverTheRunsAndTheirCrews) {
    const Polynomial truth = polynomial_of("(x - 10^20)^9 + 7");
    for (size_t round = 0; round < rounds(15); ++round) {
        Remembering tasks;
        for (bool has_ended = false; !has_ended;) {
            tasks.threads = 1 + below(5);
            tasks.members.size = 1 + below(4);
            tasks.members.place = below(tasks.members.size);
            tasks.allowed = below(12);
            ImageRounds images(Primes({3, 5, 7}), 5, tasks);
            try {
                while (images.fold().bits < 620)
                    images.run({.bits = std::min<double>(below(400), 620 - images.fold().bits),
                                .batch = 1 + below(16),
                                .cost = 2e8,
                                .subject = [] { return Digest(); }},
                               images_of(truth));
            } catch (const Stopped&) {
                continue;
            }
            has_ended = true;
            EXPECT_EQ(images.fold().all[1].prime(), 7);
            EXPECT_TRUE(reconstruct(images.fold().all, 1, tasks) == truth);
            EXPECT_EQ(tasks.found, images.fold().all.size());
        }
    }
}

// One ledger serves all matrices here, so a name that left anything out would bring in a wrong piece.
TEST_F(PrimeRoundsTest, SavedPiecesGiveTheSameAnswerOnEachRoute) {
    Remembering tasks;
    for (size_t round = 0; round < rounds(8); ++round) {
        const Case planted = hidden({{2, {3, 2, 2}}, {1, {4, 4, 1}}, {5, {2 + below(2), 2}}}, random, 40);
        Request request;
        request.tuning.forced =
            std::array{Forced::primes, Forced::relations, Forced::sparse, Forced::witnesses}[round % 4];
        const size_t before = tasks.found;
        const std::string first = text_of(solve({planted.matrix, request}, tasks));
        EXPECT_EQ(first, text_of(planted.truth));
        EXPECT_TRUE(tasks.found > before || !request.tuning.favours_primes());
        const size_t after = tasks.found;
        EXPECT_EQ(text_of(solve({planted.matrix, request}, tasks)), first);
        EXPECT_EQ(tasks.found, after);
    }
}

TEST_F(PrimeRoundsTest, BytesThatAreTooFewOrTooManyAreRefused) {
    std::vector<Integer> numbers{0, -1, Integer(WORD_MIN),
                                 Integer(WORD_MAX) * Integer(WORD_MAX) * Integer(-3)};
    const std::string saved = Archive::bytes_of(numbers);
    std::vector<Integer> restored;
    Archive::restore(restored, saved);
    EXPECT_TRUE(restored == numbers);
    EXPECT_TRUE(contains(failure_of([&] { Archive::restore(restored, saved + '0'); }), "too long"));
    for (size_t length = 0; length < saved.size(); ++length)
        ASSERT_TRUE(
            contains(failure_of([&] { Archive::restore(restored, saved.substr(0, length)); }), "cut short"));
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
