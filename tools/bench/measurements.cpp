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
        const double speed_up = scaling.speed_up(each);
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
    table[0].insert(table[0].end(), {"serial_percent", "coordinator_percent", "allowed_on_64"});
    for (size_t i = 1; i < table.size(); ++i) {
        const Measurement& each = scaling.measurements[i - 1];
        const auto if_parallel = [&](double value) {
            return each.threads > 1 ? fmt::format("{:.1f}", value) : is_for_people ? "-" : "";
        };
        table[i].insert(table[i].end(), {if_parallel(100 * each.serial_share),
                                         fmt::format("{:.1f}", 100 * each.coordinator_share),
                                         if_parallel(each.allowed_speed_up(64))});
    }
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
    if (format == "json") {
        return fmt::format(
            R"({{"workload":{},"jobs":{},"kernels":"{}","textbook_seconds":{},"runs":{}}})"
            "\n",
            json_string(scaling.workload), scaling.jobs, kernels().name,
            scaling.textbook_seconds ? fmt::format("{:.4f}", *scaling.textbook_seconds) : "null",
            table_as_json(table));
    }
    return fmt::format(
        "{}: {}, {} kernels; phases in seconds over all threads\n\n{}{}", for_terminal(scaling.workload),
        counted(scaling.jobs, "job"), kernels().name, aligned(table, "r"),
        scaling.textbook_seconds
            ? fmt::format(
                  "\nThe textbook method on FLINT took {:.3f} s on one thread, with the same answers.\n",
                  *scaling.textbook_seconds)
            : "");
}

std::string as_svg(const Scaling& scaling) {
    constexpr double left = 60, right = 540, top = 50,
                     bottom = 310;  // NOLINT(readability-isolate-declaration)
    double most_threads = 1;
    double highest = 1;
    for (const Measurement& each : scaling.measurements) {
        most_threads = std::max(most_threads, static_cast<double>(each.threads));
        highest = std::max({highest, most_threads, scaling.speed_up(each)});
    }
    const auto x = [&](double threads) { return left + (right - left) * threads / most_threads / 1.1; };
    const auto y = [&](double speed_up) { return bottom - (bottom - top) * speed_up / highest / 1.05; };
    const auto label = [](double at_x, double at_y, std::string_view anchor, std::string_view text) {
        return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)"
                           "\n",
                           at_x, at_y, anchor, for_xml(text));
    };
    std::string svg =
        R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 560 360" width="560" height="360" font-family="sans-serif" font-size="13">)"
        "\n"
        R"(<rect width="560" height="360" fill="white"/>)"
        "\n";
    svg += label(left, 26, "start", fmt::format("Speed-up of {} (dashed: ideal)", scaling.workload));
    for (int step = 0; step <= 4; ++step) {
        const double level = highest * step / 4;
        svg += fmt::format(R"(<path d="M{} {:.1f}H{}" stroke="#ddd"/>)"
                           "\n",
                           left, y(level), right) +
               label(left - 8, y(level) + 4, "end", fmt::format("{:.3g}", level));
    }
    svg += fmt::format(R"(<path d="M{} {}L{:.1f} {:.1f}" stroke="#888" stroke-dasharray="5 4"/>)"
                       "\n",
                       left, bottom, x(most_threads), y(most_threads));
    std::string points;
    for (const Measurement& each : scaling.measurements) {
        const double at_x = x(static_cast<double>(each.threads));
        const double at_y = y(scaling.speed_up(each));
        points += fmt::format("{:.1f},{:.1f} ", at_x, at_y);
        svg += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="4" fill="#1f5fa8"/>)"
                           "\n",
                           at_x, at_y);
        svg += label(at_x + 6, at_y + 17, "start", fmt::format("{:.2f}", scaling.speed_up(each))) +
               label(at_x, bottom + 18, "middle", std::to_string(each.threads));
    }
    svg += fmt::format(R"(<polyline points="{}" fill="none" stroke="#1f5fa8" stroke-width="2"/>)"
                       "\n",
                       points);
    return svg + label((left + right) / 2, bottom + 38, "middle", "threads") + "</svg>\n";
}

}  // namespace jordan
