#include "core/routes/modular/modular_pipeline.hpp"

#include "core/kernels/echelon.hpp"
#include "core/kernels/euclid.hpp"
#include "core/krylov/pipeline.hpp"
#include "core/numbers/random.hpp"

namespace jordan {
namespace {

/// The span of the witnesses.
class ModularSpan {
public:
    ModularSpan(size_t width, uint64_t prime) : echelon_(width, prime), modulus_(modulus_of(prime)) {}

    size_t insert(const WordRows& witnesses) { return echelon_.insert(witnesses.view()); }

    WordRows cancel(WordRows vectors, const WordRows& witnesses, const WordRows& sources) const {
        const WordRows coordinates = echelon_.coordinates(witnesses.view());
        multiply(vectors.view(), Update::subtract, coordinates.view(), sources.view(), vectors.width(),
                 modulus_);
        return vectors;
    }

private:
    Echelon echelon_;
    Modulus modulus_;
};

/// The arithmetic of a presentation, or of its transpose.
class CompanionSpace {
public:
    using Block = WordRows;
    using Span = ModularSpan;

    CompanionSpace(const Presentation& presentation, const std::vector<ModPolynomial>& factors)
        : presentation_(presentation), modulus_(modulus_of(presentation.prime())) {
        for (const ModPolynomial& factor : factors) factors_.push_back(factor.residues());
    }

    size_t degree(size_t factor) const { return factors_[factor].size() - 1; }

    Span empty_span() const { return {presentation_.relations().width(), presentation_.prime()}; }

    Block times_a(const Block& block) const {
        return transposed_relations_.rows() > 0 ? shift_down(block) : shift_up(block);
    }

    Block times_factor(size_t factor, const Block& block) const {
        Block result;
        for (size_t power = degree(factor); power-- > 0;) {
            result = times_a(power + 1 == degree(factor) ? block : result);
            const double coefficient = factors_[factor][power];
            if (coefficient != 0)
                kernels().add_multiple(result[0], block[0], coefficient, block.size(), modulus_);
        }
        return result;
    }

    CompanionSpace transposed() const {
        CompanionSpace dual = *this;
        dual.transposed_relations_ = presentation_.relations().transposed();
        return dual;
    }

    Block random_vector() const {
        const ulong prime = presentation_.prime();
        Random random(prime);
        Block vector(1, presentation_.relations().width());
        for (size_t j = 0; j < vector.width(); ++j) vector[0][j] = balanced(random.next() % prime, prime);
        return vector;
    }

    bool pairs_with(const Block& probe, const Block& vectors, size_t row) const {
        return kernels().dot(probe[0], vectors[row], vectors.stride(), modulus_) != 0;
    }

private:
    /// Each coordinate moves up its chain, and the last of each chain brings in the relation.
    Block shift_up(const Block& block) const {
        Block result(block.rows(), block.width());
        Block last(block.rows(), presentation_.chains());
        for (size_t i = 0; i < block.rows(); ++i) {
            std::copy_n(block[i], block.width() - 1, result[i] + 1);
            for (size_t chain = 0; chain < last.width(); ++chain) {
                result[i][presentation_.start(chain)] = 0;
                last[i][chain] = block[i][presentation_.start(chain + 1) - 1];
            }
        }
        multiply(result.view(), Update::add, last.view(), presentation_.relations().view(), block.width(),
                 modulus_);
        return result;
    }

    Block shift_down(const Block& block) const {
        Block result(block.rows(), block.width());
        Block last(block.rows(), presentation_.chains());
        multiply(last.view(), Update::assign, block.view(), transposed_relations_.view(), last.width(),
                 modulus_);
        for (size_t i = 0; i < block.rows(); ++i) {
            std::copy_n(block[i] + 1, block.width() - 1, result[i]);
            for (size_t chain = 0; chain < last.width(); ++chain)
                result[i][presentation_.start(chain + 1) - 1] = last[i][chain];
        }
        return result;
    }

    const Presentation& presentation_;
    Modulus modulus_;
    std::vector<std::vector<double>> factors_;
    WordRows transposed_relations_;  // empty unless this is the transpose
};

/// It is the same at all roots of f, unless the prime is unlucky.
size_t exponent_in(ModPolynomial polynomial, const ModPolynomial& factor) {
    const size_t exponent = polynomial.remove(factor);
    if (gcd_of(polynomial, factor).degree() > 0) throw UnluckyPrime();
    return exponent;
}

/// In a direct sum of cyclic spaces, the blocks of f are its exponents in their polynomials.
std::vector<Partition> sizes_in_summands(const std::vector<ModPolynomial>& summands,
                                         const Factorization& factors) {
    std::vector<Partition> sizes;
    for (const auto& [base, multiplicity] : factors) {
        Partition& own = sizes.emplace_back(multiplicity == 1 ? Partition{1} : Partition());
        const ModPolynomial factor = ModPolynomial(base, summands.front().prime()).monic();
        for (size_t i = 0, exponent = 0; i < summands.size() && multiplicity > 1; ++i) {
            if (i == 0 || summands[i] != summands[i - 1]) exponent = exponent_in(summands[i], factor);
            if (exponent > 0) own.push_back(exponent);
        }
        std::ranges::sort(own, std::greater{});
    }
    return sizes;
}

}  // namespace

bool is_admissible(const Factorization& factors, ulong prime) {
    std::vector<ModPolynomial> reduced;
    for (const Power& factor : factors) {
        reduced.emplace_back(factor.base, prime);
        if (reduced.back().degree() != factor.base.degree()) return false;
    }
    return is_squarefree(product(reduced));
}

std::vector<Partition> sizes_modulo(const Presentation& presentation, const Factorization& factors,
                                    Tasks& tasks) {
    const ulong prime = presentation.prime();
    std::vector<Partition> sizes(factors.size(), {1});
    const Presentation::Reduced reduced = presentation.reduced();
    const std::vector<ModPolynomial> diagonal = presentation.diagonal();

    if (reduced.is_direct_sum) return sizes_in_summands(diagonal, factors);

    // The simple factors have nothing to find, and go through the pipeline as one.
    std::vector<ModPolynomial> parts;
    std::vector<ModPolynomial> simple;
    std::vector<size_t> repeated;
    Goals goals;
    for (size_t i = 0; i < factors.size(); ++i) {
        const size_t multiplicity = factors[i].exponent;
        (multiplicity == 1 ? simple : parts).push_back(ModPolynomial(factors[i].base, prime).monic());
        if (multiplicity == 1) continue;
        repeated.push_back(i);
        goals.add(multiplicity, multiplicity, true);
    }
    if (repeated.empty()) return sizes;
    if (!simple.empty()) {
        parts.push_back(product(simple));
        goals.add(1, 1, false);
    }
    auto found =
        jordan_blocks(CompanionSpace(presentation, parts), reduced.generators, std::move(goals), {}, tasks);
    for (size_t part = 0; part < repeated.size(); ++part)
        sizes[repeated[part]] = std::move(found.factors[part].sizes);
    return sizes;
}

}  // namespace jordan
