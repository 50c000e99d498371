// The sparse route, against the dense one and against what the graph itself shows.
#include <map>

#include "core/factoring/factor.hpp"
#include "core/graph/symmetry.hpp"
#include "core/routes/rational/rational.hpp"
#include "core/routes/sparse/blocks.hpp"
#include "core/routes/sparse/replay.hpp"
#include "core/solve.hpp"
#include "jobs/verify/verify.hpp"
#include "tests/support/support.hpp"
#include "tools/planted/planted.hpp"

#include <flint/ulong_extras.h>

namespace jordan::test {
namespace {

class SparseTest : public Seeded {
protected:
    /// Arcs anywhere, downwards only, downwards within a band, or both ways.
    std::vector<Entry> random_arcs(uint32_t n) {
        const size_t shape = below(4);
        std::vector<Entry> arcs;
        for (size_t k = random.between(n, 3 * n); k > 0; --k) {
            const uint32_t i = below(n);
            const uint32_t j = shape == 1   ? below(i + 1)
                               : shape == 2 ? i - std::min(i, 1 + below(5))
                                            : below(n);
            if (i == j && shape != 0) continue;
            arcs.push_back({i, j, {1}});
            if (shape == 3 && k % 2 == 0) arcs.back() = {0, j, {1}};
            if (shape == 3) arcs.push_back({j, uint32_t{arcs.back().row}, {1}});
        }
        for (size_t k = below(3); k > 0; --k) arcs.push_back({below(n), below(n), {1}});
        return arcs;
    }

    /// Copies of a small graph that hang alike on one more vertex. They repeat its factors in one strong
    /// component.
    RationalMatrix with_symmetry(uint32_t copies) {
        const auto n = static_cast<uint32_t>(random.between(1, 5));
        std::vector<Entry> arcs;
        for (const Entry& arc : random_arcs(n)) {
            for (uint32_t at = 0; at < copies * n; at += n)
                arcs.push_back({at + arc.row, at + arc.column, arc.value});
        }
        for (uint32_t i = 0; i < copies * n; ++i) {
            arcs.push_back({i, copies * n, {1}});
            if (i % n == 0) arcs.push_back({copies * n, i, {1}});
        }
        return {copies * n + 1, arcs};
    }

    /// As it is, with weights, as a random walk, or as a Laplacian.
    RationalMatrix weighted(const RationalMatrix& graph) {
        const size_t kind = below(8);
        std::vector<Entry> entries = graph.entries();
        for (Entry& entry : entries) {
            const auto degree = static_cast<slong>(graph.columns(entry.row).size());
            if (kind == 0) entry.value = {random.nonzero(1)};
            if (kind == 1) entry.value = Rational::reduced(1, degree);
            if (kind == 2) entry.value = {-1};
            // A change of basis by a diagonal keeps the twins, and makes their coefficients long.
            if (kind == 3)
                entry.value =
                    Rational::reduced((slong{1} << 55) + entry.row, (slong{1} << 55) + entry.column);
        }
        for (uint32_t i = 0; i < graph.order() && kind == 2; ++i)
            entries.push_back({i, i, {static_cast<slong>(graph.columns(i).size())}});
        return {graph.order(), entries};
    }

    RationalMatrix random_sparse() {
        const size_t kind = below(8);
        if (kind == 0) return weighted(with_symmetry(random.between(2, 7)));
        if (kind == 1) {
            Planted planted = plant(random_shapes(random, 5), random);
            conjugate(planted.matrix, 1, 0, random);
            return RationalMatrix(planted.matrix);
        }
        const auto n = static_cast<uint32_t>(random.between(1, 30));
        return weighted({n, random_arcs(n)});
    }

    /// Half of them start each step with tiny primes, and most take their detours early.
    Request along_the_sparse_route() {
        Request request;
        request.tuning.forced = Forced::sparse;
        request.tuning.patience = std::array{1.0, 0.3, 0.05, 0.002}[below(4)];
        request.tuning.on_detour = [this](Detour detour) { ++detours[detour]; };
        if (below(2) == 0) {
            request.tuning.primes = {2, 3, 5, 7, 11, 13, 17, 19, 23};
            std::rotate(request.tuning.primes.begin(), request.tuning.primes.begin() + below(4),
                        request.tuning.primes.end());
        }
        return request;
    }

    static Structure by_primes(const RationalMatrix& matrix) {
        Request request;
        request.tuning.forced = Forced::primes;
        return solved(matrix, request);
    }

