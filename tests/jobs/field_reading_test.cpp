// Fields by their names, and entries that are not rational.
#include "core/derived/invariants.hpp"
#include "core/numbers/ball.hpp"
#include "jobs/solve/solving.hpp"
#include "jobs/syntax/field_names.hpp"
#include "jobs/syntax/polynomial_text.hpp"
#include "jobs/text/strings.hpp"
#include "tests/support/reading.hpp"

namespace jordan::test {
namespace {

std::string described(const std::string& name) {
    std::string text;
    const std::string failure = failure_of([&] {
        const FieldPointer field = field_named(name, {});
        text = field->name() + " | " + to_string(field->modulus()) + " | " + field->generator();
    });
    return text.empty() ? failure : text;
}

TEST(FieldNames, GiveTheirModuli) {
    for (const auto& [name, text] : Flags{{"GF(7)", "GF(7) | z | "},
                                          {"Z/7Z", "GF(7) | z | "},
                                          {"GF(9)", "GF(9) | z^2 + 2*z + 2 | "},
                                          {"GF(2^8)", "GF(2^8) | z^8 + z^4 + z^3 + z^2 + 1 | "},
                                          {"GF(2, 3)", "GF(2^3) | z^3 + z + 1 | "},
                                          {"GF(2)[z]/(z^2+z+1)", "GF(2)[z]/(z^2 + z + 1) | z^2 + z + 1 | "},
                                          {"Q[a]/(2a^3-4)", "Q[z]/(z^3 - 2) | z^3 - 2 | "},
                                          {"Q(i)", "Q(i) | z^2 + 1 | I"},
                                          {"Q(sqrt(2), i)", "Q(sqrt(2), i) | z^4 - 2*z^2 + 9 | sqrt(2) + I"},
                                          {"Q(sqrt(2), sqrt(8))", "Q(sqrt(2), sqrt(8)) | z^2 - 2 | sqrt(2)"},
                                          {"Q(zeta(8))", "Q(zeta(8)) | z^4 + 1 | exp(2*pi*I/8)"},
                                          {"Q(2^(1/3))", "Q(2^(1/3)) | z^3 - 2 | 2^(1/3)"},
                                          {"Q(sqrt(4))", "Q | z | "}})
        EXPECT_EQ(described(name), text);
}

TEST(FieldNames, RefuseWhatIsNoField) {
    for (const auto& [name, message] :
         Flags{{"GF(6)", "not a power of a prime"},
               {"GF(1)", "not a power of a prime"},
               {"Z/4", "not prime"},
               {"GF(3215031751)", "not a power of a prime"},
               {"GF(2)[z]/(z^2+1)", "reducible over GF(2)"},
               {"Q[z]/(z^4+4)", "reducible over Q"},
               {"GF(2^100000)", "limit: "},
               {"Q[z]/(z^99-2)", "beyond 64"},
               {"Q(zeta(1000003))", "beyond 64"},
               {"Q(sqrt(2), sqrt(3), sqrt(5), sqrt(7), sqrt(11), sqrt(13), sqrt(17))", "beyond 64"},
               {"Q(t)", "free parameter"},
               {"Q(pi)", "not algebraic"},
               {"GF(9, 'a', modulus=x^2+1)", "another modulus"},
               {"R", "cannot be read"}})
        EXPECT_TRUE(contains(described(name), message)) << name;
}

TEST(FieldReading, ComplexEntriesAsEachSystemWritesThem) {
    const std::string truth = "Q(i): 2*z+1 -z; 1/2*z 3";
    for (const char* text :
         {"[[1+2*I, -I], [I/2, 3]]",
          "[1+2i, -1i; 0.5i, 3]",
          "[1 + 2i -i; 0.5i 3]",
          "np.array([[1+2j, -1j], [.5j, 3]], dtype=complex)",
          "[[1.+2.j 0. -1.j]\n [0.+0.5j 3. +0.j]]",
          "[1+2im -im; 1//2*im 3]",
          "{{1 + 2 I, -I}, {1/2 I, 3}}",
          "matrix([1+2*%i, -%i], [%i/2, 3])",
          "[[complex(1, 2), E(4)^3], [sqrt(-1/4), 3]]",
          "[1-2i, -0.5i; 1i, 3]'",
          "[1+2i, 0.5i; -1i, 3].'",
          "I*Matrix([[2-I, -1], [1/2, -3*I]])",
          "\\begin{pmatrix} 1+2i & -\\mathrm{i} \\\\ \\frac{i}{2} & 3 \\end{pmatrix}",
          "1+2i,-i\n0.5i,3",
          "1+2i -i\n0.5i 3",
          ",a,b\na,1+2i,-i\nb,0.5i,3",
          "1.0000 + 2.0000i   0.0000 - 1.0000i\n0.0000 + 0.5000i   3.0000 + 0.0000i",
          " (1.0e+00+2.0e+00j) (0-1j)\n (0+0.5j) (3+0j)",
          "%%MatrixMarket matrix array complex general\n2 2\n1 2\n0 .5\n0 -1\n3 0\n",
          "%%MatrixMarket matrix coordinate complex general\n2 2 4\n1 1 1 2\n2 1 0 .5\n1 2 0 -1\n2 2 3 0\n",
          "# name: A\n# type: complex matrix\n# rows: 2\n# columns: 2\n (1,2) (0,-1)\n (0,0.5) (3,0)\n",
          ("title\n3 1 1 1 0\nCUA 2 2 4 0\n(3I2) (4I2) (8F4.1)\n 1 3 5\n 1 2 1 2\n 1.0 2.0 0.0 0.5 0.0-1.0 "
           "3.0 0.0\n")})
        expect_readings({{text, truth}});
    for (const char* name : {"complex128.npy", "complex64_fortran.npy", "complex_csr.npz",
                             "complex_dense.mat", "complex_sparse.mat"})
        EXPECT_EQ(reading_of(data_file(std::string("complex/") + name)), truth) << name;
}

TEST(FieldReading, SymmetriesOfComplexMatrixMarket) {
    const auto file = [](const std::string& symmetry, const std::string& body) {
        return "%%MatrixMarket matrix coordinate complex " + symmetry + "\n2 2 1\n" + body;
    };
    expect_readings({{file("hermitian", "2 1 1 2"), "Q(i): 0 -2*z+1; 2*z+1 0"},
                     {file("symmetric", "2 1 1 2"), "Q(i): 0 2*z+1; 2*z+1 0"},
                     {file("skew-symmetric", "2 1 1 2"), "Q(i): 0 -2*z-1; 2*z+1 0"},
                     {file("general", "2 1 1 0"), "0 0; 1 0"}});
    expect_refusals({{file("hermitian", "1 1 1 2"), "f:3: a Hermitian"},
                     {file("general", "2 1 1"), "no imaginary part"},
                     {file("general", "2 1 1 2 3"), "third value"}});
}

TEST(FieldReading, TheFieldIsTheOneThatTheEntriesGenerate) {
    expect_readings(
        {{"[[sqrt(2)*sqrt(3), 1], [0, sqrt(24)/2]]", "Q(sqrt(6)): z 1; 0 z"},
         {"[[I*I, sqrt(9/4)], [8^(2/3), sqrt(2)^2]]", "-1 3/2; 4 2"},
         {"[[I*sqrt(3)]]", "Q(sqrt(-3)): z"},
         {"[[sqrt(-2)*sqrt(-3)]]", "Q(sqrt(6)): -z"},
         {"[[√2, 2√2], [√2/2, 1/√2]]", "Q(sqrt(2)): z 2*z; 1/2*z 1/2*z"},
         {"{{Sqrt[2], 3 Sqrt[2]}, {1/2 (1 + Sqrt[2]), 0}}", "Q(sqrt(2)): z 3*z; 1/2*z+1/2 0"},
         {"\\frac{1}{\\sqrt2}\\begin{pmatrix} 1 & 2\\sqrt{2} \\\\ \\sqrt[3]{8} & 0 \\end{pmatrix}",
          "Q(sqrt(2)): 1/2*z 2; z 0"},
         {"[[sqrt(3 + 2*sqrt(2)), sqrt(3 - 2*sqrt(2))], [0, 0]]", "Q(sqrt(2)): z+1 z-1; 0 0"},
         {"[[sqrt(2*sqrt(2) - 3) * I]]", "Q(sqrt(2)): -z+1"},
         {"[[E(8), E(4)], [sqrt(2), (-1)^(3/4)]]", "Q(zeta(8)): z z^2; -z^3+z z^3"},
         {"[[E(8) - E(8)^3]]", "Q(sqrt(2)): z"},
         {"[[E(5) + E(5)^4]]", "Q(sqrt(5)): 1/2*z-1/2"},
         {"[[cos(pi/6), sin(pi/6)], [exp(I*pi), sin(-pi/3)]]", "Q(sqrt(3)): 1/2*z 1/2; -1 -1/2*z"},
         {"\\begin{pmatrix} e^{2\\pi i/3} & \\zeta_3^2 \\\\ i\\sqrt{3} & 0 \\end{pmatrix}",
          "Q(zeta(3)): z -z-1; 2*z+1 0"},
         {"[[2^(1/3), 4^(1/3)], [0, 0]]", "Q(2^(1/3)): z z^2; 0 0"}});
    expect_readings({{"[[I, sqrt(2)], [z, 0]]", "Q(zeta(8)): z^2 -z^3+z; z 0"}}, {{"field", "Q(zeta(8))"}});
    expect_readings({{"[[a, I], [z, 2a]]", "Q[z]/(z^2 + 1): z z; z 2*z"}}, {{"field", "Q[a]/(a^2+1)"}});
}

TEST(FieldReading, FiniteFieldsAsEachSystemNamesThem) {
    for (const char* text :
         {"matrix(GF(5), [[1, 2], [8, -1]])", "Matrix(GF(5), 2, 2, [1, 2, 3, 4])",
          "F = GF(5)\nA = matrix(F, [[1, 2], [3, 4]])", "matrix(Zmod(5), [[1, 2], [3, 4]])",
          "[[Z(5)^0, Z(5)], [Z(5)^3, Z(5)^2]]", "[[1, 2], [3, 4]] * Z(5)^0", "[[1, 2], [3, 4]] * One(GF(5))",
          "[Mod(1, 5), 2; 1/2, Mod(9, 5)]", "Mod([1, 2; 3, 4], 5)", "[[1, 2], [3, 4]] mod 5",
          "[[1, 2], [3, 4]] (mod 5)", "over GF(5)\n1 2\n3 4", "matrix field=5 rows=2 cols=2\n12\n34",
          "\\begin{pmatrix} 1 & 2 \\\\ 3 & 4 \\end{pmatrix} \\in \\mathbb{F}_5^{2 \\times 2}",
          "\\begin{pmatrix} 1 & 2 \\\\ 3 & 4 \\end{pmatrix} \\pmod{5}",
          "\\pmatrix{1&2\\\\3&4} \\in M_2(\\mathbb{F}_5)"})
        EXPECT_EQ(reading_of(text), "GF(5): 1 2; 3 4") << text;
    expect_readings({{"[[Z(2^2), Z(2)], [0*Z(2), Z(4)^2]]", "GF(2^2): z 1; 0 z+1"},
                     {"[[Z(2^2), Z(2^4)], [0, 0]]", "GF(2^4): z^2+z z; 0 0"},
                     {"K.<a> = GF(9)\nA = matrix([[a, 1], [0, a^2]])", "GF(9): z 1; 0 z+1"},
                     {"matrix(GF(2)[z]/(z^2+z+1), [[z^2]])", "GF(2)[z]/(z^2 + z + 1): z+1"},
                     {"matrix field=9 rows=2 cols=2\n35\n80\nmatrix field=11 rows=1 cols=1\n10",
                      "1: GF(9): z z+2; 2*z+2 0 | 2: GF(11): 10"},
                     {"over the field Q(i)\n1 2\n3 4", "Q(i): 1 2; 3 4"}});
    expect_readings(
        {{"matrix(GF(3), [[z, 1], [0, Z(3)]])", "GF(9): z 1; 0 2"}, {"z,1\n2z,z^2", "GF(9): z 1; 2*z z+1"}},
        {{"field", "GF(9)"}});
}

TEST(FieldReading, DoubtsAreWarnedOf) {
    expect_doubts({{"# mod 5\n1 2\n3 4", "1 2; 3 4"},
                   {"the inverse mod 5\n1 2\n3 4", "GF(5): 1 2; 3 4"},
                   {"F = GF(5)\nA = matrix([[1, 2], [3, 4]])", "1 2; 3 4"},
                   {"[[j, 1], [0, 1]]", "Q(i): z 1; 0 1"},
                   {"i,1,2\n1,5,6\n2,7,8", "5 6; 7 8"},
                   {"1 2 2 2\n01\n11", "GF(2): 0 1; 1 1"},
                   {"\\begin{pmatrix} I & 0 \\\\ 0 & 1 \\end{pmatrix}", "Q(i): z 0; 0 1"}});
    expect_readings({{",i,j\ni,1,2\nj,3,4", "1 2; 3 4"}}, {{"labels", "both"}});
    expect_readings({{"0,-i\ni,0", "Q(i): 0 -z; z 0"},
                     {"sqrt(2),1,2\n1,5,6\n2,7,8", "Q(sqrt(2)): z 1 2; 1 5 6; 2 7 8"},
                     {",x,y,z\nx,1,2,3\ny,4,5,6\nz,7,8,9", "1 2 3; 4 5 6; 7 8 9"}});
}

TEST(FieldReading, FaultsAreNamed) {
    expect_refusals({{"z 1\n0 1", "f:1: 'z'"},
                     {"i = f(3)\nA = [[i, 1], [0, 1]]", "line 2: 'i' is not read as a number"},
                     {",a,b\na,1+2i,0.5\nb,-i,text", "f:3: 'text'"},
                     {"[[1/2i]]", "systems differ"},
                     {"[[2i^2]]", "systems differ"},
                     {"[[√2i]]", "systems differ"},
                     {"[[(-8)^(1/3)]]", "systems differ"},
                     {"[[1/(sqrt(2)^2 - 2)]]", "divides by zero"},
                     {"[[(1+I)^(10^12)]]", "limit: "},
                     {"[[2^I]]", "not read as a number"},
                     {"[[exp(pi)]]", "algebraic"},
                     {"matrix(Zmod(6), [[1]])", "not a field"},
                     {"mod 4\n1 2\n3 4", "f:1: the field 'Z/4'"},
                     {"[[Mod(1, 5), Mod(1, 7)], [0, 0]]", "two fields"},
                     {"[[Z(5), Z(7)], [0, 0]]", "does not lie in the field GF(5)"},
                     {"matrix(GF(5), [[I]])", "which root"},
                     {"matrix(GF(2), [[1, 0], [1/6, 1]])", "row 2, column 1"},
                     {"matrix field=3 rows=2 cols=2\n12\n30", "f:3: '3' is not the number of an element"},
                     {"matrix field=3 rows=2 cols=2\n12\n0", "ends after 3 of 4"},
                     {"MeatAxeFileInfo := \"matrix field=3 rows=2 cols=2\n12\n0", "ends after 3 of 4"}});
    expect_refusals(
        {{"[[I]]", "does not lie in the field Q"}, {"matrix(GF(5), [[1]])", "at odds with --field Q"}},
        {{"field", "Q"}});
    expect_refusals({{"[[sqrt(3)]]", "does not lie in the field Q(i)"}}, {{"field", "Q(i)"}});
    expect_refusals({{"matrix(GF(5), [[1]])", "at odds"}}, {{"field", "GF(7)"}});
}

}  // namespace

/// The difference is read as 0 over the field.
void expect_equal_over(const std::string& field, const std::string& a, const std::string& b) {
    EXPECT_TRUE(reading_of("[[(" + a + ") - (" + b + ")]]", {{"field", field}}).ends_with(": 0"))
        << a << " over " << field;
    EXPECT_FALSE(reading_of("[[" + a + "]]", {{"field", field}}).starts_with("input"))
        << a << " over " << field;
}

TEST(FieldReading, AnEntryIsReadInEveryFieldThatHoldsIt) {
    expect_equal_over("Q(sqrt(6))", "sqrt(2)*sqrt(3)", "z");
    expect_equal_over("Q[z]/(z^2-6)", "(sqrt(2) + sqrt(3))^2", "5 + 2*z");
    expect_equal_over("Q(sqrt(2))", "cos(pi/4)", "z/2");
    expect_equal_over("Q(zeta(3))", "sqrt(3)*I", "1 + 2*z");
    expect_equal_over("Q(cos(pi/61))", "cos(2*pi/61)", "2*z^2 - 1");
    expect_equal_over("Q[z]/(z^3-z-1)", "CRootOf(x**3 - x - 1, 1) + CRootOf(x**3 - x - 1, -1)", "-z");
    expect_readings({{"[[sqrt(2)*sqrt(8)]]", "4"}}, {{"field", "Q"}});
    expect_refusals({{"[[sqrt(2)]]", "does not lie in the field"}}, {{"field", "Q(sqrt(6))"}});
    EXPECT_EQ(read_matrix("[[cos(pi/7), 0], [0, cos(pi/9)]]", "f", {}).matrix.field->degree(), 9);
    EXPECT_EQ(
        read_matrix("[[sqrt(2)*sqrt(3)*sqrt(5)*sqrt(7)*sqrt(11)*sqrt(13)]]", "f", {}).matrix.field->degree(),
        2);
    for (const std::string entry : {"2^(1/31) + 3^(1/8)", "2^(1/11) + 3^(1/7)", "cos(pi/131)", "zeta(1009)"})
        expect_refusals({{"[[" + entry + "]]", "degree beyond 64"}});
}

TEST(FieldReading, ShortEntriesMeanWhatTheGrammarSays) {
    for (const char* field : {"Q(i)", "Q(i, sqrt(2))", "Q[z]/(z^3-2)", "GF(9)"}) {
        for (const std::string pattern :
             {"3*z + 1", "3z-1", "-z", "-2 - z", "7+0*z", "0 - 12*z", "z", "999999999999999999z + 1"}) {
            for (const char letter : {'z', 'I', 'i'}) {
                if (letter != 'z' && !has(field, 'i')) continue;
                std::string entry = pattern;
                std::ranges::replace(entry, 'z', letter);
                EXPECT_EQ(
                    reading_of("[[" + entry + ", 1], [2, " + entry + "]]", {{"field", field}}),
                    reading_of("[[(" + entry + ")^1*1/1, 1], [2, (" + entry + ")]]", {{"field", field}}));
            }
        }
    }
    expect_doubts({{"[[j, 1], [0, 2]]", "Q(i): z 1; 0 2"}});
}

TEST(FieldReading, ManySquareRootsGoByADiagonalSimilarity) {
    // The position of an oscillator, whose characteristic polynomial is Hermite's.
    const auto ladder = [](const std::string& corner) {
        std::string text = "[";
        for (int i = 0; i < 21; ++i) {
            for (int j = 0; j < 21; ++j)
                text += (j > 0   ? ", "
                         : i > 0 ? "], ["
                                 : "[") +
                        (std::abs(i - j) == 1 ? "sqrt(" + std::to_string(std::max(i, j)) + ")"
                         : j == i + 20        ? corner
                                              : "0");
        }
        return text + "]]";
    };
    const FieldMatrix matrix = read_matrix(ladder("0"), "m", {}).matrix;
    std::array<FieldPolynomial, 2> hermite{FieldPolynomial{rationals()->one()}, monic_of("x")};
    for (slong k = 1; k < 21; ++k)
        hermite = {hermite[1], hermite[1] * monic_of("x") - hermite[0] * Element(Rational{k})};
    EXPECT_TRUE(characteristic_polynomial(solved(matrix)) == hermite[1]);
    Settings settings;
    settings.set("with", "basis");
    Result result;
    Tasks alone;
    EXPECT_TRUE(contains(failure_of([&] { solve_into(result, matrix, settings, settings.request, alone); }),
                         "too large a field"));
    expect_refusals({{ladder("1"), "beyond 64"}});
}

TEST(FieldReading, TheWeightsOfAGraphMayLieInTheField) {
    expect_readings({{"a b 1+2i\nb a i\nb a 1\n", "Q(i): 0 2*z+1; z+1 0"},
                     {"source,target,value\n0,1,sqrt(2)\n1,1,3\n", "Q(sqrt(2)): 0 z; 0 3"},
                     {"0 1 {'weight': (1+2j)}\n", "Q(i): 0 2*z+1; 0 0"}},
                    {{"format", "edges"}});
    expect_readings(
        {{"*Vertices 2\n*Edges\n1 2 z\n2 2 z+1\n", "GF(4): 0 z; z z+1"},
         {R"(graph [ directed 1 node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 weight "z^2" ] ])",
          "GF(4): 0 z+1; 0 0"}},
        {{"field", "GF(4)"}});
}

TEST(FieldReading, AFieldMayStandOnAnother) {
    expect_equal_over("Q(i)[z]/(z^2-i)", "z", "(1 + I)/sqrt(2)");
    expect_equal_over("Q(i)[z]/(z^2+i)", "z", "(1 - I)/sqrt(2)");
    expect_equal_over("Q(sqrt(2))[z]/(z^2-3)", "z*sqrt(2)", "sqrt(6)");
    expect_equal_over("Q[a]/(a^2-2)[b]/(b^2-a)", "a + b", "sqrt(2) + 2^(1/4)");
    EXPECT_TRUE(contains(described("Q(i)[z]/(z^2+1)"), "reducible over Q(i)"));
    EXPECT_TRUE(contains(described("Q[z]/(z^2-2)[z]/(z^2-3)"), "two roots"));
}

// The roots lie near ±0.618 i and ±1.618 i, and a tiny term moves one pair to the right.
TEST(FieldReading, TheRootZIsChosenExactly) {
    const auto height = [](const std::string& modulus) {
        return z_of(*field_named("Q[z]/(" + modulus + ')', {}), 64).rough().imag();
    };
    const std::string tiny = "(1/10)^200";
    EXPECT_NEAR(height("z^4 + 3*z^2 + 1"), 1.618, 0.001);
    EXPECT_NEAR(height("z^4 + 3*z^2 + 1 + " + tiny + "*z"), 1.618, 0.001);
    EXPECT_NEAR(height("z^4 + 3*z^2 + 1 - " + tiny + "*z"), 0.618, 0.001);
}

// The roots are those of PARI/GP's znprimroot, which is the least for a prime.
TEST(FieldReading, GapsPrimitiveRootOfALargePrime) {
    expect_readings({{"[[Z(36028797018966007)]]", "GF(36028797018966007): 7"},
                     {"[[Z(618970019642690137449562111)]]", "GF(618970019642690137449562111): 3"}});
}

TEST(FieldReading, AnUnlikelyFractionIsDoubted) {
    expect_doubts({{"[[0.7071067811865476]]", "13860/19601"}}, {{"rationalize", "1e-9"}});
    expect_readings({{"[[0.0103092783505155]]", "1/97"}, {"[[0.12345]]", "2469/20000"}},
                    {{"rationalize", "1e-9"}});
}

}  // namespace jordan::test
