#include "jobs/manifest/settings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <xxhash.h>

#include <cmath>
#include <filesystem>

#include "core/base/error.hpp"
#include "jobs/manifest/job.hpp"
#include "jobs/syntax/field_names.hpp"
#include "jobs/syntax/functions.hpp"
#include "jobs/syntax/polynomial_text.hpp"
#include "jobs/syntax/settling.hpp"
#include "jobs/text/file.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

template <class T>
T choose(std::string_view name, std::string_view value,
         const std::vector<std::pair<std::string_view, T>>& choices) {
    std::vector<std::string_view> words;
    for (const auto& [word, choice] : choices) {
        if (word == lowercase(value)) return choice;
        words.push_back(word);
    }
    refuse(fmt::format("{} cannot be {}; the choices are {}{}", name, excerpt(value), fmt::join(words, ", "),
                       suggestion(value, words)));
}

/// Takes a positive number off the front of the text.
std::optional<double> take_positive(std::string_view& text) {
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || !std::isfinite(value) || value <= 0) return std::nullopt;
    text.remove_prefix(end - text.data());
    return value;
}

/// Also as 20.0, which pandas writes in a column with gaps, or as 1e6.
size_t parse_limit(std::string_view name, std::string_view text, size_t most) {
    std::string_view rest = text;
    const double value = take_positive(rest).value_or(0);
    const bool is_whole = rest.empty() && value < 0x1p53 && value == std::floor(value);
    const uint64_t count = parse_count(text).value_or(is_whole ? static_cast<uint64_t>(value) : 0);
    if (count == 0 || count > most)
        refuse(fmt::format("{} must be a whole number from 1 to {}, not {}", name, most, excerpt(text)));
    return count;
}

/// Gives their one spelling. Stored hashes rest on its first five digits standing alone.
std::string set_extras(Extras& with, std::string_view list) {
    for (const ExtraWord& each : extra_words) with.*each.member = false;
    std::vector<std::pair<std::string_view, bool Extras::*>> choices;
    for (const ExtraWord& each : extra_words) choices.emplace_back(each.word, each.member);
    for (const std::string_view word : split(list, ',')) {
        if (!word.empty()) with.*choose("with", word, choices) = true;
    }
    std::string spelling;
    for (const ExtraWord& each : extra_words)
        spelling += each.letter.empty() ? (with.*each.member ? "1" : "0")
                    : with.*each.member ? each.letter
                                        : "";
    return spelling;
}

bool is_switched_on(std::string_view name, std::string_view value) {
    return value.empty() ||
           choose<bool>(name, value, {{"on", true}, {"off", false}, {"true", true}, {"false", false}});
}

}  // namespace

size_t parse_size(std::string_view name, std::string_view text) {
    std::string_view unit = text;
    const std::optional<double> count = take_positive(unit);
    std::string suffix = lowercase(trimmed(unit));
    if (suffix.ends_with("ib") && suffix.size() == 3) suffix.resize(1);
    if (suffix.ends_with('b')) suffix.pop_back();
    const size_t power = suffix.empty()       ? 0
                         : suffix.size() == 1 ? std::string_view(" kmgt").find(suffix[0])
                                              : SIZE_MAX;
    if (!count || power > 4)
        refuse(fmt::format("{} must be a size such as 512M or 4G, not {}", name, excerpt(text)));
    return static_cast<size_t>(std::clamp(std::ldexp(*count, 10 * static_cast<int>(power)), 1.0, 0x1p60));
}

std::string with_files_read(const std::string& name, const std::string& value, const std::string& folder,
                            const Limits& limits) {
    if ((name != "vector" && name != "row-vector") || has(value, '\n') || has(value, '\0') ||
        is_number(value))
        return value;
    const std::string path = locate(folder, value);
    std::error_code ignored;
    const bool is_like_a_name =
        value.find_first_of("[({,; ") == std::string::npos && has(value, '.') && is_letter(value.back());
    return std::filesystem::exists(path, ignored) || is_like_a_name
               ? File::to_read(path, value).read_all(limits.bytes)
               : value;
}

/// Gives its one spelling.
std::string Settings::set_polynomial(const std::string& name, const std::string& value) {
    (name == "factor" ? factor : characteristic) = value;
    std::optional<FieldPolynomial>& over_q = name == "factor" ? request.factor : request.characteristic;
    over_q.reset();
    std::vector<Rational> coefficients;
    try {
        coefficients = parse_polynomial(value, read.limits);
    } catch (const Failure& failure) {
        if (failure.kind() != ErrorKind::input || !may_be_polynomial_over_a_field(value, read)) throw;
        return value;
    }
    if (coefficients.empty()) refuse(fmt::format("{} cannot be the zero polynomial", name));
    return to_string(over_q.emplace(FieldPolynomial(*rationals(), coefficients).monic()));
}

