#include "engine/graph/runner.hpp"

#include <fmt/format.h>

#include "core/chooser.hpp"
#include "engine/graph/int64_jobs.hpp"
#include "engine/graph/job_graph.hpp"
#include "engine/graph/job_tasks.hpp"
#include "engine/machine.hpp"
#include "jobs/manifest/extent.hpp"
#include "jobs/report/report.hpp"
#include "jobs/solve/solving.hpp"

namespace jordan {
namespace {

/// Finished records wait at most this long, in nanoseconds, for the others of their bundle.
constexpr int64_t longest_wait = 10'000'000;

constexpr size_t usual_record_bytes = 600;

/// A helper takes some tens of milliseconds to start.
constexpr double least_seconds_for_help = 0.2;

void add_outcome(Outcomes& outcomes, uint64_t line, const Result& result, const RunnerOptions& options,
                 bool has_several = false, Tasks* tasks = nullptr) {
    const Settings& settings = options.context.settings;
    const size_t before = outcomes.text.size();
    const std::string asides = is_for_people(options.style) ? asides_of(result) : "";
    const std::string picture = settings.draws && !result.failed()
                                    ? picture_of(result.id, result.structure(),
                                                 result.values ? result.values->roots : WrittenValues().roots)
                                    : "";
    if (is_for_people(options.style)) {
        outcomes.text +=
            report_of(result,
                      *(options.style == Style::latex ? Page::latex() : Page::terminal(settings.width))) +
            asides;
    } else {
        append_record(outcomes.text, result, tasks);
    }
    outcomes.text += picture;
    outcomes.marks.push_back({line, outcomes.text.size() - before, static_cast<uint32_t>(asides.size()),
                              result.failed(), !result.account.warnings.empty(), has_several,
                              static_cast<uint32_t>(picture.size())});
}

Result empty_result(const Ticket& ticket) {
    Result result;
    result.id = ticket.id;
    result.occurrence = ticket.occurrence;
    result.graph6 = graph6_of(ticket);
    return result;
}

/// One job on its way. A large one is read in one task and solved in another.
class RunningJob {
public:
    RunningJob(const Ticket& ticket, const RunnerOptions& options, const RunnerHooks& hooks)
        : ticket_(ticket), options_(options), hooks_(hooks), result_(empty_result(ticket)) {}

    /// False if it failed. A look at the clock is a part of a small job, so each step is told the time.
    bool read(int64_t now) {
        stretch(std::max(options_.threads, options_.split_for), now, [&](JobTasks& tasks) {
            const PhaseScope phase(tasks, Phase::read);
            job_.emplace(ticket_, options_.context);
            limit_time(tasks);
            if (options_.style == Style::record_with_hash)
                result_.fingerprint = {job_->fingerprint(), options_.context.run_fingerprint};
            reading_ = job_->read(&tasks);
            result_.account = std::move(reading_.account);
            // A manifest names its jobs itself.
            if (!reading_.selected.empty() && options_.context.manifest.empty())
                result_.id = id_ = fmt::format("{}#{}", ticket_.id, reading_.selected);
            if (is_for_people(options_.style) || options_.context.settings.draws) ask_for_what_is_shown();
        });
        return !result_.failed();
    }

    std::string_view id() const { return ticket_.id; }
    Problem problem() const { return {reading_.matrix, request()}; }

    /// For what is shown of it.
    const Request& request() const {
        return shown_ ? *shown_ : job_ ? job_->settings().request : options_.context.settings.request;
    }

    /// Of its last step.
    int64_t end() const { return started_ + elapsed_; }

    /// For a large job, before it is solved. With a checkpoint or other ranks, its pieces of work are kept.
    void expect(double seconds) { expected_seconds_ = seconds; }

    /// A keeper must hear of it before the last outcome ends the worker. Without one, the checkpoint goes at
    /// once, so the outcome comes first.
    void release() {
        if (kept_ && !result_.failed()) kept_->succeed();
        kept_.reset();
    }

    /// Solves it, adds its outcome, and gives the time.
    int64_t finish(size_t threads, Outcomes& outcomes, int64_t now) {
        solve(threads, now);
        write(threads, outcomes);
        return end();
    }

private:
    void ask_for_what_is_shown() {
        Extras& with = (shown_ = std::make_unique<Request>(job_.value().settings().request))->with;
        if (is_for_people(options_.style))
            with = shown_in_report(with, reading_.order(), result_.account.has_decimals && has_numbers());
        if (options_.context.settings.draws && has_numbers()) with.eigenvalues = true;
    }

    /// Complex ones, which have decimals.
    bool has_numbers() const {
        return !reading_.matrix.field->is_finite() && !reading_.matrix.field->has_parameters();
    }

    void keep_pieces(JobTasks& tasks) {
        const Settings& settings = job_.value().settings();
        if (!expected_seconds_ || (settings.checkpoint.root.empty() && options_.role == Role::alone)) return;
        const PhaseScope phase(tasks, Phase::read);
        kept_ = std::make_unique<KeptJob>(
            ticket_, reading_.matrix, settings, options_.context.folder, hooks_.keeper,
            *expected_seconds_ > least_seconds_for_help,
            [this](const std::string& warning) { result_.account.warnings.push_back(warning); });
        tasks.keep_in(&kept_->ledger());
    }

