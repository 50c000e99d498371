#include "core/routes/fields/by_images.hpp"

#include "core/routes/fields/restriction.hpp"
#include "core/routes/modular/block_sequence.hpp"
#include "core/routes/modular/prime_rounds.hpp"
#include "core/routes/modular/reconstruction.hpp"
#include "core/routes/proof/bounds.hpp"

namespace jordan {
namespace {

/// At least log2 |z| in every embedding. That is a spectral radius, so at most a root of a norm of a power.
double bits_of_z(const Field& field) {
    constexpr slong exponent = 256;
    double most = 0;
    Element power = field.z().power(exponent);
    for (size_t k = 0; k < field.degree(); ++k, power *= field.z()) {
        Integer sum;
        for (const Rational& each : power.coordinates())
            each.sign() < 0 ? fmpz_sub(sum, sum, each.numerator) : fmpz_add(sum, sum, each.numerator);
        most = std::max(most, log2_above(sum));
    }
    return most / exponent;
}

/// For det(x D - B), where the diagonal D clears the denominators of each row.
struct FieldBound {
    explicit FieldBound(const FieldMatrix& matrix) {
        const double z_bits = bits_of_z(*matrix.field);
        const auto e = static_cast<double>(matrix.field->degree());
        // Cramer's rule, from the conjugates to the coordinates. A discriminant is at least 1.
        bits = 2 + e * (std::log2(e) / 2 + (e - 1) * z_bits);
        std::vector<Magnitude> moduli(matrix.order());
        for (size_t i = 0; i < matrix.order(); ++i) {
            Integer common = 1;
            for (const RationalMatrix& plane : matrix.planes) fmpz_lcm(common, common, plane.denominator(i));
            denominators *= common;
            moduli[i] = Magnitude::of(common);
            for (size_t k = 0; k < matrix.planes.size(); ++k) {
                const RationalMatrix& plane = matrix.planes[k];
                Integer multiple;
                fmpz_divexact(multiple, common, plane.denominator(i));
                const Magnitude scale =
                    Magnitude::of(multiple) * Magnitude::from_bits(static_cast<double>(k) * z_bits);
                for (size_t at = 0; at < plane.columns(i).size(); ++at) {
                    Magnitude& own = moduli[plane.columns(i)[at]];
                    own = own + scale * Magnitude::of(plane.numerators(i)[at]);
                }
            }
            Magnitude squares;
            for (Magnitude& each : moduli) {
                if (each.value > 0) squares = squares + each * each;
                each = {};
            }
            bits += squares.root().bits();
        }
    }

    /// Of the product of primes that determines its coordinates, by Hadamard's inequality on the unit circle.
    double bits;
    Integer denominators = 1;
};

/// Coordinate k of coefficient t at t e + k. The last is 1, so the length is the same at every prime.
ModPolynomial interpolated(const RootImages& images, const SplitPrime& split) {
    const size_t e = images.size();
    const size_t length = images.front().degree() + 1;
    ModPolynomial flat(split.prime());
    std::vector<ulong> values(e);
    for (size_t k = 0; k < e; ++k) {
        std::ranges::fill(values, 0);
        values[k] = 1;
        ModPolynomial lagrange(split.prime());
        ModPolynomial spread(split.prime());
        nmod_poly_interpolate_nmod_vec(lagrange, split.roots().data(), values.data(), static_cast<slong>(e));
        for (size_t t = length; t-- > 0;)
            nmod_poly_set_coeff_ui(spread, static_cast<slong>(t * e), images[k].coefficient(t));
        nmod_poly_add(flat, flat, spread *= lagrange);
    }
    return flat;
}

std::vector<ModPolynomial> images_in_batch(const BlockSequence& sequence, const Field& field,
                                           std::span<const ulong> primes) {
    std::vector<SplitPrime> splits;
    std::vector<std::vector<ulong>> roots;
    for (const ulong prime : primes)
        roots.push_back(splits.emplace_back(SplitPrime::of(field, prime).value()).roots());
    std::vector<ModPolynomial> found;
    for (size_t k = 0; const std::vector<Relations>& at_roots : sequence.relations(primes, roots)) {
        RootImages images;
        for (const Relations& each : at_roots) {
            if (std::optional<ModPolynomial> image = each.characteristic())
                images.push_back(std::move(*image));
        }
        if (images.size() == field.degree()) found.push_back(interpolated(images, splits[k]));
        ++k;
    }
    return found;
}

}  // namespace

std::optional<FieldPolynomial> characteristic_by_images(const FieldMatrix& matrix, const Tuning& tuning,
                                                        Tasks& tasks) {
    const Field& field = *matrix.field;
    const size_t e = field.degree();
    if (!std::ranges::all_of(field.modulus(), &Rational::is_integer)) return std::nullopt;
    const FieldBound bound(matrix);
    // At most one prime in e splits.
    if (bound.bits * static_cast<double>(e) > bits_in_supply) return std::nullopt;
    const RationalMatrix over_q = restricted(matrix, 0, tasks);
    const double growth = (bound.bits - log2_above(bound.denominators)) / static_cast<double>(matrix.order());
    const BlockSequence::Plan plan =
        BlockSequence::plan(over_q, 1, bound.bits, std::max(growth, 1.0), e).value();
    const BlockSequence sequence(over_q, plan, tasks, e);

    PrimeRounds<Collected<ModPolynomial>> rounds(Primes(tuning.primes), bound.denominators, tasks);
    while (rounds.fold().bits <= bound.bits) {
        const double missing = bound.bits - rounds.fold().bits;
        const Round round{.bits = std::max(missing, 4 * bits_of_a_prime),
                          .batch = row_padding,
                          .cost = plan.cost_of_a_prime * missing / bits_of_a_prime,
                          .subject =
                              [&] {
                                  return over_q.digest().with(
                                      "images at roots", digest_of(Polynomial::primitive(field.modulus())));
                              },
                          .accepts = [&](ulong prime) { return SplitPrime::splits(field, prime); }};
        try {
            if (!rounds
                     .run(round,
                          [&](const PrimeBatch& batch) {
                              return images_in_batch(sequence, field, batch.primes);
                          })
                     .is_mostly_lucky())
                return std::nullopt;
        } catch (const Failure& failure) {
            // The primes that split have run out.
            if (failure.kind() == ErrorKind::limit) return std::nullopt;
            throw;
        }
    }
    std::vector<const ModPolynomial*> images;
    for (const ModPolynomial& image : rounds.fold().all) images.push_back(&image);
    std::vector<Integer> flat = lifted_coefficients(images, bound.denominators, tasks);
    flat.resize(e * (matrix.order() + 1));
    FieldVector coefficients(matrix.order() + 1);
    tasks.for_each(coefficients.size(), [&](size_t t) {
        coefficients[t] = vector_over(field, std::span(flat).subspan(t * e, e), bound.denominators).front();
    });
    return FieldPolynomial(std::move(coefficients));
}

}  // namespace jordan
