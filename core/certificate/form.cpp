// A form J and an invertible P with A P = P J are a certificate by themselves: J shows its blocks.
#include <algorithm>

#include "core/certificate/conditions.hpp"

namespace jordan::certificate {
namespace {

SparseFieldRows form_of(const Factors& factors, size_t order) {
    SparseFieldRows form(order);
    uint32_t at = 0;
    for (const FactorStructure& factor : factors) {
        const FieldPolynomial& f = factor.polynomial;
        const auto d = static_cast<uint32_t>(f.degree());
        for (const size_t size : factor.blocks) {
            for (size_t step = 0; step < size; ++step, at += d) {
                for (uint32_t i = 0; i < d; ++i) {
                    if (i > 0) form[at + i].push_back({at + i - 1, f.leading()});
                    if (!f[i].is_zero()) form[at + i].push_back({at + d - 1, -f[i]});
                }
                if (step > 0) form[at - d].push_back({at + d - 1, f.leading()});
            }
        }
    }
    return form;
}

/// What the matrix has, if it is a form at all.
Factors factors_in(const Field& field, const SparseFieldRows& form) {
    const auto entry = [&](uint32_t i, uint32_t j) {
        const auto found = std::ranges::find(form[i], j, &Component::index);
        return found == form[i].end() ? Element() : found->value;
    };
    Factors factors;
    for (uint32_t at = 0, d = 0; at < form.size(); at += d) {
        for (d = 1; at + d < form.size() && !entry(at + d, at + d - 1).is_zero();) ++d;
        FieldVector coefficients;
        for (uint32_t i = at; i < at + d; ++i) coefficients.push_back(-entry(i, at + d - 1));
        coefficients.push_back(field.one());
        FieldPolynomial f(std::move(coefficients));
        if (factors.empty() || factors.back().polynomial != f) factors.push_back({std::move(f), 0, {}});
        Partition& blocks = factors.back().blocks;
        if (blocks.empty() || entry(at - d, at + d - 1).is_zero()) blocks.push_back(0);
        ++blocks.back();
    }
    return factors;
}

}  // namespace

Factors check_form(LinearMap& a, const Structure& claim, const JordanForm& form) {
    const size_t n = a.order();
    Factors all = factors_in(a.field(), form.form);
    const auto are_alike = [](const FactorStructure& x, const FactorStructure& y) {
        return x.polynomial == y.polynomial && x.blocks == y.blocks;
    };
    const auto is_in_form = [&](const FactorStructure& own) {
        return std::ranges::any_of(all, [&](const FactorStructure& each) { return are_alike(each, own); });
    };
    require(form.form == form_of(all, n) &&
                (claim.is_partial ? std::ranges::all_of(claim.factors, is_in_form)
                                  : std::ranges::equal(claim.factors, all, are_alike)),
            "the form does not have the blocks of the factors");
    if (claim.is_partial) check_factors(a, all, false);
    const SparseFieldRows p = transposed(form.transform);
    const SparseFieldRows j = transposed(form.form);
    for (size_t k = 0; k < n; ++k) {
        Vector rest = a(Vector(p[k]));
        for (const auto& [row, value] : j[k]) rest = a.plus(std::move(rest), -value, Vector(p[row]));
        require(rest.is_zero(), "A P is not P J");
    }
    require(has_rank(a.field(), p, n, n), "the transform is singular");
    return all;
}

}  // namespace jordan::certificate