    void solve(size_t threads, int64_t now) {
        stretch(threads, now, [&](JobTasks& tasks) {
            if (result_.failed() || !job_) return;
            limit_time(tasks);
            result_.with = job_->settings().request.with;
            try {
                keep_pieces(tasks);
                solve_into(result_, reading_.matrix, job_->settings(), request(), tasks);
            } catch (...) {
                throw with_place(kept_ ? kept_->saved_after(current_failure()) : current_failure());
            }
        });
        if (!result_.failed()) result_.seconds = seconds_between(0, elapsed_);
    }

    void write(size_t threads, Outcomes& outcomes) {
        stretch(threads, end(), [&](JobTasks& tasks) {
            if (!result_.failed()) limit_time(tasks);
            if (kept_) tasks.keep_in(&kept_->ledger());
            const PhaseScope phase(tasks, Phase::write);
            add_outcome(outcomes, ticket_.line, result_, options_, has_several_, &tasks);
        });
        if (kept_ && result_.failed()) kept_->ledger().save();
        // If the answer could not be written, the failure is.
        if (outcomes.marks.empty() || outcomes.marks.back().line != ticket_.line) {
            outcomes.text.resize(outcomes.text.rfind('\n') + 1);
            add_outcome(outcomes, ticket_.line, result_, options_);
        }
    }

    bool may_be_large() const {
        constexpr size_t short_text = 32 << 10;
        return expected_seconds_ || ticket_.kind == Ticket::Kind::path || ticket_.text.size() >= short_text;
    }

    /// A benchmark would be swamped by the events of a million small jobs.
    bool is_measured_with_bundle() const {
        return (options_.counts_load || options_.split_for > 0) && !may_be_large();
    }

    /// Runs `work` with the job on the board. Time between stretches, spent waiting, is not the job's.
    template <class Work>
    void stretch(size_t threads, int64_t now, Work&& work) {
        if (may_be_large()) prefer_huge_pages();
        activity_ = hooks_.board.empty() ? nullptr : &hooks_.board[thread_index()];
        started_ = now - elapsed_;
        if (activity_ != nullptr) {
            activity_->start.store(started_, std::memory_order_relaxed);
            activity_->line.store(ticket_.line, std::memory_order_release);
        }
        const bool timings = options_.context.settings.timings;
        const bool is_watched = !is_measured_with_bundle();
        JobTasks tasks(ticket_.id, threads,
                       {timings, is_watched ? hooks_.trace : nullptr, activity_,
                        is_watched && options_.counts_load ? hooks_.board : Board()},
                       options_.memory_limit);
        try {
            const StopScope stoppable(&tasks);
            work(tasks);
        } catch (const Stopped&) {
            result_.answer = with_place(current_failure());
        } catch (const SeveralMatrices& failure) {
            result_.answer = Failure(failure);
            has_several_ = true;
        } catch (...) {
            result_.answer = current_failure();
        }
        if (activity_ != nullptr) {
            activity_->deadline.store(INT64_MAX, std::memory_order_release);
            activity_->line.store(0, std::memory_order_release);
        }
        elapsed_ = monotonic_time() - started_;
        if (!timings) return;
        PhaseSeconds& total = result_.timings ? *result_.timings : result_.timings.emplace();
        std::ranges::transform(total, tasks.seconds(), total.begin(), std::plus{});
    }

    void limit_time(JobTasks& tasks) const {
        tasks.heed(hooks_.stop);
        if (const std::optional<double> timeout = job_ ? job_->settings().timeout : std::nullopt)
            tasks.limit_time(started_, *timeout);
    }

    Failure with_place(const Failure& failure) const {
        return job_ ? Failure(failure.kind(), fmt::format("{}: {}", job_->place(), failure.what())) : failure;
    }

    Ticket ticket_;
    const RunnerOptions& options_;
    const RunnerHooks& hooks_;
    std::optional<Job> job_;
    Reading reading_;
    std::unique_ptr<Request> shown_;
    std::string id_;
    Result result_;
    bool has_several_ = false;
    /// Nothing for a small job.
    std::optional<double> expected_seconds_;
    std::unique_ptr<KeptJob> kept_;
    Activity* activity_ = nullptr;
    int64_t started_ = 0;
    int64_t elapsed_ = 0;
};

class Runner {
public:
    Runner(const RunnerOptions& options, const RunnerHooks& hooks) : options_(options), hooks_(hooks) {}

