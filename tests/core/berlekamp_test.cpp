// Factoring modulo a prime.
#include "core/factoring/berlekamp.hpp"
#include "core/factoring/frobenius.hpp"
#include "core/kernels/euclid.hpp"
#include "tests/support/support.hpp"

#include <flint/nmod_poly_factor.h>

namespace jordan::test {
namespace {

using Berlekamp = Seeded;

ModPolynomial random_squarefree(size_t degree, ulong prime, Random& random) {
    ModPolynomial f(prime);
    while (f.degree() == 0 || !is_squarefree(f)) {
        for (size_t k = 0; k <= degree; ++k)
            nmod_poly_set_coeff_ui(f, static_cast<slong>(k), k == degree ? 1 : random.next() % prime);
    }
    return f;
}

TEST_F(Berlekamp, GivesIrreducibleFactorsWithTheRightProduct) {
    Backwards tasks(8);
    for (size_t round = 0; round < rounds(60); ++round) {
        const ulong prime = std::array<ulong, 7>{2, 3, 11, 29, 101, 65521, 7'999'993}[round % 7];
        ModPolynomial product({1}, prime);
        for (size_t parts = random.between(1, round % 5 == 0 ? 40 : 4); parts > 0; --parts) {
            ModPolynomial part(prime);
            const slong degree = random.between(1, round % 5 == 0 ? 2 : 70);
            for (slong k = 0; k <= degree; ++k)
                nmod_poly_set_coeff_ui(part, k, k == degree ? 1 : random.next() % prime);
            part *= product;
            if (is_squarefree(part)) product = part;
        }
        if (product.degree() == 0) continue;
        ModPolynomial again({1}, prime);
        for (const ModPolynomial& each : squarefree_factors(product, tasks)) {
            ASSERT_TRUE(nmod_poly_is_irreducible(each));
            again *= each;
        }
        ASSERT_TRUE(again == product);
    }
}

TEST_F(Berlekamp, PackedRowsGiveTheFactorsThatFlintFinds) {
    Backwards tasks(4);
    for (size_t round = 0; round < rounds(12); ++round) {
        const ulong prime = std::array<ulong, 6>{2, 3, 5, 7, 11, 13}[round % 6];
        const ModPolynomial f =
            random_squarefree(least_packed_degree + random.between(0, 150), prime, random);
        nmod_poly_factor_struct found;
        nmod_poly_factor_init(&found);
        nmod_poly_factor(&found, f);
        std::vector<ModPolynomial> truth(found.num, ModPolynomial(prime));
        for (slong i = 0; i < found.num; ++i) nmod_poly_set(truth[i], found.p + i);
        nmod_poly_factor_clear(&found);
        ASSERT_TRUE(std::ranges::is_permutation(squarefree_factors(f, tasks), truth)) << prime;
    }
}

TEST_F(Berlekamp, TheRowsOfFrobeniusArePowersOfXHoweverTheyAreCut) {
    for (size_t round = 0; round < rounds(21); ++round) {
        const ulong prime = std::array<ulong, 7>{2, 11, 101, 307, 613, 1009, 7'999'993}[round % 7];
        const slong degree = random.between(12, round % 3 == 0 ? 900 : 200);
        ModPolynomial f(prime);
        for (slong k = 0; k <= degree; ++k)
            nmod_poly_set_coeff_ui(f, k, k == degree ? 1 : random.next() % prime);
        Backwards tasks(random.between(1, 9));
        const WordRows rows = frobenius_matrix(f, tasks);
        ModPolynomial step(prime);
        nmod_poly_powmod_ui_binexp(step, ModPolynomial({0, 1}, prime), prime, f);
        ModPolynomial power({1}, prime);
        for (size_t i = 0; i < f.degree(); ++i, nmod_poly_mulmod(power, power, step, f))
            ASSERT_TRUE(ModPolynomial::from_residues({rows[i], rows.stride()}, prime) == power)
                << "row " << i << " of " << degree << " modulo " << prime;
    }
}

TEST_F(Berlekamp, ALongPolynomialHasTheSameFactorsWithoutMemoryToSpare) {
    struct Thrifty : Tasks {
        mutable size_t refusals = 0;
        bool can_spare(double /*bytes*/) const override { return ++refusals == 0; }
    };
    // Modulo 3 there are two matrices to refuse: that of packed rows, and that of doubles.
    for (const ulong prime : {3, 17}) {
        const ModPolynomial f = random_squarefree(1520, prime, random);
        Thrifty thrifty;
        Tasks generous;
        EXPECT_TRUE(
            std::ranges::is_permutation(squarefree_factors(f, thrifty), squarefree_factors(f, generous)));
        EXPECT_EQ(thrifty.refusals, prime == 3 ? 2 : 1);
    }
}

}  // namespace
}  // namespace jordan::test
