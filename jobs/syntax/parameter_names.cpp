#include "jobs/syntax/parameter_names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/base/error.hpp"
#include "core/expr/notation.hpp"
#include "core/numbers/multi_polynomial.hpp"
#include "jobs/text/number.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

constexpr std::string_view own_letters = "x t k a z";
constexpr std::string_view mark_of_a_parameter = "′";
constexpr size_t most_parameters = 100;

std::string capitalised(std::string_view name) {
    return static_cast<char>(name[0] - 'a' + 'A') + std::string(name.substr(1));
}

std::optional<std::string> take_greek(std::string_view& text) {
    for (const auto& [sign, name] : {std::pair("ϵ", "epsilon"),
                                     {"ϕ", "phi"},
                                     {"ϑ", "theta"},
                                     {"µ", "mu"},
                                     {"ħ", "hbar"},
                                     {"ℏ", "hbar"},
                                     {"ℓ", "ell"},
                                     {"∆", "Delta"}}) {
        if (take(text, sign)) return name;
    }
    if (text.size() < 2 || (text[0] & 0xe0) != 0xc0) return std::nullopt;
    const size_t code = (text[0] & 0x1f) << 6 | (text[1] & 0x3f);
    const size_t place = code - (code < U'α' ? U'Α' : U'α');
    if (place >= greek_letters.size()) return std::nullopt;
    text.remove_prefix(2);
    return code < U'α' ? capitalised(greek_letters.at(place)) : std::string(greek_letters.at(place));
}

std::string renamed(std::string_view text, const std::map<std::string, std::string, std::less<>>& names) {
    std::string result;
    while (!text.empty()) {
        result += take_while(text, [](char c) { return !is_in_name(c); });
        const std::string_view word = take_while(text, is_in_name);
        const auto found = names.find(word);
        result += found == names.end() ? word : found->second;
    }
    return result;
}

std::string checked_name(std::string_view flag, std::string_view text) {
    std::optional<std::string> name = parameter_name(trimmed(text));
    if (!name) refuse(fmt::format("{}: {} cannot be the name of a parameter", flag, excerpt(text)));
    return std::move(*name);
}

}  // namespace

std::optional<std::string> name_of_command(std::string_view command) {
    take(command, "var");
    if (!is_among(command, "hbar ell") && std::ranges::count(greek_letters, lowercase(command)) == 0)
        return std::nullopt;
    return std::string(command);
}

std::optional<std::string> parameter_name(std::string_view text) {
    std::string name;
    if (take(text, "\\[")) {
        const bool is_capital = take(text, "Capital");
        take(text, "Curly");
        const std::optional<std::string> letter = name_of_command(lowercase(take_while(text, is_letter)));
        if (!letter || !take(text, "]")) return std::nullopt;
        name = is_capital ? capitalised(*letter) : *letter;
    } else {
        const bool is_command = take(text, "\\");
        name = take_greek(text).value_or("");
        if (name.empty()) name = take_while(text, [](char c) { return is_letter(c) && c != '_'; });
        if (is_command) name = name_of_command(name).value_or("");
    }
    if (name.empty() || (!text.empty() && is_letter(text[0]) && text[0] != '_')) return std::nullopt;
    if (name == "lambda") name = "lamda";
    name += take_while(text, [](char c) { return is_letter(c) || is_digit(c); });
    // The digits ₀ to ₉.
    for (bool is_first = true; text.size() >= 3 && text.starts_with("\xe2\x82") && (text[2] & 0xff) <= 0x89;
         text.remove_prefix(3))
        name.append(std::exchange(is_first, false) ? "_" : "") += static_cast<char>('0' + (text[2] & 0xf));
    const bool is_reserved =
        is_missing_value(name) ||
        is_among(lowercase(name),
                 "oo zoo nil nothing undefined undef indeterminate complexinfinity true false nat eps") ||
        is_among(name,
                 "I pi Pi sqrt exp log ln sin cos tan sinh cosh tanh atan2 binomial KroneckerDelta RootSum "
                 "CRootOf Lambda mod if in is as or and not for def del");
    return text.empty() && name.size() <= 40 && !is_reserved ? std::optional(name) : std::nullopt;
}

