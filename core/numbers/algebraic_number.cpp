// The arithmetic of a number field Q[z]/(g), on FLINT's polynomials over Q.
#include "core/numbers/element.hpp"

#include <flint/fmpq_poly.h>
#include <flint/fmpz_vec.h>

namespace jordan {
namespace {

class RationalPolynomial {
public:
    RationalPolynomial() { fmpq_poly_init(&poly_); }
    RationalPolynomial(const RationalPolynomial& other) : RationalPolynomial() {
        fmpq_poly_set(&poly_, other);
    }
    RationalPolynomial& operator=(const RationalPolynomial&) = delete;
    ~RationalPolynomial() { fmpq_poly_clear(&poly_); }

    operator fmpq_poly_struct*() { return &poly_; }
    operator const fmpq_poly_struct*() const { return &poly_; }
    fmpq_poly_struct* operator->() { return &poly_; }
    const fmpq_poly_struct* operator->() const { return &poly_; }

    void assign(std::span<const Rational> coefficients) {
        fmpq_poly_zero(&poly_);
        for (size_t k = coefficients.size(); k-- > 0;) {
            const fmpq view = coefficients[k].view();
            fmpq_poly_set_coeff_fmpq(&poly_, static_cast<slong>(k), &view);
        }
    }
    Rational operator[](slong power) const {
        if (power >= poly_.length) return {};
        return Rational::reduced(Integer::copy_of(poly_.coeffs + power), Integer::copy_of(poly_.den));
    }

private:
    fmpq_poly_struct poly_{};
};

class AlgebraicNumber : public FieldNumber {
public:
    explicit AlgebraicNumber(std::shared_ptr<const RationalPolynomial> modulus)
        : modulus_(std::move(modulus)) {}

    std::unique_ptr<FieldNumber> copy() const override { return std::make_unique<AlgebraicNumber>(*this); }
    void assign(std::span<const Rational> coefficients) override {
        value_.assign(coefficients);
        reduce();
    }
    void add(const FieldNumber& other) override { fmpq_poly_add(value_, value_, value_in(other)); }
    void add(const Rational& other) override {
        const fmpq view = other.view();
        fmpq_poly_add_fmpq(value_, value_, &view);
    }
    void multiply(const FieldNumber& other) override {
        fmpq_poly_mul(value_, value_, value_in(other));
        reduce();
    }
    void multiply(const Rational& other) override {
        const fmpq view = other.view();
        fmpq_poly_scalar_mul_fmpq(value_, value_, &view);
    }
    void invert() override {
        RationalPolynomial gcd;
        RationalPolynomial of_modulus;
        fmpq_poly_xgcd(gcd, of_modulus, value_, *modulus_, RationalPolynomial(value_));
    }

    bool equals(const FieldNumber& other) const override {
        return fmpq_poly_equal(value_, value_in(other)) != 0;
    }
    std::optional<Rational> as_rational() const override {
        return value_->length > 1 ? std::nullopt : std::optional(value_[0]);
    }
    Coordinates coordinates() const override {
        Coordinates all(value_->length);
        for (slong k = 0; k < value_->length; ++k) all[k] = value_[k];
        return all;
    }
    Rational content() const override {
        Rational result{{}, Integer::copy_of(value_->den)};
        _fmpz_vec_content(result.numerator, value_->coeffs, value_->length);
        return result;
    }
    size_t bits() const override {
        return std::abs(_fmpz_vec_max_bits(value_->coeffs, value_->length)) + fmpz_bits(value_->den);
    }

private:
    static const RationalPolynomial& value_in(const FieldNumber& other) {
        return static_cast<const AlgebraicNumber&>(other).value_;
    }

    void reduce() {
        const RationalPolynomial& g = *modulus_;
        const slong e = g->length - 1;
        if (value_->length <= e) return;
        if (!fmpz_is_one(g->den)) return fmpq_poly_rem(value_, value_, g);
        // An integer modulus needs no pseudo-division.
        for (slong top = value_->length; top-- > e;)
            _fmpz_vec_scalar_submul_fmpz(value_->coeffs + top - e, g->coeffs, e, value_->coeffs + top);
        _fmpq_poly_set_length(value_, e);
        fmpq_poly_canonicalise(value_);
    }

    std::shared_ptr<const RationalPolynomial> modulus_;
    RationalPolynomial value_;
};

}  // namespace

std::unique_ptr<FieldNumber> algebraic_zero(const Coordinates& modulus) {
    auto polynomial = std::make_shared<RationalPolynomial>();
    polynomial->assign(modulus);
    return std::make_unique<AlgebraicNumber>(std::move(polynomial));
}

}  // namespace jordan
