// The roots of polynomials of high degree.
#include "core/derived/eigenvalues.hpp"
#include "tests/support/support.hpp"

namespace jordan::test {
namespace {

using RootsTest = Seeded;

/// Against Arb's own method.
void expect_same_roots(const Polynomial& polynomial) {
    Tasks sequential;
    const std::vector<Ball> ours = isolated_roots(polynomial, 80, sequential);
    const std::vector<Ball> theirs = roots_of(polynomial, 400);
    ASSERT_EQ(ours.size(), theirs.size());
    for (const Ball& root : theirs)
        EXPECT_EQ(
            std::ranges::count_if(
                ours, [&](const Ball& each) { return each.meets(root) && each.is_real() == root.is_real(); }),
            1);
    for (size_t i = 0; i < ours.size(); ++i) {
        EXPECT_GE(ours[i].accuracy(), 80);
        EXPECT_TRUE(!theirs[i].is_real() || theirs[i].meets(ours[i]));
    }
}

TEST_F(RootsTest, RandomPolynomials) {
    for (size_t round = 0; round < rounds(4); ++round) {
        // It is irreducible by Eisenstein's rule.
        const size_t degree = random.between(25, 40);
        expect_same_roots(Polynomial::filled(degree + 1, [&](Integer& c, size_t power) {
            c = power == degree ? 1 : power == 0 ? 2 : 2 * random.nonzero(random.between(1, 40));
        }));
    }
}

TEST_F(RootsTest, ClustersAreToldApartAndKnownToBeRealOrNot) {
    expect_same_roots(polynomial_of("x^26 - 2*(1000*x - 1)^2"));
    expect_same_roots(polynomial_of("x^26 + 2*(1000*x - 1)^2"));
    expect_same_roots(polynomial_of("10^60*(x - 1)^25 - 2"));
}

TEST_F(RootsTest, ManyRealRoots) {
    Polynomial cosines;
    fmpz_poly_cos_minpoly(cosines, 131);
    expect_same_roots(cosines);
}

TEST_F(RootsTest, RootsOfVeryUnlikeSizes) {
    expect_same_roots(polynomial_of("x^25 + 2*10^50*x^24 + 2"));
}

}  // namespace
}  // namespace jordan::test
