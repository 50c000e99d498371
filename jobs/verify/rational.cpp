// The certificate of a record over Q.
#include "jobs/syntax/polynomial_text.hpp"
#include "jobs/verify/record_parts.hpp"

namespace jordan {
namespace {

using certificate::Certificate;
using certificate::require;

Rational number_of(Json json) {
    return parse_number(json.get_string().value(), record_limits).value;
}
std::vector<Rational> polynomial_of(Json json) {
    return parse_polynomial(json.get_string().value(), record_limits);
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
    const std::vector<Json> rows = items_of(json);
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

    factor.blocks = counts_in(json["blocks"].value());
    if (has(json, "basis")) {
        factor.ranks =
            list_of(json["basis"].value(), [](Json each) { return count_in(each["rank"].value()); });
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
    certificate.is_partial = is_partial(record);
    if (has(record, "annihilators"))
        certificate.annihilators = list_of(record["annihilators"].value(), counts_in);
    certificate.basis_of_space = basis;
    if (has(record, "form") || has(record, "transform")) {
        certificate.form = square_matrix_of(record["form"].value(), order);
        certificate.transform = square_matrix_of(record["transform"].value(), order);
    }
    return certificate;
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

}  // namespace

void check_over_q(Json record, const RationalMatrix& matrix, const RationalMatrix* basis,
                  bool has_all_factors) {
    require(!has(record, "field"), "it is over another field than the matrix");
    Certificate certificate = certificate_of(record, matrix.order(), basis);
    check_basis(matrix, certificate);
    for (size_t i = 0; const Json factor : items_of(record["factors"].value()))
        require(polynomial_of(factor["polynomial"].value()) == certificate.factors[i++].coefficients,
                "a polynomial is not its coefficients");
    if (!has_all_factors) certificate.annihilators.reset();
    const std::vector<certificate::Factor> shown = certificate.form
                                                       ? check_form(matrix, certificate, *certificate.form)
                                                       : std::vector<certificate::Factor>();
    const std::vector<certificate::Factor>& all = certificate.form ? shown : certificate.factors;
    if (has_all_factors) check_invariants(record, all);
    check_extras(matrix, certificate, all);
}

}  // namespace jordan
