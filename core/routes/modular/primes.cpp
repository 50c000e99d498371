#include "core/routes/modular/primes.hpp"

#include <algorithm>

#include "core/base/error.hpp"

#include <flint/ulong_extras.h>

namespace jordan {
namespace {

ulong prime_below(ulong bound) {
    ulong candidate = (bound - 2) | 1;
    while (n_is_prime(candidate) == 0) candidate -= 2;
    return candidate;
}

}  // namespace

ulong Primes::next(ulong limit) {
    if (used_ < chosen_.size()) return chosen_[used_++];
    if (std::min(last_long_, limit) > 2 * limit_of_23_bit_primes)
        return last_long_ = prime_below(std::min(last_long_, limit));
    do {
        if (last_short_ < 1000)
            throw Failure(ErrorKind::limit,
                          "the entries are too large for the supply of primes; use --method exact");
        last_short_ = prime_below(last_short_);
    } while (std::ranges::find(chosen_, last_short_) != chosen_.end());
    return last_short_;
}

}  // namespace jordan
