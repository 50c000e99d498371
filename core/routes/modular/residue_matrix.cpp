#include "core/routes/modular/residue_matrix.hpp"

#include "core/base/stop.hpp"
#include "core/numbers/polynomial.hpp"

#include <flint/ulong_extras.h>

namespace jordan {
namespace {

std::vector<double> numerators_modulo(const RationalMatrix& matrix, ulong prime) {
    std::vector<double> values;
    values.reserve(matrix.nonzeros());
    for (size_t i = 0; i < matrix.order(); ++i) {
        for (const fmpz* entry : matrix.numerators(i))
            values.push_back(balanced(fmpz_fdiv_ui(entry, prime), prime));
    }
    return values;
}

}  // namespace

ulong prime_limit_for(double norm) {
    return static_cast<ulong>(std::clamp(2 * (exact_limit / std::max(norm, 1.0) - 3), 0.0, 0x1p46));
}

PreparedMatrix::PreparedMatrix(const RationalMatrix& matrix, Tasks& tasks)
    : matrix_(matrix), denominators_(matrix.product_of_denominators()) {
    if (matrix.bits() > 31) return;
    shared_.emplace(matrix, tasks);
    if (prime_limit_for(shared_->norm()) < limit_of_23_bit_primes) shared_.reset();
}

ResidueMatrix::ResidueMatrix(const PreparedMatrix& source, std::span<const ulong> primes) : source_(source) {
    const RationalMatrix& matrix = source.matrix();
    if (!matrix.is_integral()) inverse_denominators_ = WordRows(primes.size(), matrix.order());
    for (size_t k = 0; k < primes.size(); ++k) {
        throw_if_stopped();
        const ulong p = primes[k];
        moduli_.push_back(modulus_of(p));
        if (!source.shared()) own_.emplace_back(matrix, numerators_modulo(matrix, p));
        for (size_t i = 0; i < inverse_denominators_.width(); ++i) {
            inverse_denominators_[k][i] = balanced(n_invmod(fmpz_fdiv_ui(matrix.denominator(i), p), p), p);
        }
    }
}

void ResidueMatrix::apply(Words y, ConstWords x, Tasks* tasks) const {
    const size_t count = moduli_.size();
    const size_t length = round_up(source_.matrix().order(), row_padding);
    if (const auto& shared = source_.shared()) {
        shared->apply_together(y, x, tasks);
        for (size_t i = 0; i < y.rows; ++i) kernels().reduce(y[i], length, moduli_[i % count]);
    }
    for (size_t k = 0; k < own_.size(); ++k) {
        own_[k].apply({y[k], y.stride * count, y.rows / count}, {x[k], x.stride * count, x.rows / count},
                      moduli_[k]);
    }
    if (inverse_denominators_.rows() == 0) return;
    for (size_t i = 0; i < y.rows; ++i)
        kernels().scale_each(y[i], inverse_denominators_[i % count], length, moduli_[i % count]);
}

}  // namespace jordan
