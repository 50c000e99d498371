#include "core/numbers/polynomial.hpp"

#include <array>
#include <memory>

#if __FLINT_RELEASE / 100 == 300
#include <flint/gr.h>

namespace {

/// FLINT 3.0 fills the tables of its generic rings on first use, and crashes if threads do so at once.
/// Division of polynomials uses these two, so they are filled at load time.
[[maybe_unused]] const bool are_rings_ready = [] {
    gr_ctx_t ring;
    gr_ctx_init_nmod(ring, 2);
    gr_ctx_clear(ring);
    gr_ctx_init_fmpz_mod(ring, jordan::Integer(2));
    return gr_ctx_clear(ring) == GR_SUCCESS;
}();

}  // namespace
#endif

namespace jordan {

Polynomial::Polynomial(std::initializer_list<slong> coefficients) : Polynomial() {
    std::copy(coefficients.begin(), coefficients.end(), make_room(coefficients.size()).begin());
    _fmpz_poly_normalise(&poly_);
}

Polynomial::Polynomial(std::span<const Integer> coefficients) : Polynomial() {
    std::ranges::copy(coefficients, make_room(coefficients.size()).begin());
    _fmpz_poly_normalise(&poly_);
}

// FLINT's own allocation is by calloc, which passes by the C library's quick lists.
std::span<Integer> Polynomial::make_room(size_t length) {
    if (length == 0) return {};
    auto* const room = static_cast<Integer*>(flint_malloc(length * sizeof(Integer)));
    std::uninitialized_default_construct_n(room, length);
    poly_ = {*room, static_cast<slong>(length), static_cast<slong>(length)};
    return {room, length};
}

Polynomial Polynomial::primitive(std::span<const Rational> coefficients) {
    Integer denominator = 1;
    for (const Rational& c : coefficients) fmpz_lcm(denominator, denominator, c.denominator);
    std::vector<Integer> cleared(coefficients.size());
    for (size_t i = 0; i < cleared.size(); ++i) {
        fmpz_divexact(cleared[i], denominator, coefficients[i].denominator);
        fmpz_mul(cleared[i], cleared[i], coefficients[i].numerator);
    }
    Polynomial result(cleared);
    fmpz_poly_primitive_part(result, result);
    return result;
}

Rational Polynomial::monic_coefficient(size_t power) const {
    return Rational::reduced(Integer::copy_of(coefficient(power)), Integer::copy_of(leading()));
}

Polynomial Polynomial::power(size_t exponent) const {
    Polynomial result;
    // FLINT would work out every binomial coefficient for a power of x.
    if (degree() == 1 && fmpz_is_zero(coefficient(0)) && fmpz_is_one(leading())) {
        fmpz_poly_set_coeff_si(result, static_cast<slong>(exponent), 1);
    } else {
        fmpz_poly_pow(result, *this, exponent);
    }
    return result;
}

Polynomial& Polynomial::operator*=(const Polynomial& other) {
    fmpz_poly_mul(*this, *this, other);
    return *this;
}

/// Nothing if that takes more than 64-bit integers.
std::optional<bool> Polynomial::divide_if_short(const Polynomial& divisor) {
    std::array<slong, 128> work;
    const size_t d = divisor.degree();
    const fmpz* const by = divisor.poly_.coeffs;
    const auto is_long = [](fmpz each) { return COEFF_IS_MPZ(each); };
    if (length() > work.size() || std::any_of(poly_.coeffs, poly_.coeffs + length(), is_long) ||
        std::any_of(by, by + d + 1, is_long))
        return std::nullopt;
    std::copy_n(poly_.coeffs, length(), work.begin());
    if (const std::optional<bool> divides = divide_in_int64({work.data(), length()}, {by, d + 1});
        divides != true)
        return divides;
    poly_.length -= static_cast<slong>(d);
    std::fill_n(std::copy_n(work.begin() + d, length(), poly_.coeffs), d, 0);
    return true;
}

// It leaves the quotient above the remainder. The same steps backwards undo it.
bool Polynomial::divide_in_place(const Polynomial& monic) {
    const size_t d = monic.degree();
    fmpz* const own = poly_.coeffs;
    for (size_t i = degree(); i >= d; --i) {
        for (size_t k = 0; k < d; ++k) fmpz_submul(own + i - d + k, own + i, monic.coefficient(k));
    }
    if (std::all_of(own, own + d, [](fmpz each) { return each == 0; })) {
        fmpz_poly_shift_right(*this, *this, static_cast<slong>(d));
        return true;
    }
    for (size_t i = d; i <= degree(); ++i) {
        for (size_t k = 0; k < d; ++k) fmpz_addmul(own + i - d + k, own + i, monic.coefficient(k));
    }
    return false;
}

bool Polynomial::divide(const Polynomial& divisor) {
    constexpr size_t most_degree_in_place = 8;
    if (const std::optional<bool> divides = divide_if_short(divisor)) return *divides;
    // With long coefficients, the quotient by one that does not divide would grow at each step.
    if (divisor.degree() <= most_degree_in_place && fmpz_is_one(divisor.leading()) &&
        std::abs(fmpz_poly_max_bits(divisor)) <= 16)
        return divide_in_place(divisor);
    Polynomial quotient;
    if (fmpz_poly_divides(quotient, *this, divisor) == 0) return false;
    std::swap(poly_, quotient.poly_);
    return true;
}

size_t Polynomial::remove(const Polynomial& divisor) {
    size_t count = 0;
    while (degree() >= divisor.degree() && divide(divisor)) ++count;
    return count;
}

// Fujiwara: no root exceeds twice the largest |c_(d-i) / c_d|^(1/i), where the constant counts half.
double Polynomial::log2_of_root_bound() const {
    const double below_leading = log2_above(leading()) - 1e-3;
    double bits = -60;
    for (size_t i = 1; i <= degree(); ++i) {
        if (fmpz_is_zero(coefficient(degree() - i))) continue;
        const double ratio = log2_above(coefficient(degree() - i)) - below_leading - (i == degree() ? 1 : 0);
        bits = std::max(bits, 1 + ratio / static_cast<double>(i));
    }
    return bits;
}

Polynomial Polynomial::at_power(size_t exponent) const {
    return filled(degree() * exponent + 1, [&](Integer& each, size_t power) {
        if (power % exponent == 0) each = Integer::copy_of(coefficient(power / exponent));
    });
}

Polynomial Polynomial::with_roots_scaled(const Integer& scale, bool divides) const {
    Polynomial result = *this;
    if (scale.is_one()) return result;
    Integer power = 1;
    for (size_t k = 0; k < length(); ++k, fmpz_mul(power, power, scale)) {
        const size_t i = divides ? k : degree() - k;
        fmpz_mul(result.poly_.coeffs + i, coefficient(i), power);
    }
    fmpz_poly_primitive_part(result, result);
    return result;
}

bool precedes(const Polynomial& a, const Polynomial& b) {
    if (a.length() != b.length()) return a.length() < b.length();
    if (fmpz_equal(a.leading(), b.leading())) {
        return std::lexicographical_compare(
            a.coefficient(0), a.leading(), b.coefficient(0), b.leading(),
            [](const fmpz& x, const fmpz& y) { return fmpz_cmp(&x, &y) < 0; });
    }
    Integer left;
    Integer right;
    for (size_t i = 0; i < a.length(); ++i) {
        fmpz_mul(left, a.coefficient(i), b.leading());
        fmpz_mul(right, b.coefficient(i), a.leading());
        if (left != right) return fmpz_cmp(left, right) < 0;
    }
    return false;
}

Polynomial expand(const Factorization& factors) {
    std::vector<Polynomial> level;
    for (const Power& factor : factors) level.push_back(factor.base.power(factor.exponent));
    if (level.empty()) return {1};
    // A product tree keeps the operands of like size.
    for (size_t step = 1; step < level.size(); step *= 2) {
        for (size_t i = 0; i + step < level.size(); i += 2 * step) level[i] *= level[i + step];
    }
    return std::move(level.front());
}

Factorization factored_by(void (*method)(fmpz_poly_factor_struct*, const fmpz_poly_struct*),
                          const Polynomial& polynomial) {
    fmpz_poly_factor_struct found;
    fmpz_poly_factor_init(&found);
    method(&found, polynomial);
    Factorization factors(found.num);
    for (slong i = 0; i < found.num; ++i) {
        fmpz_poly_primitive_part(factors[i].base, found.p + i);
        factors[i].exponent = found.exp[i];
    }
    fmpz_poly_factor_clear(&found);
    return factors;
}

std::vector<Polynomial> bases_of(Factorization factors) {
    std::vector<Polynomial> bases;
    for (Power& factor : factors) bases.push_back(std::move(factor.base));
    return bases;
}

ModPolynomial ModPolynomial::from_residues(std::span<const double> residues, ulong prime) {
    ModPolynomial result(prime);
    const auto length = static_cast<slong>(residues.size());
    nmod_poly_fit_length(result, length);
    for (slong i = 0; i < length; ++i) result.poly_.coeffs[i] = canonical(residues[i], prime);
    result.poly_.length = length;
    _nmod_poly_normalise(result);
    return result;
}

std::vector<double> ModPolynomial::residues() const {
    std::vector<double> result(poly_.length);
    for (size_t i = 0; i < result.size(); ++i) result[i] = balanced(poly_.coeffs[i], prime());
    return result;
}

ModPolynomial& ModPolynomial::operator*=(const ModPolynomial& other) {
    nmod_poly_mul(*this, *this, other);
    return *this;
}

Polynomial ModPolynomial::digits() const {
    Polynomial lifted;
    fmpz_poly_set_nmod_poly_unsigned(lifted, *this);
    return lifted;
}

ModPolynomial ModPolynomial::monic() const {
    ModPolynomial result(prime());
    if (!is_zero()) nmod_poly_make_monic(result, *this);
    return result;
}

bool ModPolynomial::divides(const ModPolynomial& multiple) const {
    ModPolynomial remainder(prime());
    nmod_poly_rem(remainder, multiple, *this);
    return remainder.is_zero();
}

size_t ModPolynomial::remove(const ModPolynomial& divisor) {
    ModPolynomial quotient(prime());
    ModPolynomial remainder(prime());
    size_t count = 0;
    for (; degree() >= divisor.degree(); ++count) {
        nmod_poly_divrem(quotient, remainder, *this, divisor);
        if (!remainder.is_zero()) break;
        std::swap(poly_, quotient.poly_);
    }
    return count;
}

void ModPolynomial::transfer(Archive& archive) {
    ulong modulus = prime();
    std::vector<ulong> coefficients(poly_.coeffs, poly_.coeffs + poly_.length);
    archive(modulus, coefficients);
    if (!archive.is_reading()) return;
    *this = ModPolynomial(modulus);
    for (size_t k = coefficients.size(); k-- > 0;)
        nmod_poly_set_coeff_ui(*this, static_cast<slong>(k), coefficients[k]);
}

ModPolynomial expand_modulo(const Factorization& factors, ulong prime) {
    ModPolynomial product({1}, prime);
    for (const Power& factor : factors) {
        if (factor.base == Polynomial{0, 1}) {
            nmod_poly_shift_left(product, product, static_cast<slong>(factor.exponent));
            continue;
        }
        ModPolynomial power(prime);
        nmod_poly_pow(power, ModPolynomial(factor.base, prime).monic(), factor.exponent);
        product *= power;
    }
    return product;
}

}  // namespace jordan
