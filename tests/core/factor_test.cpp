#include "core/factoring/factor.hpp"
#include "core/factoring/berlekamp.hpp"
#include "core/factoring/local_factorings.hpp"
#include "core/factoring/powers_of_x.hpp"
#include "core/factoring/recombination.hpp"
#include "core/factoring/root_sums.hpp"
#include "core/factoring/shared_product.hpp"
#include "core/factoring/short_pattern.hpp"
#include "core/factoring/subset_sums.hpp"
#include "core/kernels/euclid.hpp"
#include "core/routes/modular/reconstruction.hpp"
#include "core/routes/modular/repeated_factors.hpp"
#include "jobs/syntax/polynomial_text.hpp"
#include "tests/support/support.hpp"

#include <bit>
#include <cmath>

#include <flint/fmpz_mat.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/nmod_poly_factor.h>
#include <flint/ulong_extras.h>

namespace jordan::test {
namespace {

using FactorTest = Seeded;

Factorization factored_by_flint(const Polynomial& polynomial) {
    fmpz_poly_factor_struct found;
    fmpz_poly_factor_init(&found);
    fmpz_poly_factor(&found, polynomial);
    Factorization factors(found.num);
    for (slong i = 0; i < found.num; ++i) {
        fmpz_poly_primitive_part(factors[i].base, found.p + i);
        factors[i].exponent = found.exp[i];
    }
    fmpz_poly_factor_clear(&found);
    std::ranges::sort(factors, precedes, &Power::base);
    return factors;
}

Polynomial random_polynomial(size_t degree, unsigned bits, Random& random) {
    std::vector<Rational> coefficients(degree + 1);
    for (Rational& c : coefficients) c.numerator = random.next() % 3 == 0 ? 0 : random.nonzero(bits);
    coefficients.back().numerator = random.next() % 3 == 0 ? random.nonzero(bits) : 1;
    return Polynomial::primitive(coefficients);
}

TEST_F(FactorTest, ProductsOfRandomPolynomialsFactorAsFlintSays) {
    Tasks tasks;
    for (size_t round = 0; round < rounds(2500); ++round) {
        const bool is_long = round % 20 == 0;
        Polynomial product{1};
        for (auto parts = random.between(1, 3); parts > 0; --parts) {
            product *= random_polynomial(random.between(1, is_long ? 25 : 6),
                                         is_long ? random.between(1, 60) : random.between(1, 5), random)
                           .power(random.next() % 6 == 0 ? 2 : 1);
        }
        ASSERT_TRUE(factor(product, tasks) == factored_by_flint(product))
            << to_string(FieldPolynomial::of(product));
    }
}

TEST_F(FactorTest, PolynomialsThatSplitModuloEveryPrimeAreStillRight) {
    Tasks tasks;
    Polynomial swinnerton_dyer;
    fmpz_poly_swinnerton_dyer(swinnerton_dyer, 5);
    for (const Polynomial& each :
         {swinnerton_dyer, polynomial_of("x^4 + 1"), polynomial_of("x^60 - 1"), polynomial_of("x^48 - 4"),
          polynomial_of("((10x)^20 + 2(10x)^19 + 6)((10x)^25 - 3(10x)^23 + 3)"),
          polynomial_of("(x^9 + 2)(x^9 + 3)(x^12 - 5)"), polynomial_of("(x - 5000)(x - 4096)(3x + 1)x^3")}) {
        EXPECT_TRUE(factor(each, tasks) == factored_by_flint(each)) << to_string(FieldPolynomial::of(each));
    }
}

TEST_F(FactorTest, TheSearchGoesOnAfterFalseProductsWithRationalSums) {
    // The roots are 2 cos(2 pi / m) and their conjugates, times k.
    Tasks tasks;
    for (size_t round = 0; round < rounds(10); ++round) {
        Polynomial whole{0, 1};
        for (ulong m = 7; m < 60; ++m) {
            Polynomial part;
            fmpz_poly_cos_minpoly(part, m);
            if (below(5) == 0) whole *= part.with_roots_times(Integer(static_cast<slong>(1 + below(3))));
        }
        const std::optional<std::vector<Polynomial>> found = factor_by_recombination(whole, tasks);
        if (!found) continue;
        EXPECT_EQ(found->size(), factored_by_flint(whole).size()) << to_string(FieldPolynomial::of(whole));
    }
    // These split modulo every prime, into parts whose sums are often 0.
    EXPECT_EQ(
        factor_by_recombination(polynomial_of("(x^8 + 1)(x^8 + 256)(x^8 - x^4 + 1)"), tasks).value().size(),
        3);
}

TEST_F(FactorTest, MeetingInTheMiddleFindsEachSmallSumOnce) {
    for (size_t round = 0; round < rounds(60); ++round) {
        std::vector<uint64_t> numbers(1 + below(12));
        for (uint64_t& each : numbers) each = (random.next() << 61) + random.between(-3, 3);
        const size_t size = 1 + below(numbers.size());
        const uint64_t reach = below(5);
        std::vector<size_t> truth;
        for (size_t subset = 0; subset >> numbers.size() == 0; ++subset) {
            uint64_t sum = reach;
            for (size_t i = 0; i < numbers.size(); ++i) sum += (subset >> i & 1) * numbers[i];
            if (static_cast<size_t>(std::popcount(subset)) == size && sum <= 2 * reach)
                truth.push_back(subset);
        }
        std::vector<size_t> found;
        const auto keep = [&](std::span<const size_t> places) {
            found.push_back(0);
            for (const size_t place : places) found.back() |= size_t{1} << place;
        };
        double budget = 1e7;
        ASSERT_TRUE(for_small_sums(numbers, size, reach, budget, keep));
        std::ranges::sort(found);
        ASSERT_EQ(found, truth) << "round " << round;
        budget = 1e7 - budget - 1;
        ASSERT_FALSE(for_small_sums(numbers, size, reach, budget, keep));
    }
}

// They are the eigenvalues of a grid. Modulo any prime they fall into many parts, often with rational sums.
TEST_F(FactorTest, SumsOfCosinesFactorAsFlintSays) {
    Tasks tasks;
    for (const uint32_t side : {9, 11, 14}) {
        IntegerRows grid(size_t{side} * side, size_t{side} * side);
        for (uint32_t i = 0; i < grid.rows(); ++i) {
            if (i % side > 0) grid[i][i - 1] = grid[i - 1][i] = 1;
            if (i >= side) grid[i][i - side] = grid[i - side][i] = 1;
        }
        Polynomial characteristic;
        fmpz_mat_charpoly(characteristic, FlintMatrix(grid));
        EXPECT_TRUE(factor(characteristic, tasks) == factored_by_flint(characteristic)) << side;
    }
}

TEST_F(FactorTest, TheRadiusHoldsEveryRootAndShrinksWithEachStep) {
    for (size_t round = 0; round < rounds(50); ++round) {
        const slong largest = random.between(2, 1000);
        Polynomial product{largest * largest, 0, 1};
        for (size_t k = below(30); k > 0; --k)
            product *= Polynomial{random.between(-largest, largest), 1 + below(3)};
        for (const size_t steps : {0, 1, 3}) {
            const double excess = log2_of_radius(product, steps) - std::log2(largest);
            ASSERT_GE(excess, 0);
            ASSERT_LE(excess, 7.0 / static_cast<double>(1 << steps));
        }
    }
}

// They are the characteristic polynomials of paths and of queues. Their parts agree in dozens of power sums.
TEST_F(FactorTest, ChebyshevPolynomialsFactorAsFlintSays) {
    Tasks tasks;
    for (const ulong degree : {95, 159, 199, 239}) {
        Polynomial polynomial;
        fmpz_poly_chebyshev_u(polynomial, degree);
        polynomial = polynomial.with_roots_times(Integer(random.between(1, 3)) * 2);
        fmpz_poly_taylor_shift(polynomial, polynomial, Integer(random.between(-5, 5)));
        EXPECT_TRUE(factor(polynomial, tasks) == factored_by_flint(polynomial)) << degree;
    }
}

TEST_F(FactorTest, OneLongFactorIsLiftedToAnyPrecision) {
    Backwards tasks(27);
    for (size_t round = 0; round < rounds(40); ++round) {
        const size_t bits = 64 + below(600);
        const auto random_factor = [&] {
            return Polynomial::filled(2 + below(40), [&](Integer& each, size_t /*power*/) {
                fmpz_pow_ui(each, Integer(static_cast<slong>(2 + below(6))), below(bits / 6));
            });
        };
        std::array parts{random_factor(), random_factor()};
        for (Polynomial& each : parts) fmpz_poly_primitive_part(each, each);
        const Polynomial whole = Polynomial(parts[0]) *= parts[1];
        if (!is_squarefree(ModPolynomial(whole, 1009))) continue;
        for (const Polynomial& part : parts) {
            const Lifted lifted(whole, ModPolynomial(part, 1009).monic(), bits, tasks);
            EXPECT_TRUE(lifted.true_factor(whole, std::array<size_t, 1>{0}, Integer::copy_of(part.leading()))
                            .value_or(Lifted::Parts())
                            .factor == part);
        }
    }
}

TEST_F(FactorTest, FactorsWithUnlikeSharesOfTheDenominatorsAreFound) {
    Tasks tasks;
    for (size_t round = 0; round < rounds(20); ++round) {
        Polynomial whole{1};
        for (int part = 0; part < 3; ++part) {
            Polynomial monic = random_polynomial(10 + below(20), 1 + below(60), random);
            fmpz_poly_set_coeff_si(monic, static_cast<slong>(monic.degree()), 1);
            whole *= monic.with_roots_over(Integer(std::array{1, 8, 1000, 1'000'000}.at(below(4))));
        }
        EXPECT_TRUE(factor(whole, tasks) == factored_by_flint(whole))
            << to_string(FieldPolynomial::of(whole));
    }
}

// Powers of the roots make it reducible, and so does -4 times a fourth power, as in x^4 + 4.
TEST_F(FactorTest, PolynomialsInAPowerOfXFactorAsFlintSays) {
    Tasks tasks;
    for (size_t round = 0; round < rounds(200); ++round) {
        const size_t exponent = random.between(1, 12);
        Polynomial seed = Polynomial::filled(
            random.between(2, 4), [&](Integer& each, size_t /*power*/) { each = random.nonzero(2); });

        for (size_t squarings = below(3); squarings > 0; --squarings) {
            Polynomial mirrored = seed.with_roots_times(-1);
            mirrored *= seed;
            seed = Polynomial::filled(seed.length(), [&](Integer& each, size_t power) {
                each = Integer::copy_of(mirrored.coefficient(2 * power));
            });
        }
        seed = seed.with_roots_times(std::array<slong, 4>{1, -1, -4, 27}[below(4)]);
        for (const Power& f : factored_by(fmpz_poly_factor, seed)) {
            std::vector<Polynomial> found = factors_at_power(f.base, exponent, tasks);
            std::vector<Polynomial> expected =
                bases_of(factored_by(fmpz_poly_factor, f.base.at_power(exponent)));
            std::ranges::sort(found, precedes);
            std::ranges::sort(expected, precedes);
            EXPECT_TRUE(found == expected) << "round " << round;
        }
    }
}

TEST_F(FactorTest, SharedProductsAndRemaindersAreFlints) {
    for (size_t round = 0; round < rounds(30); ++round) {
        Backwards tasks(1 + below(70));
        const auto long_polynomial = [&] {
            Polynomial polynomial = random_polynomial(below(200), 40, random);
            Integer scale;
            fmpz_pow_ui(scale, Integer(3), below(3000));
            fmpz_poly_scalar_mul_fmpz(polynomial, polynomial, scale);
            return polynomial;
        };
        const Polynomial a = long_polynomial();
        Polynomial truth = long_polynomial();
        Polynomial product = shared_product(a, truth, tasks);
        ASSERT_TRUE(product == (truth *= a)) << "round " << round;
        Integer modulus = Integer::copy_of(a.leading());
        fmpz_abs(modulus, modulus);
        fmpz_add_ui(modulus, modulus, round % 2);
        reduce_coefficients(product, modulus, tasks);
        fmpz_poly_scalar_smod_fmpz(truth, truth, modulus);
        ASSERT_TRUE(product == truth) << "round " << round;
    }
}

// The scale puts the roots beyond small trials, and some integer roots lie far out.
TEST_F(FactorTest, LongPolynomialsFactorAsFlintSaysOnManyThreads) {
    for (size_t round = 0; round < rounds(12); ++round) {
        Backwards tasks(1 + below(64));
        Polynomial product = random_polynomial(100 + below(150), 12, random);
        if (round % 3 == 1) product *= random_polynomial(1 + below(100), 12, random);
        if (round % 3 == 2) product *= Polynomial{random.nonzero(10), 1}.power(1 + below(9));
        if (round % 4 == 3) product = product.with_roots_over(1000);
        ASSERT_TRUE(factor(product, tasks) == factored_by_flint(product)) << "round " << round;
    }
}

TEST_F(FactorTest, LongPolynomialsAreLiftedFromTwoAndThree) {
    Tasks tasks;
    for (size_t round = 0; round < rounds(6); ++round) {
        const ulong prime = 2 + round % 2;
        Polynomial product;
        for (std::optional<LocalFactors> local; !local || local->front().prime() != prime;) {
            product = {1};
            while (product.degree() < least_packed_degree)
                product *= random_polynomial(random.between(30, 120), random.between(2, 60), random);
            if (!fmpz_is_zero(product.coefficient(0))) local = LocalFactorings(product, tasks).next();
        }
        ASSERT_TRUE(factor(product, tasks) == factored_by_flint(product)) << prime;
    }
}

TEST_F(FactorTest, ADivisionThatDoesNotGoLeavesThePolynomialAsItWas) {
    for (size_t round = 0; round < rounds(100); ++round) {
        const Polynomial divisor = round % 2 == 0 ? Polynomial{3, -1, 1} : Polynomial{random.nonzero(8), 1};
        Polynomial rest = random_polynomial(130 + below(20), 40, random);
        rest *= divisor;
        fmpz_poly_add(rest, rest, Polynomial{1});
        const size_t exponent = below(5);
        Polynomial product = divisor.power(exponent);
        ASSERT_EQ((product *= rest).remove(divisor), exponent);
        ASSERT_TRUE(product == rest);
    }
}

TEST_F(FactorTest, EuclidOnEachKernelAgreesWithFlint) {
    with_each_kernel([&] {
        for (size_t round = 0; round < rounds(100); ++round) {
            const ulong prime = n_nextprime(random.next() >> (18 + below(46)), 1);
            const auto some = [&] { return ModPolynomial(random_polynomial(below(80), 50, random), prime); };
            const ModPolynomial common = some();
            const ModPolynomial a = some() *= common;
            const ModPolynomial b = round % 10 == 0 ? ModPolynomial(prime) : some() *= common;
            ModPolynomial truth(prime);
            nmod_poly_gcd(truth, a, b);
            EXPECT_TRUE(gcd_of(a, b) == truth && gcd_of(b, a) == truth) << prime;
        }
    });
}

TEST_F(FactorTest, TheShortcutsDecideTheCommonCases) {
    EXPECT_EQ(judge_by_patterns(polynomial_of("x^5 - x - 1"), 1), Pattern::irreducible);
    EXPECT_EQ(judge_by_patterns(polynomial_of("x^16 - x - 1"), 2), Pattern::irreducible);
    EXPECT_EQ(judge_by_patterns(polynomial_of("x^4 + 1"), 1), Pattern::squarefree);
    EXPECT_EQ(judge_by_patterns(polynomial_of("(x^2 + x + 3)^2"), 1), Pattern::unknown);
    const auto parts = [](const std::string& text) {
        Tasks tasks;
        return factor_by_recombination(polynomial_of(text), tasks).value_or(std::vector<Polynomial>()).size();
    };
    EXPECT_EQ(parts("x^90 - 5x^89 + 7x^88 - x - 1"), 1);
    EXPECT_EQ(parts("(x^40 + 6x^39 + 10^30 x + 2)(x^30 - 3x^29 + 9x^28 + 3*10^40)"), 2);
}

TEST_F(FactorTest, PatternsCallNoProductIrreducibleAndMostOthersSo) {
    with_each_kernel([&] {
        size_t decided = 0;
        for (size_t round = 0; round < rounds(60); ++round) {
            const size_t degree = 2 + random.next() % (round % 4 == 0 ? short_degree - 1 : 20);
            const size_t part = 1 + random.next() % (degree / 2);
            Polynomial product = random_polynomial(part, 60, random);
            product *= random_polynomial(degree - part, 62, random);
            EXPECT_NE(judge_by_patterns(product, 1), Pattern::irreducible)
                << to_string(FieldPolynomial::of(product));
            // By Eisenstein's rule at 2.
            const Polynomial irreducible = Polynomial::filled(degree + 1, [&](Integer& value, size_t power) {
                value = power == degree ? 1 : 4 * random.nonzero(30) + (power == 0 ? 2 : 0);
                if (power > 0 && power < degree) fmpz_mul_2exp(value, value, round % 3 * 60);
            });
            decided += judge_by_patterns(irreducible, 1) == Pattern::irreducible ? 1 : 0;
        }
        EXPECT_GT(10 * decided, 9 * rounds(60));
    });
}

TEST_F(FactorTest, DivisionInWordsKnowsWhereTheyEnd) {
    for (size_t round = 0; round < rounds(2000); ++round) {
        const Polynomial divisor = random_polynomial(random.between(1, 3), random.between(1, 40), random);
        Polynomial product = random_polynomial(random.between(1, 5), random.between(1, 62), random);
        if (round % 2 == 0) product *= divisor;
        Polynomial expected = product;
        size_t count = 0;
        for (Polynomial quotient; fmpz_poly_divides(quotient, expected, divisor) != 0; ++count)
            expected = quotient;
        ASSERT_EQ(product.remove(divisor), count);
        ASSERT_TRUE(product == expected);
    }
}

TEST(Hensel, LiftsInWordsAndBeyondThem) {
    // Modulo 11 the first has the roots 5 and -5.
    const Polynomial whole = expand({{{-3, 0, 1}}, {{1, 0, 1}}, {{1, 3}}, {{4, 1, 0, 1}}});
    LocalFactors local;
    for (const Polynomial& each : std::vector<Polynomial>{{-5, 1}, {5, 1}, {1, 0, 1}, {1, 3}, {4, 1, 0, 1}})
        local.push_back(ModPolynomial(each, 11).monic());
    for (const size_t bits : {12, 30, 58, 62, 63, 200}) {
        Tasks tasks;
        const Lifted lifted(whole, local, bits, tasks);
        EXPECT_GT(lifted.modulus.bits(), bits);
        EXPECT_TRUE(lifted.true_factor(whole, std::array<size_t, 2>{0, 1}, Integer(3))
                        .value_or(Lifted::Parts())
                        .factor == Polynomial({-3, 0, 1}))
            << bits;
        EXPECT_TRUE(lifted.true_factor(whole, std::array<size_t, 1>{3}, Integer(3))
                        .value_or(Lifted::Parts())
                        .factor == Polynomial({1, 3}))
            << bits;
        EXPECT_TRUE(lifted.true_factor(whole, std::array<size_t, 1>{4}, Integer(3))
                        .value_or(Lifted::Parts())
                        .factor == Polynomial({4, 1, 0, 1}))
            << bits;
        EXPECT_FALSE(lifted.true_factor(whole, std::array<size_t, 1>{0}, Integer(3)));
    }
}

TEST_F(FactorTest, LongRepeatedFactorsAreGuessedFromImagesAndRemovedAtOnce) {
    Backwards tasks(3);
    for (size_t round = 0; round < rounds(6); ++round) {
        const Polynomial twice = random_polynomial(random.between(20, 40), 40, random).with_roots_times(17);
        const Polynomial thrice = random_polynomial(random.between(1, 15), 8, random);
        const Polynomial whole = expand({{twice, 2}, {thrice, 3}, {random_polynomial(70, 20, random), 1}});
        std::vector<ModPolynomial> images;
        for (ulong prime = ulong{1} << 40; images.size() < 30;)
            images.push_back(ModPolynomial(whole, prime = n_nextprime(prime, 1)).monic());
        const Factorization truth = factored_by_flint(whole);
        std::vector<Polynomial> repeated;
        for (const Power& each : truth) {
            if (each.exponent > 1) repeated.push_back(each.base);
        }
        ASSERT_TRUE(guess_repeated_factors(addresses_of(images), false, tasks) == repeated);
        EXPECT_TRUE(factor(whole, tasks, repeated) == truth);
    }
}

TEST_F(FactorTest, AHintThatDividesOnlyModuloAPrimeChangesNothing) {
    const Polynomial hint = polynomial_of("x^60 - x - 1");
    const Polynomial twin = polynomial_of("x^60 - x - 1 + 1000003 x^2");
    const Polynomial whole = expand({{hint, 1}, {twin, 1}});
    Tasks tasks;
    EXPECT_TRUE(factor(whole, tasks, {hint}) == factored_by_flint(whole));
}

TEST_F(FactorTest, SmallRootsAreFoundWhereEveryCoefficientIsEvenToAHighPower) {
    const Polynomial whole = polynomial_of("(x - 2)^3 (x + 6)(x - 300)(x^120 + 2^70 x^3 + 10^90 * 720720)");
    Tasks tasks;
    EXPECT_TRUE(factor(whole, tasks) == factored_by_flint(whole));
}

}  // namespace
}  // namespace jordan::test
