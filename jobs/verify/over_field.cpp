// The certificate of a record over a field other than Q.
#include "core/certificate/fields.hpp"
#include "jobs/syntax/polynomial_text.hpp"
#include "jobs/syntax/settling.hpp"
#include "jobs/verify/record_parts.hpp"

namespace jordan {
namespace {

using certificate::FactorOverField;
using certificate::require;

class FieldRecord {
public:
    FieldRecord(Json record, const FieldMatrix& matrix)
        : record_(record), field_(matrix.field), order_(matrix.order()) {
        options_.limits = record_limits;
    }

    void check_field() const {
        const auto says = [&](std::string_view key, const std::string& truth) {
            std::string_view text;
            return record_["field"][key].get(text) == simdjson::SUCCESS ? text == truth : truth.empty();
        };
        require(says("characteristic", to_string(field_->characteristic())) &&
                    says("modulus", to_string(field_->modulus())) && says("z", field_->generator()),
                "it is over another field than the matrix");
    }

    certificate::CertificateOverField certificate() const {
        certificate::CertificateOverField own;
        own.factors = list_of(record_["factors"].value(), [&](Json each) { return factor(each); });
        own.is_partial = is_partial(record_);
        if (has(record_, "annihilators"))
            own.annihilators = list_of(record_["annihilators"].value(), counts_in);
        if (has(record_, "form") || has(record_, "transform")) {
            own.form = rows(record_["form"].value());
            own.transform = rows(record_["transform"].value());
        }
        return own;
    }

    void check_invariants(const std::vector<FactorOverField>& factors) const {
        std::vector<std::vector<FieldPower>> parts;
        std::vector<FieldPower> all;
        for (const FactorOverField& each : factors) {
            parts.resize(std::max(parts.size(), each.blocks.size()));
            for (size_t i = 0; i < each.blocks.size(); ++i)
                parts[i].push_back(all.emplace_back(FieldPower{each.coefficients, each.blocks[i]}));
        }
        const auto is_product = [&](Json json, const std::vector<FieldPower>& powers) {
            return polynomial(json) == expand(*field_, powers);
        };
        const auto says = [&](std::string_view key, const std::vector<FieldPower>& powers) {
            return !has(record_, key) || is_product(record_[key].value(), powers);
        };
        require(says("characteristic_polynomial", all), "the characteristic polynomial is wrong");
        require(says("minimal_polynomial", parts.empty() ? all : parts.front()),
                "the minimal polynomial is wrong");
        require(!has(record_, "invariant_factors") ||
                    std::ranges::equal(items_of(record_["invariant_factors"].value()), parts, is_product),
                "the invariant factors are wrong");
    }

private:
    FieldPolynomial polynomial(Json json) const {
        return parse_polynomial_over(field_, json.get_string().value(), options_);
    }
    Element element(Json json) const { return parse_element(field_, json.get_string().value(), options_); }

    FieldVector vector(Json json) const {
        FieldVector entries(order_);
        for_entries(json, order_, [&](uint32_t index, Json entry) { entries[index] = element(entry); });
        return entries;
    }

    std::vector<FieldVector> rows(Json json) const {
        std::vector<FieldVector> all = list_of(json, [&](Json row) { return vector(row); });
        require(all.size() == order_, "the form or the transform has the wrong order");
        return all;
    }

    FactorOverField factor(Json json) const {
        FactorOverField own{list_of(json["coefficients"].value(), [&](Json each) { return element(each); }),
                            counts_in(json["blocks"].value())};
        require(polynomial(json["polynomial"].value()) == own.coefficients,
                "a polynomial is not its coefficients");
        if (has(json, "basis")) {
            own.ranks =
                list_of(json["basis"].value(), [](Json each) { return count_in(each["rank"].value()); });
            own.basis =
                list_of(json["basis"].value(), [&](Json each) { return vector(each["vector"].value()); });
        }
        if (!has(json, "chains")) return own;
        own.chains = list_of(json["chains"].value(), [&](Json chain) {
            return list_of(chain, [&](Json each) {
                std::vector<FieldPolynomial> entries(order_);
                for_entries(each, order_,
                            [&](uint32_t index, Json entry) { entries[index] = polynomial(entry); });
                return entries;
            });
        });
        return own;
    }

    Json record_;
    FieldPointer field_;
    size_t order_;
    ReadOptions options_;
};

}  // namespace

void check_over_field(Json record, const FieldMatrix& matrix, const RationalMatrix* basis,
                      bool has_all_factors) {
    const FieldRecord own(record, matrix);
    own.check_field();
    certificate::CertificateOverField certificate = own.certificate();
    certificate.basis_of_space = basis;
    if (!has_all_factors) certificate.annihilators.reset();
    const std::vector<FactorOverField> all = certificate::check_over_field(matrix, certificate);
    if (has_all_factors) own.check_invariants(all);
}

}  // namespace jordan
