#include "jobs/formats/parts/attributes.hpp"
#include "jobs/text/unicode.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace jordan {

Role role_of(std::string_view name) {
    std::string key = lowercase(name.substr(0, 40));
    std::erase_if(key, [](char c) { return !is_in_name(c) || c == '_'; });
    if (is_one_of(key, {"source", "from", "src", "tail", "node1", "row", "fromnodeid", "sourceid", "origin",
                        "fromnode"}))
        return Role::source;
    if (is_one_of(key, {"target", "to", "dst", "dest", "destination", "head", "node2", "col", "column",
                        "tonodeid", "targetid", "tonode"}))
        return Role::target;
    if (is_one_of(key, {"weight", "weights", "value", "count", "w", "val", "edgeweight"}))
        return Role::weight;
    if (is_one_of(key, {"type", "directed"})) return Role::direction;
    const bool is_aside =
        is_one_of(key, {"", "id", "edgeid", "index", "unnamed0", "key", "label", "edgelabel", "name",
                        "timestamp", "date", "datetime", "timeset", "color", "r", "g", "b"});
    return is_aside ? Role::aside : Role::unknown;
}

std::optional<size_t> choose_weight(std::span<const Attribute> attributes, bool takes_a_sole_one,
                                    MatrixBuilder& builder) {
    const std::string given = lowercase(composed(builder.source().options.weights));
    const auto first = [&](const auto& is_it) -> std::optional<size_t> {
        const auto found = std::ranges::find_if(attributes, is_it);
        return found == attributes.end() ? std::nullopt : std::optional<size_t>(found - attributes.begin());
    };
    std::optional<size_t> chosen = first(
        [&](const Attribute& each) { return lowercase(each.name) == (given.empty() ? "weight" : given); });
    if (!given.empty() && given != "none" && !chosen)
        builder.source().fail({}, fmt::format("the edges have no {} for --weights", excerpt(given)));
    if (given.empty() && !chosen)
        chosen = first(
            [](const Attribute& each) { return each.is_numeric && role_of(each.name) == Role::weight; });
    for (size_t i = 0; i < attributes.size(); ++i) {
        const Attribute& each = attributes[i];
        const Role role = role_of(each.name);
        if (i == chosen || role == Role::source || role == Role::target ||
            (role == Role::direction && !each.is_numeric))
            continue;
        const bool may_be_meant = given.empty() && each.is_numeric && role != Role::aside &&
                                  (!chosen || lowercase(each.name) == "sign");
        if (may_be_meant) {
            const bool is_taken = takes_a_sole_one && !chosen;
            builder.warn({}, fmt::format("the numbers under {} are {}; say --weights NAME or --weights none",
                                         excerpt(each.name), is_taken ? "taken as weights" : "left out"));
            if (is_taken) chosen = i;
        }
        if (i != chosen)
            builder.note(each.name.empty() ? "an index left out" : excerpt(each.name) + " left out");
    }
    builder.note(chosen ? "weighted by " + excerpt(attributes[*chosen].name) : "");
    return chosen;
}

}  // namespace jordan
