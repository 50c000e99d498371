#include "jobs/records/verify.hpp"

#include <fmt/format.h>
#include <simdjson.h>

#include <numeric>
#include <set>

#include "core/base/error.hpp"
#include "core/certificate/certificate.hpp"
#include "jobs/text/polynomial_text.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

using certificate::Certificate;
using certificate::require;
using Verdict = Verification::Verdict;
using Json = simdjson::dom::element;

/// The numbers of a record may be far longer than those of its matrix.
constexpr Limits record_limits{.order = 10'000'000, .digits = 500'000'000};

bool has(Json object, std::string_view key) {
    return object[key].error() == simdjson::SUCCESS;
}

template <class Read>
auto list_of(Json json, Read&& read) {
    std::vector<decltype(read(json))> items;
    const simdjson::dom::array array = json.get_array().value();
    for (const Json item : array) items.push_back(read(item));
    return items;
}

size_t count_of(Json json) {
    return json.get_uint64().value();
}
std::vector<size_t> counts_of(Json json) {
    return list_of(json, count_of);
}
Rational number_of(Json json) {
    return parse_number(json.get_string().value(), record_limits).value;
}
std::vector<Rational> polynomial_of(Json json) {
    return parse_polynomial(json.get_string().value(), record_limits);
}

/// Calls take(index, entry) for the entries of a vector, but for the plain zeros that most of them are.
void for_entries(Json json, size_t order, const auto& take) {
    uint32_t index = 0;
    const simdjson::dom::array array = json.get_array().value();
    for (const Json entry : array) {
        require(index < order, "a vector or a row has the wrong length");
        if (entry.get_string().value() != "0") take(index, entry);
        ++index;
    }
    require(index == order, "a vector or a row has the wrong length");
}

using Fractions = std::vector<std::pair<uint32_t, Rational>>;

certificate::Vector cleared(const Fractions& fractions) {
    certificate::Vector vector;
    for (const auto& [index, value] : fractions)
        fmpz_lcm(vector.denominator, vector.denominator, value.denominator);
    for (const auto& [index, value] : fractions) {
        if (value.numerator.is_zero()) continue;
        Integer& numerator = vector.numerators.emplace_back(Nonzero{index, {}}).value;
        fmpz_divexact(numerator, vector.denominator, value.denominator);
        fmpz_mul(numerator, numerator, value.numerator);
    }
    return vector;
}

certificate::Vector vector_of(Json json, size_t order) {
    Fractions fractions;
    for_entries(json, order,
                [&](uint32_t index, Json entry) { fractions.emplace_back(index, number_of(entry)); });
    return cleared(fractions);
}

certificate::AlgebraicVector algebraic_vector_of(Json json, size_t order, size_t degree) {
    std::vector<Fractions> by_power(degree);
    for_entries(json, order, [&](uint32_t index, Json entry) {
        std::vector<Rational> coefficients = polynomial_of(entry);
        by_power.resize(std::max(by_power.size(), coefficients.size()));
        for (size_t i = 0; i < coefficients.size(); ++i)
            by_power[i].emplace_back(index, std::move(coefficients[i]));
    });
    certificate::AlgebraicVector vector;
    std::ranges::transform(by_power, std::back_inserter(vector), cleared);
    return vector;
}

RationalMatrix square_matrix_of(Json json, size_t order) {
    const std::vector<Json> rows = list_of(json, [](Json each) { return each; });
    require(rows.size() == order, "the form or the transform has the wrong order");
    std::vector<Entry> entries;
    for (uint32_t i = 0; i < order; ++i)
        for_entries(rows[i], order, [&](uint32_t j, Json entry) {
            entries.push_back({i, j, number_of(entry)});
        });
    return {order, std::move(entries)};
}

certificate::Factor factor_of(Json json, size_t order) {
    certificate::Factor factor;
    factor.coefficients = list_of(json["coefficients"].value(), number_of);
    factor.blocks = counts_of(json["blocks"].value());
    if (has(json, "basis")) {
        factor.ranks =
            list_of(json["basis"].value(), [](Json each) { return count_of(each["rank"].value()); });
        factor.basis = list_of(json["basis"].value(),
                               [&](Json each) { return vector_of(each["vector"].value(), order); });
    }
    if (has(json, "chains") && factor.coefficients.size() > 1) {
        factor.chains = list_of(json["chains"].value(), [&](Json chain) {
            return list_of(chain, [&](Json vector) {
                return algebraic_vector_of(vector, order, factor.coefficients.size() - 1);
            });
        });
    }
    return factor;
}

Certificate certificate_of(Json record, size_t order, const RationalMatrix* basis) {
    Certificate certificate;
    certificate.factors =
        list_of(record["factors"].value(), [&](Json each) { return factor_of(each, order); });
    certificate.is_partial = has(record, "partial") && record["partial"].get_bool().value();
    if (has(record, "annihilators"))
        certificate.annihilators = list_of(record["annihilators"].value(), counts_of);
    certificate.basis_of_space = basis;
    if (has(record, "form") || has(record, "transform")) {
        certificate.form = square_matrix_of(record["form"].value(), order);
        certificate.transform = square_matrix_of(record["transform"].value(), order);
    }
    return certificate;
}

