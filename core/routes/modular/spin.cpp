#include "core/routes/modular/spin.hpp"

#include <algorithm>
#include <cmath>

#include "core/kernels/echelon.hpp"
#include "core/numbers/random.hpp"
#include "core/routes/modular/krylov_run.hpp"

namespace jordan {

namespace {

/// `start` writes a generator over Z, and its residues. `apply` multiplies one vector.
Spun spin_chains(size_t n, ulong prime, const auto& start, KrylovRun::Apply apply, Tasks& tasks) {
    PlannedWork work(tasks, std::pow(static_cast<double>(n), 3), n);
    Echelon echelon(n, prime, n);
    SpinPlan plan;
    WordRows first_dependent;
    constexpr size_t longest_run = 3 * pivot_panel;
    KrylovRun run(n, 1, longest_run, std::move(apply), tasks);
    // Chains are extended in runs, on the guess that each is as long as the one before.
    for (size_t expected = n; echelon.rank() < n;) {
        WordRows generator(1, n);
        start(generator, run.start(1)[0]);
        size_t length = 0;
        for (bool open = true; open;) {
            const size_t ahead =
                std::min(length <= expected ? expected - length + 1 : length, std::max(length, pivot_panel));
            const size_t count =
                std::min({ahead, n + 1 - echelon.rank(), longest_run - echelon.rank() % longest_run});
            const size_t likely = std::min(expected - std::min(expected, length), n - echelon.rank());
            size_t inserted = 0;
            run.use_steps(count, std::min(count, likely - std::min(likely, count)),
                          [&](ConstWords rows) { inserted = echelon.insert(rows, &tasks); });
            length += inserted;
            work.advance(inserted);
            open = inserted == count;
            if (open) run.advance(count, [](size_t /*chain*/) { return true; });
            if (!open && length > 0) first_dependent.append(run.rows(), inserted);
        }
        expected = length;
        if (length == 0) continue;
        plan.generators.append(generator, 0);
        plan.lengths.push_back(length);
    }
    Presentation presentation(prime, plan.lengths, echelon.coordinates(first_dependent.view(), &tasks));
    return {std::move(plan), std::move(presentation)};
}

/// Then a product with one vector waits for the cache.
bool pays_to_condense(const RationalMatrix& matrix) {
    constexpr size_t least_order = 200;
    return matrix.order() >= least_order &&
           2 * WordOperator::cost(matrix) > std::pow(static_cast<double>(matrix.order()), 2);
}

/// For each prime: the n vectors of the chains, and then the vector after each chain.
std::vector<WordRows> krylov_vectors(const PreparedMatrix& matrix, const SpinPlan& plan,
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

Spun spin(const PreparedMatrix& matrix, ulong prime, const Candidates& candidates, Tasks& tasks,
          Spinning way) {
    const size_t n = matrix.matrix().order();
    tasks.require_memory(2 * sizeof(double) * static_cast<double>(n * n),
                         "the dense route at order " + std::to_string(n),
                         "on a sparse matrix, --factor with a small degree avoids it");
    const ResidueMatrix a(matrix, {&prime, 1});
    if (way == Spinning::by_price ? !pays_to_condense(matrix.matrix()) : way == Spinning::directly) {
        const auto start = [&](WordRows& generator, double* residues) {
            candidates(generator[0]);
            std::copy_n(generator[0], n, residues);
            kernels().reduce(residues, generator.stride(), modulus_of(prime));
        };
        return spin_chains(
            n, prime, start, [&](Words y, ConstWords x) { a.apply(y, x, &tasks); }, tasks);
    }
    const Condensed condensed(a, n, prime, candidates, tasks);
    size_t taken = 0;
    const auto start = [&](WordRows& generator, double* residues) {
        generator.assign(0, condensed.generators(), taken);
        condensed.write_generator(taken++, residues);
    };
    return spin_chains(
        n, prime, start, [&](Words y, ConstWords x) { condensed.apply(y[0], x[0]); }, tasks);
}

Presentation presentation_modulo(const RationalMatrix& matrix, ulong prime, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::spin);
    Random random(prime);
    const auto candidates = [&](double* vector) {
        for (size_t j = 0; j < matrix.order(); ++j) vector[j] = balanced(random.next() % prime, prime);
    };
    return spin(PreparedMatrix(matrix, tasks), prime, candidates, tasks).presentation;
}

std::vector<Presentation> follow(const PreparedMatrix& matrix, const SpinPlan& plan,
                                 std::span<const ulong> primes, Tasks* tasks) {
    const size_t n = matrix.matrix().order();
    const std::vector<WordRows> vectors = krylov_vectors(matrix, plan, primes, tasks);
    std::vector<std::optional<Presentation>> found(primes.size());
    or_alone(tasks).for_each(primes.size(), [&](size_t k) {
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
