#include "core/routes/rational/repeated.hpp"

#include <memory>
#include <numeric>
#include <set>

#include "core/factoring/factor.hpp"
#include "core/kernels/euclid.hpp"
#include "core/routes/modular/reconstruction.hpp"
#include "core/routes/modular/survey.hpp"
#include "core/routes/proof/bounds.hpp"
#include "core/routes/rational/decompose.hpp"
#include "core/routes/rational/network.hpp"
#include "core/routes/rational/prices.hpp"
#include "core/routes/sparse/sequences.hpp"

namespace jordan {
namespace {

using ModImages = std::vector<ModPolynomial>;

/// A guess may take this share of the primes of the whole polynomial.
constexpr double share_for_guessing = 0.125;

/// Each factor costs a Smith matrix for each of its roots. With more of them, one check of the minimal
/// polynomial serves all.
constexpr size_t most_guessed_roots = 64;

/// The matrix modulo more and more primes.
class RepeatedImages {
public:
    virtual ~RepeatedImages() = default;
    /// For some more primes: a polynomial whose roots are most likely the repeated eigenvalues.
    virtual ModImages next() = 0;
    /// Most likely that of the minimal polynomial, after `next`.
    virtual size_t minimal_degree() const = 0;
    /// True characteristic polynomials modulo some primes, given proven claims.
    virtual ModImages characteristic(const Claims& claims) = 0;
};

class SpunImages : public RepeatedImages {
public:
    SpunImages(const RationalMatrix& matrix, const Tuning& tuning, Tasks& tasks)
        : survey_(matrix, Primes(tuning.primes), tasks) {}

    ModImages next() override {
        if (taken_ > 0) survey_.extend(survey_.bits(), 2 * survey_.bits());
        ModImages images;
        while (taken_ < survey_.images().size())
            images.push_back(square_part(survey_.images()[taken_++].characteristic));
        return images;
    }
    size_t minimal_degree() const override { return survey_.first_spin().plan.lengths.front(); }
    ModImages characteristic(const Claims& /*claims*/) override {
        ModImages images;
        for (const Image& image : survey_.images()) images.push_back(image.characteristic);
        return images;
    }

private:
    Survey survey_;
    size_t taken_ = 0;
};

/// A factor with a longer block is a square in the first sequence, and one with a second block divides the
/// second too.
class SequenceImages : public RepeatedImages {
public:
    SequenceImages(const RationalMatrix& matrix, const Tuning& tuning, Tasks& tasks)
        : matrix_(matrix),
          tasks_(tasks),
          pattern_(matrix),
          primes_(Primes(tuning.primes), matrix.product_of_denominators(), tasks) {}

    ModImages next() override {
        Sequences sequences(pattern_, Lanes(primes_.draw(Lanes::round(0, pattern_.prime_limit()))));
        extend(sequences);
        const ModImages minimal = sequences.minimal();
        degree_ = std::ranges::max_element(minimal, {}, &ModPolynomial::degree)->degree();
        if (degree_ < matrix_.order()) extend(sequences);
        ModImages images;
        for (size_t k = 0; k < lane_count; ++k) {
            images.push_back(square_part(minimal[k]));
            if (sequences.count() > 1) images.back() *= gcd_of(minimal[k], sequences.minimal()[k]);
        }
        latest_.emplace(std::move(sequences));
        return images;
    }
    size_t minimal_degree() const override { return degree_; }
    ModImages characteristic(const Claims& claims) override {
        return latest_ ? latest_->characteristic_polynomials(claims) : ModImages();
    }

private:
    void extend(Sequences& sequences) const {
        PlannedWork work(tasks_, lane_count * Sequences::cost(matrix_, matrix_.order()), 2 * matrix_.order());
        sequences.extend(matrix_.order(), work);
    }

