#include <fmt/core.h>
#include <unistd.h>

#include <future>

#include "jobs/text/unicode.hpp"
#include "tools/cli/commands.hpp"

namespace jordan {
namespace {

/// Prints outcomes in the order of the command line. In a report, errors and warnings go to standard error.
class OrderedPrinter {
public:
    explicit OrderedPrinter(bool is_report) : is_report_(is_report) {}

    void take(const Outcomes& outcomes) {
        size_t at = 0;
        for (const Outcomes::Mark& mark : outcomes.marks) {
            held_[mark.line] = {outcomes.text.substr(at, mark.length), mark.asides};
            at += mark.length;
            any_failed_ = any_failed_ || mark.failed != 0;
        }
        for (; !held_.empty() && held_.begin()->first == next_; ++next_) print_first();
    }

    /// After a stop there may be gaps.
    void flush() {
        while (!held_.empty()) print_first();
    }

    bool any_failed() const { return any_failed_; }

private:
    void print_first() {
        const auto [text, asides] = std::move(held_.extract(held_.begin()).mapped());
        const std::string_view result = std::string_view(text).substr(0, text.size() - asides);
        if (!result.empty() && is_report_ && std::exchange(has_printed_, true)) print("\n");
        print(result);
        std::fputs(text.c_str() + result.size(), stderr);
    }

    bool is_report_;
    std::map<uint64_t, std::pair<std::string, size_t>> held_;
    uint64_t next_ = 1;
    bool has_printed_ = false;
    bool any_failed_ = false;
};

/// One job with no limits has nothing to be protected from, and saves the start of a worker.
void solve_here(Bundle bundle, const WorkerOptions& options, bool is_quiet, OrderedPrinter& printer) {
    static std::string last_words;
    static int stream = STDOUT_FILENO;
    last_words = failed_outcome(bundle.tickets().front(), options.runner, ErrorKind::memory,
                                "there is not enough memory")
                     .text;
    if (options.runner.style == Style::report) stream = STDERR_FILENO;
    on_exhausted_memory([] {
        static std::mutex first_only;
        first_only.lock();
        _exit(write(stream, last_words.data(), last_words.size()) < 0 ? unusable : some_failed);
    });
    stop_on_signals(0);
    const std::string id(bundle.tickets().front().id);
    std::vector<Activity> board(options.runner.threads);
    std::promise<void> delivered;
    RunnerHooks hooks;
    hooks.board = board;
    // The thread that would wait for more jobs writes the log's lines of progress.
    hooks.next = [&]() -> std::optional<TaggedBundle> {
        if (!bundle.empty()) return TaggedBundle{0, std::exchange(bundle, {})};
        Progress progress(is_quiet);
        for (const std::future<void> end = delivered.get_future();
             end.wait_for(std::chrono::seconds(1)) != std::future_status::ready;) {
            const auto busy =
                std::ranges::find_if(board, [](const Activity& each) { return each.line != 0; });
            if (busy != board.end() && progress.is_due())
                progress.show({}, 1, {{id, progress_of(*busy, monotonic_time())}});
        }
        return std::nullopt;
    };
    hooks.deliver = [&](uint64_t /*tag*/, const Outcomes& outcomes) {
        delivered.set_value();
        printer.take(outcomes);
    };
    hooks.trace = options.trace;
    run_bundles(options.runner, hooks);
}

ListQueue jobs_of(const Arguments& files, const Arguments& literals, const Limits& limits) {
    ListQueue queue;
    for (const std::string& file : files) {
        if (file != "-") {
            queue.add(Ticket::Kind::path, as_utf8(file), file);
            continue;
        }
        try {
            queue.add(Ticket::Kind::content, file, File::to_read(file).read_all(limits.bytes));
        } catch (const Failure& failure) {
            queue.add(failure.kind() == ErrorKind::limit ? Ticket::Kind::oversized : Ticket::Kind::invalid,
                      file, failure.what());
        }
    }
    for (size_t i = 0; i < literals.size(); ++i)
        queue.add(Ticket::Kind::content, literals.size() == 1 ? "matrix" : fmt::format("matrix {}", i + 1),
                  literals[i]);
    return queue;
}

}  // namespace

int solve_command(const Arguments& arguments) {
    CommandLine line("jordan solve FILE... [FLAGS]\n\nSolves each matrix. The file - is standard input.",
                     R"(  jordan solve web.mtx
  jordan solve --matrix '[[5,4],[-1,1]]' --with chains,form
  jordan solve markov.csv --rationalize 1e-9 --factor 'x - 1' --json
  jordan solve a.txt --method exact --elimination early --preprocess on --timings
)");
    line.option("matrix", "TEXT", "a matrix given here, such as '[[1,1],[0,1]]'")
        .flag("json", "print one record a line, not a report");
    add_engine_flags(line);
    add_solving_flags(line);
    add_reading_flags(line);
    if (!line.parse(arguments)) return all_succeeded;
    const Arguments files = line.operands(line.has("matrix") ? 0 : 1, SIZE_MAX, "a file or --matrix");
    WorkerOptions options = worker_options_from(line, {settings_from(line), "", ""},
                                                line.has("json") ? Style::record : Style::report);
    const Settings& settings = options.runner.context.settings;
    for (const char* name : {"elimination", "preprocess", "annihilators"}) {
        if (line.has(name) && settings.request.method != Method::exact)
            refuse(fmt::format("--{} goes with --method exact", name));
    }
    ListQueue queue = jobs_of(files, line.all("matrix"), settings.read.limits);
    refuse_overwriting(line.text("trace"), files);
    std::optional<Trace> trace;
    if (line.has("trace")) options.trace = &trace.emplace(line.text("trace"), options.runner.threads);

    OrderedPrinter printer(!line.has("json"));
    bool was_stopped = false;
    const bool redraws = !line.has("quiet") && isatty(STDERR_FILENO) != 0;
    if (queue.expected_jobs() == 1 && !settings.timeout && !line.has("memory-limit") && !redraws) {
        solve_here(queue.take(1), options, line.has("quiet"), printer);
    } else {
        stop_on_signals();
        was_stopped = run_batch(queue, options,
                                {[&](const Outcomes& outcomes) { printer.take(outcomes); }, nullptr,
                                 line.has("quiet"), true})
                          .was_stopped;
        printer.flush();
    }
    if (trace) trace->finish();
    return was_stopped ? work_is_left : printer.any_failed() ? some_failed : all_succeeded;
}

}  // namespace jordan
