#include "core/routes/sparse/bases.hpp"

#include "core/base/error.hpp"
#include "core/base/stop.hpp"
#include "core/graph/hull.hpp"
#include "core/routes/modular/primes.hpp"
#include "core/routes/sparse/row_span.hpp"
#include "core/routes/sparse/shifted.hpp"

namespace jordan {
namespace {

struct Head {
    size_t rank;
    SparseVector vector;
};

/// Chains grow upwards from the kernel of M, with one elimination of M for all. A top that is a multiple of
/// M, modulo the tops that have stopped, gives way to its preimage. Any other stops, and is a head. Vectors
/// are rows.
class ChainGrowth {
public:
    ChainGrowth(const RationalMatrix& matrix, const RationalMatrix& shifted, size_t degree, ulong prime,
                const Tuning& tuning, Tasks& tasks)
        : order_(matrix.order()),
          action_(matrix),
          shifted_(shifted),
          degree_(degree),
          image_(numerator_rows(shifted), shifted.order(), prime, Effort::whole, tuning, tasks) {}

    /// The shortest first. May throw UnluckyPrime.
    std::vector<Head> heads() && {
        std::vector<Head> heads;
        std::vector<SparseVector> tops = kernel();
        for (size_t rank = 1; !tops.empty(); ++rank) {
            std::vector<SparseVector> higher;
            for (SparseVector& top : tops) {
                if (add_orbit(top, [&](const SparseVector& each) { return image_.append(each); })) {
                    // For the Kronecker matrix, the first of the d parts stands for the whole.
                    std::erase_if(top, [&](const Nonzero& cell) { return cell.index >= order_; });
                    heads.push_back({rank, std::move(top)});
                } else if (std::optional<Relation> relation = image_.express(top)) {
                    higher.push_back(preimage(std::move(relation->coefficients)));
                }
            }
            tops = std::move(higher);
        }
        return heads;
    }

private:
    /// From a combination of the rows of `image_`, the vector that M takes to their part of it.
    SparseVector preimage(SparseVector combination) const {
        throw_if_stopped();
        std::erase_if(combination, [&](const Nonzero& cell) { return cell.index >= shifted_.order(); });
        for (Nonzero& cell : combination) fmpz_mul(cell.value, cell.value, shifted_.denominator(cell.index));
        make_primitive(combination);
        return combination;
    }

    /// A multiple of the product with A, in each of the parts.
    SparseVector times_a(const SparseVector& vector) {
        std::vector<RowAction::Vector> parts(shifted_.order() / order_);
        for (const Nonzero& cell : vector)
            parts[cell.index / order_].numerators.push_back({cell.index % order_, cell.value});
        Integer common = 1;
        for (RowAction::Vector& part : parts)
            fmpz_lcm(common, common, (part = action_.times_matrix(part)).denominator);
        SparseVector product;
        for (uint32_t i = 0; i < parts.size(); ++i) {
            fmpz_divexact(parts[i].denominator, common, parts[i].denominator);
            for (Nonzero& cell : parts[i].numerators) {
                fmpz_mul(cell.value, cell.value, parts[i].denominator);
                product.push_back({i * order_ + cell.index, std::move(cell.value)});
            }
        }
        return product;
    }

    /// Adds v, v A, ..., v A^(d-1) to a span, unless v lies in it. Over Q, all of them are new if v is.
    bool add_orbit(const SparseVector& vector, const auto& insert) {
        if (!insert(vector)) return false;
        SparseVector next;
        for (size_t power = 1; power < degree_; ++power) {
            next = times_a(power == 1 ? vector : next);
            if (!insert(next)) throw UnluckyPrime();
        }
        return true;
    }

    /// Vectors whose orbits are a basis of the kernel of M.
    std::vector<SparseVector> kernel() {
        const std::vector<uint32_t>& dependent = image_.echelon().dependent();
        SparseEchelon orbits(shifted_.order(), image_.echelon().field().prime());
        std::vector<SparseVector> chosen;
        for (size_t i = 0; i < dependent.size() && chosen.size() * degree_ < dependent.size(); ++i) {
            SparseVector vector =
                preimage(image_.vanishing_combination(dependent[i]).value_or(SparseVector()));
            if (degree_ == 1 ||
                add_orbit(vector, [&](const SparseVector& each) { return orbits.insert(0, each); }))
                chosen.push_back(std::move(vector));
        }
        if (chosen.size() * degree_ != dependent.size()) throw UnluckyPrime();
        return chosen;
    }

