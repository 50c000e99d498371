#include "jobs/solve/solving.hpp"

#include <fmt/format.h>

#include "core/derived/over_q.hpp"
#include "core/routes/rational/prices.hpp"
#include "core/solve.hpp"
#include "core/solve_over_field.hpp"
#include "jobs/syntax/polynomial_text.hpp"
#include "jobs/syntax/settling.hpp"

namespace jordan {
namespace {

/// One in a single variable is over Q, even if that variable is z.
std::optional<FieldPolynomial> polynomial_over(const FieldPointer& field, const std::string& text,
                                               bool is_over_q, size_t order, ReadOptions options) {
    if (text.empty()) return std::nullopt;
    try {
        if (is_over_q) return over(*field, parse_polynomial(text, options.limits));
        options.limits.order = order;
        return parse_polynomial_over(field, text, options);
    } catch (const Failure& failure) {
        throw Failure(failure.kind(), fmt::format("the given polynomial is not one over {}: {}",
                                                  field->name(), failure.what()));
    }
}

Polynomial primitive_of(const FieldPolynomial& polynomial) {
    std::vector<Rational> coefficients;
    for (const Element& each : polynomial) coefficients.push_back(each.coefficient(0));
    if (coefficients.empty()) refuse("the given polynomial is zero");
    return Polynomial::primitive(coefficients);
}

bool is_small_over_q(const RationalMatrix& matrix, const Request& request) {
    // The pipeline over Q takes n^4 products of integers.
    const bool takes_pipeline = request.method == Method::exact || request.with.needs_basis() ||
                                request.with.annihilators || request.with.has_functions() ||
                                request.with.eigenvalues;
    return choose_route(matrix, request.tuning) == Route::small &&
           matrix.common_denominator().bits() <= 256 &&
           (!takes_pipeline || (matrix.order() <= 16 && matrix.bits() <= 64));
}

void find_structure(Result& result, const Reading& reading, const Settings& settings, const Request& request,
                    Tasks& tasks) {
    const bool is_rational = !reading.over_field && request.factor.has_value() != settings.factor.empty() &&
                             request.characteristic.has_value() != settings.characteristic.empty();
    if (is_rational) {
        result.answer = solve(reading.matrix, request, tasks);
        return;
    }
    const FieldPointer& field = field_of(reading);
    const FieldPolynomials given{
        polynomial_over(field, settings.factor, request.factor.has_value(), reading.order(), settings.read),
        polynomial_over(field, settings.characteristic, request.characteristic.has_value(), reading.order(),
                        settings.read)};
    if (reading.over_field) {
        result.answer = solve_over_field(*reading.over_field, request, given, tasks);
        return;
    }
    // As for (x - I)*(x + I).
    Request own = request;
    if (given.factor) own.factor = primitive_of(*given.factor);
    if (given.characteristic) own.characteristic = primitive_of(*given.characteristic);
    result.answer = solve(reading.matrix, own, tasks);
}

/// What a form of another kind is made from takes the place of the rational form.
Request for_functions(Request request) {
    Extras& with = request.with;
    if (!with.has_other_form()) return request;
    with.form = false;
    (with.form_kind == FormKind::frobenius ? with.basis : with.chains) = true;
    return request;
}

/// Functions are of the whole matrix, whichever factor is chosen.
FieldStructure with_all_factors(const Result& result, const Reading& reading, const Request& request,
                                Tasks& tasks) {
    if (FieldStructure structure = result.over_any_field(); !structure.is_partial) return structure;
    Request whole = request;
    whole.factor = whole.characteristic = std::nullopt;
    Result own;
    find_structure(own, reading, {}, whole, tasks);
    return own.over_any_field();
}

}  // namespace

void solve_into(Result& result, const Reading& reading, const Settings& settings, const Request& request,
                Tasks& tasks) {
    const Extras& with = request.with;
    if (!with.eigenvalues && !with.has_functions())
        return find_structure(result, reading, settings, request, tasks);
    check_meaning(with, *field_of(reading));
    const Request own = for_functions(request);
    find_structure(result, reading, settings, own, tasks);
    const PhaseScope phase(tasks, Phase::vectors);
    const size_t digits = with.digits == 0 ? usual_digits : with.digits;
    WrittenValues& values = *(result.values = std::make_unique<WrittenValues>());
    if (with.eigenvalues) values.roots = roots_as_text(result.over_any_field(), digits, tasks);
    if (!with.has_functions()) return;
    const FieldStructure structure = with_all_factors(result, reading, own, tasks);
    const FieldMatrix matrix = matrix_over_any_field(reading);
    if (with.exp || with.power) add_closed_forms(values, matrix, structure, with, tasks);
    if (with.has_other_form()) values.form = written_form(matrix, structure, with.form_kind, digits, tasks);
}

const FieldPointer& field_of(const Reading& reading) {
    return reading.over_field ? reading.over_field->field : rationals();
}

FieldMatrix matrix_over_any_field(const Reading& reading) {
    return reading.over_field ? *reading.over_field : over_q(reading.matrix);
}

Estimate estimate(const Reading& reading, const Request& request, size_t threads) {
    Estimate total = reading.over_field ? estimate(*reading.over_field, request, threads)
                                        : estimate(reading.matrix, request, threads);
    if (!request.with.has_functions()) return total;
    // An entry has up to n numbers. In a large matrix that is to fit at all, most of them are 0.
    const auto n = static_cast<double>(reading.order());
    const double numbers = n * n * std::min(n, 100.0);
    return {total.seconds + 1e-6 * numbers, total.bytes + 100 * numbers};
}

bool is_small_job(const Reading& reading, const Request& request) {
    if (!reading.over_field) return is_small_over_q(reading.matrix, request);
    const auto& [field, planes] = *reading.over_field;
    return reading.order() * field->degree() <= 32 && field->characteristic().bits() <= 64 &&
           std::ranges::all_of(planes,
                               [&](const RationalMatrix& plane) { return is_small_over_q(plane, request); });
}

}  // namespace jordan
