// A record, read back as far as a report needs it.

#include "jobs/records/record_reader.hpp"
#include "jobs/syntax/expression.hpp"
#include "jobs/syntax/field_names.hpp"
#include "jobs/syntax/polynomial_text.hpp"

namespace jordan {
namespace {

ExprRows expressions_in(Json json, size_t order) {
    ExprRows rows = list_of(json, [&](Json row) {
        return list_of(row, [&](Json entry) {
            return order > largest_shown_order ? Expr() : parse_expression(text_in(entry));
        });
    });
    if (rows.size() != order ||
        std::ranges::any_of(rows, [&](const auto& row) { return row.size() != order; }))
        refuse("a matrix of the record has the wrong order");
    return rows;
}

Structure structure_in(Json record) {
    const FieldPointer field =
        has(record, "field") ? field_named(text_in(record["field"]["name"].value()), {}) : rationals();
    if (!field->is_q() && to_string(field->modulus()) != text_in(record["field"]["modulus"].value()))
        refuse("the field of the record is not the one of its name");
    const RecordReader reader(record, field);
    Structure structure = reader.structure();
    if (structure.order <= largest_shown_order) structure.form = reader.form();
    return structure;
}

std::vector<Root> roots_in(Json factor) {
    return list_of(factor["roots"].value(), [](Json root) {
        return Root{
            {text_in(root["re"].value()), text_in(root["im"].value()), text_in(root["radius"].value())},
            has(root, "exact") ? std::optional(parse_expression(text_in(root["exact"].value())))
                               : std::nullopt};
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
    if (with.exp) values.exp = expressions_in(record["exp"].value(), order);
    if (with.power) values.power = expressions_in(record["power"].value(), order);
    if (has(record, "at"))
        values.at = parse_number(text_in(record["at"].value()), record_limits).value.numerator;
    if (!has(record, "form_kind")) return;
    for (const FormKind kind : {FormKind::complex, FormKind::real, FormKind::frobenius}) {
        if (name_of(kind) == text_in(record["form_kind"].value())) with.form_kind = kind;
    }
    values.form = {expressions_in(record["form"].value(), order),
                   expressions_in(record["transform"].value(), order),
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
        const Structure& structure = result.answer.emplace<Structure>(structure_in(json));
        result.with.invariants = has(json, "invariant_factors") && !structure.is_partial;
        add_values(result, json, structure.order);
        return result;
    } catch (const simdjson::simdjson_error& error) {
        refuse(std::string("this is not the record of an answer: ") + error.what());
    }
}

}  // namespace jordan
