#include "core/factoring/splitting.hpp"

namespace jordan {
namespace {

/// The splits so far. Each v is reduced on its way down, so many factors cost little more than two.
struct SplitTree {
    PackedPolynomial product;
    std::vector<SplitTree> parts{};

    /// Gives the number of new splits.
    size_t refine(PackedPolynomial fixed) {
        fixed = std::move(fixed) % product;
        if (fixed.degree() == 0) return 0;
        if (!parts.empty()) return parts[0].refine(fixed) + parts[1].refine(fixed);
        PackedPolynomial part = gcd_of(product, zero_at_half(fixed));
        if (part.degree() == 0 || part.degree() == product.degree()) return 0;
        parts.push_back({product / part});
        parts.push_back({std::move(part)});
        return 1;
    }

    PackedPolynomial zero_at_half(const PackedPolynomial& fixed) const {
        const PackedArithmetic& arithmetic = product.arithmetic();
        if (arithmetic.packing().kind() == Packing::Kind::bits) {
            PackedPolynomial trace = fixed;
            for (size_t k = 1; k < arithmetic.packing().degree(); ++k) {
                trace = trace * trace % product;
                trace.add_multiple(1, 0, fixed);
            }
            return trace;
        }
        Integer half;
        fmpz_fdiv_q_2exp(half, arithmetic.scalars().size(), 1);
        PackedPolynomial symbol = power_modulo(fixed, half, product);
        symbol.add_multiple(1, 0, {arithmetic, Polynomial{1}});
        return symbol;
    }

    void list(std::vector<PackedPolynomial>& factors) && {
        if (parts.empty()) factors.push_back(std::move(product));
        for (SplitTree& part : parts) std::move(part).list(factors);
    }
};

}  // namespace

std::vector<PackedPolynomial> split_apart(const PackedPolynomial& f, size_t count,
                                          const std::function<PackedPolynomial()>& fixed) {
    SplitTree tree{f};
    for (size_t found = 1; found < count;) found += tree.refine(fixed());
    std::vector<PackedPolynomial> factors;
    std::move(tree).list(factors);
    return factors;
}

PackedPolynomial power_modulo(const PackedPolynomial& base, const Integer& exponent,
                              const PackedPolynomial& modulus) {
    PackedPolynomial result = base % modulus;
    for (size_t bit = exponent.bits() - 1; bit-- > 0;) {
        result = result * result % modulus;
        if (fmpz_tstbit(exponent, bit) != 0) result = result * base % modulus;
    }
    return result;
}

}  // namespace jordan
