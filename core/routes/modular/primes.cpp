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
    if (std::min(wide_, limit) > 2 * limit_of_23_bit_primes)
        return wide_ = prime_below(std::min(wide_, limit));
    do {
        if (narrow_ < 1000)
            throw Failure(ErrorKind::limit,
                          "the entries are too large for the supply of primes; use --method exact");
        narrow_ = prime_below(narrow_);
    } while (std::ranges::find(chosen_, narrow_) != chosen_.end());
    return narrow_;
}

}  // namespace jordan
