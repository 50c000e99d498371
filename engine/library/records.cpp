// The public calls that take text to records, and records to reports.
#include <fmt/format.h>

#include "engine/graph/job_graph.hpp"
#include "engine/library/calls.hpp"
#include "jobs/records/record_reader.hpp"
#include "jobs/report/report.hpp"
#include "jobs/text/file.hpp"

namespace jordan {
namespace {

/// Enough that handing it on costs little, and small enough to leave work for each thread.
constexpr size_t bytes_of_a_bundle = 48 << 10;

Ticket ticket_of(const Input& input, size_t index) {
    const Ticket::Kind kind = input.kind == Input::Kind::text   ? Ticket::Kind::literal
                              : input.kind == Input::Kind::path ? Ticket::Kind::path
                                                                : Ticket::Kind::part;
    return {kind, index + 1, 1, input.name, input.data};
}

}  // namespace

std::vector<Input> split(const Input& input, const Options& options) {
    return with_public_errors([&] {
        if (input.kind == Input::Kind::part) return std::vector{input};
        const ReadOptions read = settings_of(options).read;
        const Contents contents =
            contents_of(input.kind == Input::Kind::text
                            ? input.data
                            : File::to_read(input.data, input.name).read_all(read.limits.bytes),
                        input.name, read);
        std::vector<Input> parts;
        for (size_t i = 0; i < contents.size; ++i) {
            const Part part = contents.part(i);
            parts.push_back({Input::Kind::part,
                             contents.has_several ? fmt::format("{}#{}", input.name, part.name) : input.name,
                             part.packed()});
        }
        return parts;
    });
}

void solve_inputs(std::span<const Input> inputs, const std::function<void(std::span<const Record>)>& done,
                  const Options& options) {
    const RunnerOptions runner{{with_public_errors([&] { return settings_of(options); }), "", ""},
                               Style::record,
                               threads_of(options),
                               memory_budget()};
    const size_t most_jobs = 1 + inputs.size() / (4 * runner.threads);
    size_t next = 0;
    RunnerHooks hooks;
    hooks.stop = options.stop;
    hooks.next = [&]() -> std::optional<TaggedBundle> {
        if (next == inputs.size() || options.stop.stop_requested()) return std::nullopt;
        Bundle bundle;
        for (; next < inputs.size() && bundle.size() < most_jobs && bundle.bytes().size() < bytes_of_a_bundle;
             ++next)
            bundle.add(ticket_of(inputs[next], next));
        return TaggedBundle{0, std::move(bundle)};
    };
    hooks.deliver = [&](uint64_t /*tag*/, const Outcomes& outcomes) {
        std::vector<Record> records;
        for (std::string_view text = outcomes.text; const Outcomes::Mark& mark : outcomes.marks) {
            records.push_back({mark.line - 1, text.substr(0, mark.length - mark.picture - 1)});
            text.remove_prefix(mark.length);
        }
        done(records);
    };
    run_bundles(runner, hooks);
}

std::string render(std::string_view record, View view, const Options& options) {
    return with_public_errors([&] {
        const Settings settings = settings_of(options);
        std::string id;
        const Result result = result_in(record, id);
        if (view != View::svg)
            return report_of(result, *(view == View::text    ? Page::terminal(settings.width)
                                       : view == View::latex ? Page::latex()
                                                             : Page::notebook()));
        const Structure& structure = result.structure();
        std::vector<std::vector<Root>> roots;
        const size_t threads = threads_of(options);
        if (!structure.field->is_finite() && !structure.field->has_parameters())
            run_on_threads(threads, [&] {
                run_limited(settings, options, threads,
                            [&](Tasks& tasks) { roots = written_roots(structure, usual_digits, tasks); });
            });
        return picture_of(id, structure, roots);
    });
}

}  // namespace jordan
