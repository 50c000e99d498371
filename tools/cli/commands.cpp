#include "tools/cli/commands.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "engine/machine.hpp"

namespace jordan {

void add_engine_flags(CommandLine& line) {
    line.option("threads", "N",
                "default: the least of the affinity mask, the cgroup's quota and SLURM_CPUS_PER_TASK")
        .option("timeout", "SECONDS", "limit on the time of each job")
        .option("memory-limit", "SIZE", "limit on the memory of each job, such as 512M or 4G")
        .flag("timings", "add the seconds of each phase")
        .option("trace", "FILE", "write the tasks as a Chrome trace, for Perfetto")
        .flag("quiet", "show no progress");
}

WorkerOptions worker_options_from(const CommandLine& line, BatchContext context, Style style,
                                  size_t sharers) {
    const size_t own_cores = std::min(usable_cores(), std::max<size_t>(1, machine_cores() / sharers));
    const size_t threads = line.count("threads", own_cores, 1, most_threads);
    const size_t limit =
        line.has("memory-limit") ? parse_size("--memory-limit", line.text("memory-limit")) : 0;
    return worker_options(std::move(context), style, threads, limit, 1 / static_cast<double>(sharers));
}

void add_output_flags(CommandLine& line) {
    line.flag("json", "print JSON").flag("csv", "print CSV");
}

std::string output_format(const CommandLine& line) {
    if (line.has("json") && line.has("csv")) refuse("give --json or --csv, not both");
    return line.has("json") ? "json" : line.has("csv") ? "csv" : "text";
}

void refuse_overwriting(const std::string& output, const Arguments& inputs) {
    for (const std::string& input : inputs) {
        const bool is_same = !output.empty() && output != "-" && !output.starts_with("/dev/") &&
                             (output == input || is_same_file(output, input));
        if (is_same)
            refuse(fmt::format("{}: this command uses the file already, and would overwrite it", output));
    }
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

}  // namespace jordan
