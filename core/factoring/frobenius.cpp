// A row is the one before, moved up by p places. What leaves the top comes back through a table. The rows are
// cut into runs that each start with a power, so that one product with the table serves many.
#include "core/factoring/frobenius.hpp"

#include <bit>

#include "core/base/stop.hpp"

namespace jordan {
namespace {

/// With so many rows, a product no longer waits for the memory.
constexpr size_t most_runs_at_once = 24;

class Frobenius {
public:
    Frobenius(const ModPolynomial& f, Tasks& tasks)
        : f_(f),
          n_(f.degree()),
          prime_(f.prime()),
          kept_(n_ - std::min<size_t>(prime_, n_)),
          tasks_(tasks),
          table_(multiples_of(power_of_x(prime_ + kept_), n_ - kept_)),
          rows_(WordRows::unset(n_, n_)) {}

    WordRows matrix() && {
        // In multiply-adds: the moves of an entry, a product modulo f, and a power.
        constexpr size_t cost_of_moving = 50;
        const size_t product = 250 * std::bit_width(prime_) * n_;
        const size_t power = std::bit_width(prime_) * product;
        const size_t parts =
            std::clamp<size_t>(n_ * n_ * (table_.rows() + cost_of_moving) / (2 * power), 1, tasks_.width());
        const size_t runs =
            std::clamp<size_t>(n_ * n_ * table_.rows() / parts / (8 * product), 1, most_runs_at_once);
        const size_t length = (n_ - 1) / (parts * runs) + 1;
        const ModPolynomial leap = runs > 1 ? power_of_x(prime_ * length) : ModPolynomial(prime_);
        tasks_.for_each((n_ - 1) / (runs * length) + 1, [&](size_t part) {
            fill(part * runs * length, std::min(n_, (part + 1) * runs * length), length, leap);
        });
        return std::move(rows_);
    }

private:
    ModPolynomial power_of_x(ulong exponent) const {
        return power_modulo(ModPolynomial({0, 1}, prime_), exponent, f_);
    }

    /// Row i is x^i times the element.
    WordRows multiples_of(const ModPolynomial& element, size_t count) const {
        const std::vector<double> f = f_.residues();
        WordRows rows(1, n_);
        rows.reserve(count);
        std::ranges::copy(element.residues(), rows[0]);
        for (size_t i = 1; i < count; ++i) {
            rows.resize(i + 1);
            std::copy_n(rows[i - 1], n_ - 1, rows[i] + 1);
            kernels().add_multiple(rows[i], f.data(), -rows[i - 1][n_ - 1], n_, modulus_of(prime_));
        }
        return rows;
    }

    /// Some rows, in runs of this length. `leap` leads from the start of one to that of the next.
    void fill(size_t first, size_t end, size_t length, const ModPolynomial& leap) {
        std::fill(rows_[first], rows_[end], 0.0);
        ModPolynomial start = power_of_x(prime_ * first);
        for (size_t row = first; row < end; row += length) {
            if (row > first) nmod_poly_mulmod(start, start, leap, f_);
            std::ranges::copy(start.residues(), rows_[row]);
        }
        for (size_t row = first + 1; row < std::min(first + length, end); ++row) {
            throw_if_stopped();
            const Words next{rows_[row], length * rows_.stride(), (end - row - 1) / length + 1};
            const ConstWords before{rows_[row - 1], next.stride, next.rows};
            for (size_t i = 0; i < next.rows; ++i) std::copy_n(before[i], kept_, next[i] + n_ - kept_);
            multiply_together(next, Update::add, before.from_column(kept_), table_.view(), n_, tasks_,
                              modulus_of(prime_));
        }
    }

    const ModPolynomial& f_;
    size_t n_;
    ulong prime_;
    /// So many entries of a row stay below the top.
    size_t kept_;
    Tasks& tasks_;
    WordRows table_;
    WordRows rows_;
};

}  // namespace

WordRows frobenius_matrix(const ModPolynomial& f, Tasks& tasks) {
    return Frobenius(f, tasks).matrix();
}

ModPolynomial power_modulo(ModPolynomial base, ulong exponent, const ModPolynomial& modulus) {
    if (exponent <= 1) return exponent == 1 ? base : ModPolynomial({1}, base.prime());
    const auto length = static_cast<slong>(modulus.degree() + 1);
    ModPolynomial series(base.prime());
    nmod_poly_reverse(series, modulus, length);
    nmod_poly_inv_series(series, series, length);
    if (base == ModPolynomial({0, 1}, base.prime())) {
        nmod_poly_powmod_x_ui_preinv(base, exponent, modulus, series);
    } else {
        nmod_poly_powmod_ui_binexp_preinv(base, base, exponent, modulus, series);
    }
    return base;
}

}  // namespace jordan
