// A record, read back as far as a report needs it.

#include "jobs/records/record_reader.hpp"
#include "jobs/syntax/expression.hpp"
#include "jobs/syntax/field_names.hpp"
#include "jobs/syntax/polynomial_text.hpp"

namespace jordan {
namespace {

/// Those of a matrix that no page will show are left out.
ExprRows expressions_in(Json json, size_t order, bool is_vector = false) {
    const auto row_in = [&](Json row) {
        return list_of(row, [&](Json entry) {
            return order > largest_shown_order && !is_vector ? Expr() : parse_expression(text_in(entry));
        });
    };
    ExprRows rows = is_vector ? ExprRows{row_in(json)} : list_of(json, row_in);
    if ((!is_vector && rows.size() != order) ||
        std::ranges::any_of(rows, [&](const auto& row) { return row.size() != order; }))
        refuse("a matrix of the record has the wrong order");
    return rows;
}

Structure structure_in(const ParsedRecord& parsed) {
    const Json record = parsed.json();
    FieldPointer field =
        has(record, "field") ? field_named(text_in(record["field"]["name"].value()), {}) : rationals();
    if (!field->is_q() && to_string(field->modulus()) != text_in(record["field"]["modulus"].value()))
        refuse("the field of the record is not the one of its name");
    if (std::optional<std::vector<std::string>> names = parsed.parameters()) {
        if (!std::ranges::all_of(*names,
                                 [](const std::string& name) { return parameter_name(name) == name; }))
            refuse("a parameter of the record has no name");
        // A record does not say whether it has pi.
        names->emplace_back("pi");
        field = field_with(field, std::move(*names));
    }
    const RecordReader reader(record, field);
    Structure structure = reader.structure();
    if (structure.order > largest_shown_order) return structure;
    structure.form = reader.form();
    reader.add_vectors(structure);
    return structure;
}

std::vector<Root> roots_in(Json roots) {
    return list_of(roots, [](Json root) {
        return Root{
            {text_in(root["re"].value()), text_in(root["im"].value()), text_in(root["radius"].value())},
            has(root, "exact") ? std::optional(parse_expression(text_in(root["exact"].value())))
                               : std::nullopt};
    });
}

WrittenGrowth growth_in(Json stability, Time time) {
    const Json json = stability[std::string(name_of(time)) + "_growth"].value();
    return {stability_named(text_in(stability[name_of(time)].value())),
            {text_in(json["rate"].value()), "0", text_in(json["radius"].value())},
            count_in(json["power"].value()),
            roots_in(json["eigenvalues"].value()),
            count_in(json["count"].value())};
}

void add_answers_in(Json record, size_t order, WrittenValues& values, Extras& with) {
    values.is_row_vector = has(record, "row_vector");
    with.on_vector = values.is_row_vector || has(record, "vector");
    if (with.on_vector)
        values.vector =
            expressions_in(record[values.is_row_vector ? "row_vector" : "vector"].value(), order, true)
                .front();
    if (has(record, "at")) values.at = parse_expression(text_in(record["at"].value()));
    if (has(record, "function_of"))
        values.function = parse_expression(text_in(record["function_of"].value()));
    if (has(record, "decimals")) values.decimals = count_in(record["decimals"].value());
    for (const auto& [key, is_asked, takes_vector] : matrix_answers) {
        if (!(with.*is_asked = has(record, key))) continue;
        const std::string radius = std::string(key) + "_radius";
        values.matrices[key] = {expressions_in(record[key].value(), order, takes_vector && with.on_vector),
                                has(record, radius) ? text_in(record[radius].value()) : ""};
    }
    if ((with.stability = has(record, "stability")))
        values.growth = {growth_in(record["stability"].value(), Time::continuous),
                         growth_in(record["stability"].value(), Time::discrete)};
    with.limit = has(record, "limit");
    for (const std::string_view key : limit_keys) {
        if (with.limit && !record["limit"][key].value().is_null())
            values.limits[key] = expressions_in(record["limit"][key].value(), order, with.on_vector);
    }
    if (has(record, "markov")) values.markov = markov_chain_in(record["markov"].value(), order);
    with.order = has(record, "multiplicative_order");
    if (with.order && !record["multiplicative_order"].is_null())
        values.order =
            parse_number(text_in(record["multiplicative_order"].value()), record_limits).value.numerator;
    if ((with.centralizer = has(record, "centralizer_dimension")))
        values.centralizer = count_in(record["centralizer_dimension"].value());
}

void add_values(Result& result, Json record, size_t order) {
    Extras& with = result.with;
    WrittenValues& values = *(result.values = std::make_unique<WrittenValues>());
    const std::vector<Json> factors = items_of(record["factors"].value());
    const auto all_have = [&](std::string_view key) {
        return !factors.empty() && std::ranges::all_of(factors, [&](Json each) { return has(each, key); });
    };
    with.eigenvalues = all_have("roots");
    with.basis = all_have("basis");
    with.chains = all_have("chains");
    with.annihilators = has(record, "annihilators");
    with.form = has(record, "transform");
    with.steps = has(record, "steps") && with.form && with.chains;
    for (const Json factor : factors) {
        if (with.eigenvalues) values.roots.push_back(roots_in(factor["roots"].value()));
    }
    for (const char* key : {"exp", "form", "power"}) {
        if (Json list; record["except_where"][key].get(list) == simdjson::SUCCESS)
            values.exceptions[key] = RecordReader(record, result.structure().field).elements(list);
    }
    add_answers_in(record, order, values, with);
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
        const ParsedRecord parsed(record);
        const Json json = parsed.json();
        Result result;
        result.id = id = text_in(json["id"].value());
        if (has(json, "read_as")) result.account.read_as = text_in(json["read_as"].value());
        if (has(json, "as")) result.account.as = graph_matrix_in(json);
        const Structure& structure = result.answer.emplace<Structure>(structure_in(parsed));
        result.with.invariants = has(json, "invariant_factors") && !structure.is_partial;
        add_values(result, json, structure.order);
        return result;
    } catch (const simdjson::simdjson_error& error) {
        refuse(std::string("this is not the record of an answer: ") + error.what());
    }
}

}  // namespace jordan
