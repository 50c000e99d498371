#include <fmt/format.h>
#include <unistd.h>

#include <filesystem>

#include "engine/machine.hpp"
#include "jobs/text/strings.hpp"
#include "tools/bench/measurements.hpp"
#include "tools/bench/sweep.hpp"
#include "tools/bench/workload.hpp"
#include "tools/cli/commands.hpp"

namespace jordan {
namespace {

/// A hash of each job's answer, by its line.
using Answers = std::map<uint64_t, uint64_t>;

uint64_t hash_of_answer(const StoredRecord& record) {
    return std::hash<std::string>()(record.similarity_class());
}

class Bench {
public:
    Bench(std::string path, Settings settings)
        : path_(std::move(path)),
          settings_(std::move(settings)),
          is_manifest_(is_manifest(path_, settings_)) {}

    Measurement measure(size_t threads, size_t warm_ups, size_t repeats) {
        Measurement measurement{threads};
        std::vector<double> times;
        for (size_t run = 0; run < warm_ups + repeats; ++run) {
            const BatchEnd end = run_once(threads, Watch::nothing, [](const Outcomes& /*discarded*/) {});
            if (run >= warm_ups) times.push_back(end.seconds);
            measurement.peak_bytes = std::max(measurement.peak_bytes, end.worker_peak_bytes);
        }
        std::ranges::sort(times);
        measurement.seconds = (times[(times.size() - 1) / 2] + times[times.size() / 2]) / 2;
        run_once(threads, Watch::phases, [&](const Outcomes& outcomes) {
            std::string_view text = outcomes.text;
            StoredRecord record;
            for (const Outcomes::Mark& mark : outcomes.marks) {
                ensure(parse_record(take_line(text), record), "a record can be read");
                if (!record.is_ok)
                    throw Failure(
                        ErrorKind::input,
                        fmt::format("a job failed, so the times would mislead: {}", record.message));
                std::ranges::transform(measurement.phases, record.timings, measurement.phases.begin(),
                                       std::plus{});
                check(mark.line, record);
            }
        });
        measure_shares(measurement);
        return measurement;
    }

    Replay replay(size_t threads) const {
        const TaskGraph graph = run_traced(threads, Watch::graph).second;
        Replay replay{graph.work(), graph.chain(), {}};
        for (const size_t cores : Replay::cores) replay.seconds.push_back(graph.replay(cores));
        return replay;
    }

    size_t jobs() const { return answers_.size(); }

    /// Reading is in its time, as it is in ours.
    double time_textbook() {
        double seconds = 0;
        with_queue(settings_, [&](JobQueue& queue, const BatchContext& context) {
            while (!queue.at_end()) {
                const Bundle bundle = queue.take(SIZE_MAX);
                for (const Ticket& ticket : bundle.tickets()) {
                    const int64_t start = monotonic_time();
                    Result result;
                    const Reading reading = Job(ticket, context).read();
                    if (!reading.matrix.field->is_q())
                        refuse("--textbook works over Q alone, and a matrix is over " +
                               reading.matrix.field->name());
                    result.answer = solve_by_ranks(reading.matrix.rational());
                    seconds += seconds_between(start, monotonic_time());
                    std::string text;
                    append_record(text, result);
                    StoredRecord record;
                    ensure(parse_record(text, record), "a record can be read");
                    check(ticket.line, record);
                }
            }
        });
        return seconds;
    }

private:
    enum class Watch { nothing, phases, load, graph };

    /// The records go to a file, since one thread at a time can write it.
    std::pair<BatchEnd, TaskGraph> run_traced(size_t threads, Watch watch) const {
        const File results = File::temporary();
        const File text = File::temporary();
        Trace trace(text.name(), threads);
        for (const File* file : {&results, &text}) unlink(file->name().c_str());
        BatchEnd end = run_once(
            threads, watch, [&](const Outcomes& outcomes) { results.write(outcomes.text); }, &results,
            &trace);
        trace.finish();
        return {std::move(end), TaskGraph(text.read_at(0, text.size()))};
    }

