// A limit on the time of work that no worker watches: the reading of options, and the splitting of a file.
#pragma once

#include <chrono>
#include <optional>

#include "core/base/stop.hpp"

namespace jordan {

class TimeLimit : Stopper {
public:
    /// Gives the result of `work`, or a Failure of the kind `timeout` with this message.
    static auto run(std::optional<double> seconds, const char* message, const auto& work) {
        if (!seconds) return work();
        try {
            const TimeLimit limit(*seconds);
            return work();
        } catch (const Passed&) {
            throw Failure(ErrorKind::timeout, message);
        }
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
