#include "core/numbers/finite_number.hpp"

#include <flint/fmpz_factor.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_mod_poly_factor.h>
#include <flint/fq.h>
#include <flint/nmod_poly_factor.h>

// FLINT 2.9 declares some of these without C linkage.
extern "C" {
#include <flint/fq_default.h>
#include <flint/fq_default_poly.h>
#include <flint/fq_default_poly_factor.h>
}

#include <cmath>

#include "core/base/error.hpp"
#include "core/base/stop.hpp"

namespace jordan {
namespace {

/// Up to this order, a table of logarithms is made in well under a millisecond.
constexpr double largest_tabled_field = 1024;

/// Whether z generates the units of a small field. FLINT's table needs that, and 2.9 leaks it when it finds
/// out.
bool has_table(ulong prime, const Polynomial& modulus) {
    const double order = std::pow(static_cast<double>(prime), static_cast<double>(modulus.degree()));
    if (order > largest_tabled_field) return false;
    const auto units = static_cast<ulong>(std::lround(order)) - 1;
    ModPolynomial power(prime);
    for (ulong divisor = 2; divisor <= units; ++divisor) {
        if (units % divisor != 0) continue;
        nmod_poly_powmod_ui_binexp(power, ModPolynomial({0, 1}, prime), units / divisor,
                                   ModPolynomial(modulus, prime));
        if (nmod_poly_is_one(power) != 0) return false;
    }
    return true;
}

class FiniteContext {
public:
    FiniteContext(const Integer& prime, const Coordinates& modulus) : prime_(prime) {
        const bool is_untabled = modulus.size() > 2 && prime.bits() < FLINT_BITS &&
                                 !has_table(fmpz_get_ui(prime), Polynomial::primitive(modulus));
        fmpz_mod_ctx_t residues;
        fmpz_mod_poly_t polynomial;
        fmpz_mod_ctx_init(residues, prime);
        fmpz_mod_poly_init(polynomial, residues);
        fmpz_mod_poly_set_fmpz_poly(polynomial, Polynomial::primitive(modulus), residues);
        fq_default_ctx_init_modulus_type(context_, polynomial, residues, "z",
                                         is_untabled ? FQ_DEFAULT_FQ_NMOD : 0);
        fmpz_mod_poly_clear(polynomial, residues);
        fmpz_mod_ctx_clear(residues);
    }
    FiniteContext(const FiniteContext&) = delete;
    FiniteContext& operator=(const FiniteContext&) = delete;
    ~FiniteContext() { fq_default_ctx_clear(context_); }

    operator const fq_default_ctx_struct*() const { return context_; }
    const Integer& prime() const { return prime_; }

private:
    Integer prime_;
    fq_default_ctx_t context_{};
};

class FiniteNumber : public FieldNumber {
public:
    explicit FiniteNumber(std::shared_ptr<const FiniteContext> field) : field_(std::move(field)) {
        fq_default_init(value_, *field_);
    }
    FiniteNumber(const FiniteNumber& other) : FiniteNumber(other.field_) {
        fq_default_set(value_, other.value_, *field_);
    }
    FiniteNumber& operator=(const FiniteNumber&) = delete;
    ~FiniteNumber() override { fq_default_clear(value_, *field_); }

    static const FiniteNumber& of(const FieldNumber& number) {
        return static_cast<const FiniteNumber&>(number);
    }
    const FiniteContext& field() const { return *field_; }
    fq_default_struct* value() { return value_; }
    const fq_default_struct* value() const { return value_; }

    std::unique_ptr<FieldNumber> copy() const override { return std::make_unique<FiniteNumber>(*this); }
    void assign(std::span<const Rational> coefficients) override {
        if (coefficients.size() == 1)
            return fq_default_set_fmpz(value_, residue_of(coefficients[0]), *field_);
        Polynomial residues;
        for (size_t k = coefficients.size(); k-- > 0;)
            fmpz_poly_set_coeff_fmpz(residues, static_cast<slong>(k), residue_of(coefficients[k]));
        fq_default_set_fmpz_poly(value_, residues, *field_);
    }
    void add(const FieldNumber& other) override { fq_default_add(value_, value_, of(other).value_, *field_); }
    void add(const Rational& /*other*/) override {
        ensure(false, "the elements of a finite field come from it");
    }
    void multiply(const FieldNumber& other) override {
        fq_default_mul(value_, value_, of(other).value_, *field_);
    }
    void multiply(const Rational& other) override {
        fq_default_mul_fmpz(value_, value_, residue_of(other), *field_);
    }
    void invert() override { fq_default_inv(value_, value_, *field_); }

    bool equals(const FieldNumber& other) const override {
        return fq_default_equal(value_, of(other).value_, *field_) != 0;
    }
    std::optional<Rational> as_rational() const override {
        return fq_default_is_zero(value_, *field_) != 0 ? std::optional(Rational()) : std::nullopt;
    }
    Coordinates coordinates() const override {
        Polynomial residues;
        fq_default_get_fmpz_poly(residues, value_, *field_);
        Coordinates all(residues.length());
        for (size_t k = 0; k < all.size(); ++k)
            fmpz_mod(all[k].numerator, residues.coefficient(k), field_->prime());
        return all;
    }

private:
    Integer residue_of(const Rational& value) const { return modulo(value, field_->prime()); }

