// Checks the special cases of a matrix with parameters.
#include "core/routes/parameters/cases.hpp"

#include "core/certificate/certificate.hpp"
#include "core/numbers/rational_function.hpp"
#include "core/routes/parameters/images.hpp"
#include "core/routes/parameters/strata.hpp"
#include "core/solve.hpp"
#include "jobs/verify/values.hpp"

namespace jordan {
namespace {

using certificate::require;

/// Nothing if this prime shows none.
std::optional<ResiduePoint> point_of(const std::vector<MultiPolynomial>& where, ResiduePoints& points) {
    ResiduePoint point = points.next_on(where[0], where.size() == 1 ? Hypersurface{where[0]}.variable() : 1);
    if (where.size() == 1) return point;
    ModPolynomial common(point.modulus.n);
    for (const MultiPolynomial& each : std::span(where).subspan(1))
        nmod_poly_gcd(common, common, point.in_variable(each, 2));
    const std::vector<ulong> roots = distinct_roots(common);
    if (roots.empty()) return std::nullopt;
    point.values[2] = roots[0];
    return point;
}

/// By the certificate of the matrix there, over the prime field.
bool holds_at(const SpecialCase& claim, const Family& family, const ResiduePoint& point) {
    const auto field = std::make_shared<const Field>(Field::prime(static_cast<slong>(point.modulus.n)));
    FieldRows rows;
    for (const std::vector<MultiPolynomial>& row : family.rows()) {
        rows.emplace_back();
        for (const MultiPolynomial& entry : row)
            rows.back().push_back(field->element(Rational{static_cast<slong>(point.value_of(entry))}));
    }
    const FieldMatrix matrix = FieldMatrix::of(field, rows);
    Request request;
    request.with.basis = true;
    Tasks alone;
    const Structure structure = solve({matrix, request}, alone);
    certificate::check(matrix, structure);
    return Segre(structure) == Segre(claim.eigenvalues);
}

bool holds_at_a_point(const SpecialCase& claim, const Family& family) {
    constexpr size_t attempts = 200;
    std::vector<MultiPolynomial> where;
    for (const Element& each : claim.where) where.push_back(as_polynomial(family.ring(), each));
    ResiduePoints points(family.ring());
    // The solver has met the first points.
    for (size_t skipped = 0; skipped < 50; ++skipped) points.next();
    for (size_t attempt = 0; attempt < attempts; ++attempt) {
        if (const std::optional<ResiduePoint> point = point_of(where, points);
            point && holds_at(claim, family, *point))
            return true;
    }
    return false;
}

bool are_same_cases(const SpecialCase& a, const SpecialCase& b) {
    return a.where == b.where && std::ranges::is_permutation(a.eigenvalues, b.eigenvalues);
}

/// Off them and the poles, a closed form has no divisor that is 0, and a transform is invertible.
void check_exceptions(Json record, const FieldMatrix& matrix, const Structure& generic,
                      const SpecialCases& truth) {
    const RecordReader reader(record, matrix.field);
    Tasks alone;
    for (const std::string_view key : {"exp", "power", "form"}) {
        Json list;
        if (record["except_where"][key].get(list) != simdjson::SUCCESS) continue;
        const FieldVector claimed = reader.elements(list);
        const auto has_all = [&](const FieldVector& needed) {
            return std::ranges::all_of(
                needed, [&](const Element& each) { return std::ranges::count(claimed, each) > 0; });
        };
        FieldVector divisors;
        for (const FactorStructure& factor : generic.factors) {
            if (key == "power" && factor.blocks.front() > 1) divisors.push_back(factor.polynomial[0]);
        }
        if (const std::optional<JordanForm> form = key == "form" ? reader.form() : std::nullopt)
            divisors = {determinant_of(*matrix.field, form->transform, alone)};
        require(has_all(truth.undefined) && (key == "form" || has_all(truth.meetings)) &&
                    has_all(zeros_and_poles(*matrix.field, divisors, alone)),
                "'except_where' leaves out a hypersurface");
    }
}

}  // namespace

std::string check_cases(Json record, const FieldMatrix& matrix, const Structure& generic,
                        const SpecialCases* claim) {
    if (claim == nullptr) {
        require(!record["complete"].get_bool().value(), "it says 'complete', and has no cases");
        return "the generic answer; it has no cases";
    }
    Tasks alone;
    const SpecialCases truth = special_cases(matrix, generic, alone);
    require(std::ranges::is_permutation(claim->undefined, truth.undefined), "the poles are wrong");
    require(claim->is_complete == truth.is_complete, "'complete' is wrong");
    require(std::ranges::is_permutation(claim->cases, truth.cases, are_same_cases),
            "a case is wrong or missing");
    for (const Family family(matrix); const SpecialCase& each : claim->cases)
        require(holds_at_a_point(each, family), "a case does not hold at its points");
    check_exceptions(record, matrix, generic, truth);
    return truth.is_complete ? "each case, and by the solver's search that none is missing"
                             : "each case, and by the solver's search that no hypersurface is missing; "
                               "smaller sets were not sought";
}

}  // namespace jordan
