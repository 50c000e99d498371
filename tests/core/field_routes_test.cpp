// Each route over a finite field or a number field against planted structures and the plain route.
#include "core/chooser.hpp"
#include "core/derived/invariants.hpp"
#include "core/routes/fields/by_images.hpp"
#include "tests/support/fields.hpp"
#include "tests/support/reading.hpp"

namespace jordan::test {
namespace {

using FieldRoutes = Seeded;

Request by_the_pipeline() {
    Request request;
    request.method = Method::exact;
    return request;
}

TEST_F(FieldRoutes, PlantedBlocksAreFoundOverEachFiniteField) {
    for (size_t round = 0; round < rounds(1); ++round) {
        for (const FieldPointer& field : finite_fields()) {
            const size_t order = (below(4) == 0 ? 63 : 31) + below(3);
            const PlantedOverField planted = plant(
                field, {{2, {3, 1}}, {5, {1}}, {1, random_partition(order - 13, 9, random)}}, 1, random);
            ASSERT_EQ(text_of(solved(planted.matrix())), text_of(planted.truth)) << field->name();
        }
    }
}

TEST_F(FieldRoutes, OrdersBesideASlabOfBits) {
    for (const char* name : {"GF(2)", "GF(3)"}) {
        const PlantedOverField planted =
            plant(field_named(name, {}),
                  {{3, {4, 4, 2}}, {100, {1}}, {1, random_partition(125 + below(3), 70, random)}}, 1, random);
        ASSERT_EQ(text_of(solved(planted.matrix())), text_of(planted.truth)) << name;
    }
}

TEST_F(FieldRoutes, TheSparseRouteAgreesOverEachFiniteField) {
    Request sparse;
    sparse.tuning.forced = Forced::sparse;
    for (size_t round = 0; round < rounds(1); ++round) {
        for (const FieldPointer& field : finite_fields()) {
            const size_t n = 2 + below(field->characteristic().bits() > 62 ? 20 : 70);
            const FieldMatrix matrix = random_sparse(field, n, n + below(2 * n), random);
            const Structure truth = solved(matrix, by_the_pipeline());
            ASSERT_EQ(text_of(solved(matrix, sparse)), text_of(truth)) << field->name() << text_of(matrix);
            Request one = sparse;
            const FactorStructure& chosen = truth.factors[below(truth.factors.size())];
            one.factor = chosen.polynomial;
            ASSERT_EQ(solved(matrix, one).factors.at(0).blocks, chosen.blocks)
                << field->name() << text_of(matrix);
        }
    }
}

TEST_F(FieldRoutes, BlockSequencesAgreeOnLargeComponents) {
    Request sparse;
    sparse.tuning.forced = Forced::sparse;
    Request dense;
    dense.with.basis = true;
    size_t fallbacks = 0;
    sparse.tuning.on_detour = [&](Detour detour) {
        fallbacks += detour == Detour::dense_characteristic ? 1 : 0;
    };
    size_t tried = 0;
    for (size_t round = 0; round < rounds(1); ++round) {
        for (const char* name : {"GF(2)", "GF(3)", "GF(4)", "GF(5)", "GF(65521)", "GF(2^31-1)"}) {
            const size_t n = 150 + below(150);
            const FieldMatrix matrix = random_sparse(field_named(name, {}), n, 3 * n, random);
            ASSERT_EQ(text_of(solved(matrix, sparse)), text_of(solved(matrix, dense))) << name;
            ++tried;
        }
    }
    EXPECT_LT(2 * fallbacks, tried);
}

TEST_F(FieldRoutes, ACycleOfPthPowerLengthIsOneBlock) {
    std::vector<Entry> cycle;
    for (uint32_t i = 0; i < 81; ++i) cycle.push_back({i, (i + 1) % 81, {1}});
    EXPECT_EQ(text_of(solved({field_named("GF(9)", {}), {RationalMatrix(81, cycle)}})), "x + 2: 81");
}

TEST_F(FieldRoutes, SparseMatricesOverNumberFieldsAgreeWithThePipeline) {
    for (size_t round = 0; round < rounds(24); ++round) {
        const FieldPointer field =
            field_named(std::array{"Q(i)", "Q(sqrt(2))", "Q(zeta(5))", "Q[z]/(2z^3-3)"}[round % 4], {});
        const size_t n = 2 + below(14);
        const FieldMatrix matrix = random_sparse(field, n, n / 2 + below(2 * n), random);
        Request request;
        request.tuning.primes = {5, 7, 11, 13, 17, 23, 29, 31, 41};
        request.tuning.forced = std::array{Forced::nothing, Forced::sparse, Forced::primes}[round % 3];
        request.tuning.patience = below(2) == 0 ? 1 : 0.05;
        Structure truth = solved(matrix, by_the_pipeline());
        ASSERT_EQ(text_of(solved(matrix, request)), text_of(truth)) << field->name() << text_of(matrix);
        request.only_repeated = true;
        std::erase_if(truth.factors, [](const FactorStructure& factor) { return factor.multiplicity == 1; });
        ASSERT_EQ(text_of(solved(matrix, request)), text_of(truth)) << field->name() << text_of(matrix);
    }
}

TEST_F(FieldRoutes, ImagesGiveTheCharacteristicPolynomial) {
    Tasks alone;
    for (size_t round = 0; round < rounds(3); ++round) {
        const FieldPointer field =
            field_named(std::array{"Q(i)", "Q(sqrt(2), sqrt(3))", "Q[z]/(z^3-z-1)"}[round % 3], {});
        PlantedOverField planted = plant(field, {{1 + below(4), {1}}, {21, {1}}, {3, {1}}}, 4, random);
        // A diagonal similarity brings denominators.
        for (size_t j = 0; j < planted.rows.size(); ++j) {
            planted.rows[0][j] *= Rational{1, 6};
            planted.rows[j][0] *= Rational{6};
        }
        const std::optional<FieldPolynomial> found = characteristic_by_images(planted.matrix(), {}, alone);
        EXPECT_TRUE(found == characteristic_polynomial(planted.truth)) << field->name();
        EXPECT_EQ(text_of(solved(planted.matrix())), text_of(planted.truth));
    }
}

TEST_F(FieldRoutes, ConjugatesThatShareAFactorKeepTheirBlocks) {
    const auto blocks_of = [](const std::string& text) {
        return text_of(solved(read_matrix(text, "m", {}).matrix));
    };
    EXPECT_EQ(blocks_of("[i 1 0 0 0; 0 i 0 0 0; 0 0 -i 0 0; 0 0 0 -i 0; 0 0 0 0 i]"),
              "x - z: 2,1; x + z: 1,1");
    EXPECT_EQ(blocks_of("[0 i 0; i 0 0; 0 0 0]"), "x: 1; x - z: 1; x + z: 1");
    EXPECT_EQ(blocks_of("[1 i; 0 1]"), "x - 1: 2");
}

TEST_F(FieldRoutes, EstimatesKnowASparseMatrix) {
    for (const char* name : {"GF(2)", "GF(256)", "Q(i)"}) {
        const FieldPointer field = field_named(name, {});
        std::vector<FieldEntry> chain;
        for (uint32_t i = 0; i + 1 < 20'000; ++i) {
            chain.push_back({i, i + 1, field->one()});
            chain.push_back({i, i, field->z()});
        }
        const Estimate own = estimate({FieldMatrix::of(field, 20'000, chain), {}}, 1);
        EXPECT_LT(own.seconds, 2) << name;
        EXPECT_LT(own.bytes, 1e8) << name;
    }
}

}  // namespace
}  // namespace jordan::test
