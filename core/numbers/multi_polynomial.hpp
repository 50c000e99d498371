// Polynomials in x and in parameters, over Q or a number field K. They are FLINT's, over Q, with the z of K
// as one more variable.
#pragma once

#include "core/numbers/field.hpp"
#include "core/numbers/polynomial.hpp"

// In FLINT 2.9, a header behind this one lacks C linkage.
extern "C" {
#include <flint/fmpq_mpoly.h>
#include <flint/fmpq_mpoly_factor.h>
}

namespace jordan {

/// Variable 0 is x, then come the parameters, and last z.
class ParameterRing {
public:
    ParameterRing(FieldPointer constants, std::vector<std::string> names);
    ParameterRing(const ParameterRing&) = delete;
    ParameterRing& operator=(const ParameterRing&) = delete;
    ~ParameterRing();

    const FieldPointer& constants() const { return constants_; }
    /// If "pi" is among them, it is the last. It is a variable too, as it satisfies no polynomial.
    const std::vector<std::string>& names() const { return names_; }
    /// Those that take values: all but pi.
    size_t parameters() const { return names_.size() - (names_.back() == "pi" ? 1 : 0); }
    size_t z() const { return names_.size() + 1; }
    size_t variables() const { return z() + 1; }

    operator const fmpq_mpoly_ctx_struct*() const { return context_; }
    const fmpq_mpoly_struct* modulus() const { return modulus_; }

private:
    FieldPointer constants_;
    std::vector<std::string> names_;
    fmpq_mpoly_ctx_t context_{};
    fmpq_mpoly_t modulus_{};
};

using RingPointer = std::shared_ptr<const ParameterRing>;

class MultiPolynomial {
public:
    using Powers = std::vector<ulong>;

    explicit MultiPolynomial(RingPointer ring, const Rational& constant = {});
    MultiPolynomial(const MultiPolynomial& other);
    MultiPolynomial(MultiPolynomial&& other) noexcept;
    MultiPolynomial& operator=(MultiPolynomial other) noexcept;
    ~MultiPolynomial();
    static MultiPolynomial variable(const RingPointer& ring, size_t index);
    /// In one variable, from the constant up.
    static MultiPolynomial of(const RingPointer& ring, size_t variable,
                              std::span<const Rational> coefficients);
    /// `fill` calls add(powers, coefficient) for each term, in any order.
    static MultiPolynomial of(
        const RingPointer& ring,
        const std::function<void(const std::function<void(const Powers&, const Rational&)>&)>& fill);

    operator fmpq_mpoly_struct*() { return &poly_; }
    operator const fmpq_mpoly_struct*() const { return &poly_; }
    const RingPointer& ring() const { return ring_; }

    size_t length() const { return fmpq_mpoly_length(&poly_, *ring_); }
    bool is_zero() const { return length() == 0; }
    /// 0 for the zero polynomial too.
    size_t degree(size_t variable) const;
    /// The gcd of its exponents of the variable.
    size_t stride(size_t variable) const;
    /// Without z.
    size_t total_degree() const;
    bool is_constant() const { return total_degree() == 0; }
    bool is_over_q() const { return degree(ring_->z()) == 0; }
    /// Nothing unless it is a rational number.
    std::optional<Rational> as_rational() const;
    /// The positive rational number that leaves coprime integers.
    Rational content() const;
    size_t bits() const;

    /// From the highest, with x before the parameters, and those before z.
    void for_terms(const std::function<void(const Powers&, const Rational&)>& visit) const;
    /// The same with the coefficients in K. The power of z is 0.
    std::vector<std::pair<Powers, Element>> terms() const;
    MultiPolynomial coefficient(size_t variable, size_t power) const;
    std::vector<MultiPolynomial> coefficients(size_t variable) const;

    MultiPolynomial& operator+=(const MultiPolynomial& other);
    MultiPolynomial& operator-=(const MultiPolynomial& other);
    /// Refuses a product beyond the limit on terms.
    MultiPolynomial& operator*=(const MultiPolynomial& other);
    MultiPolynomial& operator*=(const Rational& scale);
    friend MultiPolynomial operator+(MultiPolynomial a, const MultiPolynomial& b) {
        return std::move(a += b);
    }
    friend MultiPolynomial operator-(MultiPolynomial a, const MultiPolynomial& b) {
        return std::move(a -= b);
    }
    friend MultiPolynomial operator*(MultiPolynomial a, const MultiPolynomial& b) {
        return std::move(a *= b);
    }
    friend MultiPolynomial operator*(MultiPolynomial a, const Rational& b) { return std::move(a *= b); }
    bool operator==(const MultiPolynomial& other) const {
        return fmpq_mpoly_equal(&poly_, other, *ring_) != 0;
    }
    /// Some order, with the simpler ones first.
    bool operator<(const MultiPolynomial& other) const;

    MultiPolynomial derivative(size_t variable) const;
    MultiPolynomial substituted(size_t variable, const MultiPolynomial& value) const;
    /// Its multiple whose first coefficient in K is 1.
    MultiPolynomial monic() const;
    /// The least multiple of that with integer coefficients.
    MultiPolynomial primitive() const;
    /// The quotient and the remainder.
    std::pair<MultiPolynomial, MultiPolynomial> divided(const MultiPolynomial& divisor) const;
    bool divides(const MultiPolynomial& multiple) const { return multiple.divided(*this).second.is_zero(); }
    /// The division is exact.
    MultiPolynomial operator/(const MultiPolynomial& divisor) const;
    /// The product of its conjugates, which is over Q.
    MultiPolynomial norm() const;

private:
    void reduce();

    RingPointer ring_;
    fmpq_mpoly_struct poly_{};
};

[[noreturn]] void refuse_size_of_parameters(const std::string& cause);

/// With z as a variable like the others. It is monic.
MultiPolynomial gcd_over_q(const MultiPolynomial& a, const MultiPolynomial& b);
/// It is monic.
MultiPolynomial gcd(MultiPolynomial a, MultiPolynomial b);

/// Gives the irreducible factors of a polynomial over Z.
using Factorer = std::function<std::vector<Polynomial>(const Polynomial&)>;

/// Those over K, each once, primitive and in order. `in_one_variable` stands in for FLINT where it can.
std::vector<MultiPolynomial> distinct_factors(const MultiPolynomial& polynomial,
                                              const Factorer& in_one_variable = {});

}  // namespace jordan
