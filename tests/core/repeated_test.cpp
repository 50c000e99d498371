// --only repeated, held against the whole answer.
#include "core/routes/rational/repeated.hpp"
#include "core/certificate/certificate.hpp"
#include "tests/support/values.hpp"

namespace jordan::test {
namespace {

class RepeatedTest : public Seeded {
protected:
    /// Copies of one small block, weakly joined to a random rest.
    RationalMatrix random_matrix() {
        const auto order = static_cast<uint32_t>(random.between(1, 24));
        const auto size = static_cast<uint32_t>(random.between(1, 3));
        const uint32_t copied = static_cast<uint32_t>(random.between(0, order / size)) * size;
        // Entries that agree modulo the tiny primes, and so eigenvalues that meet only there.
        const auto entry = [&] {
            return Rational::reduced(random.between(-2, 2) + 30030 * random.between(0, 1),
                                     random.next() % 5 == 0 ? 10 : 1);
        };
        std::vector<Entry> entries;
        for (uint32_t at = 0; at < size * size; ++at) {
            const Rational value = entry();
            for (uint32_t first = 0; first < copied; first += size)
                entries.push_back({first + at / size, first + at % size, value});
        }
        for (uint32_t i = copied; i < order; ++i) entries.push_back({i, i, entry()});
        for (int64_t left = random.between(0, order); left > 0; --left)
            entries.push_back({static_cast<uint32_t>(random.next() % order),
                               static_cast<uint32_t>(random.next() % order), entry()});
        return {order, std::move(entries)};
    }

    static Structure without_simple(Structure whole) {
        std::erase_if(whole.factors, [](const FactorStructure& each) { return each.multiplicity == 1; });
        return whole;
    }
};

TEST_F(RepeatedTest, AgreesWithTheWholeAnswerOnEachRoute) {
    size_t shortcuts = 0;
    for (size_t round = 0; round < rounds(600); ++round) {
        const RationalMatrix matrix = random_matrix();
        Request exact;
        exact.method = Method::exact;
        const Structure truth = without_simple(solved(matrix, exact));
        Request request = round % 7 == 0 ? exact : Request();
        request.only_repeated = true;
        request.with.basis = round % 5 < 2;
        request.tuning.forced = std::array{Forced::nothing, Forced::sparse, Forced::primes}[round % 3];
        if (round % 2 == 0) request.tuning.primes = {2, 3, 5, 7, 11, 13, 17};
        const Structure own = solved(matrix, request);
        ASSERT_EQ(text_of(own), text_of(truth)) << "round " << round << ": " << text_of(matrix);
        ASSERT_EQ(own.diagonalizable, truth.diagonalizable);
        if (request.with.basis) certificate::check(matrix, own);
        Tasks tasks;
        shortcuts += repeated_claims(matrix, request.tuning, tasks) ? 1 : 0;
    }
    EXPECT_GT(shortcuts, rounds(600) / 4);
}

TEST_F(RepeatedTest, CopiesOnAHubRepeatTheirFactor) {
    // A ring of 120 vertices, whose vertex 0 also holds 30 copies of a pair with the polynomial x^2 - c.
    const Integer c = Integer(int64_t{1} << 62) * Integer((int64_t{1} << 62) - 1);
    std::vector<Entry> entries;
    for (uint32_t i = 0; i < 120; ++i) entries.push_back({i, (i + 1) % 120, {random.between(1, 1000)}});
    for (uint32_t first = 120; first < 180; first += 2)
        entries.insert(entries.end(),
                       {{0, first, {1}}, {first, 0, {3}}, {first, first + 1, {1}}, {first + 1, first, {c}}});
    Tasks tasks;
    const std::optional<Claims> claims = repeated_claims({180, std::move(entries)}, {}, tasks);
    ASSERT_TRUE(claims);
    ASSERT_EQ(claims->size(), 1);
    EXPECT_TRUE(fmpz_cmpabs(claims->front().factor.coefficient(0), c) == 0);
    EXPECT_EQ(claims->front().sizes, Partition(29, 1));
}

TEST_F(RepeatedTest, AChosenFactorOfADenseMatrixHasItsPlantedBlocks) {
    constexpr size_t order = 120;
    const Planted core = plant({{2, {2, 1}}, {1, {3, 1}}}, random);
    IntegerRows rows(order, order);
    for (size_t i = 0; i < order; ++i) {
        for (size_t j = 0; j < order; ++j) {
            if (j >= core.matrix.rows())
                rows[i][j] = random.between(-(int64_t{1} << 40), int64_t{1} << 40);
            else if (i < core.matrix.rows())
                rows[i][j] = core.matrix[i][j];
        }
    }
    conjugate(rows, 2, 0, random);
    const RationalMatrix matrix(std::move(rows));
    Request request;
    for (const double patience : {0.0, 1e9}) {
        request.tuning.patience = patience;
        for (const FactorStructure& planted : core.truth.factors) {
            request.factor = planted.polynomial;
            const Structure own = solved(matrix, request);
            ASSERT_EQ(own.factors.size(), 1);
            EXPECT_EQ(own.factors.front().blocks, planted.blocks);
        }
        request.factor = FieldPolynomial::of({-1001, 1});
        EXPECT_THROW(solved(matrix, request), Failure);
    }
}

TEST_F(RepeatedTest, TheCheckerSeesARepeatedFactorThatIsLeftOut) {
    for (const std::string field : {"Q", "GF(2)", "GF(9)", "Q(i)"}) {
        const std::string matrix = "[1 1 0 0; 0 1 0 0; 0 0 0 1; 0 0 1 1]";
        Solved own(matrix, {{"field", field}, {"only", "repeated"}, {"with", "basis"}});
        EXPECT_TRUE(contains(own.record(), R"("diagonalizable":false)"));
        EXPECT_TRUE(contains(own.record(), R"("partial":true,"simple":2,)"));
        EXPECT_EQ(own.objection(), "");
        auto& structure = std::get<Structure>(own.result.answer);
        structure.simple = 3;
        EXPECT_TRUE(contains(own.objection(), "count of simple"));
        structure.factors.clear();
        structure.simple = 4;
        structure.diagonalizable = true;
        EXPECT_TRUE(contains(own.objection(), "not all simple")) << field;
        EXPECT_EQ(Solved("[0 1; 1 1]", {{"field", field}, {"only", "repeated"}}).objection(), "");
    }
}

using RepeatedCommandTest = InFolder;

TEST_F(RepeatedCommandTest, ReportsAndSummariesCountTheSimpleOnes) {
    EXPECT_TRUE(
        contains(run("jordan solve --matrix '[1 1 0 0; 0 1 0 0; 0 0 0 1; 0 0 1 1]' --only repeated").out,
                 "The other 2 eigenvalues are simple."));
    write("jobs", R"({"matrix": [[1, 0], [0, 2]], "jordan.only": "repeated"})");
    EXPECT_TRUE(contains(
        run("jordan run jobs | jordan summary - --json").out,
        R"("structures":[{"structure":"2 simple eigenvalues","count":1,"example":"1"}],"classes":[])"));
    EXPECT_EQ(run("jordan solve --matrix '[[1]]' --only repeated --factor 'x - 1'").status, 1);
}

}  // namespace
}  // namespace jordan::test
