// The route of the lanes, and the bounds that it and the primes rest on.
#include "core/routes/small/small.hpp"

#include "core/problem/structure.hpp"
#include "core/routes/proof/bounds.hpp"
#include "core/routes/small/chain_residues.hpp"
#include "tests/support/support.hpp"

namespace jordan::test {
namespace {

using SmallTest = Seeded;

std::string in_lanes(const RationalMatrix& matrix) {
    Tasks tasks;
    std::optional<Claims> claims = solve_small(matrix, tasks);
    if (!claims) return "given up";
    Structure structure;
    for (const Claim& claim : *claims)
        structure.factors.push_back({FieldPolynomial::of(claim.factor), claim.multiplicity, claim.sizes});
    return text_of(structure);
}

Integer product_of_primes(size_t first, size_t end) {
    Integer product = 1;
    for (size_t k = first; k < end; ++k)
        fmpz_mul_ui(product, product, static_cast<ulong>(garner().primes[k]));
    return product;
}

TEST_F(SmallTest, PlantedStructuresOfEveryLengthOfEntry) {
    size_t given_up = 0;
    size_t tried = 0;
    with_each_kernel([&] {
        for (size_t round = 0; round < rounds(150); ++round, ++tried) {
            const Case integral =
                hidden(random_shapes(random, 5), random, round % 4 == 0 ? random.next() % 64 : 0);
            const Case planted = round % 3 == 0 ? made_rational(integral, random) : integral;
            const std::string found = in_lanes(planted.matrix);
            given_up += found == "given up" ? 1 : 0;
            EXPECT_TRUE(found == "given up" || found == text_of(planted.truth)) << text_of(planted.matrix);
        }
    });
    EXPECT_LT(20 * given_up, tried);
}

TEST_F(SmallTest, RandomMatricesOfEveryOrderAgreeWithThePrimes) {
    Request by_primes;
    by_primes.tuning.forced = Forced::primes;
    size_t given_up = 0;
    for (size_t round = 0; round < rounds(120); ++round) {
        const uint32_t order = round % 8 == 0 ? 1 + random.next() % small_order : 1 + round % 26;
        const uint64_t one_in = 1 + random.next() % order;
        const unsigned bits = round % 5 == 0 ? 20 + random.next() % 12 : 1;
        std::vector<Entry> entries;
        for (uint32_t place = 0; place < order * order; ++place) {
            if (random.next() % one_in == 0)
                entries.push_back(
                    {place / order, place % order,
                     Rational::reduced(random.nonzero(bits), round % 7 == 0 ? random.between(1, 4) : 1)});
        }
        const RationalMatrix matrix(order, std::move(entries));
        const std::string found = in_lanes(matrix);
        given_up += found == "given up" ? 1 : 0;
        EXPECT_TRUE(found == "given up" || found == text_of(solved(matrix, by_primes))) << text_of(matrix);
    }
    EXPECT_LT(20 * given_up, rounds(120));
}

TEST_F(SmallTest, WhatItsOwnPrimesHideIsNeverBelieved) {
    with_each_kernel([&] {
        for (const auto& [first, end] : {std::pair(0, 1), {1, 2}, {0, 2}, {0, 4}, {0, 8}, {4, 8}, {0, 24}}) {
            const std::string hidden_link = to_string(product_of_primes(first, end));
            const auto answer = [&](const std::string& text) { return text_of(solved(matrix_of(text))); };
            EXPECT_EQ(answer("[[0," + hidden_link + "],[0,0]]"), "x: 2");
            EXPECT_EQ(answer("[[3,1,0,0],[0,3," + hidden_link + ",0],[0,0,3,0],[0,0,0,3]]"), "x - 3: 3,1");
            EXPECT_EQ(answer("[[0,0],[0," + hidden_link + "]]"), "x - " + hidden_link + ": 1; x: 1");
            EXPECT_EQ(answer("[[0,1/" + hidden_link + "],[0,0]]"), "x: 2");
            EXPECT_EQ(answer("[[0,1],[" + hidden_link + ",0]]"), "x^2 - " + hidden_link + ": 1");
        }
    });
}

/// The largest bit length of a minor of x D - B, by trying them all.
size_t largest_minor(const RationalMatrix& matrix, slong x) {
    const size_t n = matrix.order();
    IntegerRows shifted = matrix.dense_numerators();
    for (size_t i = 0; i < n; ++i) fmpz_submul_si(shifted[i][i], matrix.denominator(i), x);
    size_t bits = 0;
    for (unsigned rows = 1; rows < 1U << n; ++rows) {
        for (unsigned columns = 1; columns < 1U << n; ++columns) {
            const size_t size = std::popcount(rows);
            if (size != std::popcount(columns)) continue;
            FlintMatrix part(size, size);
            for (size_t place = 0, at = 0; place < n * n; ++place) {
                if ((rows >> place / n & columns >> place % n & 1) == 0) continue;
                fmpz_set(part.at(at / size, at % size), shifted[place / n][place % n]);
                ++at;
            }
            Integer minor;
            fmpz_mat_det(minor, part);
            bits = std::max(bits, minor.bits());
        }
    }
    return bits;
}

TEST_F(SmallTest, OrthogonalRowsBoundEveryMinor) {
    Tasks tasks;
    for (size_t round = 0; round < rounds(40); ++round) {
        const Case integral = hidden({{1, {2, 1}}, {2, {1}}}, random, random.next() % 50);
        const RationalMatrix matrix =
            round % 2 == 0 ? integral.matrix : made_rational(integral, random).matrix;
        MinorBounds bounds(matrix);
        bounds.tighten(matrix, tasks);
        for (const slong x : {-1, 1}) EXPECT_GE(bounds.characteristic(), largest_minor(matrix, x) + 1);
        for (const slong x : {-8, 8}) EXPECT_GE(bounds.many_primes({-7, 1}), largest_minor(matrix, x));
    }
}

TEST_F(SmallTest, OrthogonalRowsUndoMuchOfAChangeOfBasis) {
    const RationalMatrix matrix = hidden({{1, {30, 20, 10}}}, random, 12).matrix;
    const MinorBounds plain(matrix);
    MinorBounds tight = plain;
    Tasks tasks;
    tight.tighten(matrix, tasks);
    EXPECT_LT(tight.characteristic(), 0.8 * plain.characteristic());
    EXPECT_LT(tight.many_primes({0, 1}), 0.8 * plain.many_primes({0, 1}));
}

}  // namespace
}  // namespace jordan::test
