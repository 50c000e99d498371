#include "jobs/syntax/polynomial_text.hpp"
#include "jobs/text/columns.hpp"
#include "jobs/text/decoding.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/text/unicode.hpp"
#include "tests/support/support.hpp"

namespace jordan::test {
namespace {

TEST(Text, PolynomialsAreReadAsPeopleWriteThem) {
    for (const char* text :
         {"x^2 - 1/4", "4*t**2-1", "(2x - 1)(x + 0.5)", "-λ^2 + 1/4", "x^2 − 1/4", "(x^2*8 - 2)/3"})
        EXPECT_EQ(to_string(monic_of(text)), "x^2 - 1/4") << text;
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

TEST(Text, WidthsAreThoseOfATerminal) {
    EXPECT_EQ(display_width("行列e\u0301"), 5);
    EXPECT_EQ(clipped("行列行列行列.txt", 9), "行列….txt");
    EXPECT_EQ(paragraph("x^3 + 200*x^2 + 30*x + 4", 20), "x^3 + 200*x^2 + 30*x\n  + 4\n");
    EXPECT_EQ(wrapped(std::string(25, '7'), 10).size(), 3);
}

TEST(Text, NearMissesAreNamed) {
    const std::vector<std::string_view> known{"solve", "summary", "eigenvalues"};
    EXPECT_EQ(suggestion("sovle", known), "; did you mean 'solve'?");
    EXPECT_EQ(suggestion("Eigen", known, "--"), "; did you mean '--eigenvalues'?");
    EXPECT_EQ(suggestion("plot", known), "");
}

}  // namespace
}  // namespace jordan::test
