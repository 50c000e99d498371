#include "core/routes/small/lifted_chains.hpp"

#include <bit>
#include <cmath>

#include "core/base/stop.hpp"

namespace jordan {
namespace {

static_assert(primes_in_lanes % row_padding == 0 && primes_in_lanes <= products_before_reducing &&
              small_order <= products_before_reducing);

/// Writes the digits of a number, the highest first, `stride` apart.
void write_digits(const fmpz* value, double* to, size_t planes, size_t stride) {
    constexpr ulong mask = (ulong{1} << spin_digit_bits) - 1;
    const bool is_long = COEFF_IS_MPZ(*value);
    const auto word = [&](size_t i) -> __uint128_t {
        return is_long  ? mpz_getlimbn(COEFF_TO_PTR(*value), static_cast<mp_size_t>(i))
               : i == 0 ? std::abs(*value)
                        : 0;
    };
    const double sign = (is_long ? mpz_sgn(COEFF_TO_PTR(*value)) : *value) < 0 ? -1 : 1;
    for (size_t plane = planes, bit = 0; plane-- > 0; bit += spin_digit_bits)
        to[plane * stride] = sign * static_cast<double>(static_cast<slong>(
                                        (word(bit / 64 + 1) << 64 | word(bit / 64)) >> bit % 64 & mask));
}

}  // namespace

LiftedChains::LiftedChains(const RationalMatrix& matrix)
    : order_(matrix.order()), denominators_(matrix.product_of_denominators()) {
    const size_t n = order_;
    size_t bits = matrix.bits();
    for (size_t i = 0; i < n && !matrix.is_integral(); ++i)
        bits = std::max(bits, matrix.denominator(i).bits());
    // One digit may be longer, as no residue is added to it.
    const size_t planes = bits <= 52 ? 1 : (bits - 1) / spin_digit_bits + 1;
    const size_t plane = n * (n + 1);
    const size_t work = residues_.room(n, kernels().lanes);
    room_ = WordRows::unset(1, work + planes * plane + primes_in_lanes * n);
    double* const entries = room_[0] + work;
    digits_ = entries + planes * plane;
    std::fill(entries, digits_, 0.0);
    const auto write = [&](const fmpz* value, size_t place) {
        if (planes > 1) return write_digits(value, entries + place, planes, plane);
        entries[place] = static_cast<double>(*value);
    };
    for (size_t i = 0; i < n; ++i) {
        const auto columns = matrix.columns(i);
        const auto values = matrix.numerators(i);
        for (size_t k = 0; k < columns.size(); ++k) write(values[k], columns[k] * n + i);
        write(matrix.denominator(i), n * n + i);
    }
    // A row of such entries times residues, which are below 2^22, is within `exact_limit`.
    const bool is_plain = matrix.is_integral() && bits + std::bit_width(n) <= 30;
    residues_.start(n, entries, planes, is_plain, room_[0]);
}

double LiftedChains::bits() const {
    return garner().bits[residues_.taken()];
}

bool LiftedChains::extend(double bits) {
    if (bits >= garner().bits.back()) return false;
    throw_if_stopped();
    while (this->bits() <= bits) {
        if (!residues_.next()) return false;
        add_digits();
    }
    return true;
}

void LiftedChains::add_digits() {
    const size_t n = order_;
    const size_t k = residues_.taken() - 1;
    const double prime = garner().primes[k];
    const double inverse = garner().inverses[k];
    const auto least = [prime, inverse](double x) { return least_residue(x, prime, inverse); };
    const double* const weights = garner().row(k);
    const double scale =
        denominators_.is_one()
            ? weights[k]
            : least(weights[k] * static_cast<double>(fmpz_fdiv_ui(denominators_, static_cast<ulong>(prime))));
    double* const own = digits_ + k * n;
    for (size_t j = 0; j < n; ++j) own[j] = scale * residues_.coefficient(j);
    for (size_t i = 0; i < longest_; ++i) {
        for (size_t j = 0; j < n; ++j) own[j] += weights[i] * digits_[i * n + j];
    }
    // The second reduction is of a small number, and so gives the least residue exactly.
    for (size_t j = 0; j < n; ++j) own[j] = least(least(own[j]));
    if (std::any_of(own, own + n, [](double digit) { return digit != 0; })) longest_ = k + 1;
}

std::vector<Polynomial> LiftedChains::lifts() const {
    const auto digit = [&](size_t k, size_t j) { return static_cast<slong>(digits_[k * order_ + j]); };
    const auto prime = [](size_t k) { return static_cast<slong>(garner().primes[k]); };
    std::vector<Polynomial> all;
    all.reserve(residues_.lengths().size());
    for (size_t j = 0; const size_t length : residues_.lengths()) {
        Polynomial& lift = all.emplace_back(Polynomial::filled(length + 1, [&](Integer& value, size_t power) {
            if (power == length) return void(value = denominators_);
            size_t k = longest_;
            slong high = 0;
            for (; k > 0 && std::abs(high) < slong{1} << 38; --k)
                high = high * prime(k - 1) + digit(k - 1, j);
            // Two digits at a time.
            for (value = high; k > 0; k -= k > 1 ? 2 : 1) {
                fmpz_mul_ui(value, value, k > 1 ? prime(k - 1) * prime(k - 2) : prime(0));
                fmpz_add_si(value, value,
                            k > 1 ? digit(k - 1, j) * prime(k - 2) + digit(k - 2, j) : digit(0, j));
            }
            ++j;
        }));
        if (!denominators_.is_one()) fmpz_poly_primitive_part(lift, lift);
    }
    return all;
}

}  // namespace jordan
