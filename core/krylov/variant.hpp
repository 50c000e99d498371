// The choices that the paper compares.
#pragma once

namespace jordan {

/// How minimal annihilating polynomials are found: guessed by a random projection and checked, or directly.
enum class Annihilation { random, deterministic };

struct Variant {
    /// Stop once the sizes are forced. Otherwise go down to rank 1, which gives a whole basis.
    bool stop_early = true;
    /// Reduce all generators of a rank in one matrix operation.
    bool whole_rank = true;
    /// Column-reduce the generators before each rank.
    bool preprocess = false;
    Annihilation annihilation = Annihilation::random;
};

}  // namespace jordan
