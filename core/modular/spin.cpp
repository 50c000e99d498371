#include "core/modular/spin.hpp"

#include <algorithm>

#include "core/kernels/echelon.hpp"

namespace jordan {

Spun spin(const Reducible& matrix, ulong prime, const std::function<void(double*)>& candidate, Tasks& tasks) {
    const size_t n = matrix.matrix().order();
    const auto square = static_cast<double>(n * n);
    tasks.require_memory(2 * sizeof(double) * square, "the dense route at order " + std::to_string(n),
                         "on a sparse matrix, --factor with a small degree avoids it");
    PlannedWork work(tasks, square * static_cast<double>(n), n);
    const ResidueMatrix a(matrix, {&prime, 1});
    Echelon echelon(n, prime, n);
    SpinPlan plan;
    WordRows first_dependent;
    WordRows run(pivot_panel + 1, n);
    // Chains are extended in runs, on the guess that each is as long as the one before.
    for (size_t expected = n; echelon.rank() < n;) {
        WordRows generator(1, n);
        candidate(generator[0]);
        run.assign(0, generator, 0);
        kernels().reduce(run[0], run.stride(), modulus_of(prime));
        size_t length = 0;
        for (bool open = true; open;) {
            const size_t ahead = length <= expected ? expected - length + 1 : length;
            const size_t count =
                std::min({ahead, n + 1 - echelon.rank(), pivot_panel - echelon.rank() % pivot_panel});
            for (size_t i = 0; i < count; ++i)
                a.apply(run.view().slice(i + 1, 1), run.view().slice(i, 1), &tasks);
            const size_t inserted = echelon.insert(run.view().slice(0, count));
            length += inserted;
            work.advance(inserted);
            open = inserted == count;
            if (inserted > 0) run.assign(0, run, inserted);
        }
        expected = length;
        if (length == 0) continue;
        plan.generators.append(generator, 0);
        plan.lengths.push_back(length);
        first_dependent.append(run, 0);
    }
    Presentation presentation(prime, plan.lengths, echelon.coordinates(first_dependent.view()));
    return {std::move(plan), std::move(presentation)};
}

namespace {

/// For each prime: the n vectors of the chains, and then the vector after each chain.
std::vector<WordRows> krylov_vectors(const Reducible& matrix, const SpinPlan& plan,
                                     std::span<const ulong> primes, Tasks* tasks) {
    const size_t n = matrix.matrix().order();
    const size_t chains = plan.lengths.size();
    const size_t count = primes.size();
    struct Chain {
        size_t index, start, length;
    };
    std::vector<Chain> running;
    for (size_t i = 0, start = 0; i < chains; start += plan.lengths[i++])
        running.push_back({i, start, plan.lengths[i]});
    std::ranges::stable_sort(running, std::greater{}, &Chain::length);

    const ResidueMatrix a(matrix, primes);
    WordRows current(chains * count, n);
    WordRows next(chains * count, n);
    for (size_t row = 0; row < current.rows(); ++row) {
        current.assign(row, plan.generators, running[row / count].index);
        kernels().reduce(current[row], current.stride(), modulus_of(primes[row % count]));
    }
    std::vector<WordRows> vectors;
    for (size_t k = 0; k < count; ++k) vectors.push_back(WordRows::unset(n + chains, n));
    for (size_t step = 0; !running.empty(); ++step) {
        for (size_t row = 0; row < running.size() * count; ++row) {
            const Chain& chain = running[row / count];
            vectors[row % count].assign(step < chain.length ? chain.start + step : n + chain.index, current,
                                        row);
        }
        while (!running.empty() && running.back().length == step) running.pop_back();
        a.apply(next.view().slice(0, running.size() * count), current.view().slice(0, running.size() * count),
                tasks);
        std::swap(current, next);
    }
    return vectors;
}

}  // namespace

std::vector<Presentation> follow(const Reducible& matrix, const SpinPlan& plan, std::span<const ulong> primes,
                                 Tasks* tasks) {
    const size_t n = matrix.matrix().order();
    const std::vector<WordRows> vectors = krylov_vectors(matrix, plan, primes, tasks);
    std::vector<std::optional<Presentation>> found(primes.size());
    Tasks alone;
    (tasks != nullptr ? *tasks : alone).for_each(primes.size(), [&](size_t k) {
        Echelon echelon(n, primes[k], n);
        if (echelon.insert(vectors[k].view().slice(0, n)) < n) return;
        found[k].emplace(primes[k], plan.lengths,
                         echelon.coordinates(vectors[k].view().slice(n, plan.lengths.size())));
    });
    std::vector<Presentation> presentations;
    for (std::optional<Presentation>& each : found) {
        if (each && each->is_triangular()) presentations.push_back(std::move(*each));
    }
    return presentations;
}

}  // namespace jordan
