#include "jobs/records/report.hpp"
#include "jobs/text/decoding.hpp"
#include "jobs/text/polynomial_text.hpp"
#include "jobs/text/unicode.hpp"
#include "tests/support/support.hpp"

namespace jordan::test {
namespace {

TEST(Text, PolynomialsAreReadAsPeopleWriteThem) {
    for (const char* text :
         {"x^2 - 1/4", "4*t**2-1", "(2x - 1)(x + 0.5)", "-λ^2 + 1/4", "x^2 − 1/4", "(x^2*8 - 2)/3"})
        EXPECT_EQ(to_string(polynomial_of(text)), "x^2 - 1/4") << text;
    EXPECT_TRUE(contains(failure_of([] { polynomial_of("x + y"); }), "two variables"));
    EXPECT_TRUE(contains(failure_of([] { polynomial_of("1/x"); }), "divides by zero or by the variable"));
    EXPECT_TRUE(contains(failure_of([] { polynomial_of("x^-1"); }), "whole number"));
    EXPECT_TRUE(contains(failure_of([] { polynomial_of("x^2 +"); }), "ends too soon"));
    EXPECT_TRUE(contains(failure_of([] { polynomial_of("(x + 1)^99999999999"); }), "limit:"));
}

TEST(Text, UsersTextStaysText) {
    EXPECT_EQ(json_string("a\"b\\\n\x7f\xe9"), R"("a\"b\\\u000a\u007fé")");
    std::string controls = "\x1b[31m\xc2\x9b";
    append_utf8(controls, 0x202e);
    EXPECT_EQ(for_terminal(controls), R"(\u001b[31m\u009b\u202e)");
    EXPECT_EQ(for_csv("=SUM(A1)"), "'=SUM(A1)");
    EXPECT_EQ(for_csv(" @x,\"y\""), R"("' @x,""y""")");
    EXPECT_EQ(for_xml("<a&b>"), "&#60;a&#38;b&#62;");
}

TEST(Text, DecodingDoesNotDependOnHowTheBytesArrive) {
    const std::string bytes(
        "\xff\xfe"
        "a\0\r\0\n\0\x3d\xd8\x00\xde\r\0"
        "b\0",
        16);
    for (size_t step = 1; step <= bytes.size(); ++step) {
        TextDecoder decoder;
        std::string text;
        for (size_t at = 0; at < bytes.size(); at += step) decoder.feed(bytes.substr(at, step), false, text);
        decoder.feed("", true, text);
        EXPECT_EQ(text, "a\n😀\nb") << step;
    }
}

TEST(Text, ReportsAreShortAndAligned) {
    EXPECT_EQ(blocks_for_people({4, 1, 1, 1, 1, 1, 1, 1, 1}), "4, 1×8");
    EXPECT_EQ(shortened(to_string(polynomial_of("(x + 1)^20"))),
              "x^20 + 20*x^19 + 190*x^18 + 1140*x^17 + 4845*x^16 + … + 1");
    EXPECT_EQ(shortened("x - " + std::string(50, '7')), "x - 777777…(50 digits)");
    EXPECT_EQ(shortened(to_string(polynomial_of("(x + 1)^20 - 10^40"))),
              "x^20 + 20*x^19 + 190*x^18 + … - 999999…(40 digits)");
    Result result;
    result.id = "a.txt";
    result.answer = solved(matrix_of("[1/2 1 0 0; 0 1/2 0 0; 0 0 0 -1; 0 0 1 0]"));
    EXPECT_EQ(report_of(result), R"(a.txt: order 4, not diagonalizable (proven)

  eigenvalue        multiplicity  blocks
  1/2                          2  2
  roots of x^2 + 1             1  1
)");
}

}  // namespace
}  // namespace jordan::test
