// Packed rows and polynomials against the plain arithmetic of their fields.
#include "core/factoring/binary_factors.hpp"
#include "core/factoring/finite_factors.hpp"
#include "core/numbers/span.hpp"
#include "core/packed/packed_echelon.hpp"
#include "tests/support/fields.hpp"

namespace jordan::test {
namespace {

class PackedTest : public Seeded {
protected:
    /// Beside the end of a word, a panel or a slab.
    size_t awkward_length() { return std::array{4, 32, 64, 128, 256}[below(5)] + below(3) - 1; }

    FieldPolynomial random_monic(const Field& field, size_t degree) {
        FieldVector coefficients(degree + 1, field.one());
        for (size_t k = 0; k < degree; ++k) coefficients[k] = random_element(field, 1, random);
        return FieldPolynomial(std::move(coefficients));
    }
};

FieldRows plain_rows(const PackedRows& rows, const PackedArithmetic& arithmetic) {
    FieldRows plain(rows.rows());
    for (size_t i = 0; i < rows.rows(); ++i) {
        for (size_t j = 0; j < rows.width(); ++j)
            plain[i].push_back(arithmetic.scalars().element(arithmetic.packing().get(rows[i], j)));
    }
    return plain;
}

TEST_F(PackedTest, ProductsAreThePlainOnes) {
    for (size_t round = 0; round < rounds(1); ++round) {
        for (const FieldPointer& field : finite_fields()) {
            const PackedArithmetic arithmetic(field, round % 2 == 0 ? 300 : 2);
            const bool is_deep = below(2) == 0;
            const PackedRows x = arithmetic.random_rows(2, is_deep ? awkward_length() : 5, random);
            const PackedRows m = arithmetic.random_rows(x.width(), is_deep ? 5 : awkward_length(), random);
            const PackedRows start = arithmetic.random_rows(2, m.width(), random);
            const FieldRows left = plain_rows(x, arithmetic);
            const FieldRows right = plain_rows(m, arithmetic);
            FieldRows expected = plain_rows(start, arithmetic);
            for (size_t at = 0; at < 2 * x.width(); ++at)
                add_multiple(expected[at % 2], left[at % 2][at / 2], right[at / 2]);
            with_each_kernel([&] {
                PackedRows y = start;
                arithmetic.add_product(y, x, m);
                EXPECT_TRUE(plain_rows(y, arithmetic) == expected)
                    << field->name() << ", " << x.width() << " by " << m.width();
            });
            EXPECT_TRUE(plain_rows(arithmetic.transposed(m), arithmetic).back().back() ==
                        right.back().back());
        }
    }
}

TEST_F(PackedTest, TheLargestDigitsDoNotOverflow) {
    for (const FieldPointer& field : finite_fields()) {
        const PackedArithmetic arithmetic(field, 300);
        Integer top;
        fmpz_sub_ui(top, arithmetic.scalars().size(), 1);
        const size_t depth = 130;
        const PackedRows x = arithmetic.zeros(1, depth);
        const PackedRows m = arithmetic.zeros(depth, 3);
        for (size_t k = 0; k < depth; ++k) {
            arithmetic.packing().set(x[0], k, top);
            arithmetic.packing().set(m[k], 2, top);
        }
        const Element value = arithmetic.scalars().element(top);
        with_each_kernel([&] {
            PackedRows y = arithmetic.zeros(1, 3);
            arithmetic.add_product(y, x, m);
            EXPECT_TRUE(plain_rows(y, arithmetic)[0][2] == value * value * Rational{depth}) << field->name();
        });
    }
}

TEST_F(PackedTest, DependencesAreThoseOfPlainElimination) {
    for (const FieldPointer& field : finite_fields()) {
        const PackedArithmetic arithmetic(field, 300);
        const size_t rank = 1 + below(5);
        PackedRows rows = arithmetic.zeros(8, awkward_length());
        arithmetic.add_product(rows, arithmetic.random_rows(8, rank, random),
                               arithmetic.random_rows(rank, rows.width(), random));
        Span plain;
        std::vector<size_t> expected;
        for (size_t i = 0; FieldVector & row : plain_rows(rows, arithmetic)) {
            if (!plain.insert(std::move(row))) expected.push_back(i);
            ++i;
        }
        PackedEchelon echelon(arithmetic, rows.width());
        std::vector<size_t> found;
        for (const PackedEchelon::Dependence& each : echelon.insert_all(rows)) found.push_back(each.row);
        EXPECT_EQ(found, expected) << field->name();
    }
}

TEST_F(PackedTest, PolynomialsMultiplyAndDivideAsPlainOnes) {
    for (const FieldPointer& field : finite_fields()) {
        const PackedArithmetic arithmetic(field, 300);
        const FiniteScalars& scalars = arithmetic.scalars();
        const FieldPolynomial f = random_monic(*field, awkward_length());
        const FieldPolynomial g = random_monic(*field, 1 + below(6));
        const PackedPolynomial a(arithmetic, scalars.numbers_of(f));
        const PackedPolynomial b(arithmetic, scalars.numbers_of(g));
        EXPECT_TRUE(scalars.elements((a * b).numbers()) == f * g) << field->name();
        EXPECT_TRUE(scalars.elements((a % b).numbers()) == f % g) << field->name();
        EXPECT_TRUE(scalars.elements(gcd_of(a * b, b * b * a).numbers()) == f * g) << field->name();
    }
}

TEST_F(PackedTest, FactorsAreIrreducibleAndMultiplyOutEvenForPthPowers) {
    Tasks alone;
    for (size_t round = 0; round < rounds(1); ++round) {
        for (const FieldPointer& field : finite_fields()) {
            const PackedArithmetic arithmetic(field, 300);
            const size_t p = field->characteristic().bits() <= 4 ? fmpz_get_ui(field->characteristic()) : 2;
            const std::vector<FieldPower> parts{{random_monic(*field, 1 + below(12)), 1},
                                                {random_monic(*field, 1 + below(3)), p},
                                                {random_monic(*field, 1), p < 5 ? p * p + below(2) : 3}};
            const FieldPolynomial whole = expand(*field, parts);
            std::vector<FieldPower> found;
            for (const Power& each :
                 finite_factors(arithmetic.scalars().numbers_of(whole), arithmetic, alone)) {
                const FieldPolynomial base = arithmetic.scalars().elements(each.base);
                EXPECT_TRUE(is_irreducible(*field, base)) << field->name();
                EXPECT_EQ(std::ranges::count(found, base, &FieldPower::base), 0) << field->name();
                found.push_back({base, each.exponent});
            }
            EXPECT_TRUE(expand(*field, found) == whole) << field->name();
        }
    }
}

TEST_F(PackedTest, LongBinaryPolynomialsHaveTheirKnownFactors) {
    const PackedArithmetic arithmetic(field_named("GF(2)", {}), 5000);
    // These are irreducible, by the tables of Zierler and Brillhart.
    const auto trinomial = [&](size_t degree, size_t middle) {
        return PackedPolynomial(arithmetic, Polynomial::filled(degree + 1, [&](Integer& each, size_t power) {
                                    each = power == 0 || power == middle || power == degree ? 1 : 0;
                                }));
    };
    const auto degrees_in = [](const PackedPolynomial& f) {
        Tasks alone;
        Partition degrees;
        for (const PackedPolynomial& each : binary_factors(f, alone)) degrees.push_back(each.degree());
        std::ranges::sort(degrees);
        return degrees;
    };
    with_each_kernel([&] {
        EXPECT_EQ(degrees_in(trinomial(2281, 715)), Partition{2281});
        EXPECT_EQ(degrees_in(trinomial(1458, 729)), Partition{1458});
        // Their degree divides that of the product, as if it were irreducible.
        EXPECT_EQ(degrees_in(trinomial(1279, 216) * trinomial(1279, 418)), (Partition{1279, 1279}));
        EXPECT_EQ(degrees_in(trinomial(521, 32) * trinomial(607, 105) * trinomial(7, 1)),
                  (Partition{7, 521, 607}));
    });
}

}  // namespace
}  // namespace jordan::test
