// The commands that read result files: merge, summary and verify.
#include <fmt/format.h>

#include "jobs/records/merge.hpp"
#include "jobs/report/summary.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/text/unicode.hpp"
#include "jobs/verify/verify.hpp"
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
    print(format == "json"  ? summary_as_json(summary)
          : format == "csv" ? summary_as_csv(summary)
                            : summary_as_text(summary, top, report_width()));
    return all_succeeded;
}

namespace {

using Verdict = Verification::Verdict;

class Verifier {
public:
    explicit Verifier(const std::string& results) {
        read_records(
            File::to_read(results),
            [&](const StoredRecord& record) {
                size_t& last = places_[record.key()];
                if (last != 0) records_[last - 1].awaits_job = false;
                records_.push_back(
                    {std::string(record.id), std::string(record.text), std::string(record.field)});
                last = records_.size();
            },
            [&](const std::string& message) {
                report(message, {Verdict::cannot_be_checked, ""});
            });
    }

    void check_manifest(const std::string& path, const Settings& settings) {
        Manifest manifest(path, settings.read);
        while (const std::optional<Ticket> ticket = manifest.next()) {
            const size_t* place = places_.find(JobKey::of(ticket->id, ticket->occurrence));
            if (place == nullptr) {
                report(ticket->id, {Verdict::cannot_be_checked, "the job has no record"});
                continue;
            }
            Record& record = records_[*place - 1];
            record.awaits_job = false;
            try {
                const Reading reading = reading_for(record, settings, [&](const Settings& own) {
                    return Job(*ticket, {own, manifest.name(), manifest.folder()}).read();
                });
                report(record.id, verify_record(record.text, reading.matrix, settings.request.basis.get()));
            } catch (const Failure& failure) {
                report(record.id, {Verdict::cannot_be_checked, failure.what()});
            }
        }
        for (const Record& record : records_) {
            if (record.awaits_job)
                report(record.id, {Verdict::cannot_be_checked, "the manifest has no such job"});
        }
    }

    /// Each record is taken to be about this matrix, whatever its id.
    void check_matrix(const std::string& path, const Settings& settings) {
        std::map<std::string, Reading> by_field;
        const auto read = [&](const Settings& own) { return read_matrix_file(path, path, own.read); };
        for (const Record& record : records_) {
            if (!by_field.contains(record.field))
                by_field[record.field] = reading_for(record, settings, read);
            report(record.id,
                   verify_record(record.text, by_field[record.field].matrix, settings.request.basis.get()));
        }
    }

    int finish() const {
        say(fmt::format("{} verified, {} rejected, {} could not be checked", counts_[0], counts_[1],
                        counts_[2]));
        return counts_[0] > 0 && counts_[1] + counts_[2] == 0 ? all_succeeded : some_failed;
    }

private:
    struct Record {
        std::string id;
        std::string text;
        std::string field;
        /// It is the last record of its job, and no job of the manifest has claimed it.
        bool awaits_job = true;
    };

    /// Without --field, the matrix is read over the field that its record names, unless it has that field by
    /// itself.
    static Reading reading_for(const Record& record, const Settings& settings,
                               const std::function<Reading(const Settings&)>& read) {
        if (record.field.empty() || settings.read.field) return read(settings);
        try {
            Reading reading = read(settings);
            if (reading.matrix.field->name() == record.field) return reading;
        } catch (const Failure&) {
            // Its entries may be in z.
        }
        Settings named = settings;
        named.set("field", record.field);
        return read(named);
    }

    void report(std::string_view id, const Verification& verification) {
        const auto verdict = static_cast<size_t>(verification.verdict);
        ++counts_[verdict];
        print(for_terminal(fmt::format("{}: {}{}{}", id,
                                       std::array{"verified", "rejected", "cannot be checked"}[verdict],
                                       verification.reason.empty() ? "" : ": ", verification.reason)) +
              '\n');
    }

    std::vector<Record> records_;
    KeyTable<size_t> places_;
    std::array<size_t, 3> counts_{};
};

}  // namespace

int verify_command(const Arguments& arguments) {
    CommandLine line(
        "jordan verify FILE RESULTS [FLAGS]\n\nChecks records against their matrix file or manifest, and "
        "trusts "
        "nothing of the solver.\nThey must hold a basis, a form, eigenvalues, exp or power.",
        "  jordan solve a.mtx --with basis --json > a.json && jordan verify a.mtx a.json\n  jordan verify "
        "jobs.jsonl results.jsonl\n");
    line.option("basis", "FILE", "the basis that the annihilators belong to, if the run had one");
    add_reading_flags(line);
    if (!line.parse(arguments)) return all_succeeded;
    const Arguments paths = line.operands(2, 2, "a matrix or a manifest, and a result file");
    const Settings settings = settings_from(line);
    Verifier verifier(paths[1]);
    is_manifest(paths[0], settings) ? verifier.check_manifest(paths[0], settings)
                                    : verifier.check_matrix(paths[0], settings);
    return verifier.finish();
}

}  // namespace jordan
