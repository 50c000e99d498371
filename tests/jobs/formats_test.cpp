#include <zlib.h>

#include <filesystem>

#include "tests/support/reading.hpp"

namespace jordan::test {
namespace {

std::string market(const std::string& rest) {
    return "%%MatrixMarket matrix " + rest;
}

TEST(Formats, EachKindOfFileGivesTheSameMatrix) {
    size_t files = 0;
    for (const auto& file : std::filesystem::directory_iterator(JORDAN_SOURCE_DIR "/tests/data/formats")) {
        const ReadOptions options =
            options_of({{"format", file.path().extension() == ".edges" ? "edges" : "auto"}});
        std::string matrix;
        EXPECT_EQ(failure_of([&] {
                      matrix = text_of(read_matrix_file(file.path(), file.path().filename(), options).matrix);
                  }),
                  "no failure");
        EXPECT_EQ(matrix, "1 -2 0; 0 1/2 3; 4 0 0") << file.path();
        ++files;
    }
    EXPECT_GT(files, 50);
}

TEST(Formats, MatrixMarketInFull) {
    expect_readings(
        {{market("coordinate pattern symmetric\n2 2 2\n2 1\n2 2"), "0 1; 1 1"},
         {market("coordinate integer skew-symmetric\n2 2 1\n2 1 7"), "0 -7; 7 0"},
         {market("coordinate real general\n2 2 4\n1 2 0.25\n1 2 0.25\n2 1 1\n2 1 -1"), "0 1/2; 0 0"},
         {market("array integer symmetric\n2 2\n1\n2\n3"), "1 2; 2 3"},
         {market("array real skew-symmetric\n3 3\n1\n2\n3D0"), "0 -1 -2; 1 0 -3; 2 3 0"},
         {market("array real skew-symmetric\n1 1\n"), "0"},
         {market("array real general\n0 0\n"), ""}});
    expect_refusals(
        {{market("coordinate real general\n1 1 1\n1 1 0 1"), "input: f:3: the entry has a second value"},
         {market("coordinate real general\n2 2 1\n0 1 5"),
          "f:3: the index 0 occurs, but this format counts from 1"},
         {market("coordinate real general\n2 2 1\n3 1 5"), "f:3: the index '3' is outside"},
         {market("coordinate real general\n2 2 2\n1 1 5\n"), "ends after 1 of 2 entries"},
         {market("coordinate real general\n2 2 1\n1 1 5\n2 2 5"), "f:4: more entries follow"},
         {market("coordinate real general\n2 3 0"), "f:2: the matrix is not square"},
         {market("coordinate real general\n2 2 1\n1 1 5 7"), "a second value"},
         {market("coordinate pattern general\n2 2 1\n1 1 5"), "is a pattern"},
         {market("coordinate real symmetric\n2 2 2\n2 1 5\n1 2 5"), "both (1, 2) and (2, 1)"},
         {market("coordinate real skew-symmetric\n2 2 1\n1 1 5"), "zeros on its diagonal"},
         {market("array real symetric\n1 1\n1"), "unknown word 'symetric'"},
         {market("array real general\n2 2\n1\n2\nnan\n4"), "f:5: 'nan' is not a number"},
         {"2 2 M\n1 1 5\n", "may be cut short"}});
}

TEST(Formats, HarwellBoeing) {
    const auto file = [](const std::string& type, const std::string& rest) {
        return "A title\n 4 1 1 2 0\n" + type + " 2 2 3 0\n" + rest;
    };
    expect_readings(
        {{file("RUA", "(3I1) (3I1) (1P,2D9.2)\n134\n122\n 1.50D+00-2.00D-01\n 3.00+001\n"), "3/2 0; -1/5 30"},
         {file("RSA", "(3I2) (3I2) (3F4.1)\n1 3 4\n1 2 2\n1.0 2.0 3.0"), "1 2; 2 3"},
         {file("PUA", "(3I2) (3I2)\n 1 3 4\n 1 2 2\n"), "1 0; 1 1"}});
    expect_doubts({{file("RUA", "(3I2) (3I2) (3F4.1)\n 1 3 4\n 1 2 2\n  15  20  30"), "3/2 0; 2 3"}});
    expect_refusals({{file("CUA", "(3I2) (3I2) (3F4.1)\n"), "ends before"},
                     {file("RUA", "(3I2) (3I2) (3F4.1)\n 1 3 4\n 1 2 2\n"), "ends before"},
                     {file("RUA", "(3I2) (3I2) (3F4.1)\n 1 3 3\n 1 2 2\n 1.0 2.0 3.0"), "do not cover"},
                     {file("RSA", "(3I2) (3I2) (3F4.1)\n 1 3 4\n 1 2 1\n 1.0 2.0 3.0"), "both triangles"}});
}

TEST(Formats, ARefusalNamesTheFormat) {
    expect_refusals({{"digraph G {\n a -> b;\n}", "DOT"},
                     {"<?xml version=\"1.0\"?>\n<gexf/>", "XML, but not GraphML"},
                     {":Fa@x^", "sparse6"},
                     {"c a graph\np edge 2 1\ne 1 2", "DIMACS"},
                     {std::string("PK\3\4") + "...", "zip archive"},
                     {R"({"nodes": [{"id": 0}], "links": []})", "a graph in JSON"},
                     {"", "empty"}});
    EXPECT_TRUE(contains(failure_of([] { read_matrix_file("/dev/zero", "z", {}); }), "nothing but zeros"));
}

TEST(Formats, NumbersAreExactAsWritten) {
    expect_readings({{"0.1", "1/10"},
                     {"-1.5e3", "-1500"},
                     {"+.5E-1", "1/20"},
                     {"6/-4", "-3/2"},
                     {"007", "7"},
                     {"9223372036854775808", "9223372036854775808"},
                     {"[[999999999999999999, 1 / 3], [\"0.2\", (-1)]]", "999999999999999999 1/3; 1/5 -1"}});
    expect_refusals({{"1 1/0\n2 3", "f:1: '1/0' divides by zero"},
                     {"1,-Inf\n0,1", "is infinite"},
                     {"1,NA\n0,1", "missing value"},
                     {"NaN,NaN\n0,1", "(nan)"},

                     {"x 1\n0 1", "'x' is symbolic"},
                     {"[[1, ..., 3], [1, 2, 3], [1, 2, 3]]", "printed in part"},
                     {"[[1, null], [0, 1]]", "missing value"}});
}

TEST(Formats, RoundedFloatsWarnAndCanBeRationalized) {
    const std::string thirds = "0.333333333333333 0.666666666666667\n-0.1428571 2";
    EXPECT_TRUE(contains(warnings_of(thirds), "f:1: '0.333333333333333' looks like a rounded float"));
    EXPECT_TRUE(contains(warnings_of("0.33333334"), "looks like a rounded float"));
    EXPECT_TRUE(contains(warnings_of("0.6667"), "rounding changes a Jordan structure"));
    EXPECT_EQ(warnings_of("0.125 1.000000000000000000e+00\n3.14 12345678901234567890"), "");
    EXPECT_EQ(reading_of(thirds, {{"rationalize", "1e-6"}}), "1/3 2/3; -1/7 2");
    EXPECT_EQ(reading_of("1e-17 1000001/3000000\n0.9999999999 -2.0000000001", {{"rationalize", "1e-6"}}),
              "0 1000001/3000000; 1 -2");
    EXPECT_EQ(warnings_of(thirds, {{"rationalize", "1e-6"}}), "");
}

std::string gzipped(const std::string& bytes) {
    z_stream stream{};
    deflateInit2(&stream, 9, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
    std::string input = bytes;
    std::string packed(deflateBound(&stream, bytes.size()), 0);
    stream.next_in = reinterpret_cast<Bytef*>(input.data());
    stream.avail_in = input.size();
    stream.next_out = reinterpret_cast<Bytef*>(packed.data());
    stream.avail_out = packed.size();
    deflate(&stream, Z_FINISH);
    packed.resize(stream.total_out);
    deflateEnd(&stream);
    return packed;
}

TEST(Formats, LimitsAreStatedAndAdjustable) {
    const auto expect_limit = [](const std::string& text, const std::string& flag, const std::string& low,
                                 const std::string& high) {
        const std::string refusal = reading_of(text, {{flag, low}});
        EXPECT_TRUE(refusal.starts_with("limit: f")) << refusal;
        EXPECT_TRUE(contains(refusal, "--" + flag));
        EXPECT_EQ(failure_of([&] { read_matrix(text, "f", options_of({{flag, high}})); }), "no failure");
    };
    expect_limit(market("coordinate real general\n200000 200000 0"), "max-order", "100000", "200000");
    expect_limit("[[12345]]", "max-digits", "4", "5");
    expect_limit("1e20000", "max-exponent", "10000", "20000");
    expect_limit("[[(1)]]", "max-nesting", "2", "3");
    expect_limit(gzipped("1" + std::string(3 << 20, ' ')), "max-bytes", "1M", "4M");
    expect_limit("1e9999 1e9999\n1e9999 1e9999", "max-bytes", "10k", "20k");
    expect_limit("[[7^20]]", "max-digits", "10", "20");
    expect_refusals(
        {{"[[9^999999999999]]", "limit:"},
         {market("array real general\n99999999999999999999999 99999999999999999999999\n1"), "limit:"},
         {std::string(100000, '['), "limit:"},
         {market("array real general\n100000 100000\n1"), "ends after 1 of 10000000000"},
         {"1e99999999999999999999999", "limit:"},
         {gzipped("1 2\n3 4").substr(0, 16), "cut short"}});
    EXPECT_EQ(reading_of(gzipped("1 2\n") + gzipped("3 4\n")), "1 2; 3 4");
}

TEST(Formats, FortranFormatsHaveGroupsAndGaps) {
    const auto file = [](const std::string& format, const std::string& values) {
        return "title\n4 1 1 1 0\nRUA 2 2 2 0\n(3I2) (2(I2)) " + format + "\n 1 2 3\n 1 2\n" + values + '\n';
    };
    expect_readings({{file("(2(1PE8.1))", "-1.5E+00-2.0E+00"), "-3/2 0; 0 -2"},
                     {file("(1P,2(1X,D8.1))", "*-1.5D+00*-2.0D+00"), "-3/2 0; 0 -2"},
                     {file("(F4.1,F4.1)", "-1.5-2.0"), "-3/2 0; 0 -2"}});
    for (const std::string format : {"(F4.1,F5.1)", "(1X,2(F4.1))", "(999(999(F4.1)))", "(2(F4.1)", "(2A4)"})
        expect_refusals({{file(format, "-1.5-2.0"), "cannot be read"}});
}

TEST(Formats, MeatAxePermutations) {
    expect_readings({{"permutation degree=3\n2\n3\n1\n", "0 1 0; 0 0 1; 1 0 0"}});
    expect_readings({{"12 1 2 2\n2\n1\n1\n2\n", "1: 0 1; 1 0 | 2: 1 0; 0 1"}}, {{"format", "meataxe"}});
    expect_refusals({{"permutation degree=2\n2\n2\n", "image of two points"}});
}

}  // namespace
}  // namespace jordan::test
