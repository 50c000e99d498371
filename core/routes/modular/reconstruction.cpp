#include "core/routes/modular/reconstruction.hpp"

#include <bit>
#include <mutex>

#include "core/base/pieces.hpp"
#include "core/base/stop.hpp"

#include <flint/ulong_extras.h>

namespace jordan {
namespace {

class ChineseRemainder {
public:
    explicit ChineseRemainder(std::span<const ModPolynomial* const> images) : images_(images) {
        std::vector<ulong> primes;
        for (const ModPolynomial* image : images) primes.push_back(image->prime());
        fmpz_comb_init(&comb_, primes.data(), static_cast<slong>(primes.size()));
    }
    ChineseRemainder(const ChineseRemainder&) = delete;
    ChineseRemainder& operator=(const ChineseRemainder&) = delete;
    ~ChineseRemainder() { fmpz_comb_clear(&comb_); }

    /// Some coefficients of least modulus from a power on, where image k counts scales[k] times.
    void lift(size_t power, std::span<Integer> coefficients, std::span<const ulong> scales) const {
        fmpz_comb_temp_struct scratch;
        fmpz_comb_temp_init(&scratch, &comb_);
        std::vector<ulong> residues(images_.size());
        for (Integer& coefficient : coefficients) {
            throw_if_stopped();
            for (size_t k = 0; k < images_.size(); ++k) {
                const nmod_poly_struct* image = *images_[k];
                residues[k] = images_[k]->coefficient(power);
                if (!scales.empty())
                    residues[k] = n_mulmod2_preinv(residues[k], scales[k], image->mod.n, image->mod.ninv);
            }
            fmpz_multi_CRT_ui(coefficient, residues.data(), &comb_, &scratch, 1);
            ++power;
        }
        fmpz_comb_temp_clear(&scratch);
    }

    std::vector<Integer> lift_all(std::span<const ulong> scales, Tasks& tasks) const {
        const size_t length = images_.front()->degree() + 1;
        const size_t bits = images_.size() * std::bit_width(images_.front()->prime());
        const auto subject = [&] {
            Digest digest = Digest().with("remainders", scales);
            for (const ModPolynomial* const image : images_) {
                const nmod_poly_struct* const own = *image;
                digest = digest.with(image->prime(), std::span(own->coeffs, own->length));
            }
            return digest;
        };
        return in_ranges<Integer>(
            length,
            static_cast<double>(length) *
                (4 * cost_of_a_product(bits) + 400 * static_cast<double>(images_.size())),
            subject, tasks, [&](size_t power, std::span<Integer> some) { lift(power, some, scales); });
    }

private:
    std::span<const ModPolynomial* const> images_;
    fmpz_comb_struct comb_{};
};

/// The last is not 0. For a matrix of decimals, the content is as long as they are.
void divide_by_content(std::vector<Integer>& coefficients, Tasks& tasks) {
    constexpr size_t bits_in_a_task = 200'000;
    Integer content;
    fmpz_gcd(content, coefficients.back(), coefficients.front());
    if (content.is_one()) return;
    const size_t grain = 1 + bits_in_a_task / content.bits();
    std::mutex guard;
    tasks.for_ranges(coefficients.size(), grain, [&, start = content](size_t first, size_t end) {
        Integer own = start;
        for (size_t i = first; i < end && !own.is_one(); ++i) {
            if (!fmpz_divisible(coefficients[i], own)) fmpz_gcd(own, own, coefficients[i]);
        }
        const std::lock_guard lock(guard);
        fmpz_gcd(content, content, own);
    });
    tasks.for_ranges(coefficients.size(), grain, [&](size_t first, size_t end) {
        for (size_t i = first; i < end; ++i) fmpz_divexact(coefficients[i], coefficients[i], content);
    });
}

// A guess is believed if each coefficient leaves `least` bits of the modulus unused, and all leave `total`.
// A wrong guess costs a failed check; a cautious one costs more primes.
constexpr slong least_spare_bits = 3;
constexpr slong total_spare_bits = 20;
// There are more fractions than integers of a given length.
constexpr slong fraction_bits = 10;

}  // namespace

std::vector<const ModPolynomial*> addresses_of(std::span<const ModPolynomial> images) {
    std::vector<const ModPolynomial*> all;
    for (const ModPolynomial& image : images) all.push_back(&image);
    return all;
}

std::vector<Integer> lifted_coefficients(std::span<const ModPolynomial* const> images, const Integer& scale,
                                         Tasks& tasks) {
    std::vector<ulong> scales;
    for (const ModPolynomial* image : images) scales.push_back(fmpz_fdiv_ui(scale, image->prime()));
    return ChineseRemainder(images).lift_all(scales, tasks);
}

Polynomial reconstruct(std::span<const ModPolynomial* const> images, const Integer& scale, Tasks& tasks) {
    std::vector<Integer> coefficients = lifted_coefficients(images, scale, tasks);
    divide_by_content(coefficients, tasks);
    return Polynomial::filled(coefficients.size(),
                              [&](Integer& each, size_t power) { each = std::move(coefficients[power]); });
}

Polynomial reconstruct(const std::vector<ModPolynomial>& images, const Integer& scale, Tasks& tasks) {
    return reconstruct(addresses_of(images), scale, tasks);
}

std::optional<Polynomial> guess_from_usual(std::span<const ModPolynomial> images, bool integral) {
    std::vector<const ModPolynomial*> usual = addresses_of(images);
    std::ranges::sort(usual, {}, &ModPolynomial::degree);
    std::erase_if(usual, [degree = usual[usual.size() / 2]->degree()](const ModPolynomial* each) {
        return each->degree() != degree;
    });
    return guess_from(usual, integral);
}

std::optional<Polynomial> guess_from(std::span<const ModPolynomial* const> images, bool integral,
                                     Tasks* tasks) {
    const ChineseRemainder remainders(images);
    Integer modulus = 1;
    for (const ModPolynomial* image : images) fmpz_mul_ui(modulus, modulus, image->prime());
    const auto spare_bits = [&](const Rational& c) {
        const auto used = static_cast<slong>(c.numerator.bits() + c.denominator.bits());
        return static_cast<slong>(modulus.bits()) - used - (c.is_integer() ? 0 : fraction_bits);
    };
    const size_t degree = images.front()->degree();
    std::vector<Integer> lifted(degree);
    std::vector<Rational> coefficients(degree);
    slong total = 0;
    // From the middle, where the coefficients of a singular matrix are long too, and the constant next. Most
    // wrong guesses end at those two.
    for (size_t step = 0; step < degree; ++step) {
        const size_t power = step == 0 ? degree / 2 : step <= degree / 2 ? step - 1 : step;
        if (tasks != nullptr && step == 2) lifted = remainders.lift_all({}, *tasks);
        if (tasks == nullptr || step < 2) remainders.lift(power, std::span(lifted).subspan(power, 1), {});
        Rational best{lifted[power]};
        if (Rational fraction; !integral) {
            fmpz_mod(lifted[power], lifted[power], modulus);
            const bool found =
                _fmpq_reconstruct_fmpz(fraction.numerator, fraction.denominator, lifted[power], modulus) != 0;
            if (found && spare_bits(fraction) > spare_bits(best)) best = fraction;
        }
        if (spare_bits(best) < least_spare_bits) return std::nullopt;
        total += spare_bits(best);
        coefficients[power] = std::move(best);
    }
    if (total < total_spare_bits) return std::nullopt;
    coefficients.push_back({1});
    return Polynomial::primitive(coefficients);
}

}  // namespace jordan
