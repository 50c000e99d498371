#include "jobs/verify/verify.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>
#include <set>

#include "core/certificate/certificate.hpp"
#include "core/solve.hpp"
#include "jobs/formats/read.hpp"
#include "jobs/records/record.hpp"
#include "jobs/records/record_reader.hpp"
#include "jobs/syntax/field_names.hpp"
#include "jobs/syntax/polynomial_text.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/verify/values.hpp"

namespace jordan {
namespace {

using certificate::require;
using Verdict = Verification::Verdict;

/// Of two values for one key, we would read the first, and most other programs the last.
void check_keys(Json json) {
    if (simdjson::dom::array items; json.get(items) == simdjson::SUCCESS) {
        for (const Json item : items) check_keys(item);
    } else if (simdjson::dom::object fields; json.get(fields) == simdjson::SUCCESS) {
        std::set<std::string_view> keys;
        for (const auto [key, value] : fields) {
            if (!keys.insert(key).second)
                throw certificate::Rejection(fmt::format("the key {} stands twice", excerpt(key)));
            check_keys(value);
        }
    }
}

/// The keys of each object, by the key that it stands under. Each is checked, or is one of `unchecked_keys`.
std::string_view keys_under(std::string_view parent) {
    if (parent == "field") return "name characteristic modulus z";
    if (parent == "factors")
        return "polynomial coefficients degree multiplicity blocks counts basis chains roots";
    if (parent == "basis") return "rank vector";
    if (parent == "roots") return "re im radius exact";
    if (parent == "eigenvalues") return "re im radius exact polynomial count blocks";
    if (parent == "cases") return "where diagonalizable eigenvalues";
    if (parent == "symbols") return "x t k a z";
    if (parent == "except_where") return "form exp power";
    if (parent == "stability") return "continuous discrete continuous_growth discrete_growth";
    if (parent.ends_with("_growth")) return "rate radius power count eigenvalues";
    if (parent == "limit") return "power mean exp";
    if (parent == "markov") return "kind by period classes";
    if (parent == "classes") return "states period stationary";
    return !parent.empty()
               ? ""
               : "schema status simple graph6 n proven diagonalizable field partial factors "
                 "characteristic_polynomial "
                 "minimal_polynomial invariant_factors annihilators form_kind form_is_exact form transform "
                 "exp at power as vector row_vector decimals function_of function exp_radius power_radius "
                 "function_radius stability limit markov semisimple nilpotent drazin multiplicative_order "
                 "centralizer_dimension steps set parameters symbols complete undefined cases except_where";
}

void add_unknown_keys(Json json, std::string_view parent, std::set<std::string>& unknown) {
    if (simdjson::dom::array items; json.get(items) == simdjson::SUCCESS) {
        for (const Json item : items) add_unknown_keys(item, parent, unknown);
    } else if (simdjson::dom::object fields; json.get(fields) == simdjson::SUCCESS) {
        for (const auto [key, value] : fields) {
            if (is_among(key, keys_under(parent))) {
                add_unknown_keys(value, key, unknown);
            } else if (!parent.empty() || !is_among(key, unchecked_keys)) {
                unknown.insert(excerpt(key));
            }
        }
    }
}

void check_field(Json record, const Field& field) {
    const auto says = [&](std::string_view key, const std::string& truth) {
        std::string_view text;
        return record["field"][key].get(text) == simdjson::SUCCESS ? text == truth : truth.empty();
    };
    require(field.is_q() ? !has(record, "field")
                         : says("characteristic", to_string(field.characteristic())) &&
                               says("modulus", to_string(field.modulus())) && says("z", field.generator()),
            "it is over another field than the matrix");
    if (field.is_q() || says("name", field.name())) return;
    const FieldPointer named = field_named(record["field"]["name"].get_string().value(), {});
    require(named->has_arithmetic_of(field) && named->generator() == field.generator(),
            "its field is not the one of its name");
}

Structure with_bases(const FieldMatrix& matrix) {
    Tasks alone;
    Request request;
    request.with.basis = request.only_generic = true;
    return solve({matrix, request}, alone);
}

/// The bases that a claim lacks come from the solver, and are checked as any other.
void borrow_bases(Structure& claim, const FieldMatrix& matrix) {
    Structure solved = with_bases(matrix);
    for (FactorStructure& factor : claim.factors) {
        if (!factor.basis.empty()) continue;
        const auto own = std::ranges::find(solved.factors, factor.polynomial, &FactorStructure::polynomial);
        require(own != solved.factors.end(), "a factor is not one of the characteristic polynomial");
        require(own->blocks == factor.blocks, "the blocks are not those that the ranks of the basis say");
        factor.basis = own->basis;
    }
}

/// The solver finds the factors that a claim leaves out, and they are checked as any other.
Structure whole_structure(const FieldMatrix& matrix) {
    Structure solved = with_bases(matrix);
    certificate::check(matrix, solved);
    return solved;
}

/// What the record says again of blocks that have been checked.
void check_counts(Json record, const RecordReader& reader, const Structure& claim) {
    bool all_ones = true;
    for (size_t i = 0; const Json json : items_of(record["factors"].value())) {
        const auto& [f, multiplicity, blocks, basis, chains] = claim.factors[i++];
        require(reader.polynomial(json["polynomial"].value()) == f, "a polynomial is not its coefficients");
        require(count_in(json["degree"].value()) == f.degree(), "a degree is wrong");
        require(multiplicity == std::reduce(blocks.begin(), blocks.end()),
                "a multiplicity is not the sum of its blocks");
        std::vector<size_t> counts(blocks.front());
        for (const size_t size : blocks) ++counts[size - 1];
        require(counts_in(json["counts"].value()) == counts, "the counts are not those of the blocks");
        all_ones = all_ones && blocks.front() == 1;
    }
    require(claim.is_partial && !claim.simple && all_ones ? !claim.diagonalizable
                                                          : claim.diagonalizable == all_ones,
            "'diagonalizable' contradicts the blocks");
}

void check_invariants(Json record, const RecordReader& reader, const Field& field,
                      const std::vector<FactorStructure>& factors) {
    std::vector<std::vector<FieldPower>> parts;
    std::vector<FieldPower> all;
    for (const FactorStructure& each : factors) {
        parts.resize(std::max(parts.size(), each.blocks.size()));
        for (size_t i = 0; i < each.blocks.size(); ++i)
            parts[i].push_back(all.emplace_back(FieldPower{each.polynomial, each.blocks[i]}));
    }
    const auto is_product = [&](Json json, const std::vector<FieldPower>& powers) {
        return reader.polynomial(json) == expand(field, powers);
    };
    const auto says = [&](std::string_view key, const std::vector<FieldPower>& powers) {
        return !has(record, key) || is_product(record[key].value(), powers);
    };
    require(says("characteristic_polynomial", all), "the characteristic polynomial is wrong");
    require(says("minimal_polynomial", parts.empty() ? all : parts.front()),
            "the minimal polynomial is wrong");
    require(!has(record, "invariant_factors") ||
                std::ranges::equal(items_of(record["invariant_factors"].value()), parts, is_product),
            "the invariant factors are wrong");
}

Verification check(const ParsedRecord& parsed, const FieldMatrix& matrix, const RationalMatrix* basis) {
    const Json record = parsed.json();
    check_keys(record);
    require(record["schema"].get_int64().value() == record_schema, "its schema is not known");
    if (record["status"].get_string().value() != "ok") return {Verdict::cannot_be_checked, "the job failed"};
    require(record["proven"].get_bool().value(), "it says that it is not proven, as no answer of ours does");
    require(!has(record, "error"), "it holds both an answer and an error");
    const bool has_certificate = (has(record, "transform") && !has(record, "form_kind")) ||
                                 std::ranges::all_of(items_of(record["factors"].value()),
                                                     [](Json each) { return has(each, "basis"); });
    if (!has_certificate && !has_values(record) && !parsed.parameters())
        return {Verdict::cannot_be_checked, "it holds no basis; solve with --with basis or --with form"};
    require(count_in(record["n"].value()) == matrix.order(), "its order is not that of the matrix");
    check_field(record, matrix.field->constants());
    require(matrix.field->has_parameters() ? parsed.parameters() == parameters_of(*matrix.field)
                                           : !parsed.parameters(),
            "its parameters are not those of the matrix");
    if (has(record, "graph6")) {
        ReadOptions options;
        options.format = Format::graph6;
        options.field = matrix.field;
        options.limits = record_limits;
        if (has(record, "as")) options.as = graph_matrix_in(record);
        require(as_graph_matrix(read_matrix(text_in(record["graph6"].value()), "its graph6", options),
                                "its graph6", options)
                        .matrix.rows() == matrix.rows(),
                "its graph is not that of the matrix");
    }

    const RecordReader reader(record, matrix.field);
    Structure claim = reader.structure();
    reader.add_vectors(claim);
    claim.form = reader.form();
    if (!has_certificate) borrow_bases(claim, matrix);
    const std::optional<std::vector<FactorStructure>> all = certificate::check(matrix, claim, basis);
    check_counts(record, reader, claim);
    if (all) check_invariants(record, reader, *matrix.field, *all);
    check_values(record, matrix, claim);
    std::vector<std::string> remarks;
    const bool needs_whole = has_answers(record) || parsed.parameters();
    const Structure whole = needs_whole && claim.is_partial ? whole_structure(matrix) : Structure();
    if (has_answers(record)) remarks = {check_answers(record, matrix, claim.is_partial ? whole : claim)};
    const std::string of_cases =
        parsed.parameters()
            ? check_cases(record, matrix, claim.is_partial ? whole : claim, claim.special.get())
            : "";
    std::erase(remarks, "");

    require(has(record, "form_kind") == has(record, "form_is_exact"),
            "it says half of what kind its form is");
    if (has(record, "form_kind") && !record["form_is_exact"].get_bool().value())
        return {Verdict::cannot_be_checked, "its form has decimals; all that is exact in it holds"};
    for (const std::string_view key :
         {"annihilators", "characteristic_polynomial", "minimal_polynomial", "invariant_factors"}) {
        if (!all && has(record, key))
            return {
                Verdict::cannot_be_checked,
                fmt::format("its blocks hold, but '{}' needs the form, or the basis of all factors", key)};
    }
    std::set<std::string> unknown;
    add_unknown_keys(record, "", unknown);
    if (!unknown.empty()) remarks.push_back(fmt::format("{} not checked", fmt::join(unknown, ", ")));
    return {Verdict::verified,
            of_cases + (remarks.empty() ? ""
                                        : fmt::format("{}but {}", of_cases.empty() ? "" : "; ",
                                                      fmt::join(remarks, "; ")))};
}

}  // namespace

Verification verify_record(std::string_view record, const FieldMatrix& matrix, const RationalMatrix* basis) {
    try {
        return check(ParsedRecord(record), matrix, basis);
    } catch (const certificate::Rejection& rejection) {
        return {Verdict::rejected, rejection.what()};
    } catch (const Undecided& undecided) {
        return {Verdict::cannot_be_checked, undecided.what()};
    } catch (const simdjson::simdjson_error& error) {
        if (error.error() == simdjson::MEMALLOC || error.error() == simdjson::CAPACITY)
            return {Verdict::cannot_be_checked, "it is too large for the memory at hand"};
        return {Verdict::rejected, fmt::format("a field is missing or malformed: {}", error.what())};
    } catch (const Failure& failure) {
        return {Verdict::rejected, failure.what()};
    }
}

}  // namespace jordan
