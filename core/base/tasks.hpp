// How the mathematics offers parallel work and names its phases, without knowing a scheduler.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <string_view>

namespace jordan {

enum class Phase {
    idle,
    read,
    charpoly,
    factor,
    spin,
    f_of_a,
    annihilators,
    generators,
    preprocessing,
    elimination,
    proof,
    vectors,
    write
};

inline constexpr std::array<std::string_view, 13> phase_names{
    "idle",       "read",          "charpoly",    "factor", "spin",    "f_of_a", "annihilators",
    "generators", "preprocessing", "elimination", "proof",  "vectors", "write"};

inline std::string_view name_of(Phase phase) {
    return phase_names.at(static_cast<size_t>(phase));
}

/// Runs everything on the calling thread. The engine overrides it.
class Tasks {
public:
    virtual ~Tasks() = default;

    /// How many tasks can run at once. It shapes the split of the work, never the result.
    virtual size_t width() const { return 1; }

    /// Calls body(0), ..., body(count - 1) in the current phase, in any order, and waits for them.
    virtual void for_each(size_t count, const std::function<void(size_t)>& body) {
        for (size_t i = 0; i < count; ++i) body(i);
    }

    /// Charges the calling thread's time to `phase` from now on. Returns the phase before.
    virtual Phase switch_to(Phase /*phase*/) { return Phase::idle; }

    /// Calls body(begin, end) on ranges that cover [0, count), of at least `grain` where there are several.
    void for_ranges(size_t count, size_t grain, const std::function<void(size_t, size_t)>& body) {
        const size_t ranges = std::clamp<size_t>(count / grain, 1, width() == 1 ? 1 : 4 * width());
        for_each(ranges, [&](size_t i) { body(count * i / ranges, count * (i + 1) / ranges); });
    }
};

class PhaseScope {
public:
    PhaseScope(Tasks& tasks, Phase phase) : tasks_(tasks), before_(tasks.switch_to(phase)) {}
    PhaseScope(const PhaseScope&) = delete;
    PhaseScope& operator=(const PhaseScope&) = delete;
    ~PhaseScope() { tasks_.switch_to(before_); }

private:
    Tasks& tasks_;
    Phase before_;
};

}  // namespace jordan
