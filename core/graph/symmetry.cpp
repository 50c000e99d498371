#include "core/graph/symmetry.hpp"

namespace jordan {
namespace {

/// Along a path the weights can grow without end. They may have this many bits beyond those of a few entries.
constexpr size_t most_weight_bits = 4096;

/// Weights spread from one vertex of each component, and every other arc checks them.
bool has_weights(const RationalMatrix& matrix) {
    std::vector<Rational> weights(matrix.order());
    std::vector<uint32_t> queue;
    for (uint32_t root = 0; root < matrix.order(); ++root) {
        if (!weights[root].is_zero()) continue;
        weights[root] = {1};
        queue.assign(1, root);
        for (size_t at = 0; at < queue.size(); ++at) {
            const uint32_t i = queue[at];
            for (size_t k = 0; k < matrix.columns(i).size(); ++k) {
                const uint32_t j = matrix.columns(i)[k];
                Rational weight =
                    weights[i] * Rational::reduced(matrix.numerators(i)[k], *matrix.numerator_at(j, i));
                if (weights[j] == weight) continue;
                if (!weights[j].is_zero() || weight.numerator.bits() + weight.denominator.bits() >
                                                 most_weight_bits + 4 * matrix.bits())
                    return false;
                weights[j] = std::move(weight);
                queue.push_back(j);
            }
        }
    }
    return true;
}

}  // namespace

// The denominators of the rows are a positive diagonal themselves, so the numerators decide.
bool is_symmetrizable(const RationalMatrix& matrix) {
    bool is_symmetric = true;
    for (uint32_t i = 0; i < matrix.order(); ++i) {
        for (size_t k = 0; k < matrix.columns(i).size(); ++k) {
            const Integer& entry = matrix.numerators(i)[k];
            const Integer* const mirror = matrix.numerator_at(matrix.columns(i)[k], i);
            if (mirror == nullptr || fmpz_sgn(*mirror) != fmpz_sgn(entry)) return false;
            is_symmetric = is_symmetric && *mirror == entry;
        }
    }
    return is_symmetric || has_weights(matrix);
}

}  // namespace jordan
