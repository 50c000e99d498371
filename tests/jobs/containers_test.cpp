#include "core/base/archive.hpp"
#include "tests/support/reading.hpp"
#include "tests/support/zipped.hpp"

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
    EXPECT_TRUE(contains(reading_of(data_file("several/far.xlsx")), "some lie far from the matrix"));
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

std::string workbook(const std::string& rows, const std::string& calculation = "") {
    return zipped(R"(_rels/.rels
<R><Relationship Type="a/officeDocument" Target="/Data/main.xml"/></R>
--
data/_rels/main.xml.rels
<R><Relationship Id="s" Type="a/worksheet" Target="../cells.xml"/></R>
--
data/main.xml
<workbook><sheet name="S" r:id="s"/>)" +
                  calculation + "</workbook>\n--\ncells.xml\n<worksheet>" + rows + "</worksheet>");
}

std::string cells(const Flags& values) {
    std::string text;
    for (const auto& [place, content] : values)
        text.append("<c r=\"")
            .append(place)
            .append("\">")
            .append(content[0] == '<' ? content : "<v>" + content + "</v>")
            .append("</c>");
    return text;
}

TEST(Containers, AFormulaCountsOnlyIfItWasCalculated) {
    const auto with = [](const std::string& value) {
        return cells({{"A1", "1"}, {"B1", "2"}, {"A2", "3"}, {"B2", "<f>A1+A2</f><v>" + value + "</v>"}});
    };
    const std::string pending = R"(<calcPr fullCalcOnLoad="1"/>)";
    expect_readings({{workbook(with("4")), "1 2; 3 4"}, {workbook(with("0")), "1 2; 3 0"}});
    expect_doubts({{workbook(with("4"), pending), "1 2; 3 4"},
                   {workbook(with("4"), R"(<calcPr calcMode="manual"/>)"), "1 2; 3 4"}});
    expect_refusals({{workbook(with("0"), pending), "#CALC!"}, {workbook(with("")), "#CALC!"}});
}

TEST(Containers, ASheetMayHoldSeveralMatrices) {
    const std::string first = cells({{"A1", "1"}, {"B1", "2"}, {"A2", "3"}, {"B2", "4"}});
    for (const std::string& second : {cells({{"D1", "5"}, {"E1", "6"}, {"D2", "7"}, {"E2", "8"}}),
                                      cells({{"A4", "5"}, {"B4", "6"}, {"A5", "7"}, {"B5", "8"}})})
        expect_readings({{workbook(first + second), "S!1: 1 2; 3 4 | S!2: 5 6; 7 8"}});
    expect_refusals({{workbook(first + cells({{"XFD16384", "1"}})), "far from the matrix"}});
    const std::string grid = "2,1,,3,0\n0,2,,1,3\n,,,,\n1,1,,4,0\n0,1,,0,5\n";
    expect_refusals({{"2,1,,3,7\n7,2,,1,3\n,,,,\n1,1,,4,7\n7,1,,7,5\n", "--empty-lines split"}});
    expect_doubts({{grid, "2 1 3 0; 0 2 1 3; 1 1 4 0; 0 1 0 5"}});
    expect_readings({{grid, "2 1 3 0; 0 2 1 3; 1 1 4 0; 0 1 0 5"}}, {{"empty-lines", "skip"}});
    expect_readings({{grid, "1: 2 1; 0 2 | 2: 3 0; 1 3 | 3: 1 1; 0 1 | 4: 4 0; 0 5"}},
                    {{"empty-lines", "split"}});
}

TEST(Containers, AScalarDoesNotStandInForAMatrixThatCannotBeRead) {
    const std::string scalar = "n.npy\n" + npy("|i1", "1, 1", "\2") + "\n--\n";
    expect_refusals({{zipped(scalar + "A.npy\n" + npy("<f16", "2, 2", std::string(64, 0))),
                      "'A' is an array of the type '<f16'"},
                     {zipped(scalar + "A.npy\n" + npy("|O", "", "pickled")), "cannot be read"},
                     {"# name: A\n# type: class\n# classname: sym\n\n# name: n\n# type: scalar\n2\n",
                      "'A' is an object"}});
    expect_doubts({{zipped(scalar + "A.npy\n" + npy("|i1", "4,", "1234")), "2"}});
    expect_readings(
        {{"# name: A\n# type: matrix\n# ndims: 3\n 2 2 2\n1\n3\n2\n4\n5\n7\n6\n8\n\n# name: n\n# type: "
          "scalar\n2\n",
          "A(:,:,1): 1 2; 3 4 | A(:,:,2): 5 6; 7 8"}});
}

TEST(Containers, TrueGivenTwiceIsTrue) {
    const std::string zeros = npy("|i1", "2,", std::string(2, 0));
    const std::string places = "format.npy\n" + npy("|S3", "", "coo") + "\n--\nshape.npy\n" +
                               npy("|i1", "2,", "\1\1") + "\n--\nrow.npy\n" + zeros + "\n--\ncol.npy\n" +
                               zeros + "\n--\ndata.npy\n";
    expect_readings(
        {{zipped(places + npy("|b1", "2,", "\1\1")), "1"}, {zipped(places + npy("|i1", "2,", "\1\1")), "2"}});
}

TEST(Containers, SparseMatricesOfMatLevel4) {
    const auto file = [](std::array<double, 9> table) {
        std::string bytes;
        pack(bytes, std::array<uint32_t, 5>{2, 3, 3, 0, 2});
        pack(bytes.append("S", 2), table);
        return bytes;
    };
    expect_readings({{file({1, 2, 2, 2, 2, 2, 5, 0.5, 0}), "0 5; 0 1/2"}});
    expect_refusals({{file({1, 3, 2, 2, 2, 2, 5, 0.5, 0}), "lies outside"}});
}

}  // namespace
}  // namespace jordan::test
