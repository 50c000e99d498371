// The statements of a script, in the language of any algebra system.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "jobs/syntax/language.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {

struct Statement {
    /// What stands before the last assignment sign, if there is one, and what stands after it.
    std::string_view target{};
    std::string_view value{};
    /// Whether the value has a list of entries, or makes a matrix.
    bool has_literal = false;
    /// Numbers in that list, and numbers outside all brackets.
    size_t inner_numbers = 0;
    size_t outer_numbers = 0;
    /// Whether it calls such as eye(3).
    bool has_builder = false;
    /// A comment follows that could be a remainder, as in A % 3.
    bool may_go_on = false;

    std::string_view whole() const { return target.empty() ? value : spanning(target, value); }
    bool names_the_imaginary_unit() const {
        return is_one_of(value, {"sqrt(-1)", "1i", "1j", "I", "im"}) &&
               is_one_of(target, {"i", "j", "I", "im"});
    }
};

struct Script {
    std::vector<Statement> statements;
    std::vector<std::string_view> comments;
};

/// A statement ends at a semicolon or a line end outside all brackets. It stops after `most` of them.
Script script_of(std::string_view text, Language language, size_t most = SIZE_MAX);

}  // namespace jordan
