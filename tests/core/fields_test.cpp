// The solver over finite fields and number fields.
#include "core/routes/modular/primes.hpp"
#include "jobs/records/record.hpp"
#include "jobs/syntax/field_names.hpp"
#include "jobs/syntax/polynomial_text.hpp"
#include "jobs/text/strings.hpp"
#include "tests/support/process.hpp"
#include "tests/support/reading.hpp"
#include "tools/planted/planted.hpp"

namespace jordan::test {
namespace {

FieldMatrix matrix_over(const std::string& field, const std::string& text) {
    return read_matrix(text, "m", options_of({{"field", field}})).matrix;
}

std::string objection_to(const std::string& record, const FieldMatrix& matrix) {
    return jordan::verify_record(record, matrix).reason;
}

Request asking_for_all() {
    Request request;
    request.with = {true, true, true, true, true};
    return request;
}

class OverField : public InFolder, public testing::WithParamInterface<const char*> {
protected:
    FieldPointer field = field_named(GetParam(), {});

    /// GF(2) has two linear factors and one quadratic.
    PlantedOverField some_planted(size_t most) {
        std::vector<Shape> shapes;
        for (const size_t degree : {1, 2, 1, 3}) {
            if (shapes.empty() || random.next() % 2 == 0)
                shapes.push_back({degree, random_partition(1 + random.next() % most, 3, random)});
        }
        return plant(field, shapes, 3, random);
    }
};

INSTANTIATE_TEST_SUITE_P(Fields, OverField,
                         testing::Values("GF(2)", "GF(3)", "GF(4)", "GF(27)", "GF(65521)", "GF(2^31-1)",
                                         "GF(2^61-1)", "GF(2^127-1)", "GF(2^89-1)[z]/(z^2+1)", "Q(i)",
                                         "Q[z]/(z^3-2)", "Q[z]/(3z^2-z+1/2)", "Q(sqrt(2), sqrt(3))"),
                         [](const auto& each) { return std::to_string(each.index); });

TEST_P(OverField, EveryPartitionUpToSixIsFound) {
    for (size_t total = 1; total <= 6; ++total) {
        for (const Partition& blocks : partitions_of(total)) {
            for (const size_t degree : {1, 2}) {
                const PlantedOverField planted = plant(field, {{degree, blocks}, {1, {2, 1}}}, 3, random);
                ASSERT_EQ(text_of(solved(planted.matrix())), text_of(planted.truth))
                    << text_of(planted.matrix());
            }
        }
    }
}

TEST_P(OverField, EachVariantOfThePaperAgrees) {
    for (size_t round = 0; round < rounds(6); ++round) {
        const PlantedOverField planted = some_planted(3);
        Request request;
        request.method = Method::exact;
        request.variant.stop_early = round % 3 > 0;
        request.variant.whole_rank = round % 3 == 2;
        request.variant.preprocess = !field->is_finite() && round % 2 == 0;
        ASSERT_EQ(text_of(solved(planted.matrix(), request)), text_of(planted.truth))
            << text_of(planted.matrix());
    }
}

TEST_P(OverField, ChainsAndTransformsMultiplyOut) {
    for (size_t round = 0; round < rounds(3); ++round) {
        const PlantedOverField planted = some_planted(field->is_finite() ? 4 : 2);
        const FieldMatrix matrix = planted.matrix();
        ASSERT_EQ(objection_to(record_of(matrix, asking_for_all()), matrix), "") << text_of(matrix);
        Request one = asking_for_all();
        one.factor = planted.truth.factors.back().polynomial;
        ASSERT_EQ(objection_to(record_of(matrix, one), matrix), "") << text_of(matrix);
    }
}

TEST_P(OverField, RandomMatricesHaveTheInvariantFactorsOfPari) {
    if (run("command -v gp").status != 0) GTEST_SKIP() << "PARI/GP is not installed";
    const std::string one = field->is_finite() ? "Mod(1, " + to_string(field->characteristic()) + ")" : "1";
    const std::string modulus = to_string(field->modulus());
    std::string script = "x; z; u = " +
                         (field->degree() == 1 ? one
                          : field->is_finite() ? "ffgen(" + one + "*(" + modulus + "))"
                                               : "Mod(z, " + modulus + ")") +
                         ";\n";
    script += "over(a) = subst(a, z, u) * u^0;\n";
    std::string expected;
    for (size_t round = 0; round < rounds(25); ++round) {
        const auto n = static_cast<uint32_t>(random.between(2, 11));
        std::vector<FieldEntry> entries;
        const std::array values{field->one(), random_element(*field, 1, random),
                                random_element(*field, 2, random)};
        for (size_t k = random.between(n, 2 * n); k > 0; --k)
            entries.push_back({static_cast<uint32_t>(random.next() % n),
                               static_cast<uint32_t>(random.next() % n),
                               values[random.next() % (1 + round % 3)]});
        const FieldMatrix matrix = FieldMatrix::of(field, n, entries);
        std::string literal = text_of(matrix);
        std::ranges::replace(literal, ' ', ',');
        for (size_t at = 0; (at = literal.find(";,", at)) != std::string::npos;) literal.erase(++at, 1);
        Request request;
        request.with.invariants = true;
        std::string ours;
        for (const FieldPolynomial& each : solved(matrix, request).invariant_factors)
            ours += (ours.empty() ? "" : ",") + to_string(each);
        script += "print(matfrobenius(over([" + literal + "]), 1) == over([" + ours + "]));\n";
        expected += "1\n";
    }
    write("script.gp", script);
    const Finished pari = run("gp -q -f -s 200M < script.gp");
    EXPECT_EQ(pari.out, expected) << pari.err;
}

using FieldsTest = Seeded;

TEST_F(FieldsTest, ConjugateEigenvaluesKeepTheirOwnBlocks) {
    const FieldMatrix matrix = matrix_over("Q(i)", "[i 1 0 0; 0 i 0 0; 0 0 -i 0; 0 0 0 -i]");
    EXPECT_EQ(text_of(solved(matrix)), "x - z: 2; x + z: 1,1");
    EXPECT_EQ(text_of(solved(matrix_over("Q(i)", "[0 1; -1 0]"))), "x - z: 1; x + z: 1");
    EXPECT_EQ(text_of(solved(matrix_over("Q(i)", "[0 1; 2 0]"))), "x^2 - 2: 1");
}

TEST_F(FieldsTest, UnluckyPrimesChangeNothing) {
    // These split in Q(i). Modulo each, an entry vanishes, two eigenvalues meet, or a factor splits.
    Request request;
    request.tuning.primes = {5, 13, 17, 29, 37};
    const std::string all = std::to_string(5 * 13 * 17 * 29 * 37);
    for (const Forced forced : {Forced::nothing, Forced::witnesses, Forced::primes}) {
        request.tuning.forced = forced;
        EXPECT_EQ(text_of(solved(matrix_over("Q(i)", "[i " + all + "; 0 i]"), request)), "x - z: 2");
        EXPECT_EQ(text_of(solved(matrix_over("Q(i)", "[i 2+i; 0 i]"), request)), "x - z: 2");
        EXPECT_EQ(text_of(solved(matrix_over("Q(i)", "[i 1; 0 i+" + all + "]"), request)),
                  "x - z - " + all + ": 1; x - z: 1");
        EXPECT_EQ(text_of(solved(matrix_over("Q(i)", "[0 1; " + all + "i+4 0]"), request)),
                  "x^2 - " + all + "*z - 4: 1");
        EXPECT_EQ(text_of(solved(matrix_over("Q(i)", "[i/5 1/13; 0 i/5]"), request)), "x - 1/5*z: 2");
    }
    for (size_t round = 0; round < rounds(20); ++round) {
        const PlantedOverField planted = plant(field_named("Q(i)", {}), random_shapes(random, 3), 3, random);
        request.tuning.patience = round % 2 == 0 ? 1 : 0;
        ASSERT_EQ(text_of(solved(planted.matrix(), request)), text_of(planted.truth))
            << text_of(planted.matrix());
    }
}

TEST_F(FieldsTest, UnluckyVectorsChangeNothing) {
    // Over GF(2) every other vector misses a given block, and these matrices need many generators.
    for (const char* name : {"GF(2)", "GF(4)"}) {
        for (size_t round = 0; round < rounds(10); ++round) {
            const PlantedOverField planted = plant(
                field_named(name, {}),
                {{1, random_partition(20, 2, random)}, {1, Partition(9, 1)}, {2, {4, 2, 2}}}, 4, random);
            Request request;
            request.with.basis = round % 2 == 0;
            ASSERT_EQ(text_of(solved(planted.matrix(), request)), text_of(planted.truth));
        }
    }
}

TEST_F(FieldsTest, LargeMatricesRunOnEachKernel) {
    for (const char* name : {"GF(2)", "GF(65521)", "GF(2^31-1)", "GF(9)", "Q(i)"}) {
        const PlantedOverField planted = plant(
            field_named(name, {}), {{5, {6, 4}}, {1, random_partition(20, 6, random)}, {11, {1}}}, 2, random);
        with_each_kernel(
            [&] { EXPECT_EQ(text_of(solved(planted.matrix())), text_of(planted.truth)) << name; });
    }
}

}  // namespace

}  // namespace jordan::test
