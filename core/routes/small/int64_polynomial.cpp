// A short monic polynomial with coefficients in 64-bit integers, and its factors, with nothing on the heap.
#include "core/routes/small/int64.hpp"

#include <bit>

#include "core/factoring/factor.hpp"
#include "core/factoring/small_factors.hpp"

namespace jordan {
namespace {

constexpr int largest_tried_root = 16;

void add_factor(Int64Factors& factors, const Int64Polynomial& polynomial, size_t exponent) {
    const auto precedes_it = [&](const Int64Polynomial& other) {
        if (other.degree != polynomial.degree) return polynomial.degree < other.degree;
        return std::ranges::lexicographical_compare(std::span(polynomial.coefficients).first(other.degree),
                                                    std::span(other.coefficients).first(other.degree));
    };
    size_t place = factors.count++;
    for (; place > 0 && precedes_it(factors.all[place - 1].polynomial); --place)
        factors.all[place] = factors.all[place - 1];
    Int64Factor& own = factors.all[place];
    own.polynomial = polynomial;
    own.blocks[0] = exponent;
    own.block_count = 1;
}

Int64Polynomial with_lowest(std::initializer_list<slong> coefficients) {
    Int64Polynomial result;
    result.degree = coefficients.size();
    *std::copy(coefficients.begin(), coefficients.end(), result.coefficients.begin()) = 1;
    return result;
}

void remove_root(slong root, Int64Polynomial& polynomial, Int64Factors& factors) {
    ulong value = 1;
    for (size_t i = polynomial.degree; i-- > 0;) value = value * root + polynomial.coefficients[i];
    if (value != 0) return;
    const Int64Polynomial linear = with_lowest({-root});
    if (const size_t count = polynomial.remove(linear); count > 0) add_factor(factors, linear, count);
}

/// If the polynomial is a power of x^2 + b x + c, its two highest coefficients say which. False unless it is
/// such a power, and that has no root.
bool take_power_of_quadratic(Int64Polynomial polynomial, Int64Factors& factors) {
    const size_t n = polynomial.degree;
    const auto k = static_cast<slong>(n / 2);
    const slong b = polynomial.coefficients[n - 1] / k;
    if (n % 2 != 0 || b * k != polynomial.coefficients[n - 1] || std::abs(b) > 1 << 20) return false;
    const slong c = (polynomial.coefficients[n - 2] - k * (k - 1) / 2 * b * b) / k;
    const Int64Polynomial quadratic = with_lowest({c, b});
    if (std::abs(c) >= int64_limit || polynomial.remove(quadratic) != n / 2 ||
        fmpz_is_square(Integer(b * b - 4 * c)) != 0)
        return false;
    add_factor(factors, quadratic, n / 2);
    return true;
}

}  // namespace

size_t Int64Polynomial::remove(const Int64Polynomial& divisor) {
    const size_t d = divisor.degree;
    size_t count = 0;
    for (; degree >= d; ++count, degree -= d) {
        std::array<slong, int64_order + 1> work = coefficients;
        const std::span<slong> own(work.data(), degree + 1);
        if (divide_in_int64(own, {divisor.coefficients.data(), d + 1}) != true ||
            std::ranges::any_of(own, [](slong each) { return std::abs(each) >= int64_limit; }))
            return count;
        std::ranges::copy(own.subspan(d), coefficients.begin());
    }
    return count;
}

bool factor_in_int64(Int64Polynomial polynomial, Int64Factors& factors, Tasks& tasks) {
    factors.count = 0;
    remove_root(0, polynomial, factors);
    for (uint64_t sizes = small_divisors(polynomial.coefficients[0], largest_tried_root);
         sizes != 0 && polynomial.degree > 0; sizes &= sizes - 1) {
        remove_root(std::countr_zero(sizes), polynomial, factors);
        remove_root(-std::countr_zero(sizes), polynomial, factors);
    }
    const size_t n = polynomial.degree;
    if (n == 0 || (n > 1 && take_power_of_quadratic(polynomial, factors))) return true;
    // What is left may still hold a factor that was taken, if a quotient was too large. `factor` would find
    // it again.
    const size_t taken = factors.count;
    Polynomial rest = Polynomial::filled(
        n + 1, [&](Integer& value, size_t power) { value = polynomial.coefficients[power]; });
    for (const auto& [base, exponent] : factor(std::move(rest), tasks)) {
        Int64Polynomial own;
        own.degree = base.degree();
        // The word that stands for a long integer is beyond the limit too.
        std::copy_n(base.coefficient(0), base.length(), own.coefficients.begin());
        const auto is_long = [](fmpz each) { return std::abs(each) >= int64_limit; };
        if (std::any_of(base.coefficient(0), base.leading(), is_long)) return false;
        if (own.degree == 1 && taken > 0 && std::abs(own.coefficients[0]) <= largest_tried_root) return false;
        add_factor(factors, own, exponent);
    }
    return true;
}

}  // namespace jordan
