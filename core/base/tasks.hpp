// How the mathematics offers parallel work and names its phases, without knowing a scheduler.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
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
    write,
    /// Work between the phases. Only a trace shows it.
    other
};

inline constexpr std::array<std::string_view, 14> phase_names{
    "idle",       "read",          "charpoly",    "factor", "spin",    "f_of_a", "annihilators",
    "generators", "preprocessing", "elimination", "proof",  "vectors", "write",  "other"};

inline std::string_view name_of(Phase phase) {
    return phase_names.at(static_cast<size_t>(phase));
}

/// Prices are in multiply-adds, and a core does about so many.
inline constexpr double multiply_adds_a_second = 15e9;

class Ledger;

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

    /// Announces work in multiply-adds, and reports it as done, so that the time left can be told. Work that
    /// is called off is announced as negative.
    virtual void plan(double /*work*/) {}
    virtual void advance(double /*work*/) {}

    /// Throws a Failure of kind `memory` if the job cannot have this many bytes, which it is sure to need.
    virtual void require_memory(double /*bytes*/, std::string_view /*purpose*/, std::string_view /*advice*/) {
    }

    /// Whether a quicker method may take this many bytes, which the job's estimate has not counted.
    virtual bool can_spare(double /*bytes*/) const { return true; }

    /// Where finished pieces of this job are kept and found, if anywhere.
    virtual Ledger* ledger() { return nullptr; }

    /// Calls body(begin, end) on ranges that cover [0, count), of at least `grain` where there are several.
    void for_ranges(size_t count, size_t grain, const std::function<void(size_t, size_t)>& body) {
        const size_t ranges = std::clamp<size_t>(count / grain, 1, width() == 1 ? 1 : 4 * width());
        for_each(ranges, [&](size_t i) { body(count * i / ranges, count * (i + 1) / ranges); });
    }
};

/// These tasks, or the calling thread alone if there are none.
inline Tasks& or_alone(Tasks* tasks) {
    static Tasks alone;
    return tasks != nullptr ? *tasks : alone;
}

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

/// Work that is announced at once, and done in equal steps. Steps that are never taken are called off.
class PlannedWork {
public:
    PlannedWork(Tasks& tasks, double work, size_t steps)
        : tasks_(tasks), step_(work / static_cast<double>(std::max<size_t>(steps, 1))), left_(steps) {
        tasks_.plan(step_ * static_cast<double>(steps));
    }
    PlannedWork(const PlannedWork&) = delete;
    PlannedWork& operator=(const PlannedWork&) = delete;
    ~PlannedWork() { tasks_.plan(-step_ * static_cast<double>(left_)); }

    /// From any thread.
    void advance(size_t steps = 1) {
        left_ -= steps;
        tasks_.advance(step_ * static_cast<double>(steps));
    }

private:
    Tasks& tasks_;
    double step_;
    std::atomic<size_t> left_;
};

}  // namespace jordan
