// Looks for cliffs: sizes at which the time jumps, and matrices that took the wrong route.
#pragma once

#include <cmath>
#include <functional>

#include "core/problem/request.hpp"
#include "jobs/text/columns.hpp"

namespace jordan {

struct Sweep {
    /// May be empty.
    std::string only_family;
    /// The order doubles from one to the next.
    size_t sizes;
    uint64_t seed;
    /// In seconds. A family ends at the first matrix that takes longer.
    double limit;
};

struct SweepStep {
    size_t order = 0;
    double seconds = 0;

    /// Shorter times are mostly noise.
    bool is_telling() const { return seconds >= 0.1; }

    /// No route should grow faster than the fourth power of the order, so the fifth is a jump.
    bool jumps_from(const SweepStep& before) const {
        return before.order > 0 && is_telling() &&
               seconds > before.seconds *
                             std::pow(static_cast<double>(order) / static_cast<double>(before.order), 5);
    }
};

/// The time of each applied family at each size, with and without a basis, and a remark where it is suspect.
TextRows sweep_table(const Sweep& sweep, Request request,
                     const std::function<void(const std::string&)>& progress);

}  // namespace jordan
