// The commands that read result files: merge and summary.
#include <fmt/format.h>

#include "jobs/records/merge.hpp"
#include "jobs/report/summary.hpp"
#include "jobs/text/strings.hpp"
#include "tools/cli/commands.hpp"

namespace jordan {

int merge_command(const Arguments& arguments) {
    CommandLine line(
        "jordan merge MANIFEST RESULTS... [FLAGS]\n\nJoins result files in the order of the manifest, and "
        "names the jobs that are missing or in conflict.",
        "  jordan merge jobs.jsonl part-*.jsonl --output results.jsonl\n");
    line.option("output,o", "FILE", "where the records go (default: standard output)")
        .flag("force", "replace the records in the output");
    if (!line.parse(arguments)) return all_succeeded;
    const Arguments paths = line.operands(2, SIZE_MAX, "a manifest and at least one result file");
    const std::string output = line.text("output", "-");
    refuse_overwriting(output, paths);
    Arguments not_jobs = paths;
    not_jobs.push_back(output);
    Manifest manifest(paths.front(), ReadOptions(), not_jobs);
    const Merger merger({paths.begin() + 1, paths.end()}, say);
    ResultFile results(output, line.has("force") ? ResultFile::Mode::force : ResultFile::Mode::fresh, say);
    const MergeCounts counts =
        merger.write(manifest, [&](std::string_view records) { results.append(records); });
    results.sync();
    say(fmt::format(
            "{} merged ({} failed), {} missing, {} in conflict{}", counted(counts.merged, "record"),
            counts.failed, counts.missing, counts.in_conflict,
            counts.strangers > 0 ? fmt::format("; {} not in the manifest left out", counts.strangers) : "") +
        note_of_warnings(counts.warned));
    return counts.missing > 0                       ? work_is_left
           : counts.failed + counts.in_conflict > 0 ? some_failed
                                                    : all_succeeded;
}

int summary_command(const Arguments& arguments) {
    CommandLine line(
        "jordan summary RESULTS... [FLAGS]\n\nCounts, failures, the slowest jobs, the structures, and the "
        "similarity classes over Q.",
        "  jordan summary results.jsonl\n  jordan summary part-*.jsonl --csv > summary.csv\n");
    add_output_flags(line);
    line.option("top", "N", "how many of the slowest jobs, and of each table's rows in text (default: 10)");
    if (!line.parse(arguments)) return all_succeeded;
    const size_t top = line.count("top", 10, 1, SIZE_MAX);
    const std::string format = output_format(line);
    const Summary summary = summarize(line.operands(1, SIZE_MAX, "at least one result file"), top, say);
    BufferedOutput output;
    const TextSink out = [&](std::string_view text) { output.add(text); };
    format == "json"  ? write_as_json(summary, out)
    : format == "csv" ? write_as_csv(summary, out)
                      : out(summary_as_text(summary, top, report_width()));
    output.flush();
    return all_succeeded;
}

}  // namespace jordan
