#include <fmt/format.h>
#include <unistd.h>

#include <filesystem>

#include "engine/batch/dry_run.hpp"
#include "jobs/text/columns.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/text/unicode.hpp"
#include "tools/cli/commands.hpp"

namespace jordan {
namespace {

Shard shard_from(const CommandLine& line) {
    const std::string text = line.text("shard", "0/1");
    const std::vector<std::string_view> parts = split(text, '/');
    const Shard shard{parse_count(parts.front()).value_or(SIZE_MAX), parse_count(parts.back()).value_or(0)};
    if (parts.size() != 2 || shard.index >= shard.count)
        refuse(fmt::format("--shard must be I/N with I from 0 to N - 1, not {}", excerpt(text)));
    return shard;
}

int forecast_run(ManifestQueue& queue, const WorkerOptions& options) {
    const size_t threads = options.runner.threads;
    const Forecast forecast = dry_run(queue, options.runner.context, threads, say);
    if (queue.fault()) throw Failure(*queue.fault());
    std::string text = fmt::format("{} to run, of which {} cannot be read", counted(forecast.jobs, "job"),
                                   forecast.unreadable);
    text += queue.kept().done > 0 ? fmt::format("; {} more have records already\n", queue.kept().done) : "\n";
    if (forecast.jobs > forecast.unreadable) {
        text += fmt::format(
            "estimated work: up to about {} on one core, or {} on {}; structured matrices take far less\n"
            "costliest job: '{}', up to about {}\nestimated memory of the largest job: {}, with {} at hand\n",
            time_for_people(forecast.total.seconds),
            time_for_people(forecast.total.seconds / static_cast<double>(threads)),
            counted(threads, "thread"), for_terminal(forecast.costliest),
            time_for_people(forecast.costliest_seconds), size_for_people(forecast.total.bytes),
            size_for_people(static_cast<double>(options.runner.memory_limit)));
    }
    print(text);
    return forecast.unreadable > 0 ? some_failed : all_succeeded;
}

std::string closing_line(const BatchEnd& end, const ManifestQueue& queue) {
    std::string text = fmt::format("{} done, {} failed, in {}", counted(end.tally.done, "job"),
                                   end.tally.failed, time_for_people(end.seconds));
    const Tally& kept = queue.kept();
    if (kept.done > 0)
        text += fmt::format("; {} more had records already, {} of them failures", kept.done, kept.failed);
    text += note_of_warnings(end.tally.warned + kept.warned);
    return end.was_stopped ? "stopped by a signal: " + text + "; --resume goes on from here" : text;
}

void remove_stale_failures(const ManifestQueue& queue, ResultFile& results, bool is_quiet) {
    const KeyTable<bool> stale = queue.stale_failures();
    if (stale.size() == 0) return;
    const std::string what = counted(stale.size(), "failure") + " of input that the manifest no longer has";
    try {
        results.remove_failures(stale);
        if (!is_quiet) say(what + " removed");
    } catch (const Failure& failure) {
        say(fmt::format("warning: {} kept; {}", what, failure.what()));
    }
}

}  // namespace

CommandLine run_command_line(std::string usage, std::string examples) {
    CommandLine line(std::move(usage), std::move(examples));
    line.option("output,o", "FILE", "where the records go (default: standard output)")
        .flag("resume", "keep the records in the output, and run the jobs that are new or edited")
        .flag("retry-failed", "resume, and run the failed jobs again too")
        .flag("force", "replace the records in the output")
        .option("shard", "I/N", "run every N-th job, from the I-th; I counts from 0")
        .flag("dry-run", "check the manifest and its files, and estimate the work");
    add_engine_flags(line);
    add_solving_flags(line);
    add_reading_flags(line);
    return line;
}

int run_manifest(const CommandLine& line, Helpers* helpers, const Sharing& sharing) {
    const std::string path = line.operands(1, 1, "one manifest").front();
    const std::string output = line.text("output", "-");
    const bool resumes = line.has("resume") || line.has("retry-failed");
    if (resumes && line.has("force"))
        refuse("--force would throw away the records that --resume keeps; give one of them");
    refuse_overwriting(output, {path, line.text("basis")});
    check_trace_path(line, {path, output, line.text("basis")});
    const Shard shard = shard_from(line);
    Settings settings = settings_from(line);
    const std::string state = is_stream(output) || line.has("checkpoint") ? "" : output + ".state";
    if (!state.empty()) settings.set("unasked-checkpoint", std::filesystem::absolute(state));
    if (!line.has("dry-run")) set_checkpoint(settings, line);
    stop_on_signals(line.has("dry-run") ? 0 : 1500);
    Manifest manifest(path, settings.read, {output, line.text("trace"), settings.checkpoint.root});
    WorkerOptions options = worker_options_from(
        line, {std::move(settings), manifest.name(), manifest.folder()}, Style::record_with_hash, sharing);
    const BatchContext& context = options.runner.context;

    if (line.has("dry-run")) {
        const bool has_records = resumes && output != "-" && access(output.c_str(), F_OK) == 0;
        ManifestQueue queue(manifest, context, shard,
                            has_records ? read_standings(File::to_read(output), say) : Standings(),
                            line.has("retry-failed"));
        return forecast_run(queue, options);
    }
    using Mode = ResultFile::Mode;
    ResultFile results(output, resumes ? Mode::resume : line.has("force") ? Mode::force : Mode::fresh, say);
    ManifestQueue queue(manifest, context, shard, resumes ? results.recover(say) : Standings(),
                        line.has("retry-failed"));
    std::optional<Trace> trace;
    if (line.has("trace")) options.trace = &trace.emplace(line.text("trace"), options.runner.threads);

    const BatchEnd end =
        run_batch(queue, options,
                  {[&](const Outcomes& outcomes) { results.append(outcomes.text); }, helpers,
                   line.has("quiet"), output == "-" && isatty(STDOUT_FILENO) != 0, results.shared_file()});
    results.sync();
    std::ranges::for_each(end.spent_checkpoints, remove_checkpoint);
    const bool has_failures = end.tally.failed + queue.kept().failed > 0;
    if (!state.empty()) {
        // A job that has failed may be tried again.
        if (!end.was_stopped && !has_failures && !queue.fault()) remove_checkpoints(state);
        rmdir(state.c_str());
    }
    if (trace) trace->finish();
    if (!line.has("quiet") || end.was_stopped) say(closing_line(end, queue));
    if (queue.fault()) throw Failure(*queue.fault());
    if (!end.was_stopped) remove_stale_failures(queue, results, line.has("quiet"));
    return end.was_stopped ? work_is_left : has_failures ? some_failed : all_succeeded;
}

int run_command(const Arguments& arguments) {
    CommandLine line = run_command_line(
        "jordan run MANIFEST [FLAGS]\n\nRuns a batch, and writes each job's record as it ends. The manifest "
        "is JSON Lines, a list of paths,\n"
        "a CSV sheet with a column 'file', a folder, or a file of several matrices.",
        R"(  jordan run jobs.jsonl --output results.jsonl
  jordan run jobs.jsonl --output results.jsonl --resume --timeout 3600 --memory-limit 8G
  jordan run matrices/ --shard 3/16 --output part-3.jsonl --resume
  jordan run jobs.jsonl --dry-run
  nauty-geng -c 5 | nauty-directg | jordan run -
)");
    return line.parse(arguments) ? run_manifest(line, nullptr, {}) : all_succeeded;
}

}  // namespace jordan
