// The kernels on Google Benchmark. `of_peak` is each one's rate of useful multiply-adds as a share of what
// the same instructions reach on this core with all operands in registers.
#include <benchmark/benchmark.h>

#include <chrono>

#include "core/kernels/dispatch.hpp"
#include "core/kernels/echelon.hpp"
#include "core/kernels/word_operator.hpp"
#include "core/numbers/random.hpp"
#include "engine/machine.hpp"

namespace jordan {
namespace {

constexpr uint64_t prime = 8'199'979;

/// Multiply-adds a second, at the best of a few tries.
double measured_peak(const Kernels& chosen) {
    constexpr size_t count = size_t{1} << 29;
    double best = 0;
    for (int attempt = 0; attempt < 8; ++attempt) {
        const auto start = std::chrono::steady_clock::now();
        benchmark::DoNotOptimize(chosen.burn(count));
        best = std::max(
            best, count / std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
    return best;
}

/// Each returns the multiply-adds of one iteration.
size_t product(benchmark::State& state, const WordOperator& a, size_t entries) {
    const WordRows x = random_rows(state.range(1), state.range(0), 21, 1);
    WordRows y = x;
    while (state.KeepRunning()) a.apply(y.view(), x.view(), modulus_of(prime));
    return entries * x.rows();
}

size_t dense_product(benchmark::State& state) {
    const size_t n = state.range(0);
    return product(state, WordOperator(random_rows(n, n, 8, 2)), n * n);
}

size_t sparse_product(benchmark::State& state) {
    const auto n = static_cast<uint32_t>(state.range(0));
    Random random(1);
    std::vector<Entry> entries;
    for (uint32_t k = 0; k < 20 * n; ++k)
        entries.push_back({k / 20, static_cast<uint32_t>(random.next() % n), {1}});
    const RationalMatrix pattern(n, std::move(entries));
    return product(state, WordOperator(pattern, std::vector<double>(pattern.nonzeros(), 1)),
                   pattern.nonzeros());
}

size_t elimination(benchmark::State& state) {
    const size_t n = state.range(0);
    const WordRows rows = random_rows(n, n, 21, 1);
    while (state.KeepRunning()) benchmark::DoNotOptimize(Echelon(n, prime, n).insert(rows.view()));
    return n * n * n / 3;
}

void register_all(const Kernels& chosen) {
    const double peak = measured_peak(chosen);
    benchmark::AddCustomContext(std::string("peak multiply-adds a second, ") + chosen.name,
                                std::to_string(peak / 1e9) + " billion");
    const auto add = [&](const std::string& name, size_t (*body)(benchmark::State&)) {
        return benchmark::RegisterBenchmark(
            (chosen.name + ('/' + name)).c_str(), [&chosen, peak, body](benchmark::State& state) {
                use_kernels(chosen.name);
                const auto work = static_cast<double>(body(state));
                state.counters["multiply_adds"] =
                    benchmark::Counter(work, benchmark::Counter::kIsIterationInvariantRate);
                state.counters["of_peak"] =
                    benchmark::Counter(work / peak, benchmark::Counter::kIsIterationInvariantRate);
            });
    };
    add("dense_product", dense_product)
        ->ArgNames({"order", "vectors"})
        ->ArgsProduct({{300, 1000}, {1, 16, 48}});
    add("sparse_product", sparse_product)->ArgNames({"order", "vectors"})->Args({2000, 8});
    add("elimination", elimination)->ArgName("order")->Arg(300)->Arg(1000);
}

}  // namespace
}  // namespace jordan

int main(int argc, char** argv) {
    jordan::tune_allocator();
    benchmark::Initialize(&argc, argv);
    for (const jordan::Kernels* each : jordan::available_kernels()) jordan::register_all(*each);
    benchmark::RunSpecifiedBenchmarks();
}
