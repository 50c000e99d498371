#include "core/routes/modular/condensed.hpp"

#include <algorithm>

#include "core/base/error.hpp"
#include "core/kernels/echelon.hpp"
#include "core/routes/modular/krylov_run.hpp"

namespace jordan {
namespace {

/// With fewer, a product waits for the memory. With more, each product in the new basis costs more.
constexpr size_t chains_at_once = 16;

/// The elimination is quickest on so many steps at once, and a chain that ends wastes what lay ahead.
constexpr size_t steps_at_once = 6;

}  // namespace

Condensed::Condensed(const ResidueMatrix& a, size_t order, ulong prime, const Candidates& candidates,
                     Tasks& tasks)
    : order_(order), modulus_(modulus_of(prime)), generators_(0, order), successors_(order) {
    Echelon echelon(order, prime, order);
    WordRows ends(0, order);
    KrylovRun run(
        order, chains_at_once, steps_at_once * chains_at_once,
        [&](Words y, ConstWords x) { a.apply(y, x, &tasks); }, tasks);
    while (echelon.rank() < order) {
        const size_t first = generators_.rows();
        generators_.resize(first + chains_at_once);
        starts_.resize(generators_.rows());
        // For each open chain, where the place of its next vector is to be noted.
        std::vector<Place*> open;
        const Words starts = run.start(chains_at_once);
        for (size_t i = 0; i < chains_at_once; ++i) {
            candidates(generators_[first + i]);
            std::copy_n(generators_[first + i], order, starts[i]);
            open.push_back(&starts_[first + i]);
        }
        reduce(starts, order, modulus_);
        for (size_t steps = 1; !open.empty(); steps = std::min(2 * steps, steps_at_once)) {
            const size_t width = open.size();
            const size_t most_steps = (order - echelon.rank()) / width + 1;
            steps = std::min(steps, most_steps);
            // Once a vector depends on those before it, so do the later ones of its chain.
            Place place = echelon.rank();
            std::vector<size_t> dependent;
            run.use_steps(steps, steps == steps_at_once ? std::min(steps, most_steps - steps) : 0,
                          [&](ConstWords rows) { dependent = echelon.insert_all(rows, &tasks); });
            for (size_t row = 0; row < steps * width; ++row) {
                Place*& note = open[row % width];
                if (!std::ranges::binary_search(dependent, row)) {
                    ensure(note != nullptr, "a chain that has ended stays in the span");
                    *note = place;
                    note = &successors_[place++];
                } else if (note != nullptr) {
                    *std::exchange(note, nullptr) = order + ends.rows();
                    ends.append(run.rows(), row);
                }
            }
            run.advance(steps, [&](size_t chain) { return open[chain] != nullptr; });
            std::erase(open, nullptr);
        }
    }
    dependent_ = echelon.coordinates(ends.view(), &tasks);
}

void Condensed::write_generator(size_t index, double* coordinates) const {
    std::fill_n(coordinates, order_, 0.0);
    if (starts_[index] < order_) {
        coordinates[starts_[index]] = 1;
    } else {
        std::copy_n(dependent_[starts_[index] - order_], order_, coordinates);
    }
}

void Condensed::apply(double* y, const double* x) const {
    std::vector<double> moved(order_ + dependent_.rows());
    for (size_t i = 0; i < order_; ++i) moved[successors_[i]] = x[i];
    std::copy_n(moved.begin(), order_, y);
    multiply({y, 0, 1}, Update::add, {&moved[order_], 0, 1}, dependent_.view(), order_, modulus_);
}

}  // namespace jordan
