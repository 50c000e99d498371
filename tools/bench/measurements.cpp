#include "tools/bench/measurements.hpp"

#include <fmt/format.h>

#include "core/kernels/kernels.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {
namespace {

TextRows table_of(const Scaling& scaling, bool is_for_people) {
    TextRows table{{"threads", "seconds", "jobs_per_second", "speed_up", "efficiency", "peak_mib"}};
    if (scaling.textbook_seconds) table[0].emplace_back("times_textbook");
    for (const Measurement& each : scaling.measurements) {
        const double speed_up = scaling.speed_up(each.seconds);
        table.push_back({std::to_string(each.threads), fmt::format("{:.4f}", each.seconds),
                         fmt::format("{:.2f}", static_cast<double>(scaling.jobs) / each.seconds),
                         fmt::format("{:.2f}", speed_up),
                         fmt::format("{:.2f}", speed_up / static_cast<double>(each.threads)),
                         fmt::format("{:.1f}", static_cast<double>(each.peak_bytes) / (1 << 20))});
        if (scaling.textbook_seconds)
            table.back().push_back(fmt::format("{:.1f}", *scaling.textbook_seconds / each.seconds));
    }
    for (size_t phase = 1; phase < static_cast<size_t>(Phase::write); ++phase) {
        if (is_for_people && scaling.measurements.front().phases[phase] == 0) continue;
        table[0].emplace_back(phase_names[phase]);
        for (size_t i = 1; i < table.size(); ++i)
            table[i].push_back(fmt::format("{:.4f}", scaling.measurements[i - 1].phases[phase]));
    }
    table[0].insert(table[0].end(), {"serial_percent", "coordinator_percent", "allowed_on_64", "idle_percent",
                                     "traced_seconds", "replayed_seconds"});
    for (size_t i = 1; i < table.size(); ++i) {
        const Measurement& each = scaling.measurements[i - 1];
        const auto if_parallel = [&](double value) {
            return each.threads > 1 ? fmt::format("{:.1f}", value) : is_for_people ? "-" : "";
        };
        table[i].insert(
            table[i].end(),
            {if_parallel(100 * each.serial_share), fmt::format("{:.1f}", 100 * each.coordinator_share),
             if_parallel(each.allowed_speed_up(64)), if_parallel(100 * each.idle_share),
             fmt::format("{:.4f}", each.traced_seconds), fmt::format("{:.4f}", each.replayed_seconds)});
    }
    return table;
}

TextRows table_of_replay(const Scaling& scaling) {
    TextRows table{{"cores", "seconds", "speed_up"}};
    for (size_t i = 0; i < scaling.replay.seconds.size(); ++i) {
        const double seconds = scaling.replay.seconds[i];
        table.push_back({std::to_string(Replay::cores.at(i)), fmt::format("{:.4f}", seconds),
                         fmt::format("{:.1f}", scaling.replayed_speed_up(i))});
    }
    return table;
}

TextRows table_of_chain(const Replay& replay) {
    TextRows table{{"phase", "tasks", "seconds"}};
    for (const TaskGraph::Link& link : replay.chain)
        table.push_back({link.phase, std::to_string(link.tasks), fmt::format("{:.4f}", link.seconds)});
    return table;
}

}  // namespace

std::string table_as_json(const TextRows& table) {
    std::string json = "[";
    for (size_t i = 1; i < table.size(); ++i) {
        for (size_t j = 0; j < table[i].size(); ++j) {
            const std::string& cell = table[i][j];
            json += fmt::format("{}{}:{}",
                                j > 0   ? ","
                                : i > 1 ? ",{"
                                        : "{",
                                json_string(table[0][j]),
                                cell.empty()        ? "null"
                                : is_digit(cell[0]) ? cell
                                                    : json_string(cell));
        }
        json += '}';
    }
    return json + ']';
}

std::string show(const Scaling& scaling, std::string_view format) {
    const TextRows table = table_of(scaling, format == "text");
    if (format == "csv") return as_csv(table);
    double chain = 0;
    for (const TaskGraph::Link& link : scaling.replay.chain) chain += link.seconds;
    if (format == "json") {
        return fmt::format(
            R"({{"workload":{},"jobs":{},"kernels":"{}","textbook_seconds":{},"runs":{},)"
            R"("work_seconds":{:.4f},"chain_seconds":{:.4f},"chain":{},"replay":{}}})"
            "\n",
            json_string(scaling.workload), scaling.jobs, kernels().name,
            scaling.textbook_seconds ? fmt::format("{:.4f}", *scaling.textbook_seconds) : "null",
            table_as_json(table), scaling.replay.work, chain, table_as_json(table_of_chain(scaling.replay)),
            table_as_json(table_of_replay(scaling)));
    }
    return fmt::format(
        "{}: {}, {} kernels; phases in seconds over all threads\n\n{}{}"
        "\nSplit for {} cores, the work is {:.4f} s, and its longest chain {:.4f} s:\n\n{}"
        "\nReplayed, not measured; a replay knows nothing of memory bandwidth:\n\n{}",
        for_terminal(scaling.workload), counted(scaling.jobs, "job"), kernels().name, aligned(table, "r"),
        scaling.textbook_seconds
            ? fmt::format(
                  "\nThe textbook method on FLINT took {:.3f} s on one thread, with the same answers.\n",
                  *scaling.textbook_seconds)
            : "",
        Replay::split_for, scaling.replay.work, chain, aligned(table_of_chain(scaling.replay), "lr"),
        aligned(table_of_replay(scaling), "r"));
}

}  // namespace jordan
