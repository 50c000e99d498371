#include "jobs/solve/comparison.hpp"

#include <fmt/format.h>

#include "jobs/formats/read.hpp"
#include "jobs/solve/solving.hpp"
#include "jobs/syntax/evaluator.hpp"
#include "jobs/syntax/expression.hpp"
#include "jobs/syntax/field_names.hpp"
#include "jobs/syntax/numerals.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

/// "i, sqrt(2)" for Q(i, sqrt(2)), and empty for a field that is not named by generators.
std::string_view generators_of(const Field& field) {
    std::string_view name = field.name();
    if (!field.letters.empty()) return {};
    return take(name, "Q(") ? name.substr(0, name.size() - 1) : "";
}

FieldPointer constants_of(const FieldPointer& field) {
    return field->has_parameters() ? field->ring()->constants() : field;
}

/// Null if they agree.
FieldPointer common_field(const FieldPointer& first, const FieldPointer& second, const Limits& limits) {
    if (first->has_parameters() || second->has_parameters()) {
        std::vector<std::string> names;
        for (const FieldPointer& each : {first, second}) {
            if (each->is_finite()) refuse("one matrix has parameters, and the other is over " + each->name());
            std::ranges::copy(parameters_of(*each), std::back_inserter(names));
            if (each->has_parameters() && each->ring()->names().back() == "pi") names.emplace_back("pi");
        }
        const FieldPointer constants = common_field(constants_of(first), constants_of(second), limits);
        return field_with(constants ? constants : constants_of(first), std::move(names));
    }
    if (first->has_arithmetic_of(*second) && first->generator() == second->generator()) return nullptr;
    for (const auto& [small, large] : {std::pair(first, second), std::pair(second, first)}) {
        if (small->is_q() || (small->degree() == 1 && small->characteristic() == large->characteristic()))
            return large;
    }
    if (generators_of(*first).empty() || generators_of(*second).empty())
        refuse(fmt::format("one matrix is over {}, and the other over {}; name a field for both with --field",
                           first->name(), second->name()));
    return field_named(fmt::format("Q({}, {})", generators_of(*first), generators_of(*second)), limits);
}

/// A field is embedded in a larger one by the value of its z there.
FieldMatrix embedded(const FieldPointer& field, const Reading& reading, const Limits& limits) {
    const FieldMatrix& matrix = reading.matrix;
    if (matrix.field == field) return matrix;
    if (field->has_parameters()) {
        FieldRows rows = dense(matrix.rows());
        Evaluator evaluator(field, record_limits);
        for (const Numerals numerals(matrix.field); FieldVector & row : rows) {
            for (Element& entry : row) entry = evaluator.value_of(numerals.expr(entry))[0];
        }
        return FieldMatrix::of(field, rows);
    }
    if (matrix.field->degree() == 1) {
        ReadOptions options;
        options.limits = limits;
        options.field = field;
        return over_named_field(reading, "a matrix", options).matrix;
    }
    const Element z = value_in(field, parse_expression(matrix.field->generator()));
    std::vector<FieldEntry> entries;
    matrix.for_entries([&](uint32_t row, uint32_t column, std::span<const Rational> coefficients) {
        entries.push_back({row, column, field->value_of(coefficients, z)});
    });
    return FieldMatrix::of(field, matrix.order(), entries);
}

// The blocks come first, since they cost far less than the forms.
Comparison compare_alike(const FieldMatrix& a, const FieldMatrix& b, const Settings& settings,
                         bool wants_transform, Tasks& tasks) {
    const auto solved = [&](const FieldMatrix& matrix, bool wants_form) {
        Request request = settings.request;
        request.with = {.form = wants_form};
        request.only_generic = true;
        Result result;
        if (wants_form && matrix.is_only_similar)
            refuse("the square roots generate too large a field for a transform; say --no-transform");
        solve_into(result, matrix, settings, request, tasks);
        return std::get<Structure>(std::move(result.answer));
    };
    Comparison result{a.field, {a.order(), b.order()}};
    ensure(a.field->has_arithmetic_of(*b.field), "two matrices are over one field");
    if (!result.is_similar()) return result;
    result.difference = first_difference(solved(a, false), solved(b, false));
    if (!result.difference && wants_transform)
        result.transform = intertwiner(a, solved(a, true).form.value().transform, b,
                                       solved(b, true).form.value().transform, tasks);
    return result;
}

}  // namespace

Comparison compare(const Reading& first, const Reading& second, const Settings& settings,
                   bool wants_transform, Tasks& tasks) {
    const Limits& limits = settings.read.limits;
    const FieldPointer field = common_field(first.matrix.field, second.matrix.field, limits);
    Comparison result = field ? compare_alike(embedded(field, first, limits), embedded(field, second, limits),
                                              settings, wants_transform, tasks)
                              : compare_alike(first.matrix, second.matrix, settings, wants_transform, tasks);
    for (const Reading* each : {&first, &second})
        result.warnings.insert(result.warnings.end(), each->account.warnings.begin(),
                               each->account.warnings.end());
    return result;
}

}  // namespace jordan
