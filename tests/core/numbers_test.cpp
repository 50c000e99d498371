// Elements, polynomials and the echelon form, over each kind of field.
#include "core/numbers/span.hpp"
#include "jobs/syntax/field_names.hpp"
#include "tests/support/support.hpp"
#include "tools/planted/planted.hpp"

namespace jordan::test {
namespace {

class Numbers : public Seeded, public testing::WithParamInterface<const char*> {
protected:
    FieldPointer field = field_named(GetParam(), {});

    Element some() {
        return field->is_finite()
                   ? random_element(*field, 1, random)
                   : random_element(*field, 3, random) * Rational::reduced(1, random.between(1, 4));
    }
    FieldVector some_vector(size_t length) {
        FieldVector vector(length);
        std::ranges::generate(vector, [&] { return some(); });
        return vector;
    }
};

// FLINT has five ways to hold a finite field, and a modulus may have denominators.
INSTANTIATE_TEST_SUITE_P(Fields, Numbers,
                         testing::Values("Q", "GF(2)", "GF(9)", "GF(3)[z]/(z^2+1)", "GF(2^16)", "GF(2^61-1)",
                                         "GF(2^127-1)", "GF(2^89-1)[z]/(z^2+1)", "Q(i)", "Q[z]/(3z^3-z+1/2)"),
                         [](const auto& each) { return std::to_string(each.index); });

TEST_P(Numbers, ProductsAreThoseOfPolynomialsInZ) {
    for (size_t round = 0; round < rounds(50); ++round) {
        const Element a = some();
        const Element b = some();
        const FieldPolynomial over_q = FieldPolynomial(*rationals(), a.coordinates()) *
                                       FieldPolynomial(*rationals(), b.coordinates()) %
                                       FieldPolynomial(*rationals(), field->modulus());
        Coordinates truth = over_q.in_prime_field();
        for (Rational& each : truth) each = field->reduced(each);
        while (!truth.empty() && truth.back().is_zero()) truth.pop_back();
        ASSERT_EQ(to_string((a * b).coordinates()), to_string(truth));
        ASSERT_TRUE(field->element(a.coordinates()) == a);
    }
}

TEST_P(Numbers, TheOperatorsKeepTheLawsOfAField) {
    EXPECT_TRUE(field->value_of(field->modulus(), field->z()).is_zero());
    EXPECT_TRUE(field->element(Rational{field->characteristic()}).is_zero());
    for (size_t round = 0; round < rounds(50); ++round) {
        const Element a = some();
        const Element b = some();
        Element c = some();
        ASSERT_TRUE((a + b) * c == a * c + c * b);
        ASSERT_TRUE((a - a).is_zero() && a - b == -(b - a) && a.power(3) == a * a * a);
        ASSERT_TRUE(b.is_zero() || (a / b * b == a && b / b == field->one()));
        const Element sum = c + a * b;
        c.add_product(a, b);
        ASSERT_TRUE(c == sum);
    }
}

TEST_P(Numbers, ADivisionMultipliesOut) {
    for (size_t round = 0; round < rounds(20); ++round) {
        const FieldPolynomial a(some_vector(random.next() % 9));
        FieldVector coefficients = some_vector(random.next() % 4);
        coefficients.push_back(field->one());
        const FieldPolynomial divisor(coefficients);
        FieldPolynomial rest = a;
        const FieldPolynomial quotient = rest.divide(divisor);
        ASSERT_TRUE(quotient * divisor + rest == a && rest.length() < divisor.length());
    }
}

TEST_P(Numbers, ASpanGivesTheCoefficientsOfACombination) {
    for (size_t round = 0; round < rounds(10); ++round) {
        Span span;
        FieldVector combination;
        FieldVector coefficients;
        while (span.rank() < 4) {
            const FieldVector vector = some_vector(3 + random.next() % 3);
            if (span.insert(vector)) add_multiple(combination, coefficients.emplace_back(some()), vector);
        }
        ASSERT_TRUE(span.coordinates(combination) == coefficients);
        ASSERT_FALSE(span.insert(combination));
        combination.resize(5);
        combination.push_back(field->one());
        ASSERT_FALSE(span.coordinates(combination).has_value());
    }
}

TEST(Elements, ARationalNumberCannotPassForOneOfAFiniteField) {
    const FieldPointer field = field_named("GF(2)", {});
    EXPECT_TRUE(contains(failure_of([&] { field->one() + Element(Rational{1}); }), "internal"));
}

}  // namespace
}  // namespace jordan::test
