#include "tools/cli/commands.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <filesystem>

#include "engine/threads.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {

void add_engine_flags(CommandLine& line) {
    line.option("threads", "N",
                "default: the least of the affinity mask, the cgroup's quota and SLURM_CPUS_PER_TASK")
        .option("timeout", "SECONDS", "limit on the time of each job")
        .option("memory-limit", "SIZE",
                "limit on the memory of the jobs in flight together, such as 512M or 4G; a job fails only if "
                "it does not fit alone, on one thread")
        .option("checkpoint", "DIR", "save the work of long jobs there, and go on from what is there")
        .option("checkpoint-every", "SECONDS",
                "how often (default: 30); a stop signal or a timeout saves too")
        .flag("timings", "add the seconds of each phase")
        .option("trace", "FILE", "write the tasks as a Chrome trace, for Perfetto")
        .flag("quiet", "show no progress");
}

void set_checkpoint(Settings& settings, const CommandLine& line) {
    if (line.has("checkpoint-every")) settings.set("checkpoint-every", line.text("checkpoint-every"));
    if (!line.has("checkpoint")) return;
    const std::string root = line.text("checkpoint");
    // A job's own folder is relative to the manifest, and this one is not.
    settings.set("checkpoint", root.empty() ? root : std::filesystem::absolute(root).string());
    prepare_checkpoints(root);
}

size_t threads_within_limits(size_t wanted) {
    const size_t threads = startable_threads(wanted);
    if (threads < wanted)
        say(fmt::format("warning: the limits of this process leave room for {} of the {} threads", threads,
                        wanted));
    return threads;
}

WorkerOptions worker_options_from(const CommandLine& line, BatchContext context, Style style,
                                  const Sharing& sharing) {
    const size_t wanted = line.count("threads", own_cores(sharing), 1, most_threads);
    const size_t threads = threads_within_limits(wanted);
    const size_t limit =
        line.has("memory-limit") ? parse_size("--memory-limit", line.text("memory-limit")) : 0;
    return worker_options(std::move(context), style, threads, limit,
                          1 / static_cast<double>(sharing.processes));
}

void add_output_flags(CommandLine& line) {
    line.flag("json", "print JSON").flag("csv", "print CSV");
}

std::string output_format(const CommandLine& line) {
    if (line.has("json") && line.has("csv")) refuse("give --json or --csv, not both");
    return line.has("json") ? "json" : line.has("csv") ? "csv" : "text";
}

Style style_from(const CommandLine& line) {
    if (line.has("json") && line.has("latex")) refuse("give --json or --latex, not both");
    return line.has("json") ? Style::record : line.has("latex") ? Style::latex : Style::report;
}

void refuse_overwriting(const std::string& output, const Arguments& inputs) {
    if (output.empty() || is_stream(output)) return;
    for (const std::string& input : inputs) {
        if (output == input || is_same_file(output, input))
            refuse(fmt::format("{}: this command uses the file already, and would overwrite it", output));
    }
}

void refuse_other_kinds(const std::string& output, std::string_view flag, std::string_view kind,
                        std::initializer_list<std::string_view> openings) {
    const std::string start = start_of_old_file(output);
    if (start.empty() || std::ranges::any_of(openings, [&](auto each) { return start.starts_with(each); }))
        return;
    refuse(fmt::format("{}: the file is not {}, so {} will not replace it; name another, or remove it",
                       output, kind, flag));
}

void check_trace_path(const CommandLine& line, const Arguments& inputs) {
    refuse_overwriting(line.text("trace"), inputs);
    refuse_other_kinds(line.text("trace"), "--trace", "a trace", {Trace::opening});
}

std::string note_of_warnings(size_t jobs) {
    return jobs == 0 ? ""
                     : fmt::format("; {} with warnings, which 'jordan summary' lists", counted(jobs, "job"));
}

bool is_manifest(const std::string& path, const Settings& settings) {
    if (path == "-") return false;
    try {
        Manifest manifest(path, settings.read);
        const std::optional<Ticket> first = manifest.next();
        if (first && first->kind == Ticket::Kind::part)
            return manifest.next().has_value() || !settings.read.select.empty();
        // Any text passes for a list of paths, so the first has to exist.
        return manifest.descriptor() < 0 ||
               (first && (first->kind != Ticket::Kind::path ||
                          access(locate(manifest.folder(), first->text).c_str(), F_OK) == 0));
    } catch (const Failure&) {
        return false;
    }
}

bool looks_like_a_literal(const std::string& word) {
    const std::string_view text = trimmed(word);
    const bool has_shape = has(text, "[[") || has(text, "{{") || has(text, "\\begin") ||
                           (text.starts_with('[') && text.ends_with(']')) ||
                           text.find_first_of(";\n") != std::string_view::npos;
    return has_shape && access(word.c_str(), F_OK) != 0;
}

std::string advice_on_literal(const std::string& word) {
    return fmt::format("{} is no file; to give a matrix itself, put --matrix before it", excerpt(word));
}

size_t report_width() {
    const char* const columns = std::getenv("COLUMNS");
    size_t width = parse_count(columns == nullptr ? "" : columns).value_or(0);
    if (winsize size{}; width == 0 && ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0) width = size.ws_col;
    return width == 0 ? 80 : std::clamp<size_t>(width, 40, 1000);
}

}  // namespace jordan