    void work_through(const std::shared_ptr<TaggedBundle>& tagged,
                      const std::function<void(LargeJob)>& pass_on) {
        JobTasks own = watched("bundle");
        latest_events().clear();
        const PhaseScope working(own, Phase::read);
        tagged->bundle = with_lines(std::move(tagged->bundle), hooks_.manifest);
        own.switch_to(Phase::other);
        Outcomes outcomes;
        int64_t now = monotonic_time();
        int64_t delivered = now;
        const std::vector<Ticket> tickets = tagged->bundle.tickets();
        outcomes.marks.reserve(tickets.size());
        outcomes.text.reserve(tickets.size() * usual_record_bytes);
        // A large job takes its place along; small ones use the same in turn.
        std::shared_ptr<std::optional<RunningJob>> place;
        const auto take_general_way = [&](const Ticket& ticket) {
            if (!place) place = std::make_shared<std::optional<RunningJob>>();
            RunningJob* const job = &place->emplace(ticket, options_, hooks_);
            if (!job->read(now) || is_small(job->problem())) return job->finish(1, outcomes, job->end());
            own.cut_event();
            pass_on(large_job({std::exchange(place, nullptr), job}, tagged));
            return monotonic_time();
        };
        Int64Jobs in_words(options_, hooks_);
        for (const Ticket& ticket : tickets) {
            if (!in_words.finish(ticket, outcomes, now)) now = take_general_way(ticket);
            if (!outcomes.marks.empty() && (now - delivered > longest_wait || &ticket == &tickets.back())) {
                deliver(tagged->tag, outcomes);
                outcomes.marks.clear();
                outcomes.text.clear();
                delivered = now = monotonic_time();
            }
        }
    }

private:
    LargeJob large_job(const std::shared_ptr<RunningJob>& job,
                       const std::shared_ptr<const TaggedBundle>& tagged) {
        const Fit fit = fit_of(job->problem(), options_.threads, options_.memory_budget);
        job->expect(fit.seconds);
        return {fit.bytes, [this, job, tagged, fit, reading = latest_events()] {
                    JobTasks tasks = watched(job->id());
                    latest_events() = reading;
                    const PhaseScope working(tasks, Phase::other);
                    Outcomes own;
                    job->finish(std::max(fit.threads, options_.split_for), own, monotonic_time());
                    if (hooks_.keeper != nullptr) job->release();
                    deliver(tagged->tag, own);
                    job->release();
                }};
    }

    void deliver(uint64_t tag, const Outcomes& outcomes) {
        JobTasks bundle = watched("bundle");
        const PhaseScope waiting(bundle, Phase::idle);
        if (hooks_.trace != nullptr) hooks_.trace->flush();
        const std::lock_guard lock(delivering_);
        const int64_t start = monotonic_time();
        JobTasks delivery = watched(Trace::delivery);
        const PhaseScope writing(delivery, Phase::write);
        hooks_.deliver(tag, outcomes);
        if (!hooks_.board.empty()) hooks_.board[thread_index()].delivering += monotonic_time() - start;
    }

    /// For work outside the stretches of a job.
    JobTasks watched(std::string_view id) const {
        return {id, 1, {false, hooks_.trace, nullptr, options_.counts_load ? hooks_.board : Board()}};
    }

    const RunnerOptions& options_;
    const RunnerHooks& hooks_;
    std::mutex delivering_;
};

}  // namespace

Fit fit_of(const Problem& problem, size_t threads, double budget) {
    const auto [seconds, bytes] = estimate(problem, threads);
    if (bytes <= budget || threads == 1) return {threads, bytes, seconds};
    // Fewer threads are of no use where the estimate is not theirs.
    const Fit narrower = fit_of(problem, threads * 2 / 3, budget);
    return narrower.bytes < bytes ? narrower : Fit{threads, bytes, seconds};
}

Failure current_failure() {
    try {
        throw;
    } catch (const Failure& failure) {
        return failure;
    } catch (const Stopped& stopped) {
        return {stopped.kind, stopped.message};
    } catch (const std::bad_alloc&) {
        return {ErrorKind::memory, "there is not enough memory"};
    } catch (const std::exception& error) {
        return {ErrorKind::internal, fmt::format("internal error: {}", error.what())};
    }
}

void run_bundles(const RunnerOptions& options, const RunnerHooks& hooks) {
    Runner runner(options, hooks);
    run_job_graph(options.threads, options.memory_budget, [&]() -> std::optional<BundleTask> {
        std::optional<TaggedBundle> next = hooks.next();
        if (!next) return std::nullopt;
        return [&runner, tagged = std::make_shared<TaggedBundle>(std::move(*next))](const auto& pass_on) {
            runner.work_through(tagged, pass_on);
        };
    });
}

void run_alone(Bundle bundle, const RunnerOptions& options, const RunnerHooks& hooks) {
    run_on_threads(options.threads, [&] {
        Runner(options, hooks)
            .work_through(std::make_shared<TaggedBundle>(TaggedBundle{0, std::move(bundle)}),
                          [](const LargeJob& job) { job.solve(); });
    });
}

Outcomes failed_outcome(const Ticket& ticket, const RunnerOptions& options, ErrorKind kind,
                        std::string_view cause) {
    const Job job(ticket, options.context);
    Result result = empty_result(ticket);
    result.answer = Failure(kind, fmt::format("{}: {}", job.place(), cause));
    if (options.style == Style::record_with_hash)
        result.fingerprint = {job.fingerprint(), options.context.run_fingerprint};
    Outcomes outcomes;
    add_outcome(outcomes, ticket.line, result, options);
    return outcomes;
}

}  // namespace jordan
