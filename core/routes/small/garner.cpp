// The primes of the small route, and Garner's weights.
#include "core/routes/small/chain_residues.hpp"

#include <cmath>

#include "core/numbers/polynomial.hpp"

#include <flint/ulong_extras.h>

namespace jordan {

GarnerTable::GarnerTable() {
    Primes supply;
    for (size_t k = 0; k < primes_in_lanes; ++k) {
        const ulong p = supply.next();
        inverses[k] = 1 / (primes[k] = static_cast<double>(p));
        bits[k + 1] = bits[k] + log2_below(p);
        std::vector<ulong> products{1};
        for (size_t i = 0; i < k; ++i)
            products.push_back(products.back() * static_cast<ulong>(primes[i]) % p);
        const ulong inverse = n_invmod(products[k], p);
        for (size_t i = 0; i < k; ++i) weights.push_back(-balanced(products[i] * inverse % p, p));
        weights.push_back(balanced(inverse, p));
    }
}

const GarnerTable& garner() {
    static const GarnerTable table;
    return table;
}

}  // namespace jordan