    uint32_t order_;
    RowAction action_;
    const RationalMatrix& shifted_;
    size_t degree_;
    RowSpan image_;
};

std::vector<Head> with_a_lucky_prime(const Tuning& tuning, const auto& heads_by) {
    for (Primes primes(tuning.primes);;) {
        try {
            return heads_by(primes.next());
        } catch (const UnluckyPrime&) {
            tuning.note(Detour::unlucky_prime);
        }
    }
}

std::vector<Head> grown_heads(const RationalMatrix& matrix, const Polynomial& factor, const Tuning& tuning,
                              Tasks& tasks) {
    const RationalMatrix value = shifted(matrix, factor, tuning);
    return with_a_lucky_prime(tuning, [&](ulong prime) {
        return ChainGrowth(matrix, value, factor.degree(), prime, tuning, tasks).heads();
    });
}

/// The span of the orbits v, v A, ..., v A^(d-1) of some vectors, modulo a prime. What is independent there
/// is so over Q.
class OrbitSpan {
public:
    OrbitSpan(const RationalMatrix& matrix, size_t degree, ulong prime)
        : rows_(numerator_rows(matrix.cleared())),
          degree_(degree),
          prime_(prime),
          echelon_(matrix.order(), prime) {}

    /// False if the vector lies in the span. May throw UnluckyPrime.
    bool add(SparseVector vector) {
        SparseSum product(rows_.size());
        for (size_t power = 0; power < degree_; ++power) {
            throw_if_stopped();
            for (Nonzero& cell : vector) fmpz_mod_ui(cell.value, cell.value, prime_);
            std::erase_if(vector, [](const Nonzero& cell) { return cell.value.is_zero(); });
            if (!echelon_.insert(0, vector)) return power == 0 ? false : throw UnluckyPrime();
            for (const Nonzero& cell : vector) product.add(cell.value, rows_[cell.index]);
            vector = product.take();
        }
        return true;
    }

private:
    std::vector<SparseVector> rows_;
    size_t degree_;
    ulong prime_;
    SparseEchelon echelon_;
};

/// For a factor whose blocks have size 1, and whose degree may be huge: the paper's generators g(A) e, where
/// g holds the other factors. `space` lists the vertices of the matrix. Unit vectors are tried from the
/// factor's home on. May throw UnluckyPrime.
std::vector<Head> generated_heads(const RationalMatrix& matrix, std::span<const uint32_t> space,
                                  const Claim& own, const Claims& claims, ulong prime) {
    const auto is_here = [&](uint32_t vertex) { return std::ranges::binary_search(space, vertex); };
    RowAction action(matrix);
    std::optional<OrbitSpan> orbits;
    if (own.multiplicity > 1) orbits.emplace(matrix, own.factor.degree(), prime);
    std::vector<Head> heads;
    const size_t home = std::ranges::lower_bound(space, own.homes.front()) - space.begin();
    for (size_t tried = 0; tried < space.size(); ++tried) {
        SparseVector vector{{static_cast<uint32_t>((home + tried) % space.size()), 1}};
        for (const Claim& other : claims) {
            if (&other == &own || std::ranges::none_of(other.homes, is_here)) continue;
            const size_t exponent = other.sizes.empty() ? other.multiplicity : other.sizes.front();
            for (size_t k = 0; k < exponent && !vector.empty(); ++k)
                vector = action.times_polynomial(other.factor, vector).numerators;
        }
        if (vector.empty() || (orbits && !orbits->add(vector))) continue;
        heads.push_back({1, std::move(vector)});
        if (heads.size() == own.multiplicity) return heads;
    }
    ensure(orbits.has_value(), "each factor has a generator");
    throw UnluckyPrime();
}

/// A kernel of f(A) is dear where the degree is a good share of the order, and f(A) fills in.
bool suits_generators(const Claim& claim, size_t order, const Tuning& tuning) {
    const size_t degree = claim.factor.degree();
    if (degree == 1 || claim.sizes.size() < claim.multiplicity) return false;
    return claim.multiplicity == 1 ||
           static_cast<double>(degree * degree) > tuning.patience * static_cast<double>(order);
}

}  // namespace

void add_sparse_bases(const RationalMatrix& matrix, Claims& claims, const Wants& wants, const Tuning& tuning,
                      Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::vectors);
    const RationalMatrix transposed = matrix.transposed();
    size_t dimension = 0;
    for (const Claim& claim : claims) dimension += claim.multiplicity * claim.factor.degree();

    tasks.for_each(claims.size(), [&](size_t i) {
        Claim& claim = claims[i];
        if (!wants(claim.factor)) return;
        // The unit vectors of these vertices span an invariant space that holds the factor's.
        const std::vector<uint32_t> space = reach_of(transposed, claim.homes);
        const RationalMatrix part = transposed.principal_submatrix(space);
        const auto generated = [&](ulong prime) {
            return generated_heads(part, space, claim, claims, prime);
        };
        std::vector<Head> heads = dimension == matrix.order() && suits_generators(claim, part.order(), tuning)
                                      ? with_a_lucky_prime(tuning, generated)
                                      : grown_heads(part, claim.factor, tuning, tasks);
        std::ranges::stable_sort(heads, std::greater{}, &Head::rank);
        ensure(std::ranges::equal(heads, claim.sizes, {}, &Head::rank), "the chains have the proven sizes");
        claim.basis = IntegerRows(heads.size(), matrix.order());
        for (size_t row = 0; row < heads.size(); ++row) {
            make_primitive(heads[row].vector);
            for (Nonzero& cell : heads[row].vector)
                claim.basis[row][space[cell.index]] = std::move(cell.value);
        }
    });
}

}  // namespace jordan
