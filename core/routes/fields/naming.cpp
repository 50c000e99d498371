#include "core/routes/fields/naming.hpp"

#include <map>
#include <numeric>

#include "core/factoring/berlekamp.hpp"
#include "core/factoring/possible_degrees.hpp"
#include "core/kernels/euclid.hpp"
#include "core/routes/finite/finite.hpp"
#include "core/routes/modular/presentation.hpp"
#include "core/routes/modular/primes.hpp"

namespace jordan {
namespace {

std::optional<ModPolynomial> squarefree_image(const Polynomial& polynomial, ulong prime) {
    const ModPolynomial image(polynomial, prime);
    return image.degree() == polynomial.degree() && is_squarefree(image) ? std::optional(image.monic())
                                                                         : std::nullopt;
}

}  // namespace

ImageBlocks::ImageBlocks(const FieldMatrix& matrix, SplitPrime split, const Tuning& tuning, Tasks& tasks)
    : field_(*matrix.field), split_(std::move(split)), claims_(field_.degree()) {
    const PackedArithmetic arithmetic(
        std::make_shared<const Field>(Field::prime(static_cast<slong>(split_.prime()))), matrix.order());
    tasks.for_each(claims_.size(), [&](size_t k) {
        claims_[k] = finite_claims(
            split_.image(matrix, k), arithmetic, [](const Polynomial& /*factor*/) { return true; }, tuning,
            tasks);
        std::ranges::sort(claims_[k], precedes, &Claim::factor);
    });
}

std::optional<slong> ImageBlocks::separating_shift() const {
    RootImages radicals;
    for (const Claims& claims : claims_) {
        RootImages factors;
        for (const Claim& claim : claims) factors.emplace_back(claim.factor, split_.prime());
        radicals.push_back(product(factors));
    }
    return split_.separating_shift(radicals);
}

void ImageBlocks::shift_by(slong shift) {
    for (size_t k = 0; k < claims_.size() && shift != 0; ++k) {
        for (Claim& claim : claims_[k])
            claim.factor = split_.moved({claim.factor, split_.prime()}, shift, k).digits();
        std::ranges::sort(claims_[k], precedes, &Claim::factor);
    }
}

std::vector<const Claim*> ImageBlocks::dividing(const ModPolynomial& polynomial, size_t root,
                                                Tasks& tasks) const {
    const Claims& claims = claims_[root];
    std::vector<const Claim*> found;
    // With many short ones, it is quicker to look their factors up.
    if (30 * polynomial.degree() < claims.size()) {
        for (const ModPolynomial& part : squarefree_factors(polynomial, tasks)) {
            const Polynomial factor = part.digits();
            const auto same = std::ranges::lower_bound(claims, factor, precedes, &Claim::factor);
            if (same != claims.end() && !precedes(factor, same->factor)) found.push_back(&*same);
        }
        return found;
    }
    for (const Claim& claim : claims) {
        if (claim.factor.degree() <= polynomial.degree() &&
            ModPolynomial(claim.factor, split_.prime()).divides(polynomial))
            found.push_back(&claim);
    }
    return found;
}

// At each root the images can only have greater nullities than the conjugates. So if theirs add up to the
// proven ones, each is true.
std::optional<std::vector<FactorStructure>> ImageBlocks::factors_below(const Polynomial& norm,
                                                                       const Partition& blocks,
                                                                       Tasks& tasks) const {
    const ulong prime = split_.prime();
    const std::optional<ModPolynomial> whole = squarefree_image(norm, prime);
    if (!whole) return std::nullopt;
    std::map<Polynomial, Partition, decltype(&precedes)> sums(precedes);
    RootImages shares(claims_.size(), ModPolynomial({1}, prime));
    size_t degrees = 0;
    for (size_t k = 0; k < claims_.size(); ++k) {
        for (const Claim* const claim : dividing(*whole, k, tasks)) {
            std::ranges::copy(claim->sizes, std::back_inserter(sums[claim->factor]));
            shares[k] *= ModPolynomial(claim->factor, prime);
        }
        degrees += shares[k].degree();
    }
    for (auto& [factor, sum] : sums) {
        std::ranges::sort(sum, std::greater{});
        if (sum != blocks) return std::nullopt;
    }
    const auto with_blocks = [](FieldPolynomial factor, const Partition& sizes) {
        return FactorStructure{std::move(factor), std::reduce(sizes.begin(), sizes.end()), sizes};
    };
    // Then no two conjugates share a root of it, so it is the norm of one factor.
    if (degrees == norm.degree()) return std::vector{with_blocks(split_.lifted(norm, shares, tasks), blocks)};
    std::optional<std::vector<FieldPolynomial>> factors = factors_of_rational(norm, split_, tasks);
    if (!factors) return std::nullopt;
    std::vector<FactorStructure> found;
    for (FieldPolynomial& factor : *factors) {
        const std::vector<const Claim*> own = dividing(split_.images(factor).front(), 0, tasks);
        if (!own.empty()) found.push_back(with_blocks(std::move(factor), own.front()->sizes));
    }
    return found;
}

// A root of it generates a field of degree e times that of its factor, and d divides that. Each image of the
// factor is a product of factors modulo the prime, which often leaves it no degree but d.
std::optional<std::vector<FieldPolynomial>> factors_of_rational(const Polynomial& polynomial,
                                                                const SplitPrime& split, Tasks& tasks) {
    const size_t d = polynomial.degree();
    const size_t least = d / std::gcd(d, split.roots().size());
    if (least == d) return std::vector{FieldPolynomial::of(polynomial)};
    const std::optional<ModPolynomial> image = squarefree_image(polynomial, split.prime());
    if (!image) return std::nullopt;
    PossibleDegrees degrees(d, least);
    degrees.narrow(squarefree_factors(*image, tasks));
    // Trager's norm has e times the degree, so more primes come first where that is dear.
    constexpr size_t most_primes = 12;
    constexpr size_t cheap_norm = 200;
    Primes primes;
    for (size_t tried = 0, drawn = 0;
         tried < most_primes && drawn < 2000 && degrees.count() > 0 && d * split.roots().size() > cheap_norm;
         ++drawn) {
        const ulong prime = primes.next();
        const std::optional<ModPolynomial> other =
            SplitPrime::splits(split.field(), prime) ? squarefree_image(polynomial, prime) : std::nullopt;
        if (!other) continue;
        degrees.narrow(squarefree_factors(*other, tasks));
        ++tried;
    }
    return degrees.count() == 0 ? std::vector{FieldPolynomial::of(polynomial)}
                                : split.factors(FieldPolynomial::of(polynomial), tasks);
}

}  // namespace jordan
