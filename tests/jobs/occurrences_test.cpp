#include "jobs/manifest/occurrences.hpp"

#include <map>

#include "tests/support/support.hpp"

namespace jordan::test {
namespace {

using OccurrencesTest = Seeded;

// Line i is at the offset i. Some lines are entered ahead, in any order, and some of those are taken on
// trust.
TEST_F(OccurrencesTest, CountsAreThoseOfOnePassInOrder) {
    constexpr size_t lines = 3000;
    for (size_t round = 0; round < rounds(20); ++round) {
        const size_t ids = 1 + below(10 * lines);
        std::vector<size_t> id(lines);
        std::vector<bool> is_plain(lines);
        for (size_t i = 0; i < lines; ++i) {
            id[i] = below(ids);
            is_plain[i] = below(5) > 0;
        }
        const auto key = [&](size_t line) { return JobKey::of(std::to_string(id[line])); };
        Occurrences table;
        std::map<size_t, uint32_t> truth;
        size_t trusted = 0;
        for (size_t line = 0, entered = 0; line < lines; ++line) {
            if (below(100) == 0) {
                const size_t end = std::min(lines, entered + below(400));
                std::vector<Occurrences::Sighting> seen;
                for (; entered < end; ++entered) {
                    if (!is_plain[entered]) continue;
                    seen.push_back({key(entered), entered});
                    std::swap(seen.back(), seen[below(seen.size())]);
                }
                table.enter(seen, ids);
            }
            const uint32_t occurrence = ++truth[id[line]];
            if (line < entered && is_plain[line] && table.next_repeat(line) != line && below(4) > 0) {
                ASSERT_EQ(occurrence, 1);
                table.trust_up_to(line + 1);
                ++trusted;
            } else {
                ASSERT_EQ(below(2) == 0 && table.count_if_new(key(line)) ? 1 : table.count(key(line)),
                          occurrence);
            }
        }
        if (ids > lines) {
            EXPECT_GT(trusted, 0);
        }
    }
}

}  // namespace
}  // namespace jordan::test
