#include "jobs/solve/comparison.hpp"

#include <fmt/format.h>

#include "jobs/records/record_fields.hpp"
#include "jobs/report/phrases.hpp"
#include "jobs/report/report.hpp"
#include "jobs/solve/solving.hpp"
#include "jobs/syntax/field_names.hpp"
#include "jobs/syntax/settling.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

FieldStructure structure_for(const Reading& reading, const Settings& settings, bool wants_form,
                             Tasks& tasks) {
    Request request = settings.request;
    request.with = {.form = wants_form};
    Result result;
    solve_into(result, reading, settings, request, tasks);
    return result.over_any_field();
}

/// "i, sqrt(2)" for Q(i, sqrt(2)), and empty for a field that is not named by generators.
std::string_view generators_of(const Field& field) {
    std::string_view name = field.name();
    return take(name, "Q(") ? name.substr(0, name.size() - 1) : "";
}

/// Null if they agree.
FieldPointer common_field(const FieldPointer& first, const FieldPointer& second, const Limits& limits) {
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

/// Numbers that are written in their generators mean the same in a larger field.
Reading within(const FieldPointer& field, const Reading& reading, const ReadOptions& given) {
    ReadOptions options;
    options.limits = given.limits;
    options.field = field;
    if (field_of(reading) == field) return reading;
    if (field_of(reading)->degree() == 1) return over_named_field(reading, "a matrix", options);
    const Numerals numerals(field_of(reading));
    std::vector<FieldEntry> entries;
    matrix_over_any_field(reading).for_entries([&](uint32_t row, uint32_t column,
                                                   std::span<const Rational> coefficients) {
        entries.push_back({row, column, parse_element(field, numerals.text(Element(coefficients)), options)});
    });
    return {{}, reading.account, {}, FieldMatrix::of(field, reading.order(), entries)};
}

// The blocks come first, since they cost far less than the forms.
Comparison compare_alike(const Reading& first, const Reading& second, const Settings& settings,
                         bool wants_transform, Tasks& tasks) {
    Comparison result{field_of(first), {first.order(), second.order()}};
    ensure(result.field->has_arithmetic_of(*field_of(second)), "two matrices are over one field");
    for (const Reading* each : {&first, &second})
        result.warnings.insert(result.warnings.end(), each->account.warnings.begin(),
                               each->account.warnings.end());
    if (!result.is_similar()) return result;
    result.difference = first_difference(structure_for(first, settings, false, tasks),
                                         structure_for(second, settings, false, tasks));
    if (result.difference || !wants_transform) return result;
    const auto transform_of = [&](const Reading& reading) {
        return std::move(structure_for(reading, settings, true, tasks).form.value().transform);
    };
    result.transform = intertwiner(matrix_over_any_field(first), transform_of(first),
                                   matrix_over_any_field(second), transform_of(second), tasks);
    return result;
}

}  // namespace

Comparison compare(const Reading& first, const Reading& second, const Settings& settings,
                   bool wants_transform, Tasks& tasks) {
    const FieldPointer field = common_field(field_of(first), field_of(second), settings.read.limits);
    if (!field) return compare_alike(first, second, settings, wants_transform, tasks);
    return compare_alike(within(field, first, settings.read), within(field, second, settings.read), settings,
                         wants_transform, tasks);
}

std::string as_json(const Comparison& comparison) {
    std::string json;
    {
        Pen pen(json);
        pen << R"({"similar":)" << (comparison.is_similar() ? "true" : "false");
        if (!comparison.field->is_q()) write_field(pen, *comparison.field);
        if (comparison.transform)
            write_rows(pen << R"(,"transform":)", Numerals(comparison.field).text(*comparison.transform));
        if (const auto& difference = comparison.difference) {
            pen << R"(,"difference":{"polynomial":")" << to_string(difference->factor);
            write_list(pen << R"(","blocks":)", std::array{difference->first, difference->second},
                       [&](const Partition& blocks) { write_counts(pen, blocks); });
            pen << '}';
        } else if (!comparison.is_similar()) {
            write_counts(pen << R"(,"difference":{"n":)", comparison.orders);
            pen << '}';
        }
        write_warnings(pen, comparison.warnings);
        pen << "}\n";
    }
    return json;
}

std::string report_of(const Comparison& comparison, std::string_view first_name, std::string_view second_name,
                      Page& page) {
    const Field& field = *comparison.field;
    const Numerals numerals(comparison.field);
    page.title(fmt::format("A = {}, B = {}", first_name, second_name),
               fmt::format("{}similar{} (proven)", comparison.is_similar() ? "" : "not ",
                           field.is_q() ? "" : " over " + field.name()));
    explain_z(numerals, page);
    if (const auto& difference = comparison.difference) {
        page.sentence(
            fmt::format("Their Jordan blocks differ at {}{}:", difference->factor.size() > 3 ? "the " : "",
                        roots_in_words(numerals, difference->factor, page.room())));
        page.table({{"$A$ has", blocks_in_words(difference->first)},
                    {"$B$ has", blocks_in_words(difference->second)}},
                   "l", false);
    } else if (!comparison.is_similar()) {
        page.sentence(fmt::format("$A$ has order {}, and $B$ has order {}.", comparison.orders[0],
                                  comparison.orders[1]));
    } else if (!comparison.transform) {
        if (comparison.orders[0] > largest_shown_order)
            page.hint(fmt::format("\nAbove order {}, the P with A P = P B is given only with --json.",
                                  largest_shown_order));
    } else if (comparison.orders[0] > 0) {
        page.sentence("$A$ $P$ = $P$ $B$, with this invertible $P$:");
        page.matrix("P", numerals.text(*comparison.transform));
    }
    return page.finish();
}

}  // namespace jordan
