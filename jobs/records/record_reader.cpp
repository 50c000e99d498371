#include "jobs/records/record_reader.hpp"

#include <algorithm>

#include "jobs/syntax/evaluator.hpp"
#include "jobs/syntax/expression.hpp"
#include "jobs/syntax/polynomial_text.hpp"
#include "jobs/syntax/settling.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {

namespace {

void append_renamed(std::string& text, Json json, const Letters& letters) {
    if (json.is_string()) return void(text += json_string(letters.inward(text_in(json))));
    if (!json.is_array() && !json.is_object()) return void(text += simdjson::minify(json));
    text += json.is_array() ? '[' : '{';
    if (simdjson::dom::object fields; json.get(fields) == simdjson::SUCCESS) {
        for (const auto [key, value] : fields) {
            text.append(text.ends_with('{') ? "" : ",").append(json_string(key)) += ':';
            is_among(key, "id field parameters symbols set read_as warnings graph6")
                ? void(text += simdjson::minify(value))
                : append_renamed(text, value, letters);
        }
    }
    for (const Json item : json.is_array() ? items_of(json) : std::vector<Json>())
        append_renamed(text.append(text.ends_with('[') ? "" : ","), item, letters);
    text += json.is_array() ? ']' : '}';
}

/// The entries of a chain are polynomials in the root a.
Expr in_x(Expr expr) {
    if (expr.is_name("a")) expr.word = "x";
    for (Expr& part : expr.parts) part = in_x(std::move(part));
    return expr;
}

}  // namespace

ParsedRecord::ParsedRecord(std::string_view text) : json_(parser_.parse(text.data(), text.size()).value()) {
    if (!has(json_, "parameters")) return;
    const Letters letters(parameters_.emplace(list_of(json_["parameters"].value(), text_in)));
    std::map<std::string, std::string> stand_ins;
    if (simdjson::dom::object symbols; json_["symbols"].get(symbols) == simdjson::SUCCESS) {
        for (const auto [key, value] : symbols) stand_ins[std::string(key)] = text_in(value);
    }
    if (stand_ins != letters.stand_ins()) refuse("its 'symbols' do not fit its parameters");
    std::string renamed;
    append_renamed(renamed, json_, letters);
    json_ = parser_.parse(renamed).value();
}

RecordReader::RecordReader(Json record, FieldPointer field)
    : record_(record), field_(std::move(field)), order_(count_in(record["n"].value())) {
    options_.limits = record_limits;
    options_.is_record = true;
}

FieldPolynomial RecordReader::polynomial(Json text) const {
    const std::string_view own = text.get_string().value();
    if (field_->has_parameters())
        return Evaluator(field_, record_limits).value_of(in_x(parse_expression(own)));
    return field_->is_q() ? FieldPolynomial(*field_, parse_polynomial(own, record_limits))
                          : parse_polynomial_over(field_, own, options_);
}

Element RecordReader::element(Json text) const {
    const std::string_view own = text.get_string().value();
    if (field_->is_q() || is_number(own)) return field_->element(parse_number(own, record_limits).value);
    const FieldPolynomial value = polynomial(text);
    if (value.degree() > 0) refuse(excerpt(own) + " is not an element of " + field_->name());
    return value[0];
}

FieldVector RecordReader::elements(Json list) const {
    return list_of(list, [&](Json each) { return element(each); });
}

SpecialCases RecordReader::special_cases() const {
    const auto group_in = [&](Json json) {
        EigenvalueGroup group{
            has(json, "polynomial") ? polynomial(json["polynomial"].value()) : FieldPolynomial(),
            count_in(json["count"].value()), counts_in(json["blocks"].value())};
        if (group.blocks.empty()) refuse("an eigenvalue has no blocks");
        return group;
    };
    const auto case_in = [&](Json json) {
        SpecialCase own{elements(json["where"].value()), list_of(json["eigenvalues"].value(), group_in)};
        if (own.where.empty() || std::ranges::any_of(own.where, &Element::is_rational) ||
            own.is_diagonalizable() != json["diagonalizable"].get_bool().value())
            refuse("a case contradicts itself");
        return own;
    };
    return {elements(record_["undefined"].value()), list_of(record_["cases"].value(), case_in),
            record_["complete"].get_bool().value()};
}

Structure RecordReader::structure() const {
    Structure structure{field_, order_};
    structure.factors = list_of(record_["factors"].value(), [&](Json factor) {
        FieldVector coefficients = elements(factor["coefficients"].value());
        if (coefficients.size() < 2 || coefficients.back() != field_->one()) refuse("a factor is not monic");
        const Partition blocks = counts_in(factor["blocks"].value());
        if (blocks.empty()) refuse("a factor has no blocks");
        return FactorStructure{FieldPolynomial(std::move(coefficients)),
                               count_in(factor["multiplicity"].value()), blocks};
    });
    structure.is_partial = has(record_, "partial") && record_["partial"].get_bool().value();
    if (field_->has_parameters() && has(record_, "cases"))
        structure.special = std::make_shared<const SpecialCases>(special_cases());
    if (has(record_, "simple")) structure.simple = count_in(record_["simple"].value());
    if (const Json verdict = record_["diagonalizable"].value(); !verdict.is_null())
        structure.diagonalizable = verdict.get_bool().value();
    return structure;
}

