#include "tests/support/reading.hpp"

#include "jobs/manifest/settings.hpp"
#include "jobs/text/file.hpp"

namespace jordan::test {
namespace {

/// The matrices and the warnings.
std::pair<std::string, std::string> read_all(const std::string& text, const Flags& flags) {
    const ReadOptions options = options_of(flags);
    std::string matrices;
    std::string warnings;
    const std::string failure = failure_of([&] {
        const Contents contents = contents_of(text, "f", options);
        for (size_t i = 0; i < contents.size; ++i) {
            const Part part = contents.part(i);
            const Reading reading = read_part(Part::unpacked(part.packed()), "f", options);
            matrices += (i > 0 ? " | " : "") + (contents.has_several ? part.name + ": " : "") +
                        (reading.matrix.field->is_q() ? "" : reading.matrix.field->name() + ": ") +
                        text_of(reading.matrix);
            for (const std::string& each : reading.account.warnings) warnings += each;
        }
    });
    return {failure == "no failure" ? matrices : failure, warnings};
}

}  // namespace

ReadOptions options_of(const Flags& flags) {
    Settings settings;
    for (const auto& [name, value] : flags) settings.set(name, value);
    return settings.read;
}

std::string reading_of(const std::string& text, const Flags& flags) {
    return read_all(text, flags).first;
}

std::string warnings_of(const std::string& text, const Flags& flags) {
    return read_all(text, flags).second;
}

void expect_readings(const Flags& cases, const Flags& flags) {
    for (const auto& [text, matrix] : cases)
        EXPECT_EQ(read_all(text, flags), std::pair(matrix, std::string())) << text;
}

void expect_doubts(const Flags& cases, const Flags& flags) {
    for (const auto& [text, matrix] : cases) {
        EXPECT_EQ(reading_of(text, flags), matrix) << text;
        EXPECT_NE(warnings_of(text, flags), "") << text;
    }
}

void expect_refusals(const Flags& cases, const Flags& flags) {
    for (const auto& [text, message] : cases) EXPECT_TRUE(contains(reading_of(text, flags), message)) << text;
}

std::string data_file(const std::string& name) {
    return File::to_read(JORDAN_SOURCE_DIR "/tests/data/" + name).read_all(1 << 20);
}

}  // namespace jordan::test
