// Every matrix format. A matrix that is read must come back the same from its own text.
#include <fmt/format.h>

#include "jobs/formats/read.hpp"
#include "tests/fuzz/fuzz.hpp"

using namespace jordan;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    const std::string bytes(fuzz::text_of(data, size));
    ReadOptions options;
    options.limits = fuzz::limits;
    std::optional<RationalMatrix> matrix;
    fuzz::allowing_refusal([&] { matrix = read_matrix(bytes, "f", options).matrix.rational(); });
    if (matrix && matrix->order() > 0 && matrix->order() < 8) {
        std::string text = fmt::format("%%MatrixMarket matrix coordinate real general\n{0} {0} {1}\n",
                                       matrix->order(), matrix->nonzeros());
        for (const Entry& entry : matrix->entries())
            text += fmt::format("{} {} {}\n", entry.row + 1, entry.column + 1, to_string(entry.value));
        ensure(read_matrix(text, "f", {}).matrix.rational() == *matrix,
               "a matrix survives being written and read");
    }
    // The size picks the flags, so that plain files serve as seeds.
    options.format = static_cast<Format>(size % static_cast<size_t>(Format::stored));
    options.totals = static_cast<Totals>(size / 3 % 3);
    options.labels = static_cast<Labels>(size % 5);
    options.empty_lines = static_cast<EmptyLines>(size % 3);
    if (size % 7 == 0) options.tolerance = Rational{1, 1000};
    fuzz::allowing_refusal([&] { read_matrix(bytes, "f", options); });
    return 0;
}
