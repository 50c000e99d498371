#include <fmt/format.h>

#include "core/derived/similarity.hpp"
#include "core/solve.hpp"
#include "engine/graph/job_tasks.hpp"
#include "engine/machine.hpp"
#include "tools/bench/measurements.hpp"
#include "tools/bench/workload.hpp"

namespace jordan {

TextRows paper_table(std::string_view only_family, size_t sizes, uint64_t seed, const Settings& settings,
                     const std::function<void(const std::string&)>& progress) {
    constexpr std::array phases{Phase::f_of_a, Phase::annihilators, Phase::generators, Phase::preprocessing,
                                Phase::elimination};
    TextRows table{{"family", "order", "variant", "preprocess"}};
    for (const Phase phase : phases) table[0].emplace_back(name_of(phase));
    table[0].insert(table[0].end(), {"total", "reductions"});
    for (const PaperFamily& family : paper_families()) {
        if (!only_family.empty() && only_family != family.name) continue;
        for (size_t size = 1; size <= sizes; ++size) {
            const size_t order = size * family.least_order;
            progress(fmt::format("{} at order {}", family.name, order));
            Random random(seed);
            const Generated generated = generate({std::string(family.name), order, {}, 0, seed, {}}, random);
            const FieldMatrix matrix = generated.matrix;
            for (const char* variant : {"full", "early", "matrix"}) {
                for (const char* preprocess : {"off", "on"}) {
                    Settings own = settings;
                    own.set("method", "exact");
                    own.set("elimination", variant);
                    own.set("preprocess", preprocess);
                    JobTasks tasks("", 1, {.timings = true});
                    const int64_t start = monotonic_time();
                    const Structure found = solve({matrix, own.request}, tasks);
                    const double total = seconds_between(start, monotonic_time());
                    ensure(generated.truth && !first_difference(found, *generated.truth),
                           "the answer is the planted one");
                    table.push_back({std::string(family.name), std::to_string(order), variant, preprocess});
                    for (const Phase phase : phases)
                        table.back().push_back(
                            fmt::format("{:.3f}", tasks.seconds()[static_cast<size_t>(phase)]));
                    table.back().insert(table.back().end(),
                                        {fmt::format("{:.3f}", total), std::to_string(found.reductions)});
                }
            }
        }
    }
    if (table.size() == 1) refuse("the paper has the families paper1 to paper5");
    return table;
}

}  // namespace jordan
