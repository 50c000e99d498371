#include <zlib.h>

#include <filesystem>

#include "jobs/manifest/settings.hpp"
#include "tests/support/support.hpp"

namespace jordan::test {
namespace {

using Flags = std::vector<std::pair<std::string, std::string>>;

ReadOptions options_of(const Flags& flags) {
    Settings settings;
    for (const auto& [name, value] : flags) settings.set(name, value);
    return settings.read;
}

/// The matrix, or else the failure.
std::string reading_of(const std::string& text, const Flags& flags = {}) {
    std::string matrix;
    const std::string failure =
        failure_of([&] { matrix = text_of(read_matrix(text, "f", options_of(flags)).matrix); });
    return failure == "no failure" ? matrix : failure;
}

std::string warnings_of(const std::string& text, const Flags& flags = {}) {
    std::string all;
    for (const std::string& each : read_matrix(text, "f", options_of(flags)).warnings) all += each;
    return all;
}

void expect_readings(const Flags& cases, const Flags& flags = {}) {
    for (const auto& [text, matrix] : cases) EXPECT_EQ(reading_of(text, flags), matrix) << text;
}

void expect_refusals(const Flags& cases, const Flags& flags = {}) {
    for (const auto& [text, message] : cases) EXPECT_TRUE(contains(reading_of(text, flags), message)) << text;
}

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
    expect_refusals({{market("coordinate complex general\n1 1 1\n1 1 0 1"),
                      "input: f:1: the banner declares complex entries"},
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

TEST(Formats, NumbersAreExactAsWritten) {
    expect_readings({{"0.1", "1/10"},
                     {"-1.5e3", "-1500"},
                     {"+.5E-1", "1/20"},
                     {"6/-4", "-3/2"},
                     {"007", "7"},
                     {"9223372036854775808", "9223372036854775808"},
                     {"[[999999999999999999, 1 / 3], [\"0.2\", (-1)]]", "999999999999999999 1/3; 1/5 -1"}});
    expect_refusals({{"1 1/0\n2 3", "f:1: '1/0' divides by zero"},
                     {"1 2\n3+4i 5", "f:2: '3+4i' is complex"},
                     {"[[1, 2*I], [0, 1]]", "is complex"},
                     {"[[1, 2 + 3j], [0, 1]]", "is complex"},
                     {"[1 2+1im; 0 1]", "is complex"},
                     {"matrix([1, %i], [0, 1])", "is complex"},
                     {"1,-Inf\n0,1", "is infinite"},
                     {"1,NA\n0,1", "missing value"},
                     {"NaN,NaN\n0,1", "(nan)"},
                     {"[[x, 1], [0, x]]", "'x' is symbolic"},
                     {"x 1\n0 1", "'x' is symbolic"},
                     {"{{Sqrt[2], 1}, {0, 1}}", "symbolic"},
                     {"[[1, 2^3], [0, 1]]", "'2^3' is not a number"},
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

TEST(Formats, TablesThatResembleOtherThings) {
    expect_readings({{"2 2\n3 4", "2 2; 3 4"},
                     {"0 0\n0 0", "0 0; 0 0"},
                     {"2 2 2\n2 2 2\n2 2 2", "2 2 2; 2 2 2; 2 2 2"},
                     {"1 1\n5", "5"},
                     {",1,1\n1,,1\n1,1,", "0 1 1; 1 0 1; 1 1 0"},
                     {",1,\n,,1\n,,", "0 1 0; 0 0 1; 0 0 0"},
                     {"1,0,\n0,1,\n,,", "1 0; 0 1"},
                     {"1,5 2\n3 4,25", "3/2 2; 3 17/4"},
                     {"\t1\t2\n\t3\t4", "1 2; 3 4"},
                     {"a,b\n1,2\n3,4", "1 2; 3 4"},
                     {"a,1,2\nb,3,4", "1 2; 3 4"},
                     {"a,,\nb,3,4", "0 0; 3 4"},
                     {",a,b\na,,\nb,,", "0 0; 0 0"},
                     {"Title,,\na,1,2\nb,3,4", "1 2; 3 4"},
                     {"Rows,2\n\n1,2\n3,4", "1 2; 3 4"},
                     {"My matrix (2 by 2)\n1 2\n3 4", "1 2; 3 4"},
                     {"1 2;\n3 4;", "1 2; 3 4"},
                     {"1.234,5;0\n0;1 000", "2469/2 0; 0 1000"},
                     {"\"1,200.5\",0\n0,1", "2401/2 0; 0 1"},
                     {"sep=|\n1|2\n3|4", "1 2; 3 4"},
                     {",0,1\n0,,5\n1,7,", "0 5; 7 0"},
                     {"b,a,\n2,1,a\n4,3,b", "1 2; 3 4"},
                     {",a,b,note\na,1,2,ok\nb,3,4,ok", "1 2; 3 4"},
                     {"// mine\n[[1,2],[3,4]]", "1 2; 3 4"}});
    expect_refusals(
        {{"1,2,3,4,5\n1,2,3,4,5\n1,2,3,4\n", "f:3: row 3 has 4 entries, the rows before it have 5"},
         {"1,2,3\n4,5,6", "not square"},
         {"1,2,3\n4,5,6\n7,8,9\n1,1,1", "--labels columns"},
         {"a,b,c\n1,2,3\n4,5,6", "not square"},
         {"1,2", "not square"},
         {"1 2\n2 3\n3 1\n1 4", "--format edges"},
         {"", "empty"},
         {"a,b\n", "symbolic or text"},
         {"1 2\n3 4\n\n5 6\n7 8", "not square"},
         {"A =\n 1.0e+03 *\n 1 2\n 3 4", "common factor"},
         {std::string("PK\3\4") + "...", "zip archive"}});
}

TEST(Formats, WhatIsTrulyAmbiguousNamesTheFlagThatSettlesIt) {
    const auto expect_doubt = [](const std::string& text, const std::string& flag, const Flags& readings) {
        for (const auto& [value, matrix] : readings) {
            EXPECT_TRUE(contains(reading_of(text), ("--" + flag).append(" ").append(value)));
            EXPECT_EQ(reading_of(text, {{flag, value}}), matrix);
        }
    };
    expect_doubt(",1,2\n1,,3\n2,3,", "labels", {{"both", "0 3; 3 0"}, {"none", "0 1 2; 1 0 3; 2 3 0"}});
    expect_doubt("2 2 2\n1 1 5\n1 2 7", "format", {{"table", "2 2 2; 1 1 5; 1 2 7"}, {"mtx", "5 7; 0 0"}});
    expect_doubt("\"1,250\",1\n2,3", "decimal", {{"point", "1250 1; 2 3"}, {"comma", "5/4 1; 2 3"}});
    expect_doubt("1,2,\n3,4,\n,,", "empty-lines", {{"zero", "1 2 0; 3 4 0; 0 0 0"}, {"skip", "1 2; 3 4"}});
    expect_doubt("2 2 1\n2 1 5", "format", {{"mtx", "0 0; 5 0"}});
}

TEST(Formats, Brackets) {
    expect_readings({{"[]", ""},
                     {"[[]]", ""},
                     {"[;]", ""},
                     {"Mat(5)", "5"},
                     {"[7]", "7"},
                     {"((1, 2), (3, 4),)", "1 2; 3 4"},
                     {"<<1|2>, <3|4>>", "1 2; 3 4"},
                     {"matrix(ZZ, 2, {(0, 1): 5})", "0 5; 0 0"},
                     {"np.array([[1, 2], [3, 4]], dtype=np.int64)", "1 2; 3 4"},
                     {"{{1, 2}, {3, 4}} // MatrixForm", "1 2; 3 4"},
                     {"[1, 2\n 3, 4]", "1 2; 3 4"},
                     {"Matrix([[-Rational(1, 2)]])", "-1/2"}});
    expect_refusals({{"[[1, 2],\n [3]]", "f:2: row 2 has 1 entry, the rows before it have 2"},
                     {"[[1, 2], [3, 4]", "is not closed"},
                     {"[[1, 2], [3, 4]]]", "closes nothing"},
                     {"[1 - 2; 3 4 5; 6 7 8]", "not a number"},
                     {"[[1, 2 -3], [1, 2, 3], [1, 2, 3]]", "a comma is missing"},
                     {"[[1,,2], [3, 4]]", "missing before a comma"},
                     {"[1 2; 3 4]'", "transpose"},
                     {"[[1, 2], [3, 4]].T", "outside the matrix"},
                     {"matrix(GF(5), [[1]])", "'GF' cannot be read"},
                     {"[1:2; 3 4]", "a range"},
                     {"Matrix(2, {(1, 2) = 5}, shape = symmetric)", "changes the entries"},
                     {"Matrix(3, 3, [[1, 2], [3, 4]])", "given as 3"},
                     {"[[[1]]]", "two levels"},
                     {"2*[[1, 2], [3, 4]]", "f:1"},
                     {"-[[1, 2], [3, 4]]", "f:1"},
                     {"Transpose[{{1, 2}, {3, 4}}]", "not a known way"}});
}

TEST(Formats, EdgeLists) {
    expect_readings({{"2 1\n1 0", "0 0 0; 1 0 0; 0 1 0"},
                     {"1 2 {}\n1 2 {'weight': 2}\n3", "0 3 0; 0 0 0; 0 0 0"},
                     {"New York,Boston\nBoston,Boston", "0 1; 0 1"},
                     {"My graph\nWeight,Target,Source,Note\n5,b,a,x", "0 5; 0 0"}},
                    {{"format", "edges"}});
    expect_refusals(
        {{"from,to,weight\na,b,\n", "f:2: a vertex or the weight"}, {"a;b;2,5", "--decimal comma"}},
        {{"format", "edges"}});
    EXPECT_EQ(reading_of("a b 2\nb b", {{"format", "undirected-edges"}}), "0 2; 2 1");
    EXPECT_TRUE(contains(warnings_of("1 2\n2 4", {{"format", "edges"}}), "gaps"));
}

std::string npy(const std::string& type, const std::string& shape, const std::string& data) {
    const std::string header =
        "{'descr': '" + type + "', 'fortran_order': False, 'shape': (" + shape + "), }\n";
    return std::string("\x93NUMPY\1\0", 8) + static_cast<char>(header.size()) + '\0' + header + data;
}

TEST(Formats, NumPyArrays) {
    expect_readings({{npy("|i1", "2, 2", "\xff\x01\x80\x7f"), "-1 1; -128 127"},
                     {npy("<u8", "1, 1", std::string(8, '\xff')), "18446744073709551615"},
                     {npy("|b1", "1, 1", "\x01"), "1"},
                     {npy("<f8", "1, 1", "\x9a\x99\x99\x99\x99\x99\xb9\x3f"), "1/10"},
                     {npy(">f8", "1, 1", std::string("\x3e\x10\0\0\0\0\0\0", 8)), "1/1073741824"}});
    expect_refusals({{npy("<c16", "1, 1", std::string(16, 0)), "complex"},
                     {npy("|O", "1, 1", ""), "the type '|O'"},
                     {npy("|i1", "4,", "1234"), "two axes"},
                     {npy("|i1", "2, 2", "123"), "the file holds 3 bytes"},
                     {npy("<f8", "1, 1", std::string(8, '\xff')), "(row 1, column 1)"}});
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
    expect_refusals(
        {{market("array real general\n99999999999999999999999 99999999999999999999999\n1"), "limit:"},
         {std::string(100000, '['), "limit:"},
         {market("array real general\n100000 100000\n1"), "ends after 1 of 10000000000"},
         {"1e99999999999999999999999", "limit:"},
         {gzipped("1 2\n3 4").substr(0, 16), "cut short"}});
    EXPECT_EQ(reading_of(gzipped("1 2\n") + gzipped("3 4\n")), "1 2; 3 4");
}

}  // namespace
}  // namespace jordan::test