void RecordReader::for_entries(Json vector, const auto& take) const {
    uint32_t index = 0;
    const simdjson::dom::array array = vector.get_array().value();
    for (const Json entry : array) {
        if (index < order_ && entry.get_string().value() != "0") take(index, entry);
        ++index;
    }
    if (index != order_) refuse("a vector or a row has the wrong length");
}

SparseFieldVector RecordReader::vector(Json json) const {
    SparseFieldVector entries;
    for_entries(json, [&](uint32_t index, Json entry) {
        if (Element value = element(entry); !value.is_zero()) entries.push_back({index, std::move(value)});
    });
    return entries;
}

RootVector RecordReader::root_vector(Json json, size_t degree) const {
    RootVector by_powers(degree);
    for_entries(json, [&](uint32_t index, Json entry) {
        for (auto& [power, value] : sparse(polynomial(entry).coefficients())) {
            by_powers.resize(std::max<size_t>(by_powers.size(), power + 1));
            by_powers[power].push_back({index, std::move(value)});
        }
    });
    return by_powers;
}

void RecordReader::add_basis(FactorStructure& factor, Json basis) const {
    const auto rank_of = [](Json each) { return count_in(each["rank"].value()); };
    std::vector<Json> items = items_of(basis);
    std::ranges::stable_sort(items, std::greater{}, rank_of);
    Partition blocks = factor.blocks;
    std::ranges::sort(blocks, std::greater{});
    if (!std::ranges::equal(items, blocks, {}, rank_of))
        refuse("the blocks are not those that the ranks of the basis say");
    for (const Json each : items) factor.basis.push_back(vector(each["vector"].value()));
}

void RecordReader::add_vectors(Structure& structure) const {
    for (size_t i = 0; const Json json : items_of(record_["factors"].value())) {
        FactorStructure& factor = structure.factors[i++];
        if (has(json, "basis")) add_basis(factor, json["basis"].value());
        if (!has(json, "chains")) continue;
        factor.chains = list_of(json["chains"].value(), [&](Json chain) {
            return list_of(chain, [&](Json each) { return root_vector(each, factor.polynomial.degree()); });
        });
        if (factor.chains.empty()) refuse("the lengths of the chains are not the blocks");
    }
    if (!has(record_, "annihilators")) return;
    structure.annihilators = list_of(record_["annihilators"].value(), counts_in);
    if (structure.annihilators.size() != order_) refuse("the annihilators are not one for each basis vector");
}

SparseFieldRows RecordReader::matrix(Json json) const {
    SparseFieldRows rows = list_of(json, [&](Json row) { return vector(row); });
    if (rows.size() != order_) refuse("the form or the transform has the wrong order");
    return rows;
}

std::optional<JordanForm> RecordReader::form() const {
    if (has(record_, "form_kind") || (!has(record_, "form") && !has(record_, "transform")))
        return std::nullopt;
    return JordanForm{matrix(record_["form"].value()), matrix(record_["transform"].value())};
}

Stability stability_named(std::string_view name) {
    for (const Stability verdict : {Stability::asymptotic, Stability::marginal, Stability::unstable}) {
        if (name_of(verdict) == name) return verdict;
    }
    refuse(excerpt(name) + " is no verdict on stability");
}

MarkovChain markov_chain_in(Json json, size_t order) {
    const std::string kind = text_in(json["kind"].value());
    const std::string by = text_in(json["by"].value());
    if (!is_among(kind, "rates probabilities") || !is_among(by, "rows columns"))
        refuse("the kind of the Markov chain is unknown");
    const auto class_in = [&](Json each) {
        ClosedClass own{
            {}, count_in(each["period"].value()), list_of(each["stationary"].value(), [](Json entry) {
                return parse_number(text_in(entry), record_limits).value;
            })};
        for (const size_t state : counts_in(each["states"].value()))
            own.states.push_back(state == 0 || state > order ? order : state - 1);
        if (own.states.empty() || own.states.size() != own.stationary.size() ||
            std::ranges::count(own.states, order) > 0)
            refuse("a class of the Markov chain has the wrong states");
        return own;
    };
    return {kind == "rates", by == "columns", list_of(json["classes"].value(), class_in)};
}

GraphMatrix graph_matrix_in(Json record) {
    const auto* const found = std::ranges::find(graph_matrix_names, text_in(record["as"].value()));
    if (found == graph_matrix_names.end()) refuse("'as' names no matrix of a graph");
    return static_cast<GraphMatrix>(found - graph_matrix_names.begin());
}

}  // namespace jordan
