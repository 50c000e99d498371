#include "core/numbers/integer.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include "core/base/archive.hpp"
#include "core/base/digest.hpp"

namespace jordan {
namespace {

// Added to a logarithm, it outweighs the rounding errors in a sum of up to 2^31 doubles.
constexpr double rounding_slack = 1e-6;

}  // namespace

Rational Rational::reduced(Integer numerator, Integer denominator) {
    if (!denominator.is_one()) _fmpq_canonicalise(numerator, denominator);
    return {std::move(numerator), std::move(denominator)};
}

Rational& Rational::operator+=(const Rational& other) {
    if (is_integer() && other.is_integer()) {
        fmpz_add(numerator, numerator, other.numerator);
        return *this;
    }
    Rational sum;
    _fmpq_add(sum.numerator, sum.denominator, numerator, denominator, other.numerator, other.denominator);
    return *this = std::move(sum);
}

Rational& Rational::operator*=(const Rational& other) {
    if (is_integer() && other.is_integer()) {
        fmpz_mul(numerator, numerator, other.numerator);
        return *this;
    }
    Rational product;
    _fmpq_mul(product.numerator, product.denominator, numerator, denominator, other.numerator,
              other.denominator);
    return *this = std::move(product);
}

Rational& Rational::operator/=(const Rational& other) {
    return *this *= reduced(other.denominator, other.numerator);
}

bool Rational::operator<(const Rational& other) const {
    return _fmpq_cmp(numerator, denominator, other.numerator, other.denominator) < 0;
}

Rational Rational::operator-() const {
    Rational negated = *this;
    fmpz_neg(negated.numerator, numerator);
    return negated;
}

void append_decimal(std::string& text, const fmpz* value) {
    const size_t start = text.size();
    text.resize(start + fmpz_sizeinbase(value, 10) + 2);
    fmpz_get_str(&text[start], 10, value);
    text.resize(start + std::strlen(&text[start]));
}

std::string to_string(const Integer& value) {
    std::string text;
    append_decimal(text, value);
    return text;
}

std::string to_string(const Rational& value) {
    std::string text = to_string(value.numerator);
    if (!value.denominator.is_one()) append_decimal(text += '/', value.denominator);
    return text;
}

size_t max_bits(std::span<const Integer> vector) {
    ulong small = 0;
    for (const fmpz* entry : vector) small |= std::abs(*entry);
    // The word that stands for a long integer is larger than any short one.
    if (small <= COEFF_MAX) return std::bit_width(small);
    small = 0;
    size_t large = 0;
    for (const fmpz* entry : vector) {
        if (COEFF_IS_MPZ(*entry)) {
            const mpz_srcptr number = COEFF_TO_PTR(*entry);
            const size_t top = mpz_size(number) - 1;
            large = std::max<size_t>(
                large, top * FLINT_BITS + std::bit_width(mpz_getlimbn(number, static_cast<mp_size_t>(top))));
        } else {
            small |= std::abs(*entry);
        }
    }
    return std::max<size_t>(large, std::bit_width(small));
}

double log2_above(const fmpz* value) {
    if (fmpz_is_zero(value)) return 0;
    slong exponent = 0;
    const double mantissa = fmpz_get_d_2exp(&exponent, value);
    return std::log2(std::abs(mantissa)) + static_cast<double>(exponent) + rounding_slack;
}

double log2_norm_above(std::span<const Integer> vector) {
    // Long entries are scaled down to fit a double. What underflows is far below the slack.
    const slong shift = std::max<slong>(0, static_cast<slong>(max_bits(vector)) - 400);
    double squares = 0;
    for (const fmpz* entry : vector) {
        slong exponent = 0;
        double value = COEFF_IS_MPZ(*entry) ? fmpz_get_d_2exp(&exponent, entry) : static_cast<double>(*entry);
        if (exponent != shift)
            value = std::ldexp(value, static_cast<int>(std::max<slong>(exponent - shift, -2000)));
        squares += value * value;
    }
    return squares == 0 ? 0 : std::log2(squares) / 2 + static_cast<double>(shift) + rounding_slack;
}

void Integer::transfer(Archive& archive) {
    // In two's complement.
    std::vector<ulong> words(bits() / FLINT_BITS + 1);
    fmpz_get_signed_ui_array(words.data(), static_cast<slong>(words.size()), &value_);
    archive(words);
    if (archive.is_reading() && !words.empty())
        fmpz_set_signed_ui_array(&value_, words.data(), static_cast<slong>(words.size()));
}

void Rational::transfer(Archive& archive) {
    archive(numerator, denominator);
}

double cost_of_a_product(size_t bits) {
    return 100 + 15 * std::pow(static_cast<double>(bits) / FLINT_BITS, 1.6);
}

Digest digest_of(std::span<const Integer> entries) {
    const std::span words(reinterpret_cast<const fmpz*>(entries.data()), entries.size());
    if (std::ranges::none_of(words, [](fmpz each) { return COEFF_IS_MPZ(each); }))
        return Digest().with(words);
    Digest digest;
    for (const fmpz each : words) {
        if (!COEFF_IS_MPZ(each)) {
            digest = digest.with(each);
            continue;
        }
        const auto* const large = COEFF_TO_PTR(each);
        digest = digest.with(mpz_sgn(large), std::span(mpz_limbs_read(large), mpz_size(large)));
    }
    return digest;
}

void make_primitive(std::span<Integer> vector) {
    Integer content;
    for (const Integer& entry : vector) {
        if (content.is_zero() || !fmpz_divisible(entry, content)) fmpz_gcd(content, content, entry);
        if (content.is_one()) return;
    }
    if (content.is_zero()) return;
    for (Integer& entry : vector) fmpz_divexact(entry, entry, content);
}

}  // namespace jordan
