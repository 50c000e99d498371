#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/base/time_limit.hpp"
#include "core/derived/similarity.hpp"
#include "core/solve.hpp"
#include "engine/graph/job_tasks.hpp"
#include "engine/machine.hpp"
#include "tools/bench/sweep.hpp"
#include "tools/bench/workload.hpp"

namespace jordan {
namespace {

constexpr size_t first_order = 128;
constexpr double fair_loss = 5;

struct Run {
    Structure structure;
    double seconds;
};

std::optional<Run> timed(const FieldMatrix& matrix, const Request& request, double limit) {
    return TimeLimit::attempt(limit, [&] {
        JobTasks tasks("", 1, {});
        const int64_t start = monotonic_time();
        Structure structure = solve({matrix, request}, tasks);
        return Run{std::move(structure), seconds_between(start, monotonic_time())};
    });
}

/// The forced route that ends far sooner, if there is one.
std::string better_route(const FieldMatrix& matrix, Request request, const std::optional<Run>& own,
                         double seconds) {
    for (const auto& [forced, name] : {std::pair(Forced::primes, "dense"), {Forced::sparse, "sparse"}}) {
        request.tuning.forced = forced;
        const std::optional<Run> other = timed(matrix, request, seconds / fair_loss);
        if (!other) continue;
        ensure(!own || !first_difference(own->structure, other->structure), "two routes agree");
        if (other->seconds * fair_loss <= seconds)
            return fmt::format("the {} route takes {:.3f} s", name, other->seconds);
    }
    return "";
}

void climb(const Sweep& sweep, std::string_view family, const Request& request, TextRows& table) {
    SweepStep before;
    for (size_t size = 0; size < sweep.sizes; ++size) {
        Random random(sweep.seed);
        const FieldMatrix matrix =
            generate({std::string(family), first_order << size, {}, 0, sweep.seed, {}}, random).matrix;
        const size_t order = matrix.rational().order();
        if (order == before.order) continue;
        const std::optional<Run> own = timed(matrix, request, sweep.limit);
        const SweepStep step{order, own ? own->seconds : sweep.limit};
        std::string remark = step.is_telling() ? better_route(matrix, request, own, step.seconds) : "";
        if (step.jumps_from(before)) remark = remark.empty() ? "a jump" : "a jump; " + remark;
        if (!own) remark = remark.empty() ? "stopped" : "stopped; " + remark;
        table.push_back({std::string(family), request.with.basis ? "yes" : "no", std::to_string(order),
                         fmt::format("{:.3f}", step.seconds), std::move(remark)});
        if (!own) return;
        before = step;
    }
}

}  // namespace

TextRows sweep_table(const Sweep& sweep, Request request,
                     const std::function<void(const std::string&)>& progress) {
    std::vector<std::string_view> families{"debruijn", "digraph"};
    for (const AppliedFamily& family : applied_families()) families.push_back(family.name);
    if (!sweep.only_family.empty()) {
        if (std::ranges::count(families, sweep.only_family) == 0)
            refuse(fmt::format("the sweep has the families {}", fmt::join(families, ", ")));
        families = {sweep.only_family};
    }
    TextRows table{{"family", "basis", "order", "seconds", "remark"}};
    for (const std::string_view family : families) {
        progress(std::string(family));
        for (const bool with_basis : {false, true}) {
            request.with.basis = with_basis;
            climb(sweep, family, request, table);
        }
    }
    return table;
}

}  // namespace jordan
