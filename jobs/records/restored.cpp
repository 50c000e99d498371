#include "jobs/records/restored.hpp"

#include "core/derived/over_q.hpp"
#include "jobs/report/report.hpp"
#include "jobs/syntax/field_names.hpp"
#include "jobs/syntax/polynomial_text.hpp"
#include "jobs/syntax/settling.hpp"
#include "jobs/verify/record_parts.hpp"

namespace jordan {
namespace {

std::string text_in(Json json) {
    return std::string(json.get_string().value());
}

TextRows text_rows_in(Json json, size_t order) {
    TextRows rows = list_of(json, [](Json row) { return list_of(row, text_in); });
    if (rows.size() != order ||
        std::ranges::any_of(rows, [&](const auto& row) { return row.size() != order; }))
        refuse("a matrix of the record has the wrong order");
    return rows;
}

FieldStructure structure_in(Json record) {
    FieldStructure structure{
        has(record, "field") ? field_named(text_in(record["field"]["name"].value()), {}) : rationals(),
        count_in(record["n"].value())};
    const FieldPointer& field = structure.field;
    if (!field->is_q() && to_string(field->modulus()) != text_in(record["field"]["modulus"].value()))
        refuse("the field of the record is not the one of its name");
    ReadOptions options;
    options.limits = record_limits;
    const auto element = [&](Json each) {
        return field->is_q() ? Element(parse_number(text_in(each), record_limits).value)
                             : parse_element(field, text_in(each), options);
    };
    for (const Json factor : items_of(record["factors"].value())) {
        const FieldFactor& own = structure.factors.emplace_back(
            FieldFactor{list_of(factor["coefficients"].value(), element),
                        count_in(factor["multiplicity"].value()), counts_in(factor["blocks"].value())});
        const FieldPolynomial& f = own.polynomial;
        if (own.blocks.empty() || f.size() < 2 || f.back() != Element::one())
            refuse("a factor of the record is malformed");
    }
    structure.is_partial = is_partial(record);
    if (const Json verdict = record["diagonalizable"].value(); !verdict.is_null())
        structure.diagonalizable = verdict.get_bool().value();
    if (has(record, "transform") && !has(record, "form_kind") && structure.order <= largest_shown_order) {
        const auto rows = [&](Json json) {
            text_rows_in(json, structure.order);
            return list_of(json, [&](Json row) { return list_of(row, element); });
        };
        structure.form = {rows(record["form"].value()), rows(record["transform"].value())};
    }
    return structure;
}

std::vector<Root> roots_in(Json factor) {
    return list_of(factor["roots"].value(), [](Json root) {
        return Root{
            {text_in(root["re"].value()), text_in(root["im"].value()), text_in(root["radius"].value())},
            has(root, "exact") ? text_in(root["exact"].value()) : ""};
    });
}

void add_values(Result& result, Json record, size_t order) {
    Extras& with = result.with;
    WrittenValues& values = *(result.values = std::make_unique<WrittenValues>());
    const std::vector<Json> factors = items_of(record["factors"].value());
    with.eigenvalues = !factors.empty() && has(factors[0], "roots");
    if (with.eigenvalues) values.roots = list_of(record["factors"].value(), roots_in);
    with.exp = has(record, "exp");
    with.power = has(record, "power");
    with.form = has(record, "transform");
    if (with.exp) values.exp = text_rows_in(record["exp"].value(), order);
    if (with.power) values.power = text_rows_in(record["power"].value(), order);
    if (!has(record, "form_kind")) return;
    for (const FormKind kind : {FormKind::complex, FormKind::real, FormKind::frobenius}) {
        if (name_of(kind) == text_in(record["form_kind"].value())) with.form_kind = kind;
    }
    values.form = {text_rows_in(record["form"].value(), order),
                   text_rows_in(record["transform"].value(), order),
                   record["form_is_exact"].get_bool().value()};
}

}  // namespace

Result result_in(std::string_view record, std::string& id) {
    try {
        simdjson::dom::parser parser;
        const Json json = parser.parse(record.data(), record.size()).value();
        Result result;
        result.id = id = text_in(json["id"].value());
        if (has(json, "read_as")) result.account.read_as = text_in(json["read_as"].value());
        const FieldStructure& structure = result.answer.emplace<FieldStructure>(structure_in(json));
        result.with.invariants = has(json, "invariant_factors") && !structure.is_partial;
        add_values(result, json, structure.order);
        return result;
    } catch (const simdjson::simdjson_error& error) {
        refuse(std::string("this is not the record of an answer: ") + error.what());
    }
}

}  // namespace jordan
