#include "core/factoring/long_pattern.hpp"

#include <flint/nmod_poly_factor.h>

namespace jordan {

std::vector<bool> degree_sums(const ModPolynomial& polynomial, size_t highest) {
    std::vector<bool> sums(highest + 1);
    sums[0] = true;
    nmod_poly_factor_struct found;
    nmod_poly_factor_init(&found);
    std::vector<slong> degrees(polynomial.degree());
    slong* const d = degrees.data();
    nmod_poly_factor_distinct_deg(&found, polynomial, &d);
    for (slong i = 0; i < found.num; ++i) {
        for (slong c = 0; c < (found.p[i].length - 1) / d[i]; ++c) {
            for (slong k = highest; k >= d[i]; --k) sums[k] = sums[k] || sums[k - d[i]];
        }
    }
    nmod_poly_factor_clear(&found);
    return sums;
}

}  // namespace jordan
