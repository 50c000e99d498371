// The expressions that records hold, as trees.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace jordan {

/// It points into its text.
struct Expression {
    enum class Kind : uint8_t { number, name, call, sum, product, power };

    Kind kind = Kind::number;
    /// A number, a name, or the name of a call.
    std::string_view word{};
    std::vector<Expression> parts{};
    /// As a part: it is subtracted, or it divides.
    bool is_inverted = false;
    /// All of it, without brackets around it.
    std::string_view text{};

    bool is(Kind wanted, std::string_view name) const { return kind == wanted && word == name; }
    bool calls(std::string_view name, size_t arguments) const {
        return is(Kind::call, name) && parts.size() == arguments;
    }
};

/// Reads numbers, names, calls, + - * / ^ and brackets, and refuses all else. A minus in front makes a sum.
Expression parse_expression(std::string_view text);

}  // namespace jordan
