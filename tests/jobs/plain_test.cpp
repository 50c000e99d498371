// The quick readers of plain text, against the general ones.
#include "jobs/formats/parts/readers.hpp"
#include "jobs/manifest/job.hpp"
#include "tests/support/reading.hpp"

namespace jordan::test {
namespace {

class PlainTest : public Seeded {
protected:
    std::string integer() {
        return std::to_string(random.nonzero(1 + random.next() % (random.next() % 3 == 0 ? 62 : 6)) - 1);
    }

    /// With one byte changed, added or taken away.
    std::string damaged(std::string text) {
        constexpr std::string_view marks = "0-,[] \"/:.x\n";
        return text.replace(random.next() % text.size(), random.next() % 2, random.next() % 2,
                            marks[random.next() % marks.size()]);
    }
};

TEST_F(PlainTest, RowsAreReadAsTheGrammarReadsThemOrLeftToIt) {
    size_t taken = 0;
    for (size_t round = 0; round < rounds(3000); ++round) {
        const size_t order = 1 + round % 5;
        const std::string comma = round % 2 == 0 ? "," : ", ";
        std::string text = "[[";
        for (size_t cell = 1; cell <= order * order; ++cell) {
            text += round % 3 == 0 && cell % 2 == 1
                        ? '"' + integer() + '/' + std::to_string(random.between(1, 99)) + '"'
                        : integer();
            text += cell == order * order ? "]]" : cell % order == 0 ? ']' + comma + '[' : comma;
        }
        if (round % 7 > 1) text = damaged(text);
        const std::optional<RationalMatrix> matrix = read_plain_rows(text, {});
        if (!matrix) continue;
        ++taken;
        ASSERT_EQ(text_of(*matrix), reading_of(text, {{"format", "brackets"}})) << text;
    }
    EXPECT_GT(5 * taken, rounds(3000));
}

TEST_F(PlainTest, AnArrayIsReadAlikeWithAndWithoutALastComment) {
    for (size_t round = 0; round < rounds(1000); ++round) {
        const size_t order = 1 + round % 6;
        std::string body;
        for (size_t cell = 0; cell < order * order; ++cell) body += integer() + '\n';
        if (round % 2 == 0) body = damaged(body);
        const std::string text = "%%MatrixMarket matrix array integer general\n" + std::to_string(order) +
                                 ' ' + std::to_string(order) + '\n' + body;
        const std::string general = reading_of(text + "\n% end");
        if (general.starts_with("input:")) {
            ASSERT_TRUE(reading_of(text).starts_with("input:")) << text;
        } else {
            ASSERT_EQ(reading_of(text), general) << text;
        }
    }
}

TEST_F(PlainTest, OnlyOneSpaceAfterACommaIsLeftOutOfTheHash) {
    const auto hash = [](const std::string& matrix) {
        const std::string line = R"({"id":"a","matrix":")" + matrix + "\"}";
        return Job({Ticket::Kind::json, 1, 1, "a", line}, BatchContext()).fingerprint();
    };
    for (size_t round = 0; round < rounds(200); ++round) {
        std::string tight;
        std::string spaced;
        for (size_t count = random.between(1, 40); count > 0; --count) {
            const std::string cell = integer() + (count % 9 == 0 ? integer() : "") + ',';
            tight += cell;
            spaced += cell + (random.next() % 4 == 0 ? "" : " ");
        }
        EXPECT_EQ(hash(tight), hash(spaced));
        EXPECT_NE(hash(tight), hash(tight + "  "));
    }
}

/// Takes the pieces from the last, as threads might.
struct Backwards : Tasks {
    size_t width() const override { return 3; }
    void for_each(size_t count, const std::function<void(size_t)>& body) override {
        most = std::max(most, count);
        while (count > 0) body(--count);
    }
    size_t most = 0;
};

using InPieces = Seeded;

TEST_F(InPieces, ALongFileReadsAsItDoesInOneRun) {
    constexpr size_t order = 190;
    const std::array headers{"%%MatrixMarket matrix array real general\n190 190\n",
                             "%%MatrixMarket matrix coordinate real general\n190 190 36100\n", "190 190\n",
                             "190 190 M\n"};
    for (size_t round = 0; round < rounds(24); ++round) {
        const bool is_array = round % 2 == 0;
        std::string text = headers[round % 4];
        for (size_t k = 0; k < order * order; ++k) {
            if (!is_array)
                text += std::to_string(1 + k % order) + ' ' + std::to_string(random.between(1, order)) + ' ';
            const size_t kinds = round % 24 / 4;
            const std::array odd{"-1/3", "0.333333333333333333", "7\n% 1 2 3", "1\n0 0 0", "x"};
            text += kinds > 0 && random.next() % 5000 == 0 ? odd[random.next() % kinds]
                                                           : std::to_string(random.between(-99999, 99999));
            text += '\n';
        }
        if (round % 4 == 3) text += "0 0 0\n";
        const auto read_with = [&](Tasks* tasks) {
            ReadOptions options;
            options.tasks = tasks;
            if (round % 4 == 2) options.format = Format::dense;
            Reading reading;
            const std::string failure = failure_of([&] { reading = read_matrix(text, "a", options); });
            return std::tuple(failure, reading.matrix.planes, reading.account.warnings);
        };
        Backwards tasks;
        ASSERT_TRUE(read_with(&tasks) == read_with(nullptr)) << "round " << round;
        EXPECT_GT(tasks.most, 2);
    }
}

}  // namespace
}  // namespace jordan::test
