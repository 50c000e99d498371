#include "core/routes/fields/split_prime.hpp"

#include "core/base/stop.hpp"
#include "core/factoring/berlekamp.hpp"
#include "core/factoring/hensel.hpp"
#include "core/kernels/euclid.hpp"
#include "core/routes/fields/fields.hpp"
#include "core/routes/modular/modular_pipeline.hpp"
#include "core/routes/modular/spin.hpp"

namespace jordan {
namespace {

ulong root_of(const ModPolynomial& linear) {
    return (linear.prime() - linear.coefficient(0)) % linear.prime();
}

RationalMatrix image_at(const FieldMatrix& matrix, ulong root, ulong prime) {
    const Integer modulus = static_cast<slong>(prime);
    std::vector<Entry> entries;
    entries.reserve(matrix.planes.front().nonzeros());
    matrix.for_entries([&](uint32_t row, uint32_t column, std::span<const Rational> coefficients) {
        ulong value = 0;
        for (size_t k = coefficients.size(); k-- > 0;)
            value = (value * root + fmpz_get_ui(modulo(coefficients[k], modulus))) % prime;
        if (value != 0) entries.push_back({row, column, {static_cast<slong>(balanced(value, prime))}});
    });
    return {matrix.order(), std::move(entries)};
}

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

std::optional<SplitPrime> SplitPrime::of(const FieldMatrix& matrix, ulong prime, Tasks& tasks) {
    const size_t e = matrix.field->degree();
    const ModPolynomial modulus(Polynomial::primitive(matrix.field->modulus()), prime);
    if (modulus.degree() < e) return std::nullopt;
    const ModPolynomial z({0, 1}, prime);
    ModPolynomial power(prime);
    nmod_poly_powmod_ui_binexp(power, z, prime, modulus);
    if (power != z) return std::nullopt;
    for (const RationalMatrix& plane : matrix.planes) {
        if (fmpz_fdiv_ui(plane.common_denominator(), prime) == 0) return std::nullopt;
    }
    SplitPrime split(*matrix.field, prime);
    split.roots_ = squarefree_factors(modulus.monic(), tasks);
    split.characteristics_.resize(e, z);
    tasks.for_each(e, [&](size_t k) {
        split.characteristics_[k] = product(
            presentation_modulo(image_at(matrix, root_of(split.roots_[k]), prime), prime, tasks).diagonal());
    });
    return split;
}

ModPolynomial SplitPrime::moved(ModPolynomial polynomial, slong shift, size_t k) const {
    if (shift != 0)
        nmod_poly_taylor_shift(polynomial, polynomial,
                               static_cast<ulong>(shift) * roots_[k].coefficient(0) % prime_);
    return polynomial;
}

std::optional<slong> SplitPrime::separating_shift() const {
    constexpr slong most_shift = 1000;
    std::vector<ModPolynomial> radicals;
    for (const ModPolynomial& each : characteristics_) radicals.push_back(radical_of(each));
    for (slong shift = 0; shift < most_shift && static_cast<ulong>(shift) < prime_; ++shift) {
        throw_if_stopped();
        ModPolynomial all({1}, prime_);
        for (size_t k = 0; k < radicals.size(); ++k) all *= moved(radicals[k], shift, k);
        if (is_squarefree(all)) return shift;
    }
    return std::nullopt;
}

std::optional<std::vector<FieldPolynomial>> SplitPrime::factors_below(const Factorization& norms, slong shift,
                                                                      Tasks& tasks) const {
    const PhaseScope phase(tasks, Phase::factor);
    if (!is_admissible(norms, prime_)) return std::nullopt;
    std::vector<std::vector<ModPolynomial>> images(norms.size());
    for (size_t k = 0; k < roots_.size(); ++k) {
        ModPolynomial left = moved(characteristics_[k], shift, k);
        for (size_t i = 0; i < norms.size(); ++i) {
            ModPolynomial& image = images[i].emplace_back(prime_);
            nmod_poly_gcd(image, left, ModPolynomial(norms[i].base, prime_));
            if (image.degree() * roots_.size() != norms[i].base.degree() ||
                left.remove(image) != norms[i].exponent)
                return std::nullopt;
        }
    }
    std::vector<FieldPolynomial> factors(norms.size());
    tasks.for_each(norms.size(), [&](size_t i) { factors[i] = lifted(norms[i].base, images[i], tasks); });
    return factors;
}

// The images are the factors of the norm modulo p, so Hensel's lemma lifts them, and the roots of g likewise.
FieldPolynomial SplitPrime::lifted(const Polynomial& norm_of_it, const std::vector<ModPolynomial>& images,
                                   Tasks& tasks) const {
    constexpr size_t spare_bits = 12;
    const Polynomial modulus = Polynomial::primitive(field_->modulus());
    // Times the norm's leading coefficient the coefficients are algebraic integers, and times the
    // discriminant of an integral multiple of z they lie in Z[z].
    Integer denominator;
    fmpz_poly_discriminant(denominator, modulus.with_roots_times(Integer::copy_of(modulus.leading())));
    fmpz_mul(denominator, denominator, norm_of_it.leading());
    const size_t likely = std::abs(fmpz_poly_max_bits(norm_of_it)) / roots_.size() + denominator.bits();
    for (size_t bits = likely + 3 * spare_bits;; bits *= 2) {
        throw_if_stopped();
        const Lifted parts(norm_of_it, images, bits, tasks);
        const std::vector<Polynomial> basis = lagrange_basis(Lifted(modulus, roots_, bits, tasks));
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
