#include "core/numbers/finite_scalars.hpp"

#include <algorithm>

namespace jordan {
namespace {

constexpr double largest_table = 1 << 20;

ulong short_value(const Integer& number) {
    return *static_cast<const fmpz*>(number);
}

}  // namespace

FiniteScalars::FiniteScalars(FieldPointer field, double operations) : field_(std::move(field)) {
    fmpz_pow_ui(size_, prime(), field_->degree());
    fmpz_sub_ui(minus_one_, prime(), 1);
    if (prime().bits() > FLINT_BITS - 2) return;
    nmod_init(&modulus_, short_value(prime()));
    is_short_prime_field_ = field_->degree() == 1;
    if (is_short_prime_field_ || fmpz_get_d(size_) > std::min(4 * operations, largest_table)) return;
    for (ulong generator = modulus_.n; !make_table(generator);) ++generator;
}

bool FiniteScalars::make_table(ulong generator) {
    const ulong p = modulus_.n;
    const size_t e = field_->degree();
    const size_t units = short_value(size_) - 1;
    std::vector<ulong> digits(e);
    std::vector<ulong> product(2 * e);
    digits[0] = 1;
    powers_.assign(1, 1);
    while (powers_.size() < units) {
        std::ranges::fill(product, 0);
        size_t length = e - 1;
        for (ulong left = generator; left > 0; left /= p, ++length) {
            for (size_t k = 0; k < e; ++k) product[length + 1 - e + k] += left % p * digits[k];
        }
        for (size_t top = length; top-- > e;) {
            const ulong multiple = p - product[top] % p;
            for (size_t k = 0; k < e; ++k)
                product[top - e + k] += multiple * short_value(field_->modulus()[k].numerator);
        }
        ulong number = 0;
        for (size_t k = e; k-- > 0;) number = number * p + (digits[k] = product[k] % p);
        if (number == 1) return false;
        powers_.push_back(number);
    }
    logarithms_.resize(units + 1);
    for (uint32_t k = 0; k < units; ++k) {
        logarithms_[powers_[k]] = k;
        powers_.push_back(powers_[k]);
    }
    return true;
}

Integer FiniteScalars::sum(const Integer& a, const Integer& b) const {
    if (is_short_prime_field_) return static_cast<slong>(nmod_add(short_value(a), short_value(b), modulus_));
    if (a.is_zero() || b.is_zero()) return a.is_zero() ? b : a;
    if (Integer result; modulus_.n == 2) return fmpz_xor(result, a, b), result;
    if (field_->degree() == 1) return modulo(Rational{a} + Rational{b}, prime());
    if (powers_.empty()) return number_of((element(a) + element(b)).coordinates());
    // a (1 + b / a), where adding 1 changes only the lowest digit.
    const uint32_t ratio =
        powers_[powers_.size() / 2 + logarithms_[short_value(b)] - logarithms_[short_value(a)]];
    const auto p = static_cast<uint32_t>(modulus_.n);
    return times(a, ratio % p == p - 1 ? ratio + 1 - p : ratio + 1);
}

Integer FiniteScalars::times(const Integer& a, const Integer& b) const {
    if (a.is_zero() || b.is_one()) return a;
    if (b.is_zero() || a.is_one()) return b;
    if (is_short_prime_field_) return static_cast<slong>(nmod_mul(short_value(a), short_value(b), modulus_));
    if (!powers_.empty()) return powers_[logarithms_[short_value(a)] + logarithms_[short_value(b)]];
    return field_->degree() == 1 ? modulo({a * b}, prime())
                                 : number_of((element(a) * element(b)).coordinates());
}

Integer FiniteScalars::inverse(const Integer& a) const {
    if (a.is_one() || a == minus_one_) return a;
    if (!powers_.empty()) return powers_[powers_.size() / 2 - logarithms_[short_value(a)]];
    return field_->degree() == 1 ? modulo({1, a}, prime()) : number_of(element(a).inverse().coordinates());
}

Integer FiniteScalars::power(const Integer& a, const Integer& exponent) const {
    Integer result = 1;
    for (size_t bit = exponent.bits(); bit-- > 0;) {
        result = times(result, result);
        if (fmpz_tstbit(exponent, bit) != 0) result = times(result, a);
    }
    return result;
}

Integer FiniteScalars::number_of(std::span<const Rational> coordinates) const {
    Integer number;
    for (size_t k = coordinates.size(); k-- > 0;)
        fmpz_add(number, number *= prime(), coordinates[k].numerator);
    return number;
}

Element FiniteScalars::element(Integer number) const {
    Coordinates digits;
    while (!number.is_zero()) fmpz_fdiv_qr(number, digits.emplace_back().numerator, Integer(number), prime());
    return field_->element(digits);
}

Polynomial FiniteScalars::numbers_of(const FieldPolynomial& polynomial) const {
    return Polynomial::filled(polynomial.length(), [&](Integer& each, size_t power) {
        each = number_of(polynomial[power].coordinates());
    });
}

FieldPolynomial FiniteScalars::elements(const Polynomial& numbers) const {
    FieldVector coefficients;
    coefficients.reserve(numbers.length());
    for (size_t k = 0; k < numbers.length(); ++k)
        coefficients.push_back(element(Integer::copy_of(numbers.coefficient(k))));
    return FieldPolynomial(std::move(coefficients));
}

}  // namespace jordan
