// The names of parameters: as users write them, and apart from the letters of our own formulas.
#pragma once

#include <algorithm>
#include <map>
#include <optional>

#include "core/expr/expr.hpp"
#include "core/numbers/field.hpp"

namespace jordan {

/// Its one spelling, such as gamma for γ. Nothing if it is no name, or that of a function or of a missing
/// value.
std::optional<std::string> parameter_name(std::string_view text);

/// Of a Greek letter or the like, as LaTeX names it without the backslash.
std::optional<std::string> name_of_command(std::string_view command);

/// What --parameters and --set say.
struct GivenParameters {
    std::vector<std::string> declared;
    std::map<std::string, std::string, std::less<>> values;

    /// These refuse bad text, and give its one spelling.
    std::string declare(std::string_view list);
    std::string set(std::string_view list);
    /// "a=2,b=1/a".
    std::string spelling_of_values() const;
    bool has(std::string_view name) const {
        return values.contains(name) || std::ranges::count(declared, name) > 0;
    }
    bool is_empty() const { return declared.empty() && values.empty(); }
};

/// Within the program, x, t, k, a and z are always our letters, and a parameter of that name has a mark.
std::string inner_name(const std::string& name);

/// The user sees the parameter by its own name, and our letter with an underscore.
class Letters {
public:
    /// By the names of the parameters, as the user has them.
    explicit Letters(const std::vector<std::string>& names);
    explicit Letters(const Field& field);

    /// What stands for each of our letters that is taken.
    const std::map<std::string, std::string>& stand_ins() const { return stand_ins_; }
    /// These rename each word of a text.
    std::string outward(std::string_view text) const;
    std::string inward(std::string_view text) const;
    Expr outward(Expr expr) const;

private:
    std::map<std::string, std::string> stand_ins_;
};

/// As the user has them, without pi.
std::vector<std::string> parameters_of(const Field& field);
/// In their order, with pi last. They may repeat.
FieldPointer field_with(const FieldPointer& constants, std::vector<std::string> names);

}  // namespace jordan
