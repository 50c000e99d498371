// The next steps of some Krylov chains that grow side by side. While one thread eliminates a few steps, the
// others can multiply ahead, so that neither the pivots nor a thin product leave them idle.
#pragma once

#include "core/kernels/word_rows.hpp"

namespace jordan {

class KrylovRun {
public:
    using Apply = std::function<void(Words y, ConstWords x)>;

    /// `most_rows` are used at once.
    KrylovRun(size_t order, size_t most_chains, size_t most_rows, Apply apply, Tasks& tasks);

    /// Begins new chains. The caller writes their first vectors.
    Words start(size_t chains);
    /// Step by step, and chain by chain within a step.
    const WordRows& rows() const { return rows_; }

    /// Calls `use` on so many steps. If there is a thread for it, up to `likely_more` are found meanwhile.
    void use_steps(size_t steps, size_t likely_more, const std::function<void(ConstWords)>& use);
    /// Forgets so many steps that were used, and the chains that do not go on.
    void advance(size_t steps, const std::function<bool(size_t chain)>& goes_on);

private:
    void extend_to(size_t last_step);

    WordRows rows_;
    Apply apply_;
    Tasks& tasks_;
    bool looks_ahead_;
    size_t chains_ = 0;
    size_t last_step_ = 0;
};

}  // namespace jordan