    void measure_shares(Measurement& measurement) const {
        const auto [end, graph] = run_traced(measurement.threads, Watch::load);
        measurement.idle_share = end.load.idle / end.load.busy;
        measurement.traced_seconds = graph.end();
        measurement.replayed_seconds = graph.replay(measurement.threads);
        const double work = end.load.busy + end.coordinating_seconds;
        const double alone =
            end.load.idle / static_cast<double>(std::max<size_t>(measurement.threads - 1, 1));
        measurement.coordinator_share = end.coordinating_seconds / work;
        measurement.serial_share =
            std::min(1.0, (alone + end.coordinating_seconds + end.load.delivering) / work);
    }

    void check(uint64_t line, const StoredRecord& record) {
        const uint64_t answer = hash_of_answer(record);
        if (answers_.try_emplace(line, answer).first->second != answer)
            throw Failure(ErrorKind::internal, fmt::format("two runs disagree on job {}", line));
    }

    void with_queue(const Settings& settings,
                    const std::function<void(JobQueue&, const BatchContext&)>& use) const {
        if (!is_manifest_) {
            ListQueue queue;
            queue.add(Ticket::Kind::path, path_, path_);
            return use(queue, {settings, "", ""});
        }
        Manifest manifest(path_, settings.read);
        const BatchContext context(settings, manifest.name(), manifest.folder());
        ManifestQueue queue(manifest, context);
        use(queue, context);
        if (queue.fault()) throw Failure(*queue.fault());
    }

    BatchEnd run_once(size_t threads, Watch watch, const OutcomeSink& sink, const File* results = nullptr,
                      Trace* trace = nullptr) const {
        Settings settings = settings_;
        if (watch == Watch::phases) settings.set("timings", "");
        BatchEnd end;
        with_queue(settings, [&](JobQueue& queue, const BatchContext& context) {
            WorkerOptions options = worker_options(context, Style::record_with_hash, threads, 0);
            options.runner.counts_load = watch == Watch::load;
            options.runner.split_for = watch == Watch::graph ? Replay::split_for : 0;
            options.trace = trace;
            end = run_batch(queue, options, {sink, nullptr, true, false, results});
        });
        return end;
    }

    std::string path_;
    Settings settings_;
    bool is_manifest_;
    Answers answers_;
};

std::vector<size_t> thread_counts(const CommandLine& line) {
    std::vector<size_t> counts;
    if (const std::string list = line.text("threads"); line.has("threads")) {
        for (const std::string_view word : split(list, ','))
            counts.push_back(threads_within_limits(parse_count_in("threads", word, 1, most_threads)));
        return counts;
    }
    for (size_t count = 1; count < usable_cores(); count *= 2) counts.push_back(count);
    counts.push_back(usable_cores());
    return counts;
}

/// A generated workload on the disk, for as long as it is measured.
class TemporaryWorkload {
public:
    explicit TemporaryWorkload(const Recipe& recipe)
        : path_(std::filesystem::temp_directory_path() / "jordan-bench-XXXXXX") {
        const int descriptor = mkstemp(path_.data());
        const File file(descriptor, path_);
        if (descriptor < 0) file.fail("create it");
        write_workload(
            recipe, path_, [&](std::string_view text) { file.write(text); },
            [](std::string_view /*answers*/) {});
    }
    TemporaryWorkload(const TemporaryWorkload&) = delete;
    TemporaryWorkload& operator=(const TemporaryWorkload&) = delete;
    ~TemporaryWorkload() { unlink(path_.c_str()); }

