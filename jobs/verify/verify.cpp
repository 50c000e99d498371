#include "jobs/verify/verify.hpp"

#include <fmt/format.h>

#include <fmt/ranges.h>
#include <numeric>
#include <set>

#include "core/base/error.hpp"
#include "jobs/solve/solving.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/text/unicode.hpp"
#include "jobs/verify/record_parts.hpp"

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

/// For blocks that have been checked. Gives the largest.
size_t check_counts(Json factor) {
    const std::vector<size_t> blocks = counts_in(factor["blocks"].value());
    require(count_in(factor["degree"].value()) + 1 == items_of(factor["coefficients"].value()).size(),
            "a degree is wrong");
    require(count_in(factor["multiplicity"].value()) == std::reduce(blocks.begin(), blocks.end()),
            "a multiplicity is not the sum of its blocks");
    std::vector<size_t> counts(blocks.front());
    for (const size_t size : blocks) ++counts[size - 1];
    require(counts_in(factor["counts"].value()) == counts, "the counts are not those of the blocks");
    return blocks.front();
}

Verification check_structure(Json record, const Reading& reading, const RationalMatrix* basis) {
    if (record["status"].get_string().value() != "ok") return {Verdict::cannot_be_checked, "the job failed"};
    const std::vector<Json> factors = items_of(record["factors"].value());
    require(record["proven"].get_bool().value(), "it says that it is not proven, as no answer of ours does");
    require(!has(record, "error"), "it holds both an answer and an error");
    if (!has(record, "transform") &&
        !std::ranges::all_of(factors, [](Json each) { return has(each, "basis"); }))
        return {Verdict::cannot_be_checked, "it holds no basis; solve with --with basis or --with form"};
    require(count_in(record["n"].value()) == reading.order(), "its order is not that of the matrix");
    const bool has_all_factors = !is_partial(record) || has(record, "form");
    reading.over_field ? check_over_field(record, *reading.over_field, basis, has_all_factors)
                       : check_over_q(record, reading.matrix, basis, has_all_factors);

    bool all_ones = true;
    for (const Json factor : factors) all_ones = check_counts(factor) == 1 && all_ones;
    const Json diagonalizable = record["diagonalizable"].value();
    require(is_partial(record) && all_ones ? diagonalizable.is_null()
                                           : diagonalizable.get_bool().value() == all_ones,
            "'diagonalizable' contradicts the blocks");
    for (const std::string_view key :
         {"annihilators", "characteristic_polynomial", "minimal_polynomial", "invariant_factors"}) {
        if (!has_all_factors && has(record, key))
            return {
                Verdict::cannot_be_checked,
                fmt::format("its blocks hold, but '{}' needs the form, or the basis of all factors", key)};
    }
    return {Verdict::verified, ""};
}

bool has_values(Json record) {
    return has(record, "exp") || has(record, "power") || has(record, "form_kind") ||
           (has(record, "factors") && std::ranges::any_of(items_of(record["factors"].value()),
                                                          [](Json each) { return has(each, "roots"); }));
}

/// The fields that pass, each with a comma after it.
std::string fields_of(Json json, const auto& keeps) {
    std::string text;
    const simdjson::dom::object fields = json.get_object().value();
    for (const auto [key, value] : fields) {
        if (keeps(key)) text += fmt::format("{}:{},", json_string(key), simdjson::minify(value));
    }
    return text;
}

/// The record without its functions, and with a basis for each factor. Those that it lacks come from the
/// solver, and are checked as any other.
std::string as_certificate(Json record, const Reading& reading) {
    const std::vector<Json> factors = items_of(record["factors"].value());
    const bool has_other_form = has(record, "form_kind");
    const bool has_own = (has(record, "transform") && !has_other_form) ||
                         std::ranges::all_of(factors, [](Json each) { return has(each, "basis"); });
    simdjson::dom::parser parser;
    std::vector<Json> witnesses;
    if (!has_own) {
        Result result;
        Tasks alone;
        Request request;
        result.with.basis = request.with.basis = true;
        solve_into(result, reading, {}, request, alone);
        std::string text;
        append_record(text, result);
        witnesses = items_of(parser.parse(text)["factors"].value());
    }
    std::vector<std::string> completed;
    for (const Json factor : factors) {
        std::string own = fields_of(factor, [](std::string_view /*key*/) { return true; });
        if (!has_own && !has(factor, "basis")) {
            const auto witness =
                std::ranges::find(witnesses, simdjson::minify(factor["coefficients"].value()),
                                  [](Json each) { return simdjson::minify(each["coefficients"].value()); });
            require(witness != witnesses.end(), "a factor is not one of the characteristic polynomial");
            own += fields_of(*witness, [](std::string_view key) { return key == "basis"; });
        }
        completed.push_back('{' + own.substr(0, own.size() - 1) + '}');
    }
    const auto stays = [&](std::string_view key) {
        return !is_one_of(key, {"factors", "exp", "power"}) &&
               !(has_other_form && is_one_of(key, {"form", "transform"}));
    };
    return fmt::format(R"({{{}"factors":[{}]}})", fields_of(record, stays), fmt::join(completed, ","));
}

Verification check(Json record, const Reading& reading, const RationalMatrix* basis) {
    check_keys(record);
    if (!has_values(record)) return check_structure(record, reading, basis);
    simdjson::dom::parser parser;
    Verification of_structure =
        check_structure(parser.parse(as_certificate(record, reading)).value(), reading, basis);
    if (record["status"].get_string().value() != "ok") return of_structure;
    check_values(record, matrix_over_any_field(reading));
    if (has(record, "form_kind") && !record["form_is_exact"].get_bool().value())
        return {Verdict::cannot_be_checked, "its form has decimals; all that is exact in it holds"};
    return of_structure;
}

}  // namespace

Verification verify_record(std::string_view record, const Reading& reading, const RationalMatrix* basis) {
    try {
        simdjson::dom::parser parser;
        return check(parser.parse(record.data(), record.size()).value(), reading, basis);
    } catch (const certificate::Rejection& rejection) {
        return {Verdict::rejected, rejection.what()};
    } catch (const simdjson::simdjson_error& error) {
        return {Verdict::rejected, fmt::format("a field is missing or malformed: {}", error.what())};
    } catch (const Failure& failure) {
        return {Verdict::rejected, failure.what()};
    }
}

}  // namespace jordan
