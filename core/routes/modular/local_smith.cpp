#include "core/routes/modular/local_smith.hpp"

#include <algorithm>
#include <optional>

#include "core/base/stop.hpp"

#include <flint/ulong_extras.h>
#include <cmath>

namespace jordan {
namespace {

class LocalElimination {
public:
    LocalElimination(const WordRows& rows, const ModPolynomial& factor, size_t digits)
        : factor_(factor),
          residues_(factor.residues()),
          modulus_(modulus_of(factor.prime())),
          d_(factor.degree()),
          stride_(coefficient_stride(rows.rows())),
          digits_(digits),
          rows_(WordRows::unset(rows.rows(), digits * digit_width())),
          multiples_(WordRows::unset(digits * d_, digit_width())),
          quotients_(rows.rows(), digits * d_) {
        const size_t length = rows.width() / stride_;
        const WordRows powers = powers_in_digits(length);
        for (size_t i = 0; i < rows.rows(); ++i) {
            const ConstWords coefficients{rows[i], stride_, length};
            const Words own{rows_[i], stride_, powers.rows()};
            product(own, Update::assign, powers.view(), coefficients, stride_);
        }
        kernels().reduce(rows_[0], rows_.size(), modulus_);
    }

    /// Whether the rows that are left are multiples of f to this power. If so, the lower digits are dropped.
    bool divide_to(size_t exponent) {
        for (size_t i = done_; i < rows_.rows(); ++i) {
            if (kernels().largest(open_row(i), (exponent - low_) * digit_width()) != 0) return false;
        }
        low_ = exponent;
        return true;
    }

    /// Clears the column of a unit from the other rows, and sets its row aside. False if there is no unit.
    bool take_pivot() {
        throw_if_stopped();
        for (size_t i = done_; i < rows_.rows(); ++i) {
            for (size_t column = 0; column < rows_.rows(); ++column) {
                if (const std::optional<std::vector<double>> inverse = inverse_of(open_row(i) + column)) {
                    std::swap_ranges(open_row(i), open_row(i) + open_width(), open_row(done_));
                    eliminate(column, *inverse);
                    return true;
                }
            }
        }
        return false;
    }

private:
    size_t digit_width() const { return d_ * stride_; }
    size_t open_digits() const { return digits_ - low_; }
    size_t open_width() const { return open_digits() * digit_width(); }
    double* open_row(size_t i) { return rows_[i] + low_ * digit_width(); }

    /// Column t is x^t. x times a digit is a digit plus its top coefficient times f, which goes to the next.
    WordRows powers_in_digits(size_t length) const {
        WordRows powers(length, digits_ * d_);
        powers[0][0] = 1;
        for (size_t t = 1; t < length; ++t) {
            std::copy_n(powers[t - 1], powers.width() - 1, powers[t] + 1);
            for (size_t at = 0; at + d_ <= std::min(t, powers.width()); at += d_) {
                const double top = powers[t - 1][at + d_ - 1];
                for (size_t k = 0; k < d_; ++k) powers[t][at + k] -= top * residues_[k];
            }
            kernels().reduce(powers[t], powers.stride(), modulus_);
        }
        return powers.transposed();
    }

    /// Of the lowest digit of an entry, modulo f.
    std::optional<std::vector<double>> inverse_of(const double* entry) const {
        const ulong prime = factor_.prime();
        size_t length = d_;
        while (length > 0 && entry[(length - 1) * stride_] == 0) --length;
        if (length == 0) return std::nullopt;
        if (length == 1) return std::vector{balanced(n_invmod(canonical(*entry, prime), prime), prime)};
        std::vector<double> digit(length);
        for (size_t k = 0; k < length; ++k) digit[k] = entry[k * stride_];
        ModPolynomial inverse(prime);
        if (nmod_poly_invmod(inverse, ModPolynomial::from_residues(digit, prime), factor_) == 0)
            return std::nullopt;
        return inverse.residues();
    }

    double residue_of(double value) const {
        return value -
               static_cast<double>(static_cast<slong>(value * modulus_.inverse + std::copysign(0.5, value))) *
                   modulus_.prime;
    }

    /// It leaves the last reduction to the caller, who can do many at once.
    void product(Words c, Update update, ConstWords x, ConstWords m, size_t columns) const {
        m.rows + d_ > products_before_reducing ? multiply(c, update, x, m, columns, modulus_)
                                               : multiply(c, update, x, m, columns);
    }

