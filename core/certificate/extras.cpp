// The checks of what a record holds beyond its basis.
#include "core/certificate/dense.hpp"

namespace jordan::certificate {
namespace {

Rational times(const Rational& a, const Rational& b) {
    Rational product;
    _fmpq_mul(product.numerator, product.denominator, a.numerator, a.denominator, b.numerator, b.denominator);
    return product;
}

/// Whether `integers` over `denominator` are the `rationals`.
bool are_equal(const IntegerRows& integers, const Integer& denominator, const Rows& rationals) {
    for (size_t i = 0; i < integers.rows(); ++i) {
        for (size_t j = 0; j < integers.width(); ++j) {
            if (Rational::reduced(integers[i][j], denominator) != rationals[i][j]) return false;
        }
    }
    return true;
}

/// A vector over Q(a), with row i holding its coefficients of a^i.
Rows by_powers(const Rows& entries, size_t degree, size_t order) {
    require(entries.size() == order, "a vector of a chain has the wrong length");
    Rows powers(degree, Vector(order));
    for (size_t j = 0; j < order; ++j) {
        require(entries[j].size() <= degree, "an entry of a chain is not reduced modulo its factor");
        for (size_t i = 0; i < entries[j].size(); ++i) powers[i][j] = entries[j][i];
    }
    return powers;
}

void check_chains(const Map& a, const Factor& factor, const std::vector<std::vector<Rows>>& chains) {
    const size_t d = factor.coefficients.size() - 1;
    require(std::ranges::equal(chains, factor.blocks, {}, &std::vector<Rows>::size),
            "the lengths of the chains are not the blocks");
    // Eigenvectors are independent over Q(a) exactly if all their coefficient vectors are over Q.
    IntegerRows eigenvectors(0, a.order());
    for (const std::vector<Rows>& chain : chains) {
        Rows expected(d, Vector(a.order()));
        for (const Rows& entries : chain) {
            Rows v = by_powers(entries, d, a.order());
            for (size_t i = 0; i < d; ++i) {
                for (size_t j = 0; j < a.order(); ++j) {
                    expected[i][j] += -times(v[d - 1][j], factor.coefficients[i]);
                    if (i > 0) expected[i][j] += v[i - 1][j];
                }
            }
            Cleared cleared(v, a.order());
            fmpz_mul(cleared.denominator, cleared.denominator, a.denominator());
            require(are_equal(a(cleared.rows), cleared.denominator, expected),
                    "a chain fails (A - a) v_k = v_(k-1)");
            for (size_t i = 0; i < d && &entries == &chain.front(); ++i) eigenvectors.append(cleared.rows, i);
            expected = std::move(v);
        }
    }
    require(are_independent(eigenvectors), "the eigenvectors of the chains are linearly dependent");
}

Rows form_of(const std::vector<Factor>& factors, size_t order) {
    Rows form(order, Vector(order));
    size_t at = 0;
    for (const Factor& factor : factors) {
        const size_t d = factor.coefficients.size() - 1;
        for (const size_t size : factor.blocks) {
            for (size_t step = 0; step < size; ++step, at += d) {
                for (size_t i = 0; i < d; ++i) form[at + i][at + d - 1] = -factor.coefficients[i];
                for (size_t i = 1; i < d; ++i) form[at + i][at + i - 1] = {1};
                if (step > 0) form[at - d][at + d - 1] = {1};
            }
        }
    }
    return form;
}

void check_form(const Map& a, const Certificate& certificate, const Rows& form) {
    const size_t n = a.order();
    require(form == form_of(certificate.factors, n), "the form does not have the blocks of the factors");
    require(form.size() == n && certificate.transform.size() == n,
            "the form or the transform has the wrong order");
    const Cleared j(form, n);
    const IntegerRows columns = Cleared(certificate.transform, n).rows.transposed();
    FlintMatrix left(a(columns));
    FlintMatrix right(product(j.rows.transposed(), FlintMatrix(columns), n));
    fmpz_mat_scalar_mul_fmpz(left, left, j.denominator);
    fmpz_mat_scalar_mul_fmpz(right, right, a.denominator());
    require(fmpz_mat_equal(left, right) != 0, "A P is not P J");
    require(are_independent(columns), "the transform is singular");
}

/// The exponent of f for e is the rank of what the other factors' highest powers leave of e.
void check_annihilators(const Map& a, const Certificate& certificate,
                        const std::vector<std::vector<size_t>>& exponents) {
    const std::vector<Factor>& factors = certificate.factors;
    require(exponents.size() == a.order(), "the annihilators are not one for each basis vector");
    for (const auto& row : exponents)
        require(row.size() == factors.size(), "an annihilator does not have one exponent for each factor");
    for (size_t k = 0; k < factors.size(); ++k) {
        IntegerRows part = Cleared(certificate.basis_of_space, a.order()).rows;
        for (size_t other = 0; other < factors.size(); ++other) {
            if (other != k) part = a(a.scaled(factors[other]).power(factors[other].blocks.front()), part);
        }
        std::vector<size_t> ranks(a.order());
        for (size_t rank = 1; rank <= factors[k].blocks.front();
             ++rank, part = a(a.scaled(factors[k]), part)) {
            for (size_t i = 0; i < part.rows(); ++i) ranks[i] = part.is_zero(i) ? ranks[i] : rank;
        }
        for (size_t i = 0; i < ranks.size(); ++i)
            require(exponents[i][k] == ranks[i], "an annihilator is wrong");
    }
}

}  // namespace

void check_extras(const Rows& matrix, const Certificate& certificate) {
    const Map a(matrix);
    for (const Factor& factor : certificate.factors) {
        if (factor.chains) check_chains(a, factor, *factor.chains);
    }
    if (certificate.form) check_form(a, certificate, *certificate.form);
    if (certificate.annihilators) check_annihilators(a, certificate, *certificate.annihilators);
}

}  // namespace jordan::certificate
