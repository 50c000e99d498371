// Long loops end on request. Each calls `throw_if_stopped`, which asks the job that its thread is working
// for.
#pragma once

#include <utility>

#include "core/base/error.hpp"

namespace jordan {

/// It is no Failure itself, since code that catches one may go on in another way.
struct Stopped {
    ErrorKind kind;
    std::string message;
};

class Stopper {
public:
    virtual ~Stopper() = default;
    /// Throws Stopped, or returns.
    virtual void stop_if_asked() const = 0;
};

/// While it lives, this thread asks this stopper. Null never stops.
class StopScope {
public:
    explicit StopScope(const Stopper* stopper) : before_(std::exchange(current, stopper)) {}
    StopScope(const StopScope&) = delete;
    StopScope& operator=(const StopScope&) = delete;
    ~StopScope() { current = before_; }

    /// The one that it stands in for.
    const Stopper* before() const { return before_; }

private:
    friend void throw_if_stopped();
    static inline thread_local const Stopper* current = nullptr;
    const Stopper* before_;
};

/// It costs a look at the clock if the job has a time limit, so it belongs where a microsecond is done.
inline void throw_if_stopped() {
    if (const Stopper* const stopper = StopScope::current) stopper->stop_if_asked();
}

}  // namespace jordan
