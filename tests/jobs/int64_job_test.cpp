#include "jobs/solve/int64_job.hpp"

#include "core/routes/small/chain_residues.hpp"
#include "jobs/records/record.hpp"
#include "tests/support/support.hpp"

namespace jordan::test {
namespace {

class Int64JobTest : public Seeded {
protected:
    /// Whether it stayed in words. If so, its record must be that of the primes, which share nothing with the
    /// lanes.
    static bool has_general_record(const RationalMatrix& matrix) {
        std::string line = R"({"id": "m", "matrix": [)";
        for (const auto& row : cells_of(matrix)) {
            for (const std::string& entry : row) line += (&entry == &row.front() ? "[" : ", ") + entry;
            line += "],";
        }
        line.replace(line.size() - 1, 1, "]}");
        const Ticket ticket{Ticket::Kind::json, 1, 1, "m", line};
        const BatchContext context({}, "", "");
        Int64Job job(context);
        Tasks tasks;
        if (!job.solve(ticket, tasks)) return false;
        Request by_primes;
        by_primes.tuning.forced = Forced::primes;
        Result result;
        result.id = "m";
        result.answer = solved(matrix, by_primes);
        result.fingerprint = {Job(ticket, context).fingerprint(), context.run_fingerprint};
        result.seconds = 0.25;
        std::string expected;
        append_record(expected, result);
        std::string found;
        append_record(found, job, ticket, 0.25, true);
        EXPECT_EQ(found, expected) << line;
        return true;
    }
};

TEST_F(Int64JobTest, PlantedAndRandomMatricesGetTheRecordOfAnyJob) {
    with_each_kernel([&] {
        size_t in_int64 = 0;
        for (size_t round = 0; round < rounds(400); ++round) {
            const uint32_t order = 1 + round / 2 % int64_order;
            const unsigned bits = round % 10 == 0 ? 1 + random.next() % 26 : 1;
            std::vector<Entry> entries;
            for (size_t count = random.next() % (order * order + 1); count > 0; --count)
                entries.push_back({static_cast<uint32_t>(random.next() % order),
                                   static_cast<uint32_t>(random.next() % order),
                                   {random.nonzero(bits)}});
            in_int64 += has_general_record(round % 2 == 0 ? RationalMatrix(order, entries)
                                                          : hidden(random_shapes(random, 4), random).matrix)
                            ? 1
                            : 0;
        }
        EXPECT_GT(2 * in_int64, rounds(400));
    });
}

TEST_F(Int64JobTest, RootsAndLinksOfEverySize) {
    const auto prime = static_cast<slong>(garner().primes[0]);
    const auto second = static_cast<slong>(garner().primes[1]);
    for (size_t round = 0; round < rounds(1500); ++round) {
        const uint32_t order = 2 + round % 7;
        const std::array<slong, 4> roots{random.between(-20, 20), random.nonzero(1 + random.next() % 24), 0,
                                         prime};
        const std::array<slong, 5> links{0, 0, 1, prime, second};
        std::vector<Entry> entries;
        for (uint32_t i = 0; i < order; ++i) {
            entries.push_back({i, i, {roots[random.next() % (round % 5 == 0 ? 4 : 3)]}});
            if (i > 0) entries.push_back({i - 1, i, {links[random.next() % links.size()]}});
        }
        has_general_record({order, std::move(entries)});
    }
    // Modulo the two primes that lift, the determinant is 0.
    EXPECT_FALSE(has_general_record(RationalMatrix(2, {{0, 0, {prime}}, {1, 1, {second}}})));
    EXPECT_TRUE(has_general_record(matrix_of("[17 1 0; 0 17 0; 0 0 -40]")));
}

TEST_F(Int64JobTest, AnyOptionThatBearsOnTheRecordTakesTheGeneralWay) {
    const Ticket ticket{Ticket::Kind::json, 1, 1, "m", R"({"id":"m","matrix":[[1,1],[0,1]]})"};
    Tasks tasks;
    for (const auto& [name, value] : {std::pair("with", "invariants"),
                                      {"with", "chains"},
                                      {"with", "annihilators"},
                                      {"factor", "x"},
                                      {"charpoly", "x^2"},
                                      {"method", "exact"},
                                      {"timings", ""},
                                      {"max-order", "1"}}) {
        Settings settings;
        settings.set(name, value);
        const BatchContext context(settings, "", "");
        EXPECT_FALSE(Int64Job(context).solve(ticket, tasks)) << name;
    }
}

}  // namespace
}  // namespace jordan::test
