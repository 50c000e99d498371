#include <fmt/format.h>
#include <unistd.h>

#include <condition_variable>
#include <filesystem>
#include <thread>

#include "engine/machine.hpp"
#include "jobs/report/page.hpp"
#include "jobs/text/unicode.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/ordered_printer.hpp"

namespace jordan {
namespace {

void log_progress(const std::stop_token& stop, const std::string& id, Board board) {
    Progress progress(false);
    std::mutex guard;
    std::unique_lock lock(guard);
    std::condition_variable_any sleeper;
    while (!sleeper.wait_for(lock, stop, std::chrono::seconds(1), [&] { return stop.stop_requested(); })) {
        const auto busy = std::ranges::find_if(board, [](const Activity& each) { return each.line != 0; });
        if (busy != board.end() && progress.is_due())
            progress.show({}, 1, {{id, progress_of(*busy, monotonic_time())}});
    }
}

/// One job with no limits has nothing to be protected from, and saves the start of a worker.
void solve_here(Bundle bundle, const WorkerOptions& options, bool is_quiet, OrderedPrinter& printer) {
    static std::string last_words;
    static int stream = STDOUT_FILENO;
    last_words = failed_outcome(bundle.tickets().front(), options.runner, ErrorKind::memory,
                                "there is not enough memory")
                     .text;
    if (is_for_people(options.runner.style)) stream = STDERR_FILENO;
    on_exhausted_memory([] {
        static std::mutex first_only;
        first_only.lock();
        _exit(write(stream, last_words.data(), last_words.size()) < 0 ? unusable : some_failed);
    });
    stop_on_signals(0);
    std::vector<Activity> board(options.runner.threads);
    std::jthread logger;
    if (!is_quiet)
        logger = std::jthread(log_progress, std::string(bundle.tickets().front().id), Board(board));
    RunnerHooks hooks;
    hooks.board = board;
    hooks.deliver = [&](uint64_t /*tag*/, const Outcomes& outcomes) {
        logger.request_stop();
        printer.take(outcomes);
    };
    hooks.trace = options.trace;
    run_alone(std::move(bundle), options.runner, hooks);
}

/// A file, or a matrix from the command line.
struct Input {
    Ticket::Kind kind;
    std::string name;
    std::string text;
};

/// What comes through a pipe is kept, as it can be read only once.
std::vector<Input> inputs_of(const Arguments& files, const Arguments& literals, const Settings& settings) {
    std::vector<Input> inputs;
    for (const std::string& file : files) {
        try {
            if (looks_like_a_literal(file)) refuse(advice_on_literal(file));
            std::error_code ignored;
            // A pipe with a name may have no writer yet, so a timeout must cover its reading.
            const bool is_pipe = file == "-" || (std::filesystem::is_fifo(file, ignored) &&
                                                 (!settings.timeout || names_a_descriptor(file)));
            inputs.push_back({is_pipe ? Ticket::Kind::content : Ticket::Kind::path, file,
                              is_pipe ? File::to_read(file).read_all(settings.read.limits.bytes) : file});
        } catch (const Failure& failure) {
            inputs.push_back(
                {failure.kind() == ErrorKind::limit ? Ticket::Kind::oversized : Ticket::Kind::invalid, file,
                 failure.what()});
        }
    }
    for (size_t i = 0; i < literals.size(); ++i)
        inputs.push_back({Ticket::Kind::literal,
                          literals.size() == 1 ? "matrix" : fmt::format("matrix {}", i + 1), literals[i]});
    return inputs;
}

/// True if a signal stopped it.
bool solve_all(JobQueue& queue, const WorkerOptions& options, bool is_quiet, OrderedPrinter& printer,
               Helpers* helpers = nullptr) {
    stop_on_signals();
    const BatchEnd end = run_batch(
        queue, options, {[&](const Outcomes& outcomes) { printer.take(outcomes); }, helpers, is_quiet, true});
    std::ranges::for_each(end.spent_checkpoints, remove_checkpoint);
    return end.was_stopped;
}

/// For an input that has turned out to hold several matrices.
bool solve_each_matrix(Input input, const WorkerOptions& options, bool is_quiet, OrderedPrinter& printer) {
    const BatchContext& context = options.runner.context;
    const ReadOptions& read = context.settings.read;
    const bool is_file = input.kind == Ticket::Kind::path;
    if (is_file && !std::filesystem::is_regular_file(locate("", input.name)))
        refuse(input.name +
               ": the pipe holds several matrices, and cannot be read twice; give it as standard input, or "
               "to 'jordan run'");
    Manifest manifest(
        input.name,
        contents_of(is_file ? File::to_read(locate("", input.name), input.name).read_all(read.limits.bytes)
                            : std::move(input.text),
                    input.name, read));
    ManifestQueue queue(manifest, context);
    return solve_all(queue, options, is_quiet, printer);
}

}  // namespace

CommandLine solve_command_line(std::string usage, std::string examples) {
    CommandLine line(std::move(usage), std::move(examples));
    line.option("matrix", "TEXT", "a matrix given here, such as '[[1,1],[0,1]]'")
        .flag("json", "print one record a line, not a report")
        .flag("latex", "print the report as a LaTeX document")
        .option("svg", "FILE", "draw the spectrum of one matrix, and its blocks");
    add_engine_flags(line);
    add_solving_flags(line);
    add_reading_flags(line);
    return line;
}

int solve_matrices(const CommandLine& line, Helpers* helpers, const Sharing& sharing) {
    check_trace_path(line, line.operands(0, SIZE_MAX, "files"));
    const Arguments files = line.operands(line.has("matrix") ? 0 : 1, SIZE_MAX, "a file or --matrix");
    Settings given = settings_from(line);
    if (line.has("checkpoint-every") && !line.has("checkpoint"))
        say("warning: --checkpoint-every saves nothing without --checkpoint DIR");
    set_checkpoint(given, line);
    given.set("width", std::to_string(report_width()));
    if (line.has("svg")) {
        if (files.size() + line.all("matrix").size() > 1)
            refuse("--svg draws one matrix, and several are given");
        refuse_overwriting(line.text("svg"), files);
        refuse_other_kinds(line.text("svg"), "--svg", "a picture", {"<svg"});
        given.set("svg", "");
    }
    WorkerOptions options = worker_options_from(line, {std::move(given), "", ""}, style_from(line), sharing);
    const Settings& settings = options.runner.context.settings;
    for (const char* name : {"elimination", "preprocess", "annihilators"}) {
        if (line.has(name) && settings.request.method != Method::exact)
            refuse(fmt::format("--{} goes with --method exact", name));
    }
    std::vector<Input> inputs = inputs_of(files, line.all("matrix"), settings);
    ListQueue queue;
    for (const Input& input : inputs) queue.add(input.kind, as_utf8(input.name), input.text);
    std::optional<Trace> trace;
    if (line.has("trace")) options.trace = &trace.emplace(line.text("trace"), options.runner.threads);

    OrderedPrinter printer(!line.has("json"));
    if (line.has("latex")) print(latex_opening);
    bool was_stopped = false;
    const bool redraws = !line.has("quiet") && isatty(STDERR_FILENO) != 0;
    const bool has_limits = settings.timeout || line.has("memory-limit") || address_limit();
    if (queue.expected_jobs() == 1 && !has_limits && !redraws && !line.has("checkpoint") &&
        helpers == nullptr) {
        solve_here(queue.take(1), options, line.has("quiet"), printer);
    } else {
        was_stopped = solve_all(queue, options, line.has("quiet"), printer, helpers);
    }
    while (const std::optional<uint64_t> place = printer.flush()) {
        if (settings.draws)
            refuse(inputs[*place - 1].name +
                   ": --svg draws one matrix, and the file has several; choose one with --select");
        printer.nest([&] {
            was_stopped = was_stopped || solve_each_matrix(std::move(inputs[*place - 1]), options,
                                                           line.has("quiet"), printer);
        });
    }
    if (line.has("latex")) print(latex_ending);
    if (trace) trace->finish();
    if (!printer.picture().empty()) File::to_write(line.text("svg")).write(printer.picture());
    return was_stopped ? work_is_left : printer.any_failed() ? some_failed : all_succeeded;
}

int solve_command(const Arguments& arguments) {
    CommandLine line = solve_command_line(
        "jordan solve FILE... [FLAGS]\n\nSolves each matrix. The file - is standard input.",
        R"(  jordan solve web.mtx
  jordan solve --matrix '[[5,4],[-1,1]]' --with chains,form
  jordan solve a.txt --with eigenvalues,exp --form real --latex --svg spectrum.svg
  jordan solve markov.csv --rationalize 1e-9 --factor 'x - 1' --json
  jordan solve a.txt --method exact --elimination early --preprocess on --timings
  jordan solve large.mtx --checkpoint saved --json
)");
    return line.parse(arguments) ? solve_matrices(line, nullptr, {}) : all_succeeded;
}

}  // namespace jordan
