// Polynomials over Z and modulo a word-sized prime. A monic polynomial over Q is held as its primitive
// multiple over Z, with a positive leading coefficient.
#pragma once

#include "core/base/archive.hpp"
#include "core/base/digest.hpp"
#include "core/numbers/integer.hpp"

#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/nmod_poly.h>

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

namespace jordan {

class Polynomial {
public:
    /// All zeros is FLINT's empty polynomial.
    Polynomial() = default;
    /// From the constant up.
    Polynomial(std::initializer_list<slong> coefficients);
    explicit Polynomial(std::span<const Integer> coefficients);
    Polynomial(const Polynomial& other) : Polynomial() { fmpz_poly_set(&poly_, &other.poly_); }
    Polynomial(Polynomial&& other) noexcept : Polynomial() { std::swap(poly_, other.poly_); }
    Polynomial& operator=(Polynomial other) noexcept {
        std::swap(poly_, other.poly_);
        return *this;
    }
    ~Polynomial() {
        if (poly_.coeffs != nullptr) fmpz_poly_clear(&poly_);
    }

    /// Calls set(coefficient, power) on each zero in turn. The last must not stay zero.
    static Polynomial filled(size_t length, const auto& set) {
        Polynomial result;
        size_t power = 0;
        for (Integer& coefficient : result.make_room(length)) set(coefficient, power++);
        return result;
    }
    /// The primitive multiple of a polynomial over Q.
    static Polynomial primitive(std::span<const Rational> coefficients);

    operator fmpz_poly_struct*() { return &poly_; }
    operator const fmpz_poly_struct*() const { return &poly_; }

    size_t length() const { return poly_.length; }
    /// 0 for the zero polynomial too.
    size_t degree() const { return poly_.length > 0 ? poly_.length - 1 : 0; }
    const fmpz* coefficient(size_t power) const { return poly_.coeffs + power; }
    const fmpz* leading() const { return coefficient(degree()); }
    Rational monic_coefficient(size_t power) const;
    /// At least log2 of the modulus of each root.
    double log2_of_root_bound() const;

    Polynomial power(size_t exponent) const;
    /// f(x^exponent).
    Polynomial at_power(size_t exponent) const;
    Polynomial& operator*=(const Polynomial& other);
    /// Divides by `divisor`, which is no constant, as often as it goes, and says how often.
    size_t remove(const Polynomial& divisor);
    /// False, and no change, if it does not go.
    bool divide(const Polynomial& divisor);
    /// The primitive polynomial whose roots are `scale` times these.
    Polynomial with_roots_times(const Integer& scale) const { return with_roots_scaled(scale, false); }
    Polynomial with_roots_over(const Integer& scale) const { return with_roots_scaled(scale, true); }

    friend bool operator==(const Polynomial& a, const Polynomial& b) { return fmpz_poly_equal(a, b) != 0; }

private:
    Polynomial with_roots_scaled(const Integer& scale, bool divides) const;
    std::span<Integer> make_room(size_t length);
    std::optional<bool> divide_if_short(const Polynomial& divisor);
    bool divide_in_place(const Polynomial& monic);

