#include "jobs/records/spool.hpp"

#include "jobs/records/stored_record.hpp"
#include "tests/support/support.hpp"

namespace jordan::test {
namespace {

using SpoolTest = Seeded;

TEST_F(SpoolTest, TextsComeBackFromMemoryAndFromTheDisk) {
    std::vector<std::string> texts;
    std::vector<uint64_t> places;
    Spool spool;
    SortedSpool sorted;
    for (size_t bytes = 0; bytes < 40 << 20; bytes += texts.back().size()) {
        const auto length = static_cast<size_t>(random.between(0, random.next() % 3 == 0 ? 200'000 : 3));
        texts.push_back(length == 0 ? ""
                                    : std::to_string(random.next() % 100) +
                                          std::string(length, static_cast<char>(random.next())));
        places.push_back(spool.add(texts.back()));
        sorted.add(texts.back());
    }
    for (size_t i = 0; i < texts.size(); ++i) ASSERT_TRUE(spool.text_at(places[i]) == texts[i]) << i;
    sorted.close();
    std::ranges::sort(texts);
    size_t count = 0;
    sorted.for_each([&](std::string_view text) { return text == texts.at(count) && ++count > 0; });
    EXPECT_EQ(count, texts.size());
}

TEST(StoredRecords, ALongOneIsWholeOnlyIfItsListsEnd) {
    std::string start =
        R"({"schema":1,"id":"\"form\":[","status":"ok","n":1,"factors":[{"polynomial":"x","degree":1,"blocks":[1]}],"form":[[)";
    while (start.size() < 1 << 20) start += R"("]",)";
    StoredRecord record;
    ASSERT_TRUE(parse_record(start + R"("0"]],"seconds":2.5})", record));
    EXPECT_EQ(record.id, "\"form\":[");
    EXPECT_EQ(record.seconds, 2.5);
    EXPECT_FALSE(parse_record(start, record));
    EXPECT_FALSE(parse_record(start + std::string(9, 0) + R"("0"]]})", record));
    EXPECT_FALSE(parse_record(start + start + R"("0"]]})", record));
}

}  // namespace
}  // namespace jordan::test