std::string GivenParameters::declare(std::string_view list) {
    declared.clear();
    for (const std::string_view each : split(list, ',')) {
        if (!each.empty()) declared.push_back(checked_name("parameters", each));
    }
    std::ranges::sort(declared);
    return fmt::format("={}", fmt::join(declared, ","));
}

std::string GivenParameters::set(std::string_view list) {
    while (!list.empty()) {
        int depth = 0;
        const std::string_view item = take_while(list, [&](char c) {
            return (depth += jordan::has("([", c) ? 1 : jordan::has(")]", c) ? -1 : 0) > 0 || c != ',';
        });
        take(list, ",");
        if (trimmed(item).empty()) continue;
        const size_t sign = item.find('=');
        if (sign == std::string_view::npos || trimmed(item.substr(sign + 1)).empty())
            refuse(fmt::format("set takes values such as a=2,b=1/a, not {}", excerpt(item)));
        values[checked_name("set", item.substr(0, sign))] = trimmed(item.substr(sign + 1));
    }
    return '=' + spelling_of_values();
}

std::string GivenParameters::spelling_of_values() const {
    std::string text;
    for (const auto& [name, value] : values)
        text += fmt::format("{}{}={}", text.empty() ? "" : ",", name, value);
    return text;
}

std::string inner_name(const std::string& name) {
    return is_among(name, own_letters) ? name + std::string(mark_of_a_parameter) : name;
}

Letters::Letters(const std::vector<std::string>& names) {
    for (const std::string& name : names) {
        if (!is_among(name, own_letters)) continue;
        std::string& stand_in = stand_ins_[name] = name;
        while (std::ranges::count(names, stand_in) > 0) stand_in += '_';
    }
}

Letters::Letters(const Field& field) : Letters(parameters_of(field)) {}

std::string Letters::outward(std::string_view text) const {
    std::map<std::string, std::string, std::less<>> names;
    for (const auto& [letter, stand_in] : stand_ins_)
        names.insert({{letter, stand_in}, {inner_name(letter), letter}});
    return renamed(text, names);
}

std::string Letters::inward(std::string_view text) const {
    std::map<std::string, std::string, std::less<>> names;
    for (const auto& [letter, stand_in] : stand_ins_)
        names.insert({{stand_in, letter}, {letter, inner_name(letter)}});
    return renamed(text, names);
}

Expr Letters::outward(Expr expr) const {
    if (stand_ins_.empty()) return expr;
    if (expr.kind == Expr::Kind::name || expr.kind == Expr::Kind::verbatim) expr.word = outward(expr.word);
    for (Expr& part : expr.parts) part = outward(std::move(part));
    return expr;
}

std::vector<std::string> parameters_of(const Field& field) {
    std::vector<std::string> names;
    for (size_t i = 0; field.has_parameters() && i < field.ring()->parameters(); ++i) {
        const std::string& inner = field.ring()->names()[i];
        names.push_back(inner.substr(0, inner.find(mark_of_a_parameter)));
    }
    return names;
}

FieldPointer field_with(const FieldPointer& constants, std::vector<std::string> names) {
    std::ranges::sort(names, {}, [](const std::string& name) { return std::pair(name == "pi", name); });
    names.erase(std::unique(names.begin(), names.end()), names.end());
    if (names.size() > most_parameters)
        throw Failure(ErrorKind::limit, fmt::format("the matrix has {} parameters, and the limit is {}",
                                                    names.size(), most_parameters));
    std::ranges::transform(names, names.begin(), inner_name);
    return Field::with_parameters(constants, std::move(names));
}

}  // namespace jordan