    std::map<Detour, size_t> detours;
};

TEST_F(SparseTest, AgreesWithTheDenseRouteThroughEveryDetour) {
    for (size_t round = 0; round < rounds(3000); ++round) {
        const RationalMatrix matrix = random_sparse();
        ASSERT_EQ(text_of(solved(matrix, along_the_sparse_route())), text_of(by_primes(matrix)))
            << "round " << round << ": " << text_of(matrix);
    }
    for (size_t detour = 0; detour < static_cast<size_t>(Detour::count); ++detour)
        EXPECT_GT(detours[static_cast<Detour>(detour)], 0) << "detour " << detour;
}

// Arcs of the first layer carry a planted matrix, and the others the identity or anything.
TEST_F(SparseTest, PeriodicGraphsAgreeWithTheExactMethod) {
    Request exact;
    exact.method = Method::exact;
    for (size_t round = 0; round < rounds(300); ++round) {
        const RationalMatrix first = random_sparse();
        const auto n = static_cast<uint32_t>(first.order());
        const auto period = static_cast<uint32_t>(random.between(2, std::max(2U, std::min(8U, 60 / n))));
        std::vector<Entry> arcs = first.entries();
        for (Entry& arc : arcs) arc.column += n;
        for (uint32_t at = n; at < period * n; at += n) {
            const size_t kind = below(4);
            std::vector<Entry> layer =
                kind == 0 ? random_arcs(n) : (kind == 1 ? first : RationalMatrix()).entries();
            for (uint32_t i = 0; i < n && kind > 1; ++i) layer.push_back({i, i, {1}});
            for (const Entry& arc : layer)
                arcs.push_back({at + arc.row, (at + n + arc.column) % (period * n), arc.value});
        }
        const Rational shift = Rational::reduced(random.between(-2, 2), random.between(1, 2));
        for (uint32_t i = 0; i < period * n; ++i) arcs.push_back({i, i, shift});
        const RationalMatrix matrix(period * n, arcs);
        // That method has the same route to the factors, so they are held against the dense one.
        const std::string answer = text_of(solved(matrix, along_the_sparse_route()));
        ASSERT_EQ(answer, text_of(by_primes(matrix))) << "round " << round << ": " << text_of(matrix);
        if (matrix.order() > 30) continue;
        ASSERT_EQ(answer, text_of(solved(matrix, exact))) << "round " << round << ": " << text_of(matrix);
    }
    EXPECT_GT(detours[Detour::period], rounds(300) / 10);
}

TEST_F(SparseTest, RuleFourOnItsOwnAgreesWithEachKernel) {
    Tasks tasks;
    with_each_kernel([&] {
        for (size_t round = 0; round < rounds(150); ++round) {
            const RationalMatrix matrix = random_sparse();
            for (const FactorStructure& truth : by_primes(matrix).factors) {
                if (truth.polynomial.degree() > 3) continue;
                const auto multiplicity = round % 2 == 0 ? std::optional(truth.multiplicity) : std::nullopt;
                ASSERT_EQ(replayed_blocks(matrix, truth.polynomial.primitive(), multiplicity,
                                          along_the_sparse_route().tuning, tasks),
                          truth.blocks)
                    << text_of(matrix);
            }
        }
    });
}

TEST_F(SparseTest, PrimesThatAllHideALinkAreOutweighed) {
    // Modulo the first 20 primes, this path falls into two.
    Tuning tuning;
    Integer product = 1;
    for (ulong prime = 5'000'000; tuning.primes.size() < 20;)
        fmpz_mul_ui(product, product, tuning.primes.emplace_back(prime = n_nextprime(prime, 1)));
    const RationalMatrix path(5, {{0, 1, {1}}, {1, 2, {product}}, {2, 3, {1}}});
    Tasks tasks;
    EXPECT_EQ(replayed_blocks(path, {0, 1}, std::nullopt, tuning, tasks), (Partition{4, 1}));
    // Modulo those primes the first two rows are twins.
    fmpz_add_ui(product, product, 1);
    const RationalMatrix near_twins(4, {{0, 2, {1}}, {0, 3, {1}}, {1, 2, {1}}, {1, 3, {product}}});
    EXPECT_EQ(sparse_blocks(near_twins, {0, 1}, 4, tuning, tasks), (Partition{2, 2}));
}

TEST_F(SparseTest, OneFactorNeedsNoCharacteristicPolynomial) {
    /// Fails the test if that phase is entered.
    struct WithoutPolynomial : Tasks {
        Phase switch_to(Phase phase) override {
            EXPECT_NE(phase, Phase::charpoly);
            return Phase::idle;
        }
    };
    for (size_t round = 0; round < rounds(200); ++round) {
        const RationalMatrix matrix = random_sparse();
        Structure truth = by_primes(matrix);
        Request request = along_the_sparse_route();
        const bool has_others = truth.factors.size() > 1;
        truth.factors = {truth.factors[below(truth.factors.size())]};
        request.factor = truth.factors[0].polynomial;
        const Structure found = solved(matrix, request);
        ASSERT_EQ(text_of(found), text_of(truth)) << text_of(matrix);
        EXPECT_EQ(found.is_partial, has_others);
        request.factor = FieldPolynomial::of({1009, 0, 1013});
        EXPECT_TRUE(contains(failure_of([&] { solved(matrix, request); }), "does not divide"));
    }
    const RationalMatrix graph = plant_network("debruijn", 512, random).matrix;
    Request request;
    request.factor = FieldPolynomial::of({0, 1});
    WithoutPolynomial tasks;
    const Partition blocks = solve({graph, request}, tasks).factors[0].blocks;
    EXPECT_EQ(blocks.size(), 256);
    EXPECT_EQ(blocks.front(), 9);
}

TEST_F(SparseTest, VectorsPassTheChecker) {
    for (size_t round = 0; round < rounds(500); ++round) {
        const RationalMatrix matrix = random_sparse();
        Request request = along_the_sparse_route();
        request.with = {.basis = true, .chains = round % 4 < 2, .form = round % 4 == 0};
        if (round % 2 == 1) request.factor = by_primes(matrix).factors.front().polynomial;
        const Verification verification = verify_record(record_of(matrix, request), matrix);
        ASSERT_EQ(verification.verdict, Verification::Verdict::verified)
            << verification.reason << ": " << text_of(matrix);
    }
    EXPECT_GT(detours[Detour::kronecker], 0);
    EXPECT_GT(detours[Detour::unlucky_prime], 0);
}

TEST_F(SparseTest, LargeGraphsHaveTheBlocksThatTheirShapeShows) {
    for (const char* kind : {"path", "star", "outtree", "mapping"}) {
        for (const size_t order : {1, 2, 17, 300, 5000}) {
            const Generated network = plant_network(kind, order, random);
            EXPECT_EQ(text_of(solved(network.matrix)), text_of(network.truth.value_or(Structure())))
                << kind << order;
        }
    }
}

TEST_F(SparseTest, LargerGraphsAgreeWithTheDenseRouteWithEachKernel) {
    std::vector<RationalMatrix> matrices;
    for (const char* kind : {"dag", "tree", "debruijn"})
        matrices.push_back(plant_network(kind, 150, random).matrix);
    for (size_t round = 0; round < rounds(6); ++round) matrices.push_back(weighted({90, random_arcs(90)}));
    for (const RationalMatrix& matrix : matrices) {
        const std::string truth = text_of(by_primes(matrix));
        with_each_kernel([&] { EXPECT_EQ(text_of(solved(matrix)), truth); });
    }
}

TEST_F(SparseTest, ASmallMinimalPolynomialKeepsALargeComponentCheap) {
    // The Laplacian of a star.
    constexpr uint32_t n = 3000;
    std::vector<Entry> entries{{0, 0, {n - 1}}};
    for (uint32_t i = 1; i < n; ++i) entries.insert(entries.end(), {{0, i, {-1}}, {i, 0, {-1}}, {i, i, {1}}});
    Request request;
    request.tuning.on_detour = [this](Detour detour) { ++detours[detour]; };
    const Structure found = solved(RationalMatrix(n, entries), request);
    ASSERT_EQ(found.factors.size(), 3);
    EXPECT_TRUE(found.factors[0].polynomial == FieldPolynomial::of({-slong{n}, 1}));
    EXPECT_EQ(found.factors[1].blocks, Partition(n - 2, 1));
    EXPECT_EQ(detours[Detour::dense_characteristic] + detours[Detour::rank_one_update], 0);
}

TEST_F(SparseTest, OnlyAPositiveDiagonalMakesAMatrixSymmetric) {
    EXPECT_TRUE(is_symmetrizable(matrix_of("[0 1/2 1/2; 1/3 1/3 1/3; 1/2 1/2 0]")));
    EXPECT_TRUE(is_symmetrizable(matrix_of("[5 2 -1; 1 0 3; -2 12 0]")));
    EXPECT_FALSE(is_symmetrizable(matrix_of("[5 2 -1; 1 0 3; -2 11 0]")));
    EXPECT_FALSE(is_symmetrizable(matrix_of("[1 1; -1 -1]")));
    EXPECT_FALSE(is_symmetrizable(matrix_of("[0 1; 0 0]")));
    // Its pattern and its signs are symmetric, and it is not diagonalizable.
    const RationalMatrix defective = matrix_of("[1 2 1; 1 2 1; 2 1 1]");
    EXPECT_FALSE(is_symmetrizable(defective));
    EXPECT_EQ(text_of(solved(defective, along_the_sparse_route())), "x - 4: 1; x: 2");
}

TEST_F(SparseTest, CyclesFactorAsFlintHasThem) {
    Tasks tasks;
    for (slong n = 17; n < 50; ++n) {
        for (const slong constant : {-1, 1}) {
            Polynomial binomial{constant};
            fmpz_poly_set_coeff_si(binomial, n, 1);
            Factorization factors = factor(binomial, tasks);
            // One more factor hides the shape.
            Factorization others = factor(binomial *= Polynomial{-7, 1}, tasks);
            others.erase(others.begin());
            EXPECT_TRUE(factors == others) << n << ' ' << constant;
        }
    }
}

TEST_F(SparseTest, TheEstimateKnowsTheRoute) {
    const RationalMatrix star = plant_network("star", 20'000, random).matrix;
    Request request;
    EXPECT_LT(estimate_over_q(star, request, 4).bytes, 1e8);
    request.method = Method::exact;
    EXPECT_GT(estimate_over_q(star, request, 4).bytes, 1e9);
    const RationalMatrix tree = plant_network("tree", 20'000, random).matrix;
    request = {};
    request.factor = FieldPolynomial::of({0, 1});
    EXPECT_LT(20 * estimate_over_q(tree, request, 1).seconds, estimate_over_q(tree, {}, 1).seconds);
}

}  // namespace
}  // namespace jordan::test
