// Owning wrappers over FLINT's integers and rationals. They convert to FLINT's pointers, so that its
// functions take them as they are.
#pragma once

// FLINT 3 declares its GMP functions only if gmp.h came first.
#include <gmp.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpz.h>
// FLINT 3 no longer brings this with the headers that need it.
#if __has_include(<flint/nmod.h>)
#include <flint/nmod.h>
#endif

#include <cstdint>
#include <span>
#include <string>
#include <utility>

namespace jordan {

class Archive;
struct Digest;

class Integer {
public:
    Integer() = default;
    Integer(slong value) : value_(value >= COEFF_MIN && value <= COEFF_MAX ? value : 0) {
        if (value_ != value) fmpz_set_si(&value_, value);
    }
    Integer(const Integer& other) : Integer(copy_of(other)) {}
    Integer(Integer&& other) noexcept : value_(std::exchange(other.value_, 0)) {}
    Integer& operator=(Integer other) noexcept {
        std::swap(value_, other.value_);
        return *this;
    }
    ~Integer() { fmpz_clear(&value_); }

    static Integer copy_of(const fmpz* value) {
        Integer copy;
        if (COEFF_IS_MPZ(*value)) {
            fmpz_set(copy, value);
        } else {
            copy.value_ = *value;
        }
        return copy;
    }

    operator fmpz*() { return &value_; }
    operator const fmpz*() const { return &value_; }
    explicit operator bool() const = delete;

    bool is_zero() const { return value_ == 0; }
    bool is_one() const { return value_ == 1; }
    size_t bits() const { return fmpz_bits(&value_); }
    void transfer(Archive& archive);
    Integer& operator*=(const Integer& other) {
        fmpz_mul(&value_, &value_, other);
        return *this;
    }
    friend Integer operator*(Integer a, const Integer& b) { return std::move(a *= b); }
    friend bool operator==(const Integer& a, const Integer& b) { return fmpz_equal(a, b) != 0; }

private:
    fmpz value_ = 0;
};

/// In lowest terms, with a positive denominator.
struct Rational {
    Integer numerator;
    Integer denominator = 1;

    static Rational reduced(Integer numerator, Integer denominator);

    bool is_zero() const { return numerator.is_zero(); }
    bool is_integer() const { return denominator.is_one(); }
    int sign() const { return fmpz_sgn(numerator); }
    /// For FLINT's functions that only read. It owns nothing.
    fmpq view() const {
        return {*static_cast<const fmpz*>(numerator), *static_cast<const fmpz*>(denominator)};
    }

    Rational& operator+=(const Rational& other);
    Rational& operator-=(const Rational& other) { return *this += -other; }
    Rational& operator*=(const Rational& other);
    /// The divisor is not zero.
    Rational& operator/=(const Rational& other);
    Rational operator-() const;
    void transfer(Archive& archive);
    bool operator==(const Rational&) const = default;
    bool operator<(const Rational& other) const;

    friend Rational operator+(Rational a, const Rational& b) { return std::move(a += b); }
    friend Rational operator-(Rational a, const Rational& b) { return std::move(a -= b); }
    friend Rational operator*(Rational a, const Rational& b) { return std::move(a *= b); }
    friend Rational operator/(Rational a, const Rational& b) { return std::move(a /= b); }
};

void append_decimal(std::string& text, const fmpz* value);
std::string to_string(const Integer& value);
std::string to_string(const Rational& value);

/// The bit length of the largest entry.
size_t max_bits(std::span<const Integer> vector);

/// At least log2 |value|, and 0 for 0.
double log2_above(const fmpz* value);

/// At least log2 of the Euclidean norm, and 0 for the zero vector.
double log2_norm_above(std::span<const Integer> vector);

/// Divides by the greatest common divisor of the entries.
void make_primitive(std::span<Integer> vector);

/// About the multiply-adds of a product of two integers of so many bits. A conversion to decimals takes some
/// three times as many, and a gcd twenty.
double cost_of_a_product(size_t bits);

Digest digest_of(std::span<const Integer> entries);

}  // namespace jordan
