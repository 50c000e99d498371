// Matrices with no planted answer, against the invariant factors of PARI/GP.
#include "jobs/text/strings.hpp"
#include "tests/support/process.hpp"

namespace jordan::test {
namespace {

using PariTest = InFolder;

TEST_F(PariTest, RandomSparseAndRationalMatricesHaveTheSameInvariantFactors) {
    if (run("command -v gp").status != 0) GTEST_SKIP() << "PARI/GP is not installed";
    std::string script = "show(A) = print(strjoin(matfrobenius(A, 1), \"|\"));\n";
    std::vector<std::vector<FieldPolynomial>> ours;
    for (size_t round = 0; round < rounds(150); ++round) {
        const auto n = static_cast<uint32_t>(random.between(2, 32));
        std::vector<Entry> entries;
        for (uint32_t k = random.between(n, 2 * n); k > 0; --k) {
            const Rational value = Rational::reduced(round % 2 == 0 ? 1 : random.nonzero(1),
                                                     round % 5 == 0 ? random.between(1, 3) : 1);
            entries.push_back(
                {static_cast<uint32_t>(random.next() % n), static_cast<uint32_t>(random.next() % n), value});
        }
        const RationalMatrix matrix(n, entries);
        std::string literal = text_of(matrix);
        std::ranges::replace(literal, ' ', ',');
        for (size_t at = 0; (at = literal.find(";,", at)) != std::string::npos;) literal.erase(++at, 1);
        script += "show([" + literal + "]);\n";
        Request request;
        request.with.invariants = true;
        request.tuning.forced = static_cast<Forced>(round % 7 % 5);
        ours.push_back(solved(matrix, request).invariant_factors);
    }
    write("script.gp", script);
    const Finished pari = run("gp -q -f -s 200M < script.gp");
    std::string_view said = pari.out;
    for (size_t round = 0; round < ours.size(); ++round) {
        std::vector<FieldPolynomial> theirs;
        for (const std::string_view each : split(take_line(said), '|'))
            theirs.push_back(monic_of(std::string(each)));
        ASSERT_TRUE(ours[round] == theirs) << "round " << round << pari.err;
    }
}

}  // namespace
}  // namespace jordan::test
