// A limit on the time of one step: a route that has a rival, or work that no worker watches.
#pragma once

#include <chrono>
#include <optional>

#include "core/base/stop.hpp"

namespace jordan {

class TimeLimit : Stopper {
public:
    /// The result of `work`, unless it takes longer.
    static auto attempt(std::optional<double> seconds, const auto& work) -> std::optional<decltype(work())> {
        if (!seconds) return work();
        try {
            const TimeLimit limit(*seconds);
            return work();
        } catch (const Passed&) {
            return std::nullopt;
        }
    }

    /// Or a Failure of the kind `timeout`, with this message.
    static void run(std::optional<double> seconds, const char* message, const auto& work) {
        if (!attempt(seconds, [&] { return work(), true; })) throw Failure(ErrorKind::timeout, message);
    }

private:
    using Clock = std::chrono::steady_clock;
    struct Passed {};

    explicit TimeLimit(double seconds) : allowed_(seconds) {}

    void stop_if_asked() const override {
        if (scope_.before() != nullptr) scope_.before()->stop_if_asked();
        if (Clock::now() - start_ > allowed_) throw Passed();
    }

    std::chrono::duration<double> allowed_;
    Clock::time_point start_ = Clock::now();
    StopScope scope_{this};
};

}  // namespace jordan
