#include <fmt/format.h>
#include <unistd.h>

#include <sys/time.h>
#include <cmath>
#include <csignal>

#include "engine/graph/job_graph.hpp"
#include "engine/graph/job_tasks.hpp"
#include "jobs/records/record.hpp"
#include "jobs/report/report.hpp"
#include "jobs/solve/comparison.hpp"
#include "tools/cli/commands.hpp"

namespace jordan {
namespace {

[[noreturn]] void end_in_trouble(std::string_view message) {
    [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, message.data(), message.size());
    _exit(unusable);
}

/// FLINT cannot be unwound, and there is nothing to save, so either limit ends the process.
void end_at_limits(const CommandLine& line, std::optional<double> timeout) {
    on_exhausted_memory([] { end_in_trouble("jordan: there is not enough memory\n"); });
    if (!timeout) return;
    static const std::string overrun =
        fmt::format("jordan: the limit of {} s has passed\n", line.text("timeout"));
    std::signal(SIGALRM, [](int /*signal*/) { end_in_trouble(overrun); });
    const double seconds = std::clamp(*timeout, 1e-6, 1e9);
    const itimerval timer{
        {}, {static_cast<time_t>(seconds), static_cast<suseconds_t>(std::fmod(seconds, 1) * 1e6)}};
    setitimer(ITIMER_REAL, &timer, nullptr);
}

struct Operand {
    std::string name;
    std::string bytes;
};

/// In the order of the command line.
std::vector<Operand> operands_of(const CommandLine& line, const Arguments& arguments, size_t most_bytes) {
    const Arguments literals = line.all("matrix");
    const size_t wanted = 2 - std::min<size_t>(literals.size(), 2);
    const Arguments files = line.operands(literals.size() > 2 ? SIZE_MAX : wanted, wanted,
                                          "two matrices, as files or after --matrix");
    std::vector<Operand> operands;
    for (const std::string& file : files) {
        if (looks_like_a_literal(file)) refuse(advice_on_literal(file));
        operands.push_back({file, File::to_read(file).read_all(most_bytes)});
    }
    for (const std::string& text : literals)
        operands.push_back({files.empty() ? fmt::format("matrix {}", operands.size() + 1) : "matrix", text});
    const auto flag =
        std::ranges::find_if(arguments, [](const std::string& each) { return each.starts_with("--matrix"); });
    if (files.size() == 1 && std::find(arguments.begin(), flag, files[0]) == flag)
        std::swap(operands[0], operands[1]);
    return operands;
}

}  // namespace

int similar_command(const Arguments& arguments) {
    CommandLine line(
        "jordan similar A B [FLAGS]\n\nSays whether two matrices are similar. It gives an invertible P with "
        "A P = P B, or the first\n"
        "difference. The status is 0 if they are similar, 1 if not, and 2 for trouble.",
        "  jordan similar a.mtx b.mtx --json\n  jordan similar --matrix '[[1,1],[0,1]]' --matrix "
        "'[[1,0],[1,1]]'\n");
    line.option("matrix", "TEXT", "a matrix given here, in place of a file")
        .flag("json", "print JSON")
        .flag("latex", "print a LaTeX document")
        .flag("no-transform", "leave out P, which costs far more than the verdict")
        .option("threads", "N", "default: all that this process may use")
        .option("timeout", "SECONDS", "limit on the time");
    add_reading_flags(line);
    if (!line.parse(arguments)) return all_succeeded;
    const Style style = style_from(line);
    const Settings settings = settings_from(line);
    end_at_limits(line, settings.timeout);
    const std::vector<Operand> operands = operands_of(line, arguments, settings.read.limits.bytes);
    const auto read = [&](const Operand& each) {
        return as_graph_matrix(read_matrix(each.bytes, each.name, settings.read), each.name, settings.read);
    };
    const std::array readings{read(operands[0]), read(operands[1])};
    const bool wants_transform =
        !line.has("no-transform") && (style == Style::record || readings[0].order() <= largest_shown_order);
    const size_t threads = threads_within_limits(line.count("threads", usable_cores(), 1, most_threads));
    Comparison comparison;
    run_on_threads(threads, [&] {
        JobTasks tasks("similar", threads, {});
        comparison = compare(readings[0], readings[1], settings, wants_transform, tasks);
    });
    if (style == Style::record) {
        print(as_json(comparison));
    } else {
        const bool is_latex = style == Style::latex;
        const std::string report = report_of(comparison, operands[0].name, operands[1].name,
                                             *(is_latex ? Page::latex() : Page::terminal(report_width())));
        print(is_latex ? fmt::format("{}{}{}", latex_opening, report, latex_ending) : report);
        for (const std::string& warning : comparison.warnings) say("warning: " + warning);
    }
    return comparison.is_similar() ? all_succeeded : some_failed;
}

}  // namespace jordan
