// Result files, as `summary` and `verify` read them.
#include "jobs/report/summary.hpp"
#include "jobs/verify/verify.hpp"
#include "tests/fuzz/fuzz.hpp"

using namespace jordan;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    static const Reading reading = read_matrix(
        "[0 1 0 0 0 0; -5 -2 1 0 0 0; 0 0 0 0 0 0; 0 0 0 0 1 0; 0 0 0 0 0 1; 0 0 0 1 1 0]", "m", {});
    const File file = fuzz::file_with(fuzz::text_of(data, size));
    const Warn ignore = [](const std::string& /*warning*/) {};
    fuzz::allowing_refusal([&] {
        const Summary summary = summarize({file.name()}, 3, ignore);
        ensure(!summary_as_text(summary, 3, 80).empty(), "a summary has text");
        std::string json;
        write_as_json(summary, [&](std::string_view piece) { json += piece; });
        ensure(json.ends_with("]}\n"), "a summary's JSON is whole");
        write_as_csv(summary, [](std::string_view row) { ensure(row.ends_with('\n'), "a row is whole"); });
        read_records(
            File::to_read(file.name()),
            [](const StoredRecord& record) { verify_record(record.text, reading.matrix); }, ignore);
    });
    return 0;
}
