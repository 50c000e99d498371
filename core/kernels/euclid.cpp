#include "core/kernels/euclid.hpp"

#include "core/kernels/word_rows.hpp"

#include <flint/ulong_extras.h>

namespace jordan {

ModPolynomial gcd_of(const ModPolynomial& a, const ModPolynomial& b) {
    constexpr size_t least_degree = 32;
    constexpr size_t most_degree = 20'000;
    const ulong prime = a.prime();
    if (const size_t degree = std::max(a.degree(), b.degree());
        degree < least_degree || degree > most_degree || prime >> 46 != 0) {
        ModPolynomial divisor(prime);
        nmod_poly_gcd(divisor, a, b);
        return divisor;
    }
    const Modulus modulus = modulus_of(prime);
    std::vector<double> rest = a.residues();
    for (std::vector<double> divisor = b.residues(); !divisor.empty(); rest.swap(divisor)) {
        const double inverse = balanced(n_invmod(canonical(divisor.back(), prime), prime), prime);
        for (; rest.size() >= divisor.size(); rest.pop_back()) {
            if (rest.back() == 0) continue;
            kernels().add_multiple(&rest[rest.size() - divisor.size()], divisor.data(),
                                   -kernels().dot(&rest.back(), &inverse, 1, modulus), divisor.size() - 1,
                                   modulus);
        }
        while (!rest.empty() && rest.back() == 0) rest.pop_back();
    }
    return ModPolynomial::from_residues(rest, prime).monic();
}

ModPolynomial square_part(const ModPolynomial& polynomial) {
    ModPolynomial derivative(polynomial.prime());
    nmod_poly_derivative(derivative, polynomial);
    return gcd_of(polynomial, derivative);
}

ModPolynomial radical_of(const ModPolynomial& polynomial) {
    ModPolynomial radical(polynomial.prime());
    nmod_poly_div(radical, polynomial, square_part(polynomial));
    return radical;
}

}  // namespace jordan
