#include "core/routes/modular/presentation.hpp"

#include <algorithm>
#include <numeric>

namespace jordan {
namespace {

bool all_zero(const double* begin, const double* end) {
    return std::all_of(begin, end, [](double x) { return x == 0; });
}

}  // namespace

Presentation::Presentation(ulong prime, std::span<const size_t> lengths, WordRows relations)
    : prime_(prime), starts_(lengths.size() + 1), relations_(std::move(relations)) {
    std::partial_sum(lengths.begin(), lengths.end(), starts_.begin() + 1);
}

bool Presentation::is_triangular() const {
    for (size_t i = 0; i < chains(); ++i) {
        if (!all_zero(relations_[i] + start(i + 1), relations_[i] + relations_.width())) return false;
    }
    return true;
}

std::vector<ModPolynomial> Presentation::diagonal() const {
    std::vector<ModPolynomial> result;
    std::vector<double> residues;
    for (size_t i = 0; i < chains(); ++i) {
        residues.clear();
        for (size_t j = start(i); j < start(i + 1); ++j) residues.push_back(-relations_[i][j]);
        residues.push_back(1);
        result.push_back(ModPolynomial::from_residues(residues, prime_));
    }
    return result;
}

Presentation::Reduced Presentation::reduced() const {
    const Modulus modulus = modulus_of(prime_);
    const auto add_multiple = kernels().add_multiple;
    Reduced result{WordRows(chains(), relations_.width()), true};
    std::vector<double> left;
    for (size_t i = 0; i < chains(); ++i) {
        const size_t degree = start(i + 1) - start(i);
        const double* const tail = relations_[i] + start(i);  // x^degree modulo r_i
        left.assign(relations_[i], tail);
        result.generators[i][start(i)] = 1;
        for (size_t j = 0; j < i; ++j) {
            size_t top = start(j + 1);
            for (; top > start(j) + degree; --top) {
                const size_t at = top - 1 - degree;
                result.generators[i][at] = -left[top - 1];
                add_multiple(&left[at], tail, left[top - 1], degree, modulus);
            }
            result.is_direct_sum =
                result.is_direct_sum && all_zero(left.data() + start(j), left.data() + top);
        }
    }
    return result;
}

ModPolynomial product(std::span<const ModPolynomial> factors) {
    if (factors.size() == 1) return factors.front();
    ModPolynomial result = product(factors.first(factors.size() / 2));
    return result *= product(factors.subspan(factors.size() / 2));
}

}  // namespace jordan