void check_factor_fields(Json json, const certificate::Factor& factor) {
    require(polynomial_of(json["polynomial"].value()) == factor.coefficients,
            "a polynomial is not its coefficients");
    require(count_of(json["degree"].value()) + 1 == factor.coefficients.size(), "a degree is wrong");
    require(count_of(json["multiplicity"].value()) == std::reduce(factor.blocks.begin(), factor.blocks.end()),
            "a multiplicity is not the sum of its blocks");
    std::vector<size_t> counts(factor.blocks.front());
    for (const size_t size : factor.blocks) ++counts[size - 1];
    require(counts_of(json["counts"].value()) == counts, "the counts are not those of the blocks");
}

void check_invariants(Json record, const std::vector<certificate::Factor>& factors) {
    if (!has(record, "characteristic_polynomial") && !has(record, "minimal_polynomial") &&
        !has(record, "invariant_factors"))
        return;
    std::vector<Polynomial> invariants;
    Polynomial characteristic{1};
    for (const certificate::Factor& factor : factors) {
        invariants.resize(std::max(invariants.size(), factor.blocks.size()), Polynomial{1});
        for (size_t i = 0; i < factor.blocks.size(); ++i) {
            const Polynomial power = Polynomial::primitive(factor.coefficients).power(factor.blocks[i]);
            invariants[i] *= power;
            characteristic *= power;
        }
    }
    const auto says = [&](std::string_view key, const Polynomial& truth) {
        return !has(record, key) || polynomial_of(record[key].value()) == monic_coefficients(truth);
    };
    require(says("characteristic_polynomial", characteristic), "the characteristic polynomial is wrong");
    require(says("minimal_polynomial", invariants.empty() ? Polynomial{1} : invariants.front()),
            "the minimal polynomial is wrong");
    require(!has(record, "invariant_factors") ||
                std::ranges::equal(list_of(record["invariant_factors"].value(), polynomial_of), invariants,
                                   {}, {}, monic_coefficients),
            "the invariant factors are wrong");
}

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

Verification check(Json record, const RationalMatrix& matrix, const RationalMatrix* basis) {
    check_keys(record);
    if (record["status"].get_string().value() != "ok") return {Verdict::cannot_be_checked, "the job failed"};
    const std::vector<Json> factors = list_of(record["factors"].value(), [](Json each) { return each; });
    require(record["proven"].get_bool().value(), "it says that it is not proven, as no answer of ours does");
    require(!has(record, "error"), "it holds both an answer and an error");
    if (!has(record, "transform") &&
        !std::ranges::all_of(factors, [](Json each) { return has(each, "basis"); }))
        return {Verdict::cannot_be_checked, "it holds no basis; solve with --with basis or --with form"};
    require(count_of(record["n"].value()) == matrix.order(), "its order is not that of the matrix");
    const Certificate certificate = certificate_of(record, matrix.order(), basis);
    check_basis(matrix, certificate);

    bool all_ones = true;
    for (size_t i = 0; i < factors.size(); ++i) {
        check_factor_fields(factors[i], certificate.factors[i]);
        all_ones = all_ones && certificate.factors[i].blocks.front() == 1;
    }
    const Json diagonalizable = record["diagonalizable"].value();
    const bool is_open = certificate.is_partial && all_ones;
    require(is_open ? diagonalizable.is_null() : diagonalizable.get_bool().value() == all_ones,
            "'diagonalizable' contradicts the blocks");
    if (certificate.is_partial && !certificate.form) {
        for (const std::string_view key :
             {"annihilators", "characteristic_polynomial", "minimal_polynomial", "invariant_factors"}) {
            if (has(record, key))
                return {Verdict::cannot_be_checked,
                        fmt::format("its blocks hold, but '{}' needs the form, or the basis of all factors",
                                    key)};
        }
    }
    const std::vector<certificate::Factor> shown = certificate.form
                                                       ? check_form(matrix, certificate, *certificate.form)
                                                       : std::vector<certificate::Factor>();
    const std::vector<certificate::Factor>& all = certificate.form ? shown : certificate.factors;
    check_invariants(record, all);
    check_extras(matrix, certificate, all);
    return {Verdict::verified, ""};
}

}  // namespace

Verification verify_record(std::string_view record, const RationalMatrix& matrix,
                           const RationalMatrix* basis) {
    try {
        simdjson::dom::parser parser;
        return check(parser.parse(record.data(), record.size()).value(), matrix, basis);
    } catch (const certificate::Rejection& rejection) {
        return {Verdict::rejected, rejection.what()};
    } catch (const simdjson::simdjson_error& error) {
        return {Verdict::rejected, fmt::format("a field is missing or malformed: {}", error.what())};
    } catch (const Failure& failure) {
        return {Verdict::rejected, failure.what()};
    }
}

}  // namespace jordan
