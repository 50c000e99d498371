// What a statement can do to the variables, told without evaluating it. Only what is known to be harmless
// counts as harmless.
#pragma once

#include <functional>
#include <vector>

#include "jobs/syntax/value.hpp"

namespace jordan {

struct Mention {
    std::string_view name;
    /// Of the call that takes the variable whole, as jordan(A) and A.eigenvals() do.
    Interest interest = Interest::none;
    /// Within a call such as det(...), whose result shares nothing with it.
    bool is_measured = false;
};

struct Effects {
    std::vector<Mention> mentions{};
    /// The variables that it mentions; or any, as eval and load may.
    bool may_change = false;
    bool may_change_any = false;
    /// It has an assignment to a variable inside it.
    bool assigns = false;
    bool builds_a_matrix = false;
    /// The greatest of its calls.
    Interest interest = Interest::none;
};

Effects effects_of(std::string_view text, Language language,
                   const std::function<bool(std::string_view)>& is_variable);

/// Those outside strings.
std::vector<std::string_view> names_in(std::string_view text, Language language);

/// Words side by side, as in "Find the blocks of A", where the first is no keyword.
bool is_prose(std::string_view text);

/// Follows the loops, conditions and function bodies, whose statements run any number of times.
class Blocks {
public:
    Blocks(std::string_view script, Language language) : script_(script), language_(language) {}

    /// Each statement in turn. It gives its keyword, if it has one.
    std::string_view enter(std::string_view statement);
    /// The function that the statement defines takes the rest of its line, as in PARI/GP.
    void define_to_line_end(std::string_view statement);
    bool is_inside() const { return has_left_ || is_in_short_function_ || !open_.empty(); }
    bool is_in_function() const { return functions_ > 0 || is_in_short_function_; }

private:
    struct Block {
        size_t indent;
        bool is_function;
    };
    void close();

    std::string_view script_;
    Language language_;
    std::vector<Block> open_;
    size_t functions_ = 0;
    const char* end_of_short_function_ = nullptr;
    bool is_in_short_function_ = false;
    /// After exit, the rest may not run.
    bool has_left_ = false;
};

}  // namespace jordan
