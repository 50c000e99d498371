#include "core/routes/small/int64.hpp"

#include <cmath>

#include "core/kernels/word_rows.hpp"
#include "core/routes/small/chain_residues.hpp"

namespace jordan {
namespace {

/// A row of entries below this, times residues, is within `exact_limit`.
constexpr slong entry_limit = slong{1} << 25;
static_assert(int64_order * static_cast<double>(entry_limit) * largest_23_bit_residue <= exact_limit);

/// The chains' polynomials are lifted from the first two primes, and the others confirm them.
class Int64Chains {
public:
    Int64Chains(std::span<const slong> entries, size_t order) : n_(order), table_(garner()) {
        for (size_t i = 0; i < n_; ++i) {
            double squares = 0;
            for (size_t j = 0; j < n_; ++j) {
                const double entry = columns_[j * n_ + i] = static_cast<double>(entries[i * n_ + j]);
                squares += entry * entry;
            }
            norms_[i] = std::sqrt(squares);
        }
        residues_.start(n_, columns_.data(), 1, true, work_.data());
    }

    /// H of the many-primes proof for roots up to this modulus. With 0, it bounds the characteristic
    /// polynomial.
    double minor_bound(double radius) const {
        double product = 1;
        for (size_t i = 0; i < n_; ++i) product *= norms_[i] + radius + 1;
        return product;
    }

    /// Takes primes until their product is safely above twice the bound. False if they do not all agree.
    bool confirm(double bound) {
        // Some 40 primes fill the range of a double.
        if (bound > 0x1p900) return false;
        for (size_t k = residues_.taken(); product_ < 2.01 * bound; product_ *= table_.primes[k++]) {
            if (!residues_.next()) return false;
            const double prime = table_.primes[k];
            const double inverse = table_.inverses[k];
            const double weight = table_.row(k)[k];
            bool agree = true;
            for (size_t j = 0; j < n_; ++j) {
                const double error = least_residue(residues_.coefficient(j) - lifts_[j], prime, inverse);
                if (k < 2) lifts_[j] += product_ * least_residue(error * weight, prime, inverse);
                agree &= k < 2 || error == 0;
            }
            if (!agree) return false;
        }
        return true;
    }

    /// So that the lifts are final.
    double least_bound() const { return table_.primes[0]; }
    std::span<const uint32_t> lengths() const { return residues_.lengths(); }

    Int64Polynomial lift(size_t start, size_t length) const {
        Int64Polynomial result;
        result.degree = length;
        for (size_t j = 0; j < length; ++j) result.coefficients[j] = static_cast<slong>(lifts_[start + j]);
        result.coefficients[length] = 1;
        return result;
    }

private:
    size_t n_;
    const GarnerTable& table_;
    ChainResidues<int64_order> residues_;
    double product_ = 1;

    std::array<double, int64_order> lifts_{};
    std::array<double, int64_order> norms_;
    std::array<double, int64_order * int64_order> columns_;
    alignas(64) std::array<double, ChainResidues<int64_order>::room(int64_order, row_padding)> work_;
};

double sum_of_moduli(const Int64Polynomial& polynomial) {
    slong sum = 0;
    for (size_t i = 0; i <= polynomial.degree; ++i) sum += std::abs(polynomial.coefficients[i]);
    return static_cast<double>(sum);
}

}  // namespace

bool solve_in_int64(std::span<const slong> entries, size_t order, Int64Factors& factors, Tasks& tasks) {
    slong sizes = 0;
    for (const slong entry : entries) sizes |= std::abs(entry);
    if (sizes >= entry_limit) return false;
    Int64Chains chains(entries, order);
    if (!chains.confirm(std::max(chains.minor_bound(0), chains.least_bound()))) return false;
    size_t start = chains.lengths().front();
    const Int64Polynomial minimal = chains.lift(0, start);
    if (!factor_in_int64(minimal, factors, tasks)) return false;
    if (start == order) return true;
    double size = sum_of_moduli(minimal);
    double radius = 0;
    for (size_t chain = 1; chain < chains.lengths().size(); start += chains.lengths()[chain++]) {
        Int64Polynomial rest = chains.lift(start, chains.lengths()[chain]);
        size *= sum_of_moduli(rest);
        for (auto& [polynomial, blocks, count] : factors.list()) {
            const size_t exponent = count == chain ? rest.remove(polynomial) : 0;
            if (exponent == 0) continue;
            if (exponent > blocks[count - 1]) return false;
            blocks[count++] = exponent;
            // No root of a monic polynomial exceeds the sum of the moduli of its other coefficients, or 1.
            radius = std::max({radius, sum_of_moduli(polynomial) - 1, 1.0});
        }
        if (rest.degree > 0) return false;
    }
    return chains.confirm(std::max(size, chains.minor_bound(radius)));
}

}  // namespace jordan
