// A summary as text, JSON and CSV.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "jobs/report/summary.hpp"
#include "jobs/text/columns.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {
namespace {

/// "x - 1: 4, 1×8" becomes "x - 1: 1 of size 4, 8 of size 1".
std::string in_words(std::string_view description, size_t width) {
    constexpr size_t most_factors = 6;
    std::vector<std::string> parts;
    for (const std::string_view part : split(description, ';')) {
        const size_t colon = std::min(part.size(), part.rfind(':'));
        std::string& text =
            parts.emplace_back(parts.size() == most_factors ? "…" : clipped(part.substr(0, colon), width));
        if (parts.size() > most_factors) break;
        if (colon == part.size()) continue;
        std::vector<std::string> runs;
        for (std::string_view run : split(part.substr(colon + 1), ',')) {
            const std::string_view size = take_while(run, is_digit);
            runs.push_back(fmt::format("{} of size {}", take(run, "×") ? run : "1", size));
        }
        text += fmt::format(": {}", fmt::join(runs, ", "));
    }
    return fmt::format("{}", fmt::join(parts, "; "));
}

template <class Item, class Text>
std::string json_list(const std::vector<Item>& items, Text&& text) {
    std::string json = "[";
    for (const Item& item : items) json.append(json.size() > 1 ? "," : "").append(text(item));
    return json + ']';
}

}  // namespace

std::string summary_as_text(const Summary& summary, size_t top, size_t width) {
    const auto section = [&](std::string_view title, const auto& items, std::vector<std::string> header,
                             std::string_view alignment, const auto& row) {
        if (items.empty()) return std::string();
        TextRows rows{std::move(header)};
        for (size_t i = 0; i < std::min(top, items.size()); ++i) rows.push_back(row(items[i]));
        return fmt::format("\n{}\n{}{}", title, fitted(rows, alignment, width),
                           items.size() > top ? fmt::format("  and {} more\n", items.size() - top) : "");
    };
    const auto short_id = [&](const std::string& id) {
        return clipped(id, std::min<size_t>(width * 3 / 10, 40));
    };
    std::vector<std::string> kinds;
    for (const auto& [kind, count] : summary.failures_by_kind)
        kinds.push_back(fmt::format("{} {}", count, for_terminal(kind)));
    std::string text = fmt::format(
        "{}: {} ok, {} failed{}{}; {} of work\n", counted(summary.jobs, "job"), summary.succeeded,
        summary.failures.size(), kinds.empty() ? "" : fmt::format(" ({})", fmt::join(kinds, ", ")),
        summary.warned == 0 ? "" : fmt::format(", {} with warnings", summary.warned),
        time_for_people(summary.seconds));
    text = paragraph(trimmed(text), width);
    using Row = std::vector<std::string>;
    const auto group_row = [&](const Summary::Group& group) {
        return Row{std::to_string(group.ids.size()), short_id(group.ids.front()),
                   in_words(group.description, width)};
    };
    text += section("Failures", summary.failures, {"id", "kind", "reason"}, "l",
                    [&](const Summary::Failed& each) {
                        return Row{short_id(each.id), each.kind, each.message};
                    });
    text += section("Warnings", summary.warnings, {"id", "warning"}, "l", [&](const Summary::Warning& each) {
        return Row{short_id(each.id), each.message};
    });
    text += section(
        "Slowest jobs", summary.slowest, {"id", "order", "seconds"}, "lr", [&](const Summary::Timed& each) {
            return Row{short_id(each.id), std::to_string(each.order), fmt::format("{:.6f}", each.seconds)};
        });
    text += section(fmt::format("Structures: {}", summary.structures.size()), summary.structures,
                    {"jobs", "such as", "blocks by factor"}, "rl", group_row);
    const bool are_over_q = std::ranges::none_of(
        summary.classes, [](const Summary::Group& each) { return each.description.starts_with("over "); });
    text +=
        section(fmt::format("Similarity classes{}: {}", are_over_q ? " over Q" : "", summary.classes.size()),
                summary.classes, {"jobs", "such as", "blocks by factor"}, "rl", group_row);
    return text;
}

std::string summary_as_json(const Summary& summary) {
    std::vector<std::string> kinds;
    for (const auto& [kind, count] : summary.failures_by_kind)
        kinds.push_back(fmt::format("{}:{}", json_string(kind), count));
    return fmt::format(
        R"({{"schema":{},"jobs":{},"ok":{},"failed":{},"seconds":{:.6f},"errors":{{{}}},"failures":{},"slowest":{},"structures":{},"classes":{},"warned":{},"warnings":{}}})"
        "\n",
        record_schema, summary.jobs, summary.succeeded, summary.failures.size(), summary.seconds,
        fmt::join(kinds, ","),
        json_list(summary.failures,
                  [](const Summary::Failed& each) {
                      return fmt::format(R"({{"id":{},"kind":{},"message":{}}})", json_string(each.id),
                                         json_string(each.kind), json_string(each.message));
                  }),
        json_list(summary.slowest,
                  [](const Summary::Timed& each) {
                      return fmt::format(R"({{"id":{},"n":{},"seconds":{:.6f}}})", json_string(each.id),
                                         each.order, each.seconds);
                  }),
        json_list(summary.structures,
                  [](const Summary::Group& each) {
                      return fmt::format(R"({{"structure":{},"count":{},"example":{}}})",
                                         json_string(each.description), each.ids.size(),
                                         json_string(each.ids.front()));
                  }),
        json_list(summary.classes,
                  [](const Summary::Group& each) {
                      return fmt::format(R"({{"class":{},"count":{},"ids":{}}})",
                                         json_string(each.description), each.ids.size(),
                                         json_list(each.ids, json_string));
                  }),
        summary.warned, json_list(summary.warnings, [](const Summary::Warning& each) {
            return fmt::format(R"({{"id":{},"message":{}}})", json_string(each.id),
                               json_string(each.message));
        }));
}

std::string summary_as_csv(const Summary& summary) {
    TextRows rows{{"section", "id", "count", "seconds", "description"},
                  {"status", "", std::to_string(summary.succeeded), "", "ok"},
                  {"status", "", std::to_string(summary.failures.size()), "", "error"}};
    for (const auto& [kind, count] : summary.failures_by_kind)
        rows.push_back({"error", "", std::to_string(count), "", kind});
    for (const Summary::Failed& each : summary.failures)
        rows.push_back({"failure", each.id, "", "", each.kind + ": " + each.message});
    for (const Summary::Timed& each : summary.slowest)
        rows.push_back({"slowest", each.id, "", fmt::format("{:.6f}", each.seconds),
                        fmt::format("order {}", each.order)});
    for (const Summary::Group& each : summary.structures)
        rows.push_back(
            {"structure", each.ids.front(), std::to_string(each.ids.size()), "", each.description});
    for (const Summary::Group& each : summary.classes) {
        for (const std::string& id : each.ids)
            rows.push_back({"class", id, std::to_string(each.ids.size()), "", each.description});
    }
    for (const Summary::Warning& each : summary.warnings)
        rows.push_back({"warning", each.id, "", "", each.message});
    return as_csv(rows);
}

}  // namespace jordan
