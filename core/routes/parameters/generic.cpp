#include "core/routes/parameters/generic.hpp"

#include <cmath>

#include "core/graph/components.hpp"
#include "core/krylov/pipeline.hpp"
#include "core/numbers/plain_products.hpp"
#include "core/numbers/rational_function.hpp"
#include "core/numbers/span.hpp"
#include "core/routes/parameters/family.hpp"

namespace jordan {
namespace {

struct FunctionRows {
    FieldRows all;

    size_t rows() const { return all.size(); }
    static FunctionRows blank(size_t count) { return {FieldRows(count)}; }
    bool is_zero(size_t row) const { return jordan::is_zero(all[row]); }
    void assign(size_t row, const FunctionRows& from, size_t other) { all[row] = from.all[other]; }
    void append(const FunctionRows& from, size_t other) { all.push_back(from.all[other]); }
};

struct FunctionSpace {
    using Block = FunctionRows;

    struct Span {
        size_t insert(const Block& block) {
            return std::ranges::find_if_not(block.all,
                                            [&](const FieldVector& row) { return witnesses.insert(row); }) -
                   block.all.begin();
        }
        Block cancel(Block vectors, const Block& images, const Block& sources) const {
            for (size_t i = 0; i < vectors.rows(); ++i) {
                for (const auto& [k, weight] : sparse(witnesses.coordinates(images.all[i]).value()))
                    add_multiple(vectors.all[i], -weight, sources.all[k]);
            }
            remove_contents(vectors);
            return vectors;
        }

        jordan::Span witnesses;
    };

    size_t degree(size_t factor) const { return factors[factor].degree(); }
    static Span empty_span() { return {}; }
    Block times_a(Block block) const {
        for (FieldVector& row : block.all) row = image_of(matrix, row);
        return block;
    }
    Block times_factor(size_t factor, Block block) const {
        for (FieldVector& row : block.all) row = image_of(factors[factor], matrix, row);
        return block;
    }
    static void remove_contents(Block& block) {
        for (FieldVector& row : block.all) make_primitive({&row, 1});
    }

    SparseFieldRows matrix;
    std::vector<FieldPolynomial> factors;
};

/// Of B, component by component.
std::map<MultiPolynomial, size_t> characteristic_factors(const Family& family, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::charpoly);
    std::vector<Entry> pattern;
    for (uint32_t i = 0; i < family.order(); ++i) {
        for (uint32_t j = 0; j < family.order(); ++j)
            pattern.push_back({i, j, {family.rows()[i][j].is_zero() ? 0 : 1}});
    }
    const Components strong = strong_components(RationalMatrix(family.order(), std::move(pattern)));
    std::map<MultiPolynomial, size_t> factors;
    for (size_t part = 0; part < strong.size(); ++part) {
        PolynomialRows rows;
        for (const uint32_t i : strong[part]) {
            rows.emplace_back();
            for (const uint32_t j : strong[part])
                rows.back().push_back(i == j
                                          ? family.rows()[i][j] - MultiPolynomial::variable(family.ring(), 0)
                                          : family.rows()[i][j]);
        }
        for (MultiPolynomial rest = determinant(std::move(rows), tasks);
             const MultiPolynomial& each : distinct_factors(rest, tasks)) {
            for (; each.divides(rest); rest = rest / each) ++factors[each];
        }
    }
    return factors;
}

/// Their Krylov spaces fill the space at one point, and so in general.
FunctionRows generators_of(const Family& family, const ResiduePoint& point, const Segre& segre) {
    FunctionRows rows;
    for (const Family::Start& start : family.starts_at(point, segre, 0)) {
        rows.all.emplace_back();
        for (const slong entry : start.vector) rows.all.back().emplace_back(Rational{entry});
    }
    return rows;
}

}  // namespace

Structure generic_blocks(const Problem& problem, Tasks& tasks) {
    const Request& request = problem.request;
    const Family family(problem.matrix);
    const Element scale = as_element(family.denominator()).inverse();
    Structure structure{problem.matrix.field, problem.order()};
    FunctionSpace space;
    Goals goals;
    for (const auto& [factor, multiplicity] : characteristic_factors(family, tasks)) {
        structure.factors.push_back(
            {with_roots_times(space.factors.emplace_back(in_variable(factor, 0).monic()), scale),
             multiplicity,
             {multiplicity}});
        goals.add(multiplicity, multiplicity, multiplicity > 1 || request.with.needs_basis());
    }
    // A cyclic vector at one point is one in general.
    const ResiduePoint point = ResiduePoints(family.ring()).next();
    const Segre at_point = family.segre_at(point);
    if (!request.needs_vectors() &&
        (at_point.invariant_degrees().size() == 1 || std::ranges::none_of(goals.wanted, std::identity())))
        return structure;

    for (const std::vector<MultiPolynomial>& row : family.rows()) {
        FieldVector entries;
        std::ranges::transform(row, std::back_inserter(entries), as_element);
        space.matrix.push_back(sparse(std::move(entries)));
    }
    Variant variant = request.variant;
    variant.stop_early = variant.stop_early && !request.with.needs_basis();
    const FunctionRows vectors = request.with.annihilators
                                     ? FunctionRows{identity_rows(problem.field().one(), problem.order())}
                                     : generators_of(family, point, at_point);
    JordanBlocks<FunctionRows> found = jordan_blocks(space, vectors, goals, variant, tasks);
    if (request.with.annihilators) structure.annihilators = std::move(found.annihilators);
    for (size_t i = 0; i < structure.factors.size(); ++i) {
        if (goals.wanted[i]) structure.factors[i].blocks = std::move(found.factors[i].sizes);
        for (FunctionRows& head :
             request.with.needs_basis() ? found.factors[i].heads : std::span<FunctionRows>())
            structure.factors[i].basis.push_back(sparse(std::move(head.all[0])));
    }
    return structure;
}

// As for a dense pencil, whose discriminant has the degree n^2 in each parameter.
Estimate estimate_with_parameters(const Problem& problem) {
    const auto n = static_cast<double>(problem.order());
    const double products = problem.request.only_generic
                                ? std::pow(n, 5)
                                : std::pow(n, problem.field().ring()->parameters() > 1 ? 9 : 6);
    return {1e-3 + std::min(2e-9 * products, 1e4), 1e6 + std::min(products / 10, 1e9)};
}

}  // namespace jordan
