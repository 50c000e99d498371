#include "core/factoring/short_pattern.hpp"

#include <algorithm>

namespace jordan {
namespace {

using Row = std::array<uint16_t, short_degree>;
using Square = std::array<Row, short_degree>;

/// F_p[x]/(f) for a monic f.
class Ring {
public:
    Ring(size_t degree, uint16_t prime) : degree_(degree), prime_(prime), reciprocal_(65536 / prime) {}

    uint16_t reduced(uint16_t x) const {
        const auto quotient = static_cast<uint16_t>((static_cast<uint32_t>(x) * reciprocal_) >> 16);
        const auto rest = static_cast<uint16_t>(x - quotient * prime_);
        return rest >= prime_ ? rest - prime_ : rest;
    }

    uint16_t inverse(uint16_t x) const {
        uint16_t result = 1;
        for (unsigned exponent = prime_ - 2; exponent > 0; exponent /= 2, x = reduced(x * x)) {
            if (exponent % 2 == 1) result = reduced(result * x);
        }
        return result;
    }

    Row times(const Row& row, const Square& matrix) const {
        Row sum{};
        for (size_t i = 0; i < degree_; ++i) {
            for (size_t j = 0; j < short_degree; ++j) sum[j] += row[i] * matrix[i][j];
        }
        for (uint16_t& entry : sum) entry = reduced(entry);
        return sum;
    }

    /// The rows are element, x element, x^2 element and so on; `tail` is x^degree.
    Square multiplication(Row element, const Row& tail) const {
        Square matrix;
        for (size_t i = 0; i < degree_; ++i, element = times_x(element, tail)) matrix[i] = element;
        return matrix;
    }

    Row times_x(const Row& element, const Row& tail) const {
        Row shifted{};
        std::copy_n(element.begin(), short_degree - 1, shifted.begin() + 1);
        const uint16_t top = element[degree_ - 1];
        // Entries from the degree on are never read.
        for (size_t j = 0; j < short_degree; ++j) shifted[j] = reduced(shifted[j] + top * tail[j]);
        return shifted;
    }

    uint16_t trace_of_product(const Square& a, const Square& b) const {
        uint32_t sum = 0;
        for (size_t i = 0; i < degree_; ++i) {
            for (size_t j = 0; j < degree_; ++j) sum += a[i][j] * b[j][i];
        }
        return sum % prime_;
    }

    /// Euclid's algorithm on f and f', with cross-multiplication in place of division.
    bool is_squarefree(const Row& tail) const {
        std::array<uint16_t, short_degree + 1> a{};
        std::array<uint16_t, short_degree + 1> b{};
        // Both run from the leading coefficient down, so that a step needs no shift of one against the other.
        a[0] = 1;
        for (size_t i = 1; i <= degree_; ++i) a[i] = reduced(prime_ - tail[degree_ - i]);
        for (size_t i = 0; i < degree_; ++i) b[i] = reduced(a[i] * (degree_ - i));
        for (size_t a_length = degree_ + 1, b_length = degree_; b_length > 1;) {
            const auto a_top = static_cast<uint16_t>(prime_ - a[0]);
            for (size_t i = 0; i < short_degree; ++i) a[i] = reduced(a[i + 1] * b[0] + a_top * b[i + 1]);
            a[short_degree] = 0;
            if (--a_length == 0) return false;
            if (a_length < b_length) {
                for (; a[0] == 0; std::rotate(a.begin(), a.begin() + 1, a.end())) {
                    if (--a_length == 0) return false;
                }
                std::swap(a, b);
                std::swap(a_length, b_length);
            }
        }
        return true;
    }

private:
    size_t degree_;
    uint16_t prime_;
    uint16_t reciprocal_;
};

}  // namespace

std::optional<uint32_t> short_degree_sums(const Polynomial& polynomial, uint16_t prime) {
    const size_t n = polynomial.degree();
    const Ring ring(n, prime);
    const auto residue = [&](size_t power) {
        return static_cast<uint16_t>(fmpz_fdiv_ui(polynomial.coefficient(power), prime));
    };
    if (residue(n) == 0) return std::nullopt;
    const uint16_t scale = prime - ring.inverse(residue(n));
    Row tail{};
    for (size_t i = 0; i < n; ++i) tail[i] = ring.reduced(scale * residue(i));
    if (!ring.is_squarefree(tail)) return std::nullopt;

    Row x_to_p = tail;
    for (size_t power = n; power < prime; ++power) x_to_p = ring.times_x(x_to_p, tail);
    const Square step = ring.multiplication(x_to_p, tail);
    std::array<Square, short_degree / 4 + 1> frobenius{};  // its powers, from the 0th
    for (size_t i = 0; i < n; ++i) frobenius[0][i][i] = 1;
    frobenius[1][0][0] = 1;
    for (size_t i = 1; i < n; ++i) frobenius[1][i] = ring.times(frobenius[1][i - 1], step);
    for (size_t power = 2; power <= (n / 2 + 1) / 2; ++power) {
        for (size_t i = 0; i < n; ++i)
            frobenius[power][i] = ring.times(frobenius[power - 1][i], frobenius[1]);
    }

    std::array<size_t, short_degree / 2 + 1> roots{};  // of exactly this degree
    uint32_t sums = 1;
    for (size_t k = 1; k <= n / 2; ++k) {
        roots[k] = ring.trace_of_product(frobenius[k / 2], frobenius[k - k / 2]);
        for (size_t divisor = 1; divisor < k; ++divisor) roots[k] -= k % divisor == 0 ? roots[divisor] : 0;
        for (size_t i = 0; i < roots[k]; i += k) sums |= sums << k;
    }
    return sums;
}

}  // namespace jordan