    std::shared_ptr<const FiniteContext> field_;
    fq_default_t value_{};
};

struct FinitePolynomial {
    explicit FinitePolynomial(const FieldPolynomial& polynomial)
        : FinitePolynomial(polynomial, FiniteNumber::of(*polynomial.leading().number())) {}
    FinitePolynomial(const FieldPolynomial& polynomial, const FiniteNumber& any)
        : sample(any), field(any.field()) {
        fq_default_poly_init(poly, field);
        for (const auto& [k, each] : sparse(polynomial.coefficients()))
            fq_default_poly_set_coeff(poly, k, FiniteNumber::of(*each.number()).value(), field);
    }
    FinitePolynomial(const FinitePolynomial&) = delete;
    FinitePolynomial& operator=(const FinitePolynomial&) = delete;
    ~FinitePolynomial() { fq_default_poly_clear(poly, field); }

    FieldPolynomial value() const {
        FieldVector coefficients;
        for (slong k = 0; k < fq_default_poly_length(poly, field); ++k) {
            auto number = std::make_unique<FiniteNumber>(sample);
            fq_default_poly_get_coeff(number->value(), poly, k, field);
            coefficients.emplace_back(std::move(number));
        }
        return FieldPolynomial(std::move(coefficients));
    }

    const FiniteNumber& sample;
    const fq_default_ctx_struct* field;
    fq_default_poly_t poly{};
};

}  // namespace

std::unique_ptr<FieldNumber> finite_zero(const Integer& prime, const Coordinates& modulus) {
    return std::make_unique<FiniteNumber>(std::make_shared<const FiniteContext>(prime, modulus));
}

std::vector<FieldPower> factors_over_finite(const FieldPolynomial& polynomial) {
    const FiniteNumber& one = FiniteNumber::of(*polynomial.leading().number());
    const fq_default_ctx_struct* const field = one.field();
    FinitePolynomial own(polynomial);
    fq_default_poly_factor_t found;
    fq_default_poly_factor_init(found, field);
    fq_default_poly_factor(found, FiniteNumber(one).value(), own.poly, field);
    std::vector<FieldPower> all;
    for (slong i = 0; i < fq_default_poly_factor_length(found, field); ++i) {
        fq_default_poly_factor_get_poly(own.poly, found, i, field);
        const size_t exponent = fq_default_poly_factor_exp(found, i, field);
        all.push_back({own.value().monic(), exponent});
    }
#if __FLINT_VERSION < 3
    // Over a prime field, its own clearing frees nothing.
    if (field->type == FQ_DEFAULT_NMOD) nmod_poly_factor_clear(found->nmod);
    if (field->type == FQ_DEFAULT_FMPZ_MOD)
        fmpz_mod_poly_factor_clear(found->fmpz_mod, field->ctx.fmpz_mod.mod);
    if (field->type >= FQ_DEFAULT_NMOD) return all;
#endif
    fq_default_poly_factor_clear(found, field);
    return all;
}

FieldPolynomial power_over_finite(const FieldPolynomial& base, const Integer& exponent,
                                  const FieldPolynomial& modulus) {
    const FinitePolynomial divisor(modulus);
    const FinitePolynomial own(base, divisor.sample);
    FinitePolynomial result({modulus.leading()}, divisor.sample);
    FinitePolynomial product({}, divisor.sample);
    const auto multiply = [&](const FinitePolynomial& factor) {
        fq_default_poly_mul(product.poly, result.poly, factor.poly, divisor.field);
        fq_default_poly_rem(result.poly, product.poly, divisor.poly, divisor.field);
    };
    // Over a prime field, the powmod of FLINT 2.9 calls the function of another type.
    for (size_t bit = exponent.bits(); bit-- > 0;) {
        throw_if_stopped();
        multiply(result);
        if (fmpz_tstbit(exponent, bit) != 0) multiply(own);
    }
    return result.value();
}

bool is_irreducible_over_finite(const FieldPolynomial& polynomial) {
    const FinitePolynomial own(polynomial);
    return fq_default_poly_is_irreducible(own.poly, own.field) != 0;
}

namespace {

/// Nothing if p - 1 does not factor quickly. FLINT's own function is wrong beyond 53 bits.
std::optional<Integer> least_primitive_root(const Integer& prime) {
    constexpr slong smooth_bits = 48;
    constexpr size_t most_bits = 256;
    if (prime.bits() > most_bits) return std::nullopt;
    Integer order;
    fmpz_sub_ui(order, prime, 1);
    fmpz_factor_t factors;
    fmpz_factor_init(factors);
    order.bits() <= FLINT_BITS ? fmpz_factor(factors, order)
                               : void(fmpz_factor_smooth(factors, order, smooth_bits, 1));
    std::vector<Integer> cofactors;
    bool is_complete = true;
    for (slong i = 0; i < factors->num; ++i) {
        is_complete = is_complete && fmpz_is_prime(factors->p + i) == 1;
        fmpz_divexact(cofactors.emplace_back(), order, factors->p + i);
    }
    fmpz_factor_clear(factors);
    for (Integer root = 1; is_complete; fmpz_add_ui(root, root, 1)) {
        Integer power;
        if (std::ranges::none_of(cofactors, [&](const Integer& each) {
                fmpz_powm(power, root, each, prime);
                return power.is_one();
            }))
            return root;
    }
    return std::nullopt;
}

}  // namespace

std::optional<Coordinates> conway_polynomial(const Integer& prime, size_t degree) {
    if (degree == 1) {
        std::optional<Integer> root = least_primitive_root(prime);
        if (!root) return std::nullopt;
        fmpz_sub(*root, prime, *root);
        return Coordinates{{std::move(*root)}, {1}};
    }
    fq_ctx_t context;
    if (prime.bits() > 30 || _fq_ctx_init_conway(context, prime, static_cast<slong>(degree), "z") == 0)
        return std::nullopt;
    Coordinates modulus;
    for (size_t k = 0; k <= degree; ++k)
        modulus.push_back({Integer::copy_of(fq_ctx_modulus(context)->coeffs + k)});
    fq_ctx_clear(context);
    return modulus;
}

}  // namespace jordan