    /// Digit j of x^t times the pivot's row. The digits fall, so that those for a product lie in one run.
    double* multiple(size_t j, size_t t) { return multiples_[(open_digits() - 1 - j) * d_ + t]; }

    void fill_multiples(const double* row, size_t count) {
        for (size_t j = 0; j < open_digits(); ++j) {
            std::copy_n(row + j * digit_width(), digit_width(), multiple(j, 0));
            for (size_t t = 1; t < count; ++t) {
                const size_t top = digit_width() - stride_;
                double* const own = multiple(j, t);
                j == 0 ? std::fill_n(own, stride_, 0.0)
                       : std::copy_n(multiple(j - 1, t - 1) + top, stride_, own);
                std::copy_n(multiple(j, t - 1), top, own + stride_);
                multiply({own, stride_, d_}, Update::subtract, {residues_.data(), 1, d_},
                         {multiple(j, t - 1) + top, stride_, 1}, stride_);
                kernels().reduce(own, digit_width(), modulus_);
            }
        }
    }

    void eliminate(size_t column, const std::vector<double>& inverse) {
        double* const pivot_row = open_row(done_++);
        const Words others =
            rows_.view().slice(done_, rows_.rows() - done_).from_column(low_ * digit_width());
        if (others.rows == 0) return;
        const auto run_from = [&](size_t j, size_t count) {
            return ConstWords{multiple(j, 0), digit_width(), count};
        };
        if (d_ == 1) {
            kernels().scale(pivot_row, inverse[0], open_width(), modulus_);
        } else {
            fill_multiples(pivot_row, inverse.size());
            for (size_t j = 0; j < open_digits(); ++j)
                multiply({pivot_row + j * digit_width(), 0, 1}, Update::assign, {inverse.data(), 0, 1},
                         run_from(j, inverse.size()), digit_width(), modulus_);
        }
        fill_multiples(pivot_row, d_);
        // Now the pivot is 1 modulo f, so what is left of a digit in its column is that digit of the
        // quotient.
        const Words quotients = quotients_.view().slice(0, others.rows);
        for (size_t j = 0; j < open_digits(); ++j) {
            const Words digit = others.from_column(j * digit_width());
            if (j > 0) product(digit, Update::subtract, quotients, run_from(j, j * d_), digit_width());
            for (size_t i = 0; i < others.rows; ++i) {
                for (size_t k = 0; k < d_; ++k)
                    quotients[i][j * d_ + k] = residue_of(digit[i][k * stride_ + column]);
            }
            product(digit, Update::subtract, quotients.from_column(j * d_), run_from(0, d_), digit_width());
        }
        reduce(others, open_width(), modulus_);
    }

    const ModPolynomial& factor_;
    std::vector<double> residues_;
    Modulus modulus_;
    size_t d_;
    size_t stride_;
    size_t digits_;
    /// A row holds its digits from the lowest, and a digit its coefficients.
    WordRows rows_;
    /// The rows before `done_` have had their pivots, and the others have no digits below `low_`.
    size_t done_ = 0;
    size_t low_ = 0;
    WordRows multiples_;
    WordRows quotients_;
};

}  // namespace

bool has_exponents(const WordRows& rows, const ModPolynomial& factor, std::span<const size_t> exponents,
                   LastExponent last) {
    const size_t digits = exponents.back() + (last == LastExponent::exactly ? 1 : 0);
    if (digits == 0) return true;
    LocalElimination elimination(rows, factor, digits);
    for (const size_t exponent : exponents) {
        if (!elimination.divide_to(exponent)) return false;
        if (exponent == digits) break;
        if (!elimination.take_pivot()) return false;
    }
    return true;
}

double cost_of_exponents(size_t order, size_t length, size_t degree, std::span<const size_t> exponents) {
    const auto d = static_cast<double>(degree);
    const auto row = static_cast<double>(coefficient_stride(order)) * d;
    const auto k = static_cast<double>(order);
    double cost = (k * row + 30 * d) * static_cast<double>(length * exponents.back()) + 30'000;
    for (size_t j = 0; exponents[j] < exponents.back(); ++j) {
        // The products, the multiples, the calls for each digit, and the inverse.
        const auto digits = static_cast<double>(exponents.back() - exponents[j]);
        cost += digits * (row * ((k - static_cast<double>(j)) * (d + 2) * digits / 2 + 20 * d) + 2000 * d) +
                10'000 * d;
    }
    return cost;
}

}  // namespace jordan
