#include "core/certificate/fields.hpp"

#include <set>

#include "core/numbers/irreducible.hpp"

namespace jordan::certificate {
namespace {

size_t rank_over(const Field& field, std::vector<FieldVector> rows) {
    size_t rank = 0;
    for (auto row = rows.begin(); row != rows.end(); ++row) {
        const size_t pivot = std::ranges::find_if_not(*row, &Element::is_zero) - row->begin();
        if (pivot == row->size()) continue;
        ++rank;
        const Element scale = field.difference({}, field.inverse((*row)[pivot]));
        for (auto other = row + 1; other != rows.end(); ++other)
            add_multiple(field, *other, field.product(scale, (*other)[pivot]), *row);
    }
    return rank;
}

class FieldChecker {
public:
    FieldChecker(const FieldMatrix& matrix, const CertificateOverField& certificate)
        : a_(matrix), field_(*matrix.field), n_(matrix.order()), certificate_(certificate) {}

    std::vector<FactorOverField> run() const {
        check_factors(certificate_.factors, certificate_.is_partial);
        for (const FactorOverField& factor : certificate_.factors) {
            if (certificate_.form.empty() || !factor.basis.empty()) check_basis(factor);
            if (factor.chains) check_chains(factor, *factor.chains);
        }
        std::vector<FactorOverField> all =
            certificate_.is_partial && !certificate_.form.empty() ? factors_of_form() : certificate_.factors;
        if (!certificate_.form.empty()) check_form(all);
        if (certificate_.annihilators) check_annihilators(*certificate_.annihilators, all);
        return all;
    }

private:
    FieldVector unit(size_t index) const {
        FieldVector vector(n_);
        vector[index] = Element::one();
        return vector;
    }

    FieldVector times_power(const FieldPolynomial& f, size_t exponent, FieldVector vector) const {
        for (size_t k = 0; k < exponent; ++k) vector = a_(f, vector);
        return vector;
    }

    void add_krylov(std::vector<FieldVector>& rows, FieldVector vector, const FieldPolynomial& f) const {
        for (size_t k = 1; k < f.size(); ++k) vector = a_(rows.emplace_back(std::move(vector)));
    }

    void check_factors(const std::vector<FactorOverField>& factors, bool is_partial) const {
        std::set<FieldPolynomial, decltype(&precedes_over_field)> seen(precedes_over_field);
        size_t room = n_;
        for (const FactorOverField& factor : factors) {
            const FieldPolynomial& f = factor.coefficients;
            require(f.size() > 1 && f.back() == Element::one(), "a factor is not monic");
            require(seen.insert(f).second, "a factor stands twice");
            require(f.size() - 1 <= n_ && is_irreducible(field_, f), "a factor is not irreducible");
            require(!factor.blocks.empty() && std::ranges::is_sorted(factor.blocks, std::greater{}),
                    "the blocks are not listed from the largest");
            for (const size_t size : factor.blocks) {
                require(size > 0 && size <= room / (f.size() - 1),
                        "the blocks do not fit the order of the matrix");
                room -= size * (f.size() - 1);
            }
        }
        require(is_partial ? !seen.empty() : room == 0, "the blocks do not fill the space");
        require(!is_partial || room > 0, "it says 'partial', but its blocks fill the space");
    }

    void check_basis(const FactorOverField& factor) const {
        const FieldPolynomial& f = factor.coefficients;
        require(factor.ranks == factor.blocks, "the blocks are not those that the ranks of the basis say");
        std::vector<FieldVector> witnesses;
        for (size_t i = 0; i < factor.basis.size(); ++i) {
            const FieldVector witness = times_power(f, factor.ranks[i] - 1, factor.basis[i]);
            require(is_zero(a_(f, witness)), "a basis vector is not killed by its power of f(A)");
            add_krylov(witnesses, witness, f);
        }
        require(rank_over(field_, witnesses) == witnesses.size(),
                "the Krylov vectors of the basis are linearly dependent");
        if (!certificate_.is_partial) return;
        std::vector<FieldVector> spanning;
        for (const FieldVector& each : factor.basis) add_krylov(spanning, each, f);
        for (size_t j = 0; j < n_; ++j) spanning.push_back(a_(f, unit(j)));
        require(rank_over(field_, std::move(spanning)) == n_,
                "the basis does not fill the space of its factor");
    }

    /// Over L = K(a), eigenvectors are independent exactly if their multiples by 1, a, a^2, ... are so over
    /// K.
    void check_chains(const FactorOverField& factor,
                      const std::vector<std::vector<std::vector<FieldPolynomial>>>& chains) const {
        const FieldPolynomial& f = factor.coefficients;
        const size_t d = f.size() - 1;
        const auto flat = [&](const std::vector<FieldPolynomial>& vector, size_t power_of_root) {
            FieldVector all(d * n_);
            for (size_t j = 0; j < n_; ++j) {
                FieldPolynomial entry(power_of_root);
                entry.insert(entry.end(), vector[j].begin(), vector[j].end());
                divide(field_, entry, f);
                for (size_t k = 0; k < entry.size(); ++k) all[k * n_ + j] = entry[k];
            }
            return all;
        };
        require(std::ranges::equal(chains, factor.blocks, {}, [](const auto& chain) { return chain.size(); }),
                "the chains do not have the lengths of the blocks");
        std::vector<FieldVector> eigenvectors;
        for (const auto& chain : chains) {
            FieldVector before(d * n_);
            for (const std::vector<FieldPolynomial>& vector : chain) {
                add_multiple(field_, before, Element::one(), flat(vector, 1));
                const FieldVector own = flat(vector, 0);
                for (size_t k = 0; k < d; ++k) {
                    const auto part = std::span(own).subspan(k * n_, n_);
                    require(std::ranges::equal(a_({part.begin(), part.end()}),
                                               std::span(before).subspan(k * n_, n_)),
                            "a chain does not satisfy (A - a) v_k = v_(k-1)");
                }
                before = own;
            }
            for (size_t k = 0; k < d; ++k) eigenvectors.push_back(flat(chain.front(), k));
        }
        require(rank_over(field_, eigenvectors) == eigenvectors.size(),
                "the eigenvectors of the chains are linearly dependent");
    }

