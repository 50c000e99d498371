#include "core/routes/modular/krylov_run.hpp"

namespace jordan {
namespace {

/// Below it, a few steps are over before another thread has joined in.
constexpr size_t least_order_to_look_ahead = 256;

}  // namespace

KrylovRun::KrylovRun(size_t order, size_t most_chains, size_t most_rows, Apply apply, Tasks& tasks)
    : apply_(std::move(apply)),
      tasks_(tasks),
      looks_ahead_(tasks.width() > 1 && order >= least_order_to_look_ahead) {
    rows_ = WordRows((looks_ahead_ ? 2 : 1) * most_rows + most_chains, order);
}

Words KrylovRun::start(size_t chains) {
    chains_ = chains;
    last_step_ = 0;
    return rows_.view().slice(0, chains);
}

void KrylovRun::extend_to(size_t last_step) {
    for (; last_step_ < last_step; ++last_step_)
        apply_(rows_.view().slice((last_step_ + 1) * chains_, chains_),
               rows_.view().slice(last_step_ * chains_, chains_));
}

void KrylovRun::use_steps(size_t steps, size_t likely_more, const std::function<void(ConstWords)>& use) {
    extend_to(steps);
    const ConstWords used = rows_.view().slice(0, steps * chains_);
    if (!looks_ahead_ || likely_more == 0) return use(used);
    tasks_.for_each(2, [&](size_t task) {
        task == 0 ? use(used) : extend_to(std::min(steps + likely_more, rows_.rows() / chains_ - 1));
    });
}

void KrylovRun::advance(size_t steps, const std::function<bool(size_t chain)>& goes_on) {
    size_t kept = 0;
    for (size_t row = steps * chains_; row < (last_step_ + 1) * chains_; ++row) {
        if (goes_on(row % chains_)) rows_.assign(kept++, rows_, row);
    }
    last_step_ -= steps;
    chains_ = kept / (last_step_ + 1);
}

}  // namespace jordan
