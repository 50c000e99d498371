// A summary as text, JSON and CSV.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/base/archive.hpp"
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

using Message = Messages::Message;
using Group = Groups::Group;

/// So that the slowest jobs are listed as the others are.
struct SlowestJobs {
    const std::vector<Summary::Timed>& jobs;

    size_t size() const { return jobs.size(); }
    void for_first(size_t count, const auto& visit) const {
        std::for_each_n(jobs.begin(), std::min(count, size()), visit);
    }
};

}  // namespace

std::string summary_as_text(const Summary& summary, size_t top, size_t width) {
    const auto section = [&](std::string_view title, const auto& items, std::vector<std::string> header,
                             std::string_view alignment, const auto& row) {
        if (items.size() == 0) return std::string();
        TextRows rows{std::move(header)};
        items.for_first(top, [&](const auto& item) { rows.push_back(row(item)); });
        return fmt::format("\n{}\n{}{}", title, fitted(rows, alignment, width),
                           items.size() > top ? fmt::format("  and {} more\n", items.size() - top) : "");
    };
    const auto short_id = [&](std::string_view id) {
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
    const auto group_row = [&](const Group& group) {
        return Row{std::to_string(group.size), short_id(group.first_id()),
                   in_words(group.description, width)};
    };
    TextRows verdicts{{"time", "asymptotic", "marginal", "unstable"}};
    for (const auto& [time, counts] : summary.verdicts)
        verdicts.push_back({std::string(name_of(time)), std::to_string(counts[0]), std::to_string(counts[1]),
                            std::to_string(counts[2])});
    if (!summary.verdicts.empty()) text += "\nStability\n" + fitted(verdicts, "lr", width);
    text += section("Failures", summary.failures, {"id", "kind", "reason"}, "l", [&](const Message& each) {
        return Row{short_id(each.id), std::string(each.kind), std::string(each.text)};
    });
    text += section("Warnings", summary.warnings, {"id", "warning"}, "l", [&](const Message& each) {
        return Row{short_id(each.id), std::string(each.text)};
    });
    text += section(
        "Slowest jobs", SlowestJobs{summary.slowest}, {"id", "order", "seconds"}, "lr",
        [&](const Summary::Timed& each) {
            return Row{short_id(each.id), std::to_string(each.order), fmt::format("{:.6f}", each.seconds)};
        });
    text += section(fmt::format("Structures: {}", summary.structures.size()), summary.structures,
                    {"jobs", "such as", "blocks by factor"}, "rl", group_row);
    text += section(
        fmt::format("Similarity classes{}: {}", summary.is_over_q ? " over Q" : "", summary.classes.size()),
        summary.classes, {"jobs", "such as", "blocks by factor"}, "rl", group_row);
    return text;
}

void write_as_json(const Summary& summary, const TextSink& out) {
    const auto write_list = [&](std::string_view key, const auto& items, const auto& write) {
        out(fmt::format(R"(,"{}":[)", key));
        bool is_first = true;
        items.for_first(SIZE_MAX, [&](const auto& item) {
            out(std::exchange(is_first, false) ? "{" : ",{");
            write(item);
            out("}");
        });
        out("]");
    };
    std::vector<std::string> kinds;
    for (const auto& [kind, count] : summary.failures_by_kind)
        kinds.push_back(fmt::format("{}:{}", json_string(kind), count));
    out(fmt::format(R"({{"schema":{},"jobs":{},"ok":{},"failed":{},"seconds":{:.6f},"errors":{{{}}})",
                    record_schema, summary.jobs, summary.succeeded, summary.failures.size(), summary.seconds,
                    fmt::join(kinds, ",")));
    write_list("failures", summary.failures, [&](const Message& each) {
        out(fmt::format(R"("id":{},"kind":{},"message":{})", json_string(each.id), json_string(each.kind),
                        json_string(each.text)));
    });
    write_list("slowest", SlowestJobs{summary.slowest}, [&](const Summary::Timed& each) {
        out(fmt::format(R"("id":{},"n":{},"seconds":{:.6f})", json_string(each.id), each.order,
                        each.seconds));
    });
    write_list("structures", summary.structures, [&](const Group& each) {
        out(fmt::format(R"("structure":{},"count":{},"example":{})", json_string(each.description), each.size,
                        json_string(each.first_id())));
    });
    write_list("classes", summary.classes, [&](const Group& each) {
        out(fmt::format(R"("class":{},"count":{},"ids":[)", json_string(each.description), each.size));
        for (std::string_view rest = each.ids; !rest.empty();) {
            out(json_string(unpack<std::string_view>(rest)));
            out(rest.empty() ? "]" : ",");
        }
    });
    out(fmt::format(R"(,"warned":{})", summary.warned));
    write_list("warnings", summary.warnings, [&](const Message& each) {
        out(fmt::format(R"("id":{},"message":{})", json_string(each.id), json_string(each.text)));
    });
    std::vector<std::string> verdicts;
    for (const auto& [time, counts] : summary.verdicts)
        verdicts.push_back(fmt::format(R"("{}":{{"asymptotic":{},"marginal":{},"unstable":{}}})",
                                       name_of(time), counts[0], counts[1], counts[2]));
    if (!verdicts.empty()) out(fmt::format(R"(,"stability":{{{}}})", fmt::join(verdicts, ",")));
    out("}\n");
}

void write_as_csv(const Summary& summary, const TextSink& out) {
    const auto row = [&](std::string_view section, std::string_view id, const auto& count,
                         std::string_view seconds, std::string_view description) {
        out(fmt::format("{},{},{},{},{}\n", section, for_csv(id), count, seconds, for_csv(description)));
    };
    row("section", "id", "count", "seconds", "description");
    row("status", "", summary.succeeded, "", "ok");
    row("status", "", summary.failures.size(), "", "error");
    for (const auto& [kind, count] : summary.failures_by_kind) row("error", "", count, "", kind);
    for (const auto& [time, counts] : summary.verdicts) {
        for (size_t i = 0; i < counts.size(); ++i)
            row("stability", "", counts.at(i), "",
                fmt::format("{}: {}", name_of(time), name_of(static_cast<Stability>(i))));
    }
    summary.failures.for_first(SIZE_MAX, [&](const Message& each) {
        row("failure", each.id, "", "", fmt::format("{}: {}", each.kind, each.text));
    });
    for (const Summary::Timed& each : summary.slowest)
        row("slowest", each.id, "", fmt::format("{:.6f}", each.seconds), fmt::format("order {}", each.order));
    summary.structures.for_first(SIZE_MAX, [&](const Group& each) {
        row("structure", each.first_id(), each.size, "", each.description);
    });
    summary.classes.for_first(SIZE_MAX, [&](const Group& each) {
        for (std::string_view rest = each.ids; !rest.empty();)
            row("class", unpack<std::string_view>(rest), each.size, "", each.description);
    });
    summary.warnings.for_first(SIZE_MAX,
                               [&](const Message& each) { row("warning", each.id, "", "", each.text); });
}

}  // namespace jordan
