// A form J and an invertible P with A P = P J are a certificate by themselves: J shows its blocks.
#include "core/certificate/linear_map.hpp"

namespace jordan::certificate {
namespace {

RationalMatrix form_of(const std::vector<Factor>& factors, size_t order) {
    std::vector<Entry> form;
    uint32_t at = 0;
    for (const Factor& factor : factors) {
        const auto d = static_cast<uint32_t>(factor.coefficients.size() - 1);
        for (const size_t size : factor.blocks) {
            for (size_t step = 0; step < size; ++step, at += d) {
                for (uint32_t i = 0; i < d; ++i)
                    form.push_back({at + i, at + d - 1, -factor.coefficients[i]});
                for (uint32_t i = 1; i < d; ++i) form.push_back({at + i, at + i - 1, {1}});
                if (step > 0) form.push_back({at - d, at + d - 1, {1}});
            }
        }
    }
    return {order, std::move(form)};
}

/// What the matrix has, if it is a form at all.
std::vector<Factor> factors_in(const RationalMatrix& form) {
    const auto has_entry = [&](uint32_t i, uint32_t j) { return form.numerator_at(i, j) != nullptr; };
    std::vector<Factor> factors;
    for (uint32_t at = 0, d = 0; at < form.order(); at += d) {
        for (d = 1; at + d < form.order() && has_entry(at + d, at + d - 1);) ++d;
        Factor own;
        for (uint32_t i = at; i < at + d; ++i) {
            const Integer* const entry = form.numerator_at(i, at + d - 1);
            own.coefficients.push_back(entry == nullptr ? Rational{0}
                                                        : -Rational::reduced(*entry, form.denominator(i)));
        }
        own.coefficients.push_back({1});
        if (factors.empty() || factors.back().coefficients != own.coefficients)
            factors.push_back(std::move(own));
        std::vector<size_t>& blocks = factors.back().blocks;
        if (blocks.empty() || !has_entry(at - d, at + d - 1)) blocks.push_back(0);
        ++blocks.back();
    }
    return factors;
}

}  // namespace

std::vector<Factor> check_form(const RationalMatrix& matrix, const Certificate& certificate,
                               const RationalMatrix& form) {
    LinearMap a(matrix);
    const size_t n = a.order();
    std::vector<Factor> all = certificate.is_partial ? factors_in(form) : certificate.factors;
    const auto is_in_form = [&](const Factor& own) {
        const auto found = std::ranges::find(all, own.coefficients, &Factor::coefficients);
        return found != all.end() && found->blocks == own.blocks;
    };
    require(form == form_of(all, n) &&
                (!certificate.is_partial || std::ranges::all_of(certificate.factors, is_in_form)),
            "the form does not have the blocks of the factors");
    if (certificate.is_partial) check_factors(all, n, false);
    const RationalMatrix p = certificate.transform.transposed();
    const RationalMatrix j = form.transposed();
    std::vector<SparseVector> columns;
    for (size_t k = 0; k < n; ++k) {
        Vector rest = a(row_of(p, k));
        for (const Nonzero& cell : row_of(j, k).numerators)
            rest = a.plus(std::move(rest), -Rational::reduced(cell.value, j.denominator(k)),
                          row_of(p, cell.index));
        require(rest.is_zero(), "A P is not P J");
        columns.push_back(row_of(p, k).numerators);
    }
    require(has_rank(columns, n, n), "the transform is singular");
    return all;
}

}  // namespace jordan::certificate