    fmpz_poly_struct poly_{};
};

inline Digest digest_of(const Polynomial& polynomial) {
    return digest_of(
        std::span(reinterpret_cast<const Integer*>(polynomial.coefficient(0)), polynomial.length()));
}

/// Whether the divisor divides the polynomial in `work`, which then has the quotient from the divisor's
/// degree on. Nothing if that takes more than FLINT's short integers.
inline std::optional<bool> divide_in_int64(std::span<slong> work, std::span<const slong> by) {
    const size_t d = by.size() - 1;
    // By a monic divisor it goes on modulo 2^64, where most that do not divide still show it.
    bool has_wrapped = false;
    for (size_t i = work.size() - 1; i >= d; --i) {
        has_wrapped |= work[i] < COEFF_MIN || work[i] > COEFF_MAX;
        if (by[d] != 1) {
            if (has_wrapped) return std::nullopt;
            if (work[i] % by[d] != 0) return false;
            work[i] /= by[d];
        }
        for (size_t k = 0; k < d; ++k) {
            slong term = 0;
            has_wrapped |= __builtin_mul_overflow(work[i], by[k], &term);
            has_wrapped |= __builtin_sub_overflow(work[i - d + k], term, &work[i - d + k]);
        }
    }
    if (std::any_of(work.begin(), work.begin() + static_cast<ptrdiff_t>(d),
                    [](slong each) { return each != 0; }))
        return false;
    return has_wrapped ? std::nullopt : std::optional(true);
}

/// By degree, and then by the monic coefficients from the constant up.
bool precedes(const Polynomial& a, const Polynomial& b);

/// An irreducible polynomial and its exponent in a product.
struct Power {
    Polynomial base;
    size_t exponent = 1;
    bool operator==(const Power&) const = default;
};
using Factorization = std::vector<Power>;

Polynomial expand(const Factorization& factors);
/// By one of FLINT's methods, such as fmpz_poly_factor. They are in no order.
Factorization factored_by(void (*method)(fmpz_poly_factor_struct*, const fmpz_poly_struct*),
                          const Polynomial& polynomial);
std::vector<Polynomial> bases_of(Factorization factors);

class ModPolynomial {
public:
    ModPolynomial() : ModPolynomial(2) {}
    explicit ModPolynomial(ulong prime) { nmod_poly_init(&poly_, prime); }
    ModPolynomial(const Polynomial& lifted, ulong prime) : ModPolynomial(prime) {
        fmpz_poly_get_nmod_poly(&poly_, lifted);
    }
    ModPolynomial(const ModPolynomial& other) : ModPolynomial(other.prime()) {
        nmod_poly_set(&poly_, &other.poly_);
    }
    ModPolynomial(ModPolynomial&& other) noexcept : poly_(other.poly_) {
        other.poly_.coeffs = nullptr;
        other.poly_.alloc = other.poly_.length = 0;
    }
    ModPolynomial& operator=(ModPolynomial other) noexcept {
        std::swap(poly_, other.poly_);
        return *this;
    }
    ~ModPolynomial() { nmod_poly_clear(&poly_); }

    /// From integers of modulus below the prime, the constant first.
    static ModPolynomial from_residues(std::span<const double> residues, ulong prime);
    /// The coefficients as residues of least modulus.
    std::vector<double> residues() const;
    /// Over Z, with coefficients from 0 to p - 1.
    Polynomial digits() const;

    operator nmod_poly_struct*() { return &poly_; }
    operator const nmod_poly_struct*() const { return &poly_; }

    ulong prime() const { return poly_.mod.n; }
    bool is_zero() const { return poly_.length == 0; }
    size_t degree() const { return poly_.length > 0 ? poly_.length - 1 : 0; }
    ulong coefficient(size_t power) const {
        return nmod_poly_get_coeff_ui(&poly_, static_cast<slong>(power));
    }

    ModPolynomial& operator*=(const ModPolynomial& other);
    ModPolynomial monic() const;
    bool divides(const ModPolynomial& multiple) const;
    /// Divides by `divisor` as often as it goes, and says how often.
    size_t remove(const ModPolynomial& divisor);

    void transfer(Archive& archive);

    friend bool operator==(const ModPolynomial& a, const ModPolynomial& b) {
        return nmod_poly_equal(a, b) != 0;
    }

private:
    nmod_poly_struct poly_{};
};

/// The monic image of the product.
ModPolynomial expand_modulo(const Factorization& factors, ulong prime);

/// The residue of least modulus, for `value` in [0, prime).
inline double balanced(ulong value, ulong prime) {
    return static_cast<double>(static_cast<slong>(value > prime / 2 ? value - prime : value));
}

/// The residue in [0, prime), for |residue| < prime.
inline ulong canonical(double residue, ulong prime) {
    const auto value = static_cast<slong>(residue);
    return value < 0 ? value + prime : value;
}

}  // namespace jordan