    /// Each companion matrix ends where the ones below the diagonal do. `check_form` holds the rest against
    /// them.
    std::vector<FactorOverField> factors_of_form() const {
        const std::vector<FieldVector>& form = certificate_.form;
        std::vector<FactorOverField> all;
        for (size_t first = 0, last = 0; last < n_; ++last) {
            if (last + 1 < n_ && !form[last + 1][last].is_zero()) continue;
            FieldPolynomial f;
            for (size_t i = first; i <= last; ++i) f.push_back(field_.difference({}, form[i][last]));
            f.push_back(Element::one());
            const bool is_new = all.empty() || all.back().coefficients != f;
            if (is_new) all.push_back({f, {}});
            if (is_new || form[first + 1 - f.size()][last].is_zero()) all.back().blocks.push_back(0);
            ++all.back().blocks.back();
            first = last + 1;
        }
        check_factors(all, false);
        for (const FactorOverField& own : certificate_.factors) {
            const auto twin = std::ranges::find(all, own.coefficients, &FactorOverField::coefficients);
            require(twin != all.end() && twin->blocks == own.blocks,
                    "the form does not have the blocks of the factors");
        }
        return all;
    }

    void check_form(const std::vector<FactorOverField>& factors) const {
        std::vector<FieldVector> columns(n_, FieldVector(n_));
        for (size_t i = 0; i < n_; ++i) {
            for (size_t j = 0; j < n_; ++j) columns[j][i] = certificate_.transform[i][j];
        }
        size_t at = 0;
        for (const FactorOverField& factor : factors) {
            const size_t d = factor.coefficients.size() - 1;
            for (const size_t size : factor.blocks) {
                for (size_t k = 0; k < size * d; ++k, ++at) {
                    const bool is_last = k % d == d - 1;
                    FieldVector of_form =
                        is_last ? k >= d ? unit(at + 1 - 2 * d) : FieldVector(n_) : unit(at + 1);
                    for (size_t i = 0; i < d && is_last; ++i)
                        of_form[at + 1 - d + i] = field_.difference({}, factor.coefficients[i]);
                    FieldVector image(n_);
                    for (size_t i = 0; i < n_; ++i) {
                        require(certificate_.form[i][at] == of_form[i],
                                "the form does not have the blocks of the factors");
                        add_multiple(field_, image, of_form[i], columns[i]);
                    }
                    require(a_(columns[at]) == image, "A P is not P J");
                }
            }
        }
        require(rank_over(field_, std::move(columns)) == n_, "the transform is singular");
    }

    void check_annihilators(const std::vector<std::vector<size_t>>& annihilators,
                            const std::vector<FactorOverField>& all) const {
        const std::vector<FactorOverField>& factors = certificate_.factors;
        const RationalMatrix* const basis = certificate_.basis_of_space;
        require(annihilators.size() == n_ && (basis == nullptr || basis->order() == n_),
                "the annihilators are not one for each basis vector");
        std::vector<FieldVector> vectors;
        for (size_t j = 0; j < n_; ++j) vectors.push_back(basis == nullptr ? unit(j) : FieldVector(n_));
        for (const auto& [row, column, value] : basis == nullptr ? std::vector<Entry>() : basis->entries())
            vectors[column][row] = Element(field_.reduced(value));
        for (size_t j = 0; j < n_; ++j) {
            const std::vector<size_t>& exponents = annihilators[j];
            require(std::ranges::equal(exponents, factors,
                                       [](size_t exponent, const FactorOverField& factor) {
                                           return exponent <= factor.blocks.front();
                                       }),
                    "an annihilator does not fit the factors");
            for (const FactorOverField& other : all) {
                if (std::ranges::count(factors, other.coefficients, &FactorOverField::coefficients) == 0)
                    vectors[j] = times_power(other.coefficients, other.blocks.front(), std::move(vectors[j]));
            }
            // With one power less of the factor `spared`, if there is such a factor.
            const auto kills = [&](size_t spared) {
                FieldVector vector = vectors[j];
                for (size_t i = 0; i < factors.size(); ++i)
                    vector = times_power(factors[i].coefficients, exponents[i] - (i == spared ? 1 : 0),
                                         std::move(vector));
                return is_zero(vector);
            };
            require(kills(SIZE_MAX), "an annihilator does not kill its vector");
            for (size_t i = 0; i < factors.size(); ++i)
                require(exponents[i] == 0 || !kills(i), "an annihilator is not minimal");
        }
    }

    FieldOperator a_;
    const Field& field_;
    size_t n_;
    const CertificateOverField& certificate_;
};

}  // namespace

std::vector<FactorOverField> check_over_field(const FieldMatrix& matrix,
                                              const CertificateOverField& certificate) {
    return FieldChecker(matrix, certificate).run();
}

}  // namespace jordan::certificate
