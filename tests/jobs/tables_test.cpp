#include "tests/support/reading.hpp"

namespace jordan::test {
namespace {

TEST(Tables, ThatResembleOtherThings) {
    expect_readings({{"2 2\n3 4", "2 2; 3 4"},
                     {"0 0\n0 0", "0 0; 0 0"},
                     {"2 2 2\n2 2 2\n2 2 2", "2 2 2; 2 2 2; 2 2 2"},
                     {"1 1\n5", "5"},
                     {",1,1\n1,,2\n1,1,", "0 1 1; 1 0 2; 1 1 0"},
                     {"1,0,\n0,1,\n,,", "1 0; 0 1"},
                     {"1,5 2\n3 4,25", "3/2 2; 3 17/4"},
                     {"\t1\t2\n\t3\t4", "1 2; 3 4"},
                     {"\t1\n4\t", "0 1; 4 0"},
                     {"1 2;\n3 4;", "1 2; 3 4"},
                     {"1 2; 3 4", "1 2; 3 4"},
                     {"A = 1,2;3,4", "1 2; 3 4"},
                     {"1.234,5;0\n0;1 000", "2469/2 0; 0 1000"},
                     {"\"1,200.5\",0\n0,1", "2401/2 0; 0 1"},
                     {"sep=|\n1|2\n3|4", "1 2; 3 4"},
                     {"| 1 2 |\n| 3 4 |", "1 2; 3 4"},
                     {"(1 2)\n(3 4)", "1 2; 3 4"},
                     {"A = 1/2 *\n2 4\n6 8", "1 2; 3 4"},
                     {"| 1 | 2 |\n|---|---|\n| 3 | 4 |", "1 2; 3 4"},
                     {"12,5%;50 %\n2^3;½", "1/8 1/2; 8 1/2"},
                     {"2×2 SparseMatrixCSC{Int64, Int64} with 2 stored entries:\n 1  ⋅\n ⋅  2", "1 0; 0 2"},
                     {"A =\n\n  Columns 1 through 2\n\n 1 2\n 4 5\n 7 8\n\n  Column 3\n\n 3\n 6\n 8",
                      "1 2 3; 4 5 6; 7 8 8"}});
    expect_doubts({{"- 1  2\n- 3  4", "-1 2; -3 4"},
                   {",1,\n,,1\n,,", "0 1 0; 0 0 1; 0 0 0"},
                   {"A =\n 1.0e+03 *\n 1 2\n 3 4.5", "1000 2000; 3000 4500"},
                   {"33.33%,1\n0,1", "3333/10000 1; 0 1"}});
    expect_refusals(
        {{"1,2,3,4,5\n1,2,3,4,5\n1,2,3,4\n", "f:3: row 3 has 4 entries, the rows before it have 5"},
         {"1,2,3\n4,5,6", "not square"},
         {"1,2,3\n4,5,6\n7,8,9\n1,1,1", "--labels columns"},
         {"a,b,c\n1,2,3\n4,5,6", "not square"},
         {"1,2", "not square"},
         {"1 2\n2 3\n3 1\n1 4", "--format edges"},
         {"source,target,weight\n1,2,1\n2,3,1\n3,1,1", "list of edges"},
         {"a,b\n", "symbolic or text"},
         {"1 2 3\n4 5 6\n7 x 9", "f:3: 'x' is symbolic"},
         {"1,2024-01-05\n3,4", "'2024-01-05'"},
         {"1,(5)\n3,4", "'(5)'"},
         {"1 1½\n3 4", "'1(1/2)'"}});
}

TEST(Tables, LabelsHaveTwins) {
    expect_readings({{"a,b\n1,2\n3,4", "1 2; 3 4"},
                     {"a,1,2\nb,3,4", "1 2; 3 4"},

                     {",a,b\na,,\nb,,", "0 0; 0 0"},
                     {"b,a,\n2,1,a\n4,3,b", "1 2; 3 4"},
                     {",X2,X1\n1,1,2\n2,2,0", "2 1; 0 2"},
                     {",to_b,to_a\nfrom_a,2,1\nfrom_b,4,3", "1 2; 3 4"},
                     {",New.York,Rome\nRome,1,2\nNew York,3,4", "2 1; 4 3"},
                     {",a,A\nA,1,2\na,3,4", "2 1; 4 3"},
                     {",0-4,5-9\n0-4,1,2\n5-9,3,4", "1 2; 3 4"},
                     {",NA,EU\nNA,1,2\nEU,3,4", "1 2; 3 4"},
                     {"#,b,a\na,2,1\nb,4,3", "1 2; 3 4"},
                     {"to    b  a\nfrom\na     2  1\nb     4  3", "1 2; 3 4"},
                     {"|   | a | b |\n|:--|--:|--:|\n| **a** | 1 | 2 |\n| **b** | 3 | 4 |", "1 2; 3 4"}});
    expect_doubts({{"from,b,c\na,1,2\nb,3,4", "1 2; 3 4"},
                   {",1,2\n0,1,2\n1,3,0", "1 2; 3 0"},
                   {"#DIV/0!,1,0\n1,2,1\n0,1,2", "2 1; 1 2"},
                   {"t 1 2\n1 2 1\n2 1 2", "2 1; 1 2"},
                   {"a b c\nb 1 2\nc 3 4", "1 2; 3 4"},
                   {"a b\nc 2", "2"},
                   {"a,,\nb,3,4", "0 0; 3 4"},
                   {",3,7\n4,2,1\n9,0,2", "2 1; 0 2"},
                   {",0,1\n0,,5\n1,7,", "0 5; 7 0"},
                   {"citing,cited,year\n1,2,3\n2,3,4\n3,1,1", "1 2 3; 2 3 4; 3 1 1"},
                   {",a,b,note\na,1,2,ok\nb,3,4,ok", "1 2; 3 4"}});
    expect_readings({{"from,b,c\na,1,2\nb,3,4", "1 2; 3 4"}, {"t 1 2\n1 2 1\n2 1 2", "2 1; 1 2"}},
                    {{"labels", "both"}});
}

TEST(Tables, TotalsAreKnownByNameOrBySum) {
    expect_readings({{",a,b,All\na,1,2,3\nb,3,4,7\nAll,4,6,10", "1 2; 3 4"},
                     {",Total,a,b\nTotal,10,4,6\na,3,1,2\nb,7,3,4", "1 2; 3 4"},
                     {"a,b,Sum\n1,2,3\n3,4,7", "1 2; 3 4"},
                     {",0,1,All\n0,1,2,3\n1,3,4,7\nAll,4,6,10", "1 2; 3 4"},
                     {",a,All\na,1,5\nAll,2,3", "1 5; 2 3"}});
    expect_doubts({{",a,b,\na,1,2,3\nb,3,4,7\n,4,6,10", "1 2; 3 4"},
                   {",a,b,Total\na,1,2,9\nb,3,4,9", "1 2; 3 4"},
                   {",a,b,Gesamt\na,1,2,3\nb,3,4,7\nGesamt,4,6,10", "1 2 3; 3 4 7; 4 6 10"},
                   {"1 2 3\n3 4 7\n4 6 10", "1 2 3; 3 4 7; 4 6 10"}});
    expect_readings({{"1 2 3\n3 4 7\n4 6 10", "1 2; 3 4"}}, {{"totals", "drop"}});
    expect_readings({{",a,Total\na,1,1\nTotal,2,2", "1 1; 2 2"}}, {{"totals", "keep"}});
}

TEST(Tables, TextBesideThemMustNotBearOnThem) {
    for (const std::string title : {"Title", "My matrix (2 by 2)", "Table 7: flows in 2020",
                                    "A1 =", "# 5 runs", "The characteristic polynomial of"})
        expect_readings({{title + "\n1 2\n3 4", "1 2; 3 4"}, {"1 2\n3 4\n\n" + title, "1 2; 3 4"}});
    expect_readings({{"Title,,\na,1,2\nb,3,4", "1 2; 3 4"},
                     {"Year,2020,\n,a,b\na,1,2\nb,3,4\nSource: census,,", "1 2; 3 4"}});
    for (const std::string title :
         {"A = 1/2", "A = 2", "A = -", "in thousands", "transposed", "shares (%)", "# mod 7", "% scaled"})
        expect_doubts({{title + "\n1 2\n3 4", "1 2; 3 4"}});
    EXPECT_EQ(reading_of("1 2\n3 4\n(mod 7)"), "GF(7): 1 2; 3 4");
}

TEST(Tables, SeveralInAFile) {
    expect_readings({{"1 2\n3 4\n\n5 6\n7 8", "1: 1 2; 3 4 | 2: 5 6; 7 8"},
                     {"A =\n 1 2\n 3 4\nB =\n 5 6\n 7 8", "A: 1 2; 3 4 | B: 5 6; 7 8"},
                     {"1,2,,\n3,4,,\n\n,,5,6\n,,7,8", "1 2 0 0; 3 4 0 0; 0 0 5 6; 0 0 7 8"}});
}

TEST(Tables, WhatIsTrulyAmbiguousNamesTheFlagThatSettlesIt) {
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

TEST(Tables, TotalsThatMakeAnotherSquareAreNoticed) {
    expect_doubts({{"V1;0;1\nV2;2;0\nAll;2;1", "2 0; 2 1"},
                   {",X10,X20\n10,26,22\n20,26,7\n,52,29", "26 22; 26 7"},
                   {"a,,3,\nb,2,,4\nc,1,1,\nSumme,3,4,4", "2 0 4; 1 1 0; 3 4 4"},
                   {"2 2\n1 1\n3 3", "1 1; 3 3"},
                   {"1\t1\n2\t\n", "2"}});
    expect_refusals({{"3\t3\t2\n\t2\t3\n3\t2\t\n", "may be three rows"}});
    EXPECT_TRUE(contains(reading_of("A = |  | \n-1 | 1 | 0\n2 | -1 | 1"), "not square"));
}

}  // namespace
}  // namespace jordan::test