    const RationalMatrix& matrix_;
    Tasks& tasks_;
    LanePattern pattern_;
    PrimeRounds<Collected<ModPolynomial>> primes_;
    std::optional<Sequences> latest_;
    size_t degree_ = 0;
};

std::vector<RationalMatrix> small_components(const RationalMatrix& matrix) {
    constexpr size_t largest_solved = 16;
    const Components strong = strong_components(matrix);
    std::vector<RationalMatrix> parts;
    for (size_t part = 0; part < strong.size(); ++part) {
        if (strong[part].size() > 1 && strong[part].size() <= largest_solved)
            parts.push_back(matrix.principal_submatrix(strong[part]));
    }
    return parts;
}

/// The same for equal matrices, in any order of their rows and columns.
ulong fingerprint(const RationalMatrix& matrix) {
    constexpr ulong modulus = (ulong{1} << 61) - 1;
    ulong sum = matrix.order();
    for (size_t i = 0; i < matrix.order(); ++i) {
        for (const Integer& entry : matrix.numerators(i)) sum += fmpz_fdiv_ui(entry, modulus);
    }
    return sum;
}

/// Copies of one small part that hang on the same hubs, as the cells of a circuit do on its supply, give the
/// matrix their eigenvalues. Finds one of each kind, by leaving out ever shorter rows.
std::vector<RationalMatrix> copied_parts(const RationalMatrix& matrix) {
    std::vector<uint32_t> kept(matrix.order());
    std::iota(kept.begin(), kept.end(), 0);
    std::vector<RationalMatrix> parts;
    std::set<ulong> taken;
    for (size_t longest = matrix.order() / 2; longest > 2; longest /= 2) {
        if (std::erase_if(kept, [&](uint32_t i) { return matrix.columns(i).size() > longest; }) == 0)
            continue;
        if (2 * kept.size() < matrix.order()) break;
        std::set<ulong> seen;
        for (RationalMatrix& part : small_components(matrix.principal_submatrix(kept))) {
            const ulong own = fingerprint(part);
            if (!seen.insert(own).second && taken.insert(own).second) parts.push_back(std::move(part));
        }
    }
    return parts;
}

/// Those of x, of x - a for the entries a of the diagonal, and of the factors of small strong components and
/// copied parts, that divide the images. Most repeated factors of a measured matrix are such, and they need
/// no reconstruction.
std::vector<Polynomial> evident_factors(const RationalMatrix& matrix, const ModImages& images, Tasks& tasks) {
    std::set<Polynomial, decltype(&precedes)> all({Polynomial{0, 1}}, precedes);
    for (uint32_t i = 0; i < matrix.order(); ++i) {
        if (const Integer* const entry = matrix.numerator_at(i, i))
            all.insert(Polynomial::primitive(
                std::array{-Rational::reduced(*entry, matrix.denominator(i)), Rational{1}}));
    }

    for (const auto parts_of : {small_components, copied_parts}) {
        for (const RationalMatrix& part : parts_of(matrix)) {
            for (Claim& claim : proven_claims(part, wants_none, {}, {}, tasks))
                all.insert(std::move(claim.factor));
        }
    }
    std::vector<Polynomial> found;
    std::ranges::copy_if(all, std::back_inserter(found), [&](const Polynomial& each) {
        return std::ranges::all_of(images, [&](const ModPolynomial& image) {
            return ModPolynomial(each, image.prime()).divides(image);
        });
    });
    return found;
}

std::optional<std::vector<Polynomial>> guessed_factors(const RationalMatrix& matrix, RepeatedImages& images,
                                                       bool must_try, Tasks& tasks) {
    ModImages batch = images.next();
    for (ModPolynomial& each : batch) each = radical_of(each);
    if (!must_try && 4 * images.minimal_degree() < matrix.order() && batch.front().degree() > 2)
        return std::nullopt;
    std::vector<Polynomial> factors = evident_factors(matrix, batch, tasks);
    const double allowed = (must_try ? 2 : share_for_guessing) * MinorBounds(matrix).characteristic();
    ModImages rests;
    for (double bits = 0; bits <= allowed; batch = images.next()) {
        for (const ModPolynomial& each : batch) {
            ModPolynomial rest = radical_of(each);
            for (const Polynomial& known : factors) rest.remove(ModPolynomial(known, each.prime()));
            rests.push_back(rest.monic());
            bits += log2_below(each.prime());
        }
        const size_t degree = std::ranges::min_element(rests, {}, &ModPolynomial::degree)->degree();
        if (degree == 0) return factors;
        if (degree > most_guessed_roots) break;
        if (const std::optional<Polynomial> guess = guess_from_usual(rests, matrix.is_integral())) {
            std::ranges::move(irreducible_factors(*guess, tasks), std::back_inserter(factors));
            std::ranges::sort(factors, precedes);
            factors.erase(std::unique(factors.begin(), factors.end()), factors.end());
            return factors;
        }
    }
    return std::nullopt;
}

bool leaves_no_square(const Claims& claims, ModPolynomial characteristic) {
    Factorization powers;
    for (const Claim& claim : claims) powers.push_back({claim.factor, claim.multiplicity});
    nmod_poly_div(characteristic, characteristic, expand_modulo(powers, characteristic.prime()));
    return is_squarefree(characteristic);
}

}  // namespace

std::optional<Claims> repeated_claims(const RationalMatrix& matrix, const Tuning& tuning, Tasks& tasks) {
    const Route route = choose_route(matrix, tuning);
    const bool must_try = tuning.forced != Forced::nothing;
    if (route == Route::small || (!must_try && !pays_to_skip_the_polynomial(matrix))) return std::nullopt;
    const PhaseScope phase(tasks, Phase::charpoly);
    // Most measured matrices have no repeated eigenvalue, which one sequence shows for a fraction of a batch.
    if (route == Route::sparse && is_seen_to_be_simple(matrix, Primes(tuning.primes).next(), tasks))
        return Claims{};
    const std::unique_ptr<RepeatedImages> images =
        route == Route::sparse
            ? std::unique_ptr<RepeatedImages>(std::make_unique<SequenceImages>(matrix, tuning, tasks))
            : std::make_unique<SpunImages>(matrix, tuning, tasks);
    const std::optional<std::vector<Polynomial>> factors = guessed_factors(matrix, *images, must_try, tasks);
    if (!factors) return std::nullopt;
    const Network network(matrix, tuning, tasks);
    std::vector<Claims> found(factors->size());
    tasks.for_each(found.size(), [&](size_t i) { found[i] = network.claims_of((*factors)[i]); });
    Claims claims;
    for (Claims& each : found) {
        if (!each.empty() && each.front().multiplicity > 1) claims.push_back(std::move(each.front()));
    }
    const bool is_proven =
        std::ranges::any_of(images->characteristic(claims),
                            [&](const ModPolynomial& each) { return leaves_no_square(claims, each); });
    return is_proven ? std::optional(std::move(claims)) : std::nullopt;
}

}  // namespace jordan
