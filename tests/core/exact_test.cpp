// The paper's variants over Q, and the vectors.
#include "jobs/records/record.hpp"
#include "tests/support/support.hpp"

namespace jordan::test {
namespace {

using ExactTest = Seeded;

Request exact(const std::string& elimination, const std::string& preprocess = "off",
              const std::string& annihilators = "random") {
    Settings settings;
    settings.set("method", "exact");
    settings.set("elimination", elimination);
    settings.set("preprocess", preprocess);
    settings.set("annihilators", annihilators);
    return settings.request;
}

RationalMatrix operator*(const RationalMatrix& a, const RationalMatrix& b) {
    std::vector<std::vector<Entry>> rows(b.order());
    for (Entry& entry : b.entries()) rows[entry.row].push_back(std::move(entry));
    std::vector<Entry> terms;
    for (const Entry& left : a.entries()) {
        for (const Entry& right : rows[left.column])
            terms.push_back({left.row, right.column, left.value * right.value});
    }
    return {a.order(), std::move(terms)};
}

RationalMatrix as_matrix(const SparseFieldRows& rows) {
    return FieldMatrix::of(rationals(), dense(rows)).rational();
}

/// For each entry, its coefficients.
using WholeVector = std::vector<std::vector<Rational>>;

/// (A - a) v in Q[a]/(f).
WholeVector step_down(const RationalMatrix& matrix, const FieldPolynomial& f, const WholeVector& v) {
    const size_t d = f.degree();
    WholeVector result(v.size(), std::vector<Rational>(d));
    for (const Entry& entry : matrix.entries()) {
        for (size_t i = 0; i < d; ++i) result[entry.row][i] += entry.value * v[entry.column][i];
    }
    for (size_t j = 0; j < v.size(); ++j) {
        for (size_t i = 0; i < d; ++i) {
            result[j][i] += v[j][d - 1] * f[i].rational();
            if (i > 0) result[j][i] += -v[j][i - 1];
        }
    }
    return result;
}

void expect_right_vectors(const Case& planted, Request request) {
    request.with = {.basis = true, .chains = true, .form = true};
    const Structure found = solved(planted.matrix, request);
    ASSERT_EQ(text_of(found), text_of(planted.truth));
    const JordanForm form = found.form.value_or(JordanForm());
    const RationalMatrix p = as_matrix(form.transform);
    EXPECT_TRUE(planted.matrix * p == p * as_matrix(form.form)) << text_of(found);
    EXPECT_EQ(fmpz_mat_rank(FlintMatrix(p.dense_numerators())), found.order);
    for (const FactorStructure& factor : found.factors) {
        ASSERT_EQ(factor.chains.size(), factor.blocks.size());
        for (size_t i = 0; i < factor.blocks.size(); ++i) {
            FieldRows primitive{dense(factor.basis[i], found.order)};
            make_primitive(primitive);
            EXPECT_TRUE(sparse(primitive[0]) == factor.basis[i]);
            EXPECT_EQ(factor.chains[i].size(), factor.blocks[i]);
            const WholeVector zero(found.order, std::vector<Rational>(factor.polynomial.degree()));
            WholeVector before = zero;
            EXPECT_FALSE(std::ranges::all_of(factor.chains[i].front(), &SparseFieldVector::empty));
            for (const RootVector& entries : factor.chains[i]) {
                WholeVector v = zero;
                for (size_t k = 0; k < entries.size(); ++k) {
                    for (const auto& [index, value] : entries[k]) v[index][k] = value.rational();
                }
                EXPECT_TRUE(step_down(planted.matrix, factor.polynomial, v) == std::exchange(before, v))
                    << text_of(found);
            }
        }
    }
}

TEST_F(ExactTest, AllSixVariantsAgreeWithAutoAndTheTruth) {
    for (size_t round = 0; round < rounds(30); ++round) {
        const Case integral = hidden(random_shapes(random, 8), random);
        const Case planted = round % 4 == 3 ? made_rational(integral, random) : integral;
        const std::string by_primes = text_of(solved(planted.matrix));
        EXPECT_EQ(by_primes, text_of(planted.truth));
        for (const char* elimination : {"full", "early", "matrix"}) {
            for (const char* preprocess : {"off", "on"}) {
                EXPECT_EQ(text_of(solved(planted.matrix, exact(elimination, preprocess,
                                                               round % 2 == 0 ? "random" : "deterministic"))),
                          by_primes)
                    << elimination << ' ' << preprocess;
            }
        }
    }
}

TEST_F(ExactTest, EveryPartitionUnderEachElimination) {
    // Among them 3, 2 and 4, 2, on which the printed pseudo-code fails.
    for (size_t total = 1; total <= 9; ++total) {
        for (const Partition& blocks : partitions_of(total)) {
            const Case planted = hidden({{1 + total % 2, blocks}}, random);
            for (const char* elimination : {"full", "early", "matrix"})
                EXPECT_EQ(text_of(solved(planted.matrix, exact(elimination))), text_of(planted.truth));
        }
    }
}

TEST_F(ExactTest, AWitnessThatVanishesModuloThePivotPrimeStillCounts) {
    for (const char* elimination : {"full", "early", "matrix"}) {
        Request request = exact(elimination);
        request.tuning.primes = {7};
        EXPECT_EQ(text_of(solved(matrix_of("[0 7 0 0; 0 0 0 0; 0 0 0 0; 0 0 0 0]"), request)), "x: 2,1,1");
        EXPECT_EQ(text_of(solved(matrix_of("[0 7 0 0; 0 0 0 0; 0 0 0 1; 0 0 0 0]"), request)), "x: 2,2");
        EXPECT_EQ(text_of(solved(matrix_of("[0 1 0 0; 0 0 0 0; 0 0 0 7; 0 0 0 0]"), request)), "x: 2,2");
    }
}

TEST_F(ExactTest, EarlyDoesLessEliminationThanFull) {
    const auto reductions = [](const Case& planted, const char* elimination) {
        return solved(planted.matrix, exact(elimination)).reductions;
    };
    // Rank 1 is never eliminated, and nothing is if the largest block leaves at most 1.
    const Case first_family = hidden({{3, {4, 1, 1, 1, 1, 1, 1, 1, 1}}}, random);
    EXPECT_LT(reductions(first_family, "early"), reductions(first_family, "full"));
    for (const Partition& blocks : {Partition{1, 1, 1}, Partition{5, 1}, Partition{4}}) {
        const Case planted = hidden({{2, blocks}}, random);
        EXPECT_EQ(reductions(planted, "early"), 0);
        EXPECT_GT(reductions(planted, "full"), 0);
    }
    // With a basis vector of rank 2 at hand, the jump to the undetermined multiplicity passes over the rest.
    const Planted bare = plant({{2, {10, 2}}}, random);
    const Case second_family{RationalMatrix(bare.matrix), bare.truth};
    EXPECT_EQ(reductions(second_family, "early"), 4);
    EXPECT_GT(reductions(second_family, "full"), 16);
    // Without one, a single generator is sent down to that rank.
    const Case dense = hidden({{2, {10, 2}}}, random, 20);
    EXPECT_LT(4 * reductions(dense, "early"), reductions(dense, "full"));
}

TEST_F(ExactTest, ChainsAndTheFormMultiplyOutForEverySmallShape) {
    for (size_t degree = 1; degree <= 3; ++degree) {
        for (size_t total = 1; total <= 6; ++total) {
            for (const Partition& blocks : partitions_of(total)) {
                expect_right_vectors(hidden({{degree, blocks}}, random), exact("early"));
                expect_right_vectors(made_rational(hidden({{degree, blocks}, {1, {2}}}, random), random), {});
            }
        }
    }
}

TEST_F(ExactTest, TheFormIsTheTextbookOne) {
    Request request;
    request.with.form = true;
    const auto form_of = [&](const char* text) {
        return solved(matrix_of(text), request).form.value_or(JordanForm());
    };
    EXPECT_EQ(text_of(as_matrix(form_of("[5 4; -1 1]").form)), "3 1; 0 3");
    EXPECT_EQ(text_of(as_matrix(form_of("[0 -2 1 0; 1 0 0 1; 0 0 0 -2; 0 0 1 0]").form)),
              "0 -2 0 1; 1 0 0 0; 0 0 0 -2; 0 0 1 0");
    // A matrix in Jordan form stays as it is.
    EXPECT_EQ(text_of(as_matrix(form_of("[2 1 0; 0 2 0; 0 0 2]").transform)), "1 0 0; 0 1 0; 0 0 1");
}

TEST_F(ExactTest, AnnihilatorsAreTheSameEitherWayAndFollowTheBasis) {
    const RationalMatrix matrix = matrix_of("[2 1 0; 0 2 0; 0 0 5]");
    for (Request request : {Request(), exact("matrix"), exact("matrix", "off", "deterministic")}) {
        request.with.annihilators = true;
        EXPECT_TRUE(contains(record_of(matrix, request), R"("annihilators":[[0,1],[0,2],[1,0]])"));
        request.basis = std::make_shared<RationalMatrix>(matrix_of("[1 0 0; 0 1 0; 1/2 1 1]"));
        EXPECT_TRUE(contains(record_of(matrix, request), R"("annihilators":[[1,1],[1,2],[1,0]])"));
        request.basis = std::make_shared<RationalMatrix>(matrix_of("[1 1 0; 1 1 0; 0 0 1]"));
        EXPECT_TRUE(contains(failure_of([&] { solved(matrix, request); }), "linearly dependent"));
    }
}

TEST_F(ExactTest, AWrongGuessOfAnAnnihilatorIsCaught) {
    // The first basis vector is an eigenvector that the fixed random projection does not see.
    Random projection(0);
    const slong first = projection.nonzero(20);
    const slong second = projection.nonzero(20);
    Request request = exact("matrix");
    request.with.annihilators = true;
    request.basis = std::make_shared<RationalMatrix>(
        2, std::vector<Entry>{{0, 0, {second}}, {1, 0, {-first}}, {1, 1, {1}}});
    EXPECT_TRUE(contains(record_of(matrix_of("[3 0; 0 3]"), request), R"("annihilators":[[1],[1]])"));
}

}  // namespace
}  // namespace jordan::test
