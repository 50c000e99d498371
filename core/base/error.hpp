// The one exception that crosses layers. Its kind is the `error.kind` of a record.
#pragma once

#include <array>
#include <stdexcept>
#include <string>
#include <string_view>

namespace jordan {

enum class ErrorKind { input, limit, timeout, memory, crash, internal, cancelled };

inline std::string_view name_of(ErrorKind kind) {
    constexpr std::array names{"input", "limit", "timeout", "memory", "crash", "internal", "cancelled"};
    return names.at(static_cast<size_t>(kind));
}

class Failure : public std::runtime_error {
public:
    Failure(ErrorKind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
    ErrorKind kind() const { return kind_; }

private:
    ErrorKind kind_;
};

[[noreturn]] inline void refuse(const std::string& message) {
    throw Failure(ErrorKind::input, message);
}

/// Guards a step that an answer rests on, in every build.
inline void ensure(bool holds, const char* claim) {
    if (!holds) throw Failure(ErrorKind::internal, std::string("internal check failed: ") + claim);
}

}  // namespace jordan