    const std::string& path() const { return path_; }

private:
    std::string path_;
};

std::string name_of_recipe(const CommandLine& line) {
    std::string name = line.text("family", line.text("structure"));
    if (line.has("order")) name += ", order " + line.text("order");
    return line.has("count") ? name + ", " + line.text("count") + " matrices" : name;
}

}  // namespace

int bench_command(const Arguments& arguments) {
    CommandLine line(
        "jordan bench [FILE] [FLAGS]\n\nRuns a matrix, a manifest or a generated workload at each of some "
        "thread counts.",
        R"(  jordan bench jobs.jsonl --threads 1,2,4,8 --svg scaling.svg
  jordan bench --family paper2 --order 240 --threads 1 --textbook
  jordan bench --family small --count 100000 --json
  jordan bench --paper --sizes 2
  jordan bench --sweep --family cayley --timeout 5
)");
    line.option("threads", "LIST", "such as 1,2,4 (default: doubling, up to all cores)")
        .option("repeats", "N", "timed runs, of which the median counts (default: 3)")
        .option("warmup", "N", "runs before those (default: 1)")
        .flag("textbook", "also time the textbook method on FLINT, and compare the answers")
        .option("svg", "FILE", "plot the speed-up, measured and replayed")
        .flag("paper", "reproduce the paper's tables instead, on one thread; --family picks one")
        .flag("sweep", "look for cliffs instead: time the applied families at orders that double from 128")
        .option("sizes", "N", "with --paper or --sweep: how many of five sizes (default: 5)")
        .option("timeout", "SECONDS",
                "with --sweep: a family ends at a matrix that takes longer (default: 10)");
    add_output_flags(line);
    add_recipe_flags(line);
    add_solving_flags(line);
    add_reading_flags(line);
    if (!line.parse(arguments)) return all_succeeded;
    if (line.has("paper") && line.has("sweep")) refuse("choose one of --paper and --sweep");
    if (line.has("timeout") && !line.has("sweep")) refuse("--timeout has a meaning only with --sweep");
    const bool makes_table = line.has("paper") || line.has("sweep");
    const size_t files = makes_table || has_recipe(line) ? 0 : 1;
    const Arguments paths =
        line.operands(files, files, "one of a file, --family, --structure, --paper and --sweep");
    const std::string format = output_format(line);
    const Settings settings = settings_from(line);
    if (makes_table) {
        constexpr double usual_limit = 10;
        const std::string family = line.text("family");
        const size_t sizes = line.count("sizes", 5, 1, 5);
        const uint64_t seed = line.count("seed", 1, 0, SIZE_MAX);
        const TextRows table =
            line.has("paper") ? paper_table(family, sizes, seed, settings, say)
                              : sweep_table({family, sizes, seed, settings.timeout.value_or(usual_limit)},
                                            settings.request, say);
        print(format == "json"  ? table_as_json(table) + '\n'
              : format == "csv" ? as_csv(table)
                                : aligned(table, line.has("paper") ? "lrllr" : "llrrl"));
        return all_succeeded;
    }
    if (line.has("textbook") && line.has("factor"))
        refuse("the textbook method answers for all factors; leave out --factor");
    refuse_overwriting(line.text("svg"), paths);
    refuse_other_kinds(line.text("svg"), "--svg", "a picture", {"<svg"});
    const std::vector<size_t> counts = thread_counts(line);
    std::optional<TemporaryWorkload> generated;
    Bench bench(paths.empty() ? generated.emplace(recipe_from(line)).path() : paths.front(), settings);
    Scaling scaling;
    scaling.workload = paths.empty() ? name_of_recipe(line) : paths.front();
    for (const size_t threads : counts)
        scaling.measurements.push_back(
            bench.measure(threads, line.count("warmup", 1, 0, 1000), line.count("repeats", 3, 1, 1000)));
    scaling.jobs = bench.jobs();
    scaling.replay = bench.replay(counts.front());
    if (line.has("textbook")) scaling.textbook_seconds = bench.time_textbook();
    print(show(scaling, format));
    if (line.has("svg")) File::to_write(line.text("svg")).write(as_svg(scaling));
    return all_succeeded;
}

}  // namespace jordan
