#include "core/base/archive.hpp"
#include "tests/support/reading.hpp"

namespace jordan::test {
namespace {

std::string npy(const std::string& type, const std::string& shape, const std::string& data) {
    const std::string header =
        "{'descr': '" + type + "', 'fortran_order': False, 'shape': (" + shape + "), }\n";
    return std::string("\x93NUMPY\1\0", 8) + static_cast<char>(header.size()) + '\0' + header + data;
}

TEST(Containers, NumPyArrays) {
    expect_readings({{npy("|i1", "2, 2", "\xff\x01\x80\x7f"), "-1 1; -128 127"},
                     {npy("<u8", "1, 1", std::string(8, '\xff')), "18446744073709551615"},
                     {npy("|b1", "1, 1", "\x01"), "1"},
                     {npy("<f8", "1, 1", "\x9a\x99\x99\x99\x99\x99\xb9\x3f"), "1/10"},
                     {npy(">f8", "1, 1", std::string("\x3e\x10\0\0\0\0\0\0", 8)), "1/1073741824"}});
    expect_refusals({{npy("<c32", "1, 1", std::string(32, 0)), "up to 64 bits"},
                     {npy("|O", "1, 1", ""), "the type '|O'"},
                     {npy("|i1", "4,", "1234"), "two axes"},
                     {npy("|i1", "2, 2", "123"), "the file holds 3 bytes"},
                     {npy("<f8", "1, 1", std::string(8, '\xff')), "(row 1, column 1)"}});
}

template <class T>
std::string scalar(const std::string& type, T value) {
    std::string bytes;
    pack(bytes, value);
    return npy(type, "1, 1", bytes);
}

TEST(Containers, AFloatIsNeverChangedInSilence) {
    expect_readings({{scalar("<f4", 0.1F), "1/10"},
                     {scalar("<f8", 0.375), "3/8"},
                     {scalar("<f4", 16777215.0F), "16777215"},
                     {scalar("<f8", 1e22), "10000000000000000000000"}});
    expect_doubts({{scalar("<f4", 123456792.0F), "123456792"},
                   {scalar("<f8", double{0.1F}), "13421773/134217728"},
                   {scalar("<f8", 0.0999755859375), "819/8192"},
                   {scalar("<f2", uint16_t{0x2E66}), "1/10"},
                   {scalar("<f4", 0.12345679F), "12345679/100000000"}});
    expect_readings({{scalar("<f8", double{0.1F}), "1/10"}}, {{"rationalize", "1e-6"}});
}

TEST(Containers, AStackIsABatch) {
    std::string stack = npy("|i1", "2, 2, 2", "\1\2\3\4\5\6\7\10");
    expect_readings({{stack, "1: 1 2; 3 4 | 2: 5 6; 7 8"}});
    expect_readings({{stack.replace(stack.find("False"), 5, "True "), "1: 1 5; 3 7 | 2: 2 6; 4 8"}});
    expect_refusals({{npy("|i1", "1, 1, 2", "12"), "last two axes"}});
    EXPECT_TRUE(contains(failure_of([&] { read_matrix(stack, "f", {}); }), "holds 2 matrices ('1', '2')"));
}

TEST(Containers, VariablesAndSheetsHaveTheirNames) {
    expect_readings({{data_file("several/variables.mat"),
                      "A: 1 2; 3 4 | system.B: 5 6; 7 8 | pages(:,:,1): 1 2; 3 4 | pages(:,:,2): 5 6; 7 8 | "
                      "cell{1}: 1 0; 0 1"},
                     {data_file("several/arrays.npz"), "A: 1 2; 3 4 | B: 5 6; 7 8"},
                     {data_file("several/sheets.xlsx"), "first: 1/10 2; 3 4 | second: 5 6; 7 8"}});
    expect_readings({{data_file("several/sheets.xlsx"), "second: 5 6; 7 8"}}, {{"select", "second"}});
    expect_refusals({{data_file("several/variables.mat"), "not square"}}, {{"select", "b"}});
    expect_refusals({{data_file("several/date.xlsx"), "f:1: 'a date"},
                     {data_file("several/formula.xlsx"), "'#CALC!' marks a missing value"}});
}

TEST(Containers, LimitsHoldInside) {
    for (const char* name : {"several/zeros.npz", "several/zeros.mat"}) {
        EXPECT_TRUE(reading_of(data_file(name), {{"max-bytes", "100k"}}).starts_with("limit: f: the "))
            << name;
        EXPECT_TRUE(contains(reading_of(data_file(name), {{"max-order", "299"}}), "--max-order"));
        EXPECT_EQ(read_matrix(data_file(name), "f", {}).matrix.order(), 300);
    }
    EXPECT_TRUE(contains(reading_of(data_file("several/far.xlsx")), "limit: f: the cells expand"));
}

TEST(Containers, NoCutFileIsRead) {
    for (const char* name : {"formats/packed.mat", "formats/sparse.mat", "formats/level4.mat",
                             "formats/csr.npz", "formats/labels.xlsx"}) {
        const std::string whole = data_file(name);
        // A MAT file may end in up to seven bytes of padding.
        for (size_t length = 20; length + 8 < whole.size(); length += 7)
            EXPECT_TRUE(reading_of(whole.substr(0, length)).starts_with("input: f")) << name << length;
    }
}

}  // namespace
}  // namespace jordan::test
