#include "core/routes/fields/split_prime.hpp"

#include "core/base/stop.hpp"
#include "core/factoring/berlekamp.hpp"
#include "core/factoring/factor.hpp"
#include "core/factoring/hensel.hpp"
#include "core/kernels/euclid.hpp"

namespace jordan {
namespace {

/// For each of the linear factors of g, the polynomial that is 1 at its root and 0 at the others.
std::vector<Polynomial> lagrange_basis(const Lifted& roots) {
    std::vector<Polynomial> basis;
    for (const Polynomial& own : roots.factors) {
        Polynomial others{1};
        for (const Polynomial& other : roots.factors) {
            if (&other != &own) fmpz_poly_scalar_smod_fmpz(others, others *= other, roots.modulus);
        }
        Integer value;
        fmpz_neg(value, own.coefficient(0));
        fmpz_poly_evaluate_fmpz(value, others, Integer(value));
        fmpz_invmod(value, value, roots.modulus);
        fmpz_poly_scalar_mul_fmpz(basis.emplace_back(), others, value);
    }
    return basis;
}

}  // namespace

bool SplitPrime::splits(const Field& field, ulong prime) {
    const ModPolynomial modulus(Polynomial::primitive(field.modulus()), prime);
    const ModPolynomial z({0, 1}, prime);
    ModPolynomial power(prime);
    if (modulus.degree() == field.degree()) nmod_poly_powmod_ui_binexp(power, z, prime, modulus);
    return power == z;
}

std::optional<SplitPrime> SplitPrime::of(const Field& field, ulong prime) {
    if (!splits(field, prime)) return std::nullopt;
    SplitPrime split(field, prime);
    Tasks alone;
    for (const ModPolynomial& linear :
         squarefree_factors(ModPolynomial(Polynomial::primitive(field.modulus()), prime).monic(), alone))
        split.roots_.push_back((prime - linear.coefficient(0)) % prime);
    return split;
}

ulong SplitPrime::value_at(std::span<const Rational> coordinates, size_t root) const {
    ulong value = 0;
    for (size_t k = coordinates.size(); k-- > 0;) {
        const auto& [numerator, denominator] = coordinates[k];
        const ulong scale = denominator.is_one() ? 1 : n_invmod(fmpz_fdiv_ui(denominator, prime_), prime_);
        value = (value * roots_[root] + fmpz_fdiv_ui(numerator, prime_) * scale) % prime_;
    }
    return value;
}

RationalMatrix SplitPrime::image(const FieldMatrix& matrix, size_t root) const {
    std::vector<Entry> entries;
    entries.reserve(matrix.planes.front().nonzeros());
    matrix.for_entries([&](uint32_t row, uint32_t column, std::span<const Rational> coefficients) {
        if (const ulong value = value_at(coefficients, root); value != 0)
            entries.push_back({row, column, {static_cast<slong>(value)}});
    });
    return {matrix.order(), std::move(entries)};
}

RootImages SplitPrime::images(const FieldPolynomial& polynomial) const {
    RootImages all(roots_.size(), ModPolynomial(prime_));
    for (size_t power = polynomial.length(); power-- > 0;) {
        const Coordinates coordinates = polynomial[power].coordinates();
        for (size_t k = 0; k < all.size(); ++k)
            nmod_poly_set_coeff_ui(all[k], static_cast<slong>(power), value_at(coordinates, k));
    }
    return all;
}

ModPolynomial SplitPrime::moved(ModPolynomial polynomial, slong shift, size_t root) const {
    if (shift != 0)
        nmod_poly_taylor_shift(polynomial, polynomial,
                               static_cast<ulong>(shift) * (prime_ - roots_[root]) % prime_);
    return polynomial;
}

std::optional<slong> SplitPrime::separating_shift(const RootImages& polynomials) const {
    constexpr slong most_shift = 1000;
    RootImages radicals;
    for (const ModPolynomial& each : polynomials) radicals.push_back(radical_of(each));
    for (slong shift = 0; shift < most_shift && static_cast<ulong>(shift) < prime_; ++shift) {
        throw_if_stopped();
        ModPolynomial all({1}, prime_);
        for (size_t k = 0; k < radicals.size(); ++k) all *= moved(radicals[k], shift, k);
        if (is_squarefree(all)) return shift;
    }
    return std::nullopt;
}

// If the norm is squarefree, its factors over Q are the norms of those over the field.
std::optional<std::vector<FieldPolynomial>> SplitPrime::factors(const FieldPolynomial& polynomial,
                                                                Tasks& tasks) const {
    if (polynomial.degree() == 1) return std::vector{polynomial};
    const PhaseScope phase(tasks, Phase::factor);
    RootImages whole = images(polynomial);
    const std::optional<slong> shift = separating_shift(whole);
    if (!shift) return std::nullopt;
    const Element by = field_->z() * Rational{*shift};
    const Factorization norms = factor(norm(*field_, polynomial.shifted(-by)), tasks);
    if (norms.size() == 1) return std::vector{polynomial};
    for (size_t k = 0; k < whole.size(); ++k) whole[k] = moved(std::move(whole[k]), *shift, k);
    std::vector<FieldPolynomial> found(norms.size());
    tasks.for_each(norms.size(), [&](size_t i) {
        RootImages own;
        for (const ModPolynomial& each : whole)
            own.push_back(gcd_of(each, ModPolynomial(norms[i].base, prime_)));
        found[i] = lifted(norms[i].base, own, tasks).shifted(by);
    });
    return found;
}

// The images are the factors of the norm modulo p, so Hensel's lemma lifts them, and the roots of g likewise.
FieldPolynomial SplitPrime::lifted(const Polynomial& norm_of_it, const RootImages& images,
                                   Tasks& tasks) const {
    constexpr size_t spare_bits = 12;
    const Polynomial modulus = Polynomial::primitive(field_->modulus());
    // Times the norm's leading coefficient the coefficients are algebraic integers, and times the
    // discriminant of an integral multiple of z they lie in Z[z].
    Integer denominator;
    fmpz_poly_discriminant(denominator, modulus.with_roots_times(Integer::copy_of(modulus.leading())));
    fmpz_mul(denominator, denominator, norm_of_it.leading());
    const size_t likely = std::abs(fmpz_poly_max_bits(norm_of_it)) / roots_.size() + denominator.bits();
    RootImages linear;
    for (const ulong root : roots_) linear.emplace_back(Polynomial{-static_cast<slong>(root), 1}, prime_);
    for (size_t bits = likely + 3 * spare_bits;; bits *= 2) {
        throw_if_stopped();
        const Lifted parts(norm_of_it, images, bits, tasks);
        const std::vector<Polynomial> basis = lagrange_basis(Lifted(modulus, linear, bits, tasks));
        FieldVector coefficients(images.front().degree() + 1);
        bool is_small = true;
        for (size_t power = 0; power < coefficients.size() && is_small; ++power) {
            Polynomial sum;
            for (size_t k = 0; k < basis.size(); ++k)
                fmpz_poly_scalar_addmul_fmpz(sum, basis[k], parts.factors[k].coefficient(power));
            fmpz_poly_scalar_mul_fmpz(sum, sum, denominator);
            fmpz_poly_scalar_smod_fmpz(sum, sum, parts.modulus);
            is_small = std::abs(fmpz_poly_max_bits(sum)) + spare_bits < bits;
            Coordinates own;
            while (own.size() < sum.length()) own.push_back({Integer::copy_of(sum.coefficient(own.size()))});
            coefficients[power] = field_->element(own) * Rational::reduced(1, denominator);
        }
        FieldPolynomial factor(std::move(coefficients));
        if (is_small && factor.leading() == field_->one() && norm(*field_, factor) == norm_of_it)
            return factor;
    }
}

}  // namespace jordan
