#include <jordan/jordan.hpp>

#include <malloc.h>

#include <thread>

#include "tests/support/support.hpp"

namespace jordan::test {
namespace {

TEST(Library, AMatrixInAndAStructureOut) {
    const Answer answer = solve(Matrix::parse("[[1/2, 1], [0, 1/2]]"), {.with = "invariants"});
    ASSERT_EQ(answer.factors.size(), 1);
    EXPECT_EQ(answer.factors[0].polynomial, "x - 1/2");
    EXPECT_EQ(answer.factors[0].coefficients, (std::vector<std::string>{"-1/2", "1"}));
    EXPECT_EQ(answer.factors[0].blocks, Partition{2});
    EXPECT_EQ(answer.diagonalizable, false);
    EXPECT_TRUE(contains(answer.json, R"("minimal_polynomial":"x^2 - x + 1/4")"));
    EXPECT_THROW(Matrix::from_rows({{1, 2}}), Error);
    EXPECT_THROW(Matrix::read("/no/such/file"), Error);
    EXPECT_THROW(solve(Matrix::from_rows({{1}}), {.method = "guess"}), Error);
}

TEST(Library, ValuesAndSimilarity) {
    const Matrix turn = Matrix::parse("[[2, -1], [1, 2]]");
    const std::string record = solve(turn, {.with = "exp", .flags = {{"form", "real"}}}).json;
    EXPECT_TRUE(contains(record, R"("form":[["2","1"],["-1","2"]])"));
    EXPECT_TRUE(contains(render(record, View::text), "exp(2*t)*cos(t)"));
    EXPECT_TRUE(contains(render(record, View::svg), ">2 + i<"));
    EXPECT_THROW(render("{}", View::text), Error);
    EXPECT_TRUE(contains(similar(turn, Matrix::parse("[[2 + I, 0], [0, 2 - I]]")).json, "transform"));
    EXPECT_FALSE(similar(turn, Matrix::parse("[[2, 1], [1, 2]]")).similar);
}

TEST(Library, InputsBecomeRecords) {
    std::vector<Input> inputs = split({Input::Kind::text, "two", "A = [1 1; 0 1]\nB = [2 0; 0 2]"});
    inputs.push_back({Input::Kind::text, "words", "[[3,1],[0,3]]"});
    inputs.push_back({Input::Kind::text, "bits", "[[binary64(4591870180066957722)]]"});
    inputs.push_back({Input::Kind::path, "gone", "/no/such/file"});
    std::vector<std::string> records(5);
    solve_inputs(inputs, [&](std::span<const Record> done) {
        for (const Record& each : done) records.at(each.index) += each.json;
    });
    for (size_t i = 0; const char* part :
                       {R"("id":"two#A")", R"("blocks":[1,1])", "x - 3", "x - 1/10", R"("kind":"input")"})
        EXPECT_TRUE(contains(records[i++], part));
}

using LibraryTest = Seeded;

TEST_F(LibraryTest, SeveralThreadsMayCallAtOnce) {
    const Matrix matrix = Matrix::parse('[' + text_of(hidden({{6, {3, 2, 2, 1}}}, random, 80).matrix) + ']');
    std::vector<Partition> found(6);
    std::vector<std::thread> threads;
    for (size_t i = 0; i < found.size(); ++i)
        threads.emplace_back([&, i] { found[i] = solve(matrix, {.threads = i % 3}).factors.at(0).blocks; });
    for (std::thread& thread : threads) thread.join();
    EXPECT_EQ(found, std::vector<Partition>(6, {3, 2, 2, 1}));
}

TEST_F(LibraryTest, ABatchReportsEachJobAndPassesOnTheCallersException) {
    long long made = 0;
    const auto next = [&] {
        return made == 200 ? std::nullopt : std::optional(Matrix::from_rows({{made++ % 2, 1}, {0, 1}}));
    };
    std::vector<std::string> outcomes(200);
    solve_batch(next,
                [&](const Outcome& each) {
                    outcomes.at(each.index) += each.answer ? each.answer->factors[0].polynomial
                                                           : each.error.value_or(Error("", "")).kind();
                },
                {.threads = 3, .factor = "x"});
    for (size_t i = 0; i < outcomes.size(); ++i) EXPECT_EQ(outcomes[i], i % 2 == 0 ? "x" : "input");
    made = 0;
    EXPECT_THROW(
        solve_batch(next, [](const Outcome& /*each*/) { throw std::logic_error("mine"); }, {.threads = 2}),
        std::logic_error);
    EXPECT_LT(made, 200);
}

/// It takes a minute to solve.
Matrix slow_matrix(Random& random) {
    std::string text;
    for (size_t entry = 1; entry <= size_t{130} * 130; ++entry)
        text += std::to_string(random.nonzero(30)) + "e" + std::to_string(400 + entry % 50) +
                (entry % 130 == 0 ? "\n" : " ");
    return Matrix::parse(text);
}

std::string kind_of_error(const std::function<void()>& action) {
    try {
        action();
    } catch (const Error& error) {
        return error.kind();
    }
    return "none";
}

TEST_F(LibraryTest, ATimeoutOrACancellationEndsAJob) {
    const Matrix slow = slow_matrix(random);
    for (const size_t threads : {1, 3}) {
        for (const char* method : {"auto", "exact"})
            EXPECT_EQ(
                kind_of_error([&] { solve(slow, {.threads = threads, .method = method, .timeout = 0.05}); }),
                "timeout");
        std::stop_source source;
        const std::jthread canceller([&] {
            std::this_thread::sleep_for(std::chrono::milliseconds(50));
            source.request_stop();
        });
        EXPECT_EQ(kind_of_error([&] { solve(slow, {.threads = threads, .stop = source.get_token()}); }),
                  "cancelled");
    }
    EXPECT_EQ(kind_of_error([&] { solve(slow, {.timeout = -1}); }), "input");
    EXPECT_EQ(solve(Matrix::from_rows({{1}}), {.timeout = 600}).factors.size(), 1);
}

TEST_F(LibraryTest, ACancelledBatchTakesNoMoreAndAccountsForWhatItTook) {
    const Matrix slow = slow_matrix(random);
    std::stop_source source;
    size_t taken = 0;
    std::vector<std::string> kinds;
    solve_batch(
        [&] {
            if (++taken == 3) source.request_stop();
            return std::optional(slow);
        },
        [&](const Outcome& each) { kinds.push_back(each.error.value_or(Error("", "")).kind()); },
        {.threads = 2, .stop = source.get_token()});
    EXPECT_EQ(kinds, std::vector<std::string>(3, "cancelled"));
}

TEST_F(LibraryTest, ThreadsThatMadeBigIntegersLeaveNothingBehind) {
    const auto big = [] { return Matrix::parse("[[1e40, 1], [0, 1e40]]"); };
    const auto bytes_after = [&](size_t calls) {
        for (size_t call = 0; call < calls; ++call) {
            bool has_given = false;
            solve_batch([&] { return std::exchange(has_given, true) ? std::nullopt : std::optional(big()); },
                        [](const Outcome& /*each*/) {}, {.threads = 1});
            std::thread(big).join();
        }
        return mallinfo2().uordblks + mallinfo2().hblkhd;
    };
    const size_t before = bytes_after(10);
    EXPECT_LT(bytes_after(100), before + (2 << 20));
}

}  // namespace
}  // namespace jordan::test