bool Settings::set_request(const std::string& name, const std::string& value) {
    std::string spelling = lowercase(value);
    if (name == "method") {
        request.method = choose<Method>(name, value, {{"auto", Method::automatic}, {"exact", Method::exact}});
    } else if (name == "elimination") {
        std::tie(request.variant.stop_early, request.variant.whole_rank) = choose<std::pair<bool, bool>>(
            name, value, {{"full", {false, false}}, {"early", {true, false}}, {"matrix", {true, true}}});
    } else if (name == "preprocess") {
        request.variant.preprocess = choose<bool>(name, value, {{"on", true}, {"off", false}});
    } else if (name == "annihilators") {
        request.variant.annihilation = choose<Annihilation>(
            name, value, {{"random", Annihilation::random}, {"deterministic", Annihilation::deterministic}});
    } else if (name == "factor" || name == "charpoly") {
        spelling = set_polynomial(name, value);
    } else if (name == "with") {
        spelling = set_extras(request.with, value);
        request.with.form = request.with.form || canonical_.contains("form");
    } else if (name == "form") {
        request.with.form = true;
        request.with.form_kind = choose<FormKind>(name, value,
                                                  {{"rational", FormKind::rational},
                                                   {"complex", FormKind::complex},
                                                   {"real", FormKind::real},
                                                   {"frobenius", FormKind::frobenius}});
    } else if (name == "digits") {
        spelling = std::to_string(request.with.digits = parse_limit(name, value, 100'000));
    } else if (name == "only") {
        std::tie(request.only_repeated, request.only_generic) = choose<std::pair<bool, bool>>(
            name, value, {{"all", {false, false}}, {"repeated", {true, false}}, {"generic", {false, true}}});
        if (spelling == "all") spelling = "auto";
    } else if (name == "basis") {
        ReadOptions options;
        options.limits = read.limits;
        FieldMatrix basis = read_matrix(value, "the basis", options).matrix.unpacked();
        if (basis.planes.size() > 1) refuse("the basis must have its entries in Q or in a prime field");
        request.basis = std::make_shared<RationalMatrix>(std::move(basis.planes[0]));
        spelling = std::to_string(XXH3_64bits(value.data(), value.size()));
    } else {
        return false;
    }
    canonical_[name] = spelling;
    return true;
}

bool Settings::set_question(const std::string& name, const std::string& value) {
    Extras& with = request.with;
    const auto parsed = [&](const auto& parse, std::string_view example) {
        try {
            return parse(trimmed(value), read.limits);
        } catch (const Failure& failure) {
            throw Failure(failure.kind(), fmt::format("{} must be {}, not {}: {}", name, example,
                                                      excerpt(value), failure.what()));
        }
    };
    if (name == "at") {
        if (is_one_of(lowercase(value), {"oo", "inf", "infinity", "∞"}))
            refuse("at must be finite; --with limit gives the limits");
        canonical_[name] = to_string(at.emplace(parsed(parse_constant, "a number such as 20, 0.5 or pi/2")));
    } else if (name == "function") {
        canonical_[name] =
            to_string(function.emplace(parsed(parse_function, "an expression in x such as sqrt(x)")));
        with.function = true;
    } else if (name == "vector" || name == "row-vector") {
        if (with.on_vector && vector.is_row != (name == "row-vector"))
            refuse("give --vector or --row-vector, not both");
        vector = {value, name == "row-vector"};
        canonical_[name] = std::to_string(XXH3_64bits(value.data(), value.size()));
        with.on_vector = true;
    } else if (name == "decimals" || name == "steps") {
        const bool is_on = is_switched_on(name, value);
        *(name == "steps" ? &with.steps : &with.decimals) = is_on;
        canonical_[name] = is_on ? "on" : "auto";
    } else {
        return false;
    }
    return true;
}

bool Settings::set_reading(const std::string& name, const std::string& value) {
    if (name == "format") {
        read.format = format_named(value);
    } else if (name == "select" || name == "weights") {
        if (value.empty()) refuse(name + " needs a name");
        canonical_[name] = '=' + ((name == "select" ? read.select : read.weights) = value);
        return true;
    } else if (name == "field") {
        const bool is_left_to_file = value == "auto";
        read.field = is_left_to_file ? nullptr : field_named(value, read.limits);
        read.generator = generator_in(value);
        canonical_[name] = is_left_to_file ? value : read.field->name() + read.generator;
        return true;
    } else if (name == "parameters" || name == "set") {
        canonical_[name] = name == "set" ? read.parameters.set(value) : read.parameters.declare(value);
        return true;
    } else if (name == "as") {
        std::vector<std::pair<std::string_view, GraphMatrix>> choices;
        for (const std::string_view word : graph_matrix_names)
            choices.emplace_back(word, static_cast<GraphMatrix>(choices.size()));
        read.as = choose(name, value == "non-backtracking" ? "nonbacktracking" : value, choices);
        canonical_[name] = read.as == GraphMatrix::adjacency ? "auto" : name_of(read.as);
        return true;
    } else if (name == "totals") {
        read.totals = choose<Totals>(
            name, value, {{"auto", Totals::automatic}, {"keep", Totals::keep}, {"drop", Totals::drop}});
    } else if (name == "labels") {
        read.labels = choose<Labels>(name, value,
                                     {{"auto", Labels::automatic},
                                      {"none", Labels::none},
                                      {"rows", Labels::rows},
                                      {"columns", Labels::columns},
                                      {"both", Labels::both}});
    } else if (name == "empty-lines") {
        read.empty_lines = choose<EmptyLines>(name, value,
                                              {{"auto", EmptyLines::automatic},
                                               {"zero", EmptyLines::zero},
                                               {"skip", EmptyLines::skip},
                                               {"split", EmptyLines::split}});
    } else if (name == "delimiter") {
        read.delimiter = choose<char>(
            name, value,
            {{"auto", 0}, {"comma", ','}, {"semicolon", ';'}, {"tab", '\t'}, {"bar", '|'}, {"space", ' '}});
    } else if (name == "decimal") {
        read.decimal_mark = choose<char>(name, value, {{"auto", 0}, {"point", '.'}, {"comma", ','}});
    } else if (name == "rationalize") {
        if (!is_number(value) || value.starts_with('-'))
            refuse(fmt::format("rationalize needs a tolerance such as 1e-9, not {}", excerpt(value)));
        read.tolerance = parse_number(value, read.limits).value;
    } else {
        return false;
    }
    canonical_[name] = lowercase(value);
    return true;
}

void Settings::set(const std::string& name, const std::string& value) {
    Limits& limits = read.limits;
    if (name == "timeout") {
        std::string_view rest = value;
        timeout = read.timeout = take_positive(rest);
        if (!timeout || !rest.empty())
            refuse(fmt::format("timeout must be a positive number of seconds, not {}", excerpt(value)));
    } else if (name == "checkpoint" || name == "unasked-checkpoint") {
        if (value.empty()) refuse("checkpoint needs the name of a folder");
        checkpoint.root = value;
        checkpoint.is_asked = name == "checkpoint";
    } else if (name == "checkpoint-every") {
        std::string_view rest = value;
        checkpoint.seconds = take_positive(rest).value_or(0);
        if (value.empty() || (!rest.empty() && value != "0" && value != "0.0"))
            refuse(fmt::format("checkpoint-every must be a number of seconds, not {}", excerpt(value)));
    } else if (name == "timings") {
        timings = true;
    } else if (name == "svg") {
        draws = true;
    } else if (name == "width") {
        width = parse_limit(name, value, 10'000);
    } else if (name == "max-order") {
        limits.order = parse_limit(name, value, INT32_MAX);
    } else if (name == "max-digits") {
        limits.digits = parse_limit(name, value, INT32_MAX);
    } else if (name == "max-exponent") {
        limits.exponent = parse_limit(name, value, INT32_MAX);
    } else if (name == "max-nesting") {
        // The parsers recurse, on the small stacks of worker threads.
        limits.nesting = parse_limit(name, value, 1000);
    } else if (name == "max-bytes") {
        limits.bytes = parse_size(name, value);
    } else if (!set_request(name, value) && !set_question(name, value) && !set_reading(name, value)) {
        refuse(fmt::format("there is no option {}", excerpt(name)));
    }
    given_.emplace_back(name, value);
}

void Settings::check_exponent() const {
    if (at && request.with.power && !whole_number(*at))
        refuse("--with power needs a whole number after --at; --function 'x^(1/2)' gives other powers");
}

std::string Settings::canonical() const {
    std::string text;
    for (const auto& [name, value] : canonical_) {
        if (value != "auto") text += fmt::format("{}={}\n", name, value);
    }
    return text;
}

}  // namespace jordan
