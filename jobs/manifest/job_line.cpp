#include "jobs/manifest/job_line.hpp"

#include <fmt/format.h>
#include <simdjson.h>

#include <algorithm>
#include <array>

#include "core/base/error.hpp"
#include "jobs/syntax/field_names.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {
namespace {

namespace json = simdjson::ondemand;

/// Keys that came after the first release have this in front, since all others were left to the user.
constexpr std::string_view own_prefix = "jordan.";

// clang-format off
constexpr auto known_keys = std::to_array<std::string_view>({
    "id", "file", "matrix", "factor", "charpoly", "method", "with", "timeout", "elimination", "preprocess",
    "annihilators", "format", "labels", "empty-lines", "delimiter", "decimal", "rationalize",
    "jordan.select", "jordan.totals", "jordan.weights", "jordan.field", "jordan.form", "jordan.digits",
    "jordan.at", "jordan.only", "jordan.checkpoint", "jordan.checkpoint-every", "jordan.vector",
    "jordan.row-vector", "jordan.decimals", "jordan.function", "jordan.steps", "jordan.as",
    "jordan.parameters", "jordan.set"});
// clang-format on

/// Other keys are the user's own notes, and are passed over. But one slip from ours must not pass unseen.
void refuse_misspelling(std::string_view key) {
    const std::string lower = lowercase(key);
    for (const std::string_view known : known_keys) {
        const auto [mine, theirs] = std::ranges::mismatch(lower, known);
        const std::string_view a(mine, lower.end());
        const std::string_view b(theirs, known.end());
        const auto tail = [](std::string_view text, size_t skip) {
            return text.substr(std::min(skip, text.size()));
        };
        const bool swapped =
            a.size() > 1 && b.size() > 1 && a[0] == b[1] && a[1] == b[0] && tail(a, 2) == tail(b, 2);
        if (a == b || (known.size() > 4 &&
                       (tail(a, 1) == tail(b, 1) || tail(a, 1) == b || a == tail(b, 1) || swapped))) {
            refuse(fmt::format("the key {} is unknown; did you mean '{}'?", excerpt(key), known));
        }
    }
}

/// A string as its text, a number as it is written, and a list of them joined by commas.
std::string text_of(json::value value, std::string_view key, bool is_list_allowed) {
    switch (value.type()) {
        case json::json_type::string: return std::string(value.get_string().value());
        case json::json_type::number: return std::string(trimmed(value.raw_json_token()));
        case json::json_type::boolean:
            if (is_one_of(key, {"preprocess", "jordan.decimals", "jordan.steps"}))
                return value.get_bool().value() ? "on" : "off";
            break;
        case json::json_type::object:
            if (key == "jordan.set") {
                std::string joined;
                for (auto field : value.get_object()) {
                    joined.append(field.unescaped_key().value()) += '=';
                    joined += text_of(field.value().value(), "a parameter", false) + ',';
                }
                return joined;
            }
            break;
        case json::json_type::array:
            if (is_list_allowed) {
                std::string joined;
                for (auto item : value.get_array()) joined += text_of(item.value(), key, false) + ',';
                return joined;
            }
            break;
        default: break;
    }
    refuse(fmt::format("the value of '{}' should be a string", key));
}

void read_fields(json::document& document, const char* end, JobLine& job) {
    std::array<bool, known_keys.size()> seen{};
    for (auto field : document.get_object()) {
        const std::string_view key = field.unescaped_key().value();
        json::value value = field.value().value();
        const size_t index = std::ranges::find(known_keys, key) - known_keys.begin();
        if (index == known_keys.size()) {
            refuse_misspelling(key);
            if (std::string_view text;
                key == plain_field_key && value.get(text) == simdjson::SUCCESS && looks_like_a_field(text))
                job.warning = fmt::format(
                    "the key 'field' is left to the user, and {} is passed over; write 'jordan.field' to "
                    "solve over it",
                    excerpt(text));
            continue;
        }
        if (std::exchange(seen[index], true)) refuse(fmt::format("the key '{}' stands twice", key));
        if (trimmed(value.raw_json_token()) == "null") continue;
        if (key == "matrix") {
            const bool is_array = value.type() == json::json_type::array;
            if (!is_array && value.type() != json::json_type::string)
                refuse("the value of 'matrix' should be a list of rows");
            std::string_view text =
                is_array ? value.get_array().value().raw_json().value() : value.get_string().value();
            // The library's view of an array may run on past its last bracket.
            job.matrix = is_array ? text.substr(0, text.rfind(']') + 1) : text;
        } else if (key == "id" || key == "file") {
            (key == "id" ? job.id : job.file) = text_of(value, key, false);
        } else {
            job.options.emplace_back(
                key.substr(key.starts_with(own_prefix) ? own_prefix.size() : 0),
                text_of(value, key, key == "with" || key == "jordan.parameters" || key.ends_with("vector")));
        }
    }
    if (const char* rest = nullptr; document.current_location().get(rest) == simdjson::SUCCESS && rest < end)
        refuse("text follows the closing brace");
    if (seen[std::ranges::find(known_keys, "jordan.field") - known_keys.begin()]) job.warning.clear();
    if (job.file.has_value() == job.matrix.has_value())
        refuse(job.file ? "a job has a 'file' or a 'matrix', not both"
                        : "a job needs a 'file' or a 'matrix'");
}

}  // namespace

std::optional<std::string_view> sole_matrix(std::string_view line) {
    const std::optional<std::string_view> id = leading_id(line);
    if (!id) return std::nullopt;
    std::string_view rest = line.substr(id->data() + id->size() + 1 - line.data());
    for (const std::string_view token : {",", R"("matrix":)"}) {
        if (!rest.starts_with(token)) return std::nullopt;
        rest = trimmed(rest.substr(token.size()));
    }
    if (!rest.starts_with('[') || !rest.ends_with("]}") || has(rest, '"') || has(rest, '{'))
        return std::nullopt;
    return rest.substr(0, rest.size() - 1);
}

JobLine parse_job_line(std::string_view line) {
    JobLine job;
    std::string text = is_ascii(line) ? std::string() : as_utf8(line);
    text.reserve(std::max(line.size(), text.size()) + simdjson::SIMDJSON_PADDING);
    if (text.empty()) text = line;
    // A parser keeps its buffers, so one for long lines is not kept.
    thread_local json::parser kept;
    json::parser temporary;
    try {
        if (!text.starts_with('{')) refuse("the line is not a JSON object");
        if (!text.ends_with('}')) refuse("the line is not valid JSON: it does not end with a closing brace");
        json::document document =
            (text.size() < (1 << 20) ? kept : temporary).iterate(text.data(), text.size(), text.capacity());
        read_fields(document, text.data() + text.size(), job);
    } catch (const simdjson::simdjson_error& error) {
        job.fault = fmt::format("the line is not valid JSON: {}", error.what());
    } catch (const Failure& failure) {
        job.fault = failure.what();
    }
    return job;
}

std::optional<std::string_view> leading_id(std::string_view line) {
    constexpr std::string_view key = "{\"id\":";
    if (!line.starts_with(key)) return std::nullopt;
    line = trimmed(line.substr(key.size()));
    if (!line.starts_with('"')) return std::nullopt;
    for (size_t i = 1; i < line.size() && line[i] != '\\' && line[i] >= ' ' && line[i] <= '~'; ++i) {
        if (line[i] == '"') return line.substr(1, i - 1);
    }
    return std::nullopt;
}

bool is_job_option(std::string_view name) {
    return std::find(known_keys.begin() + 3, known_keys.end(), name) != known_keys.end();
}

}  // namespace jordan
