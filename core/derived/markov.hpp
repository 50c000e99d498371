// A matrix that is a Markov chain: its closed classes, with their periods and stationary distributions.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/field_matrix.hpp"

namespace jordan {

struct ClosedClass {
    std::vector<uint32_t> states;
    /// It is 1 for a generator.
    size_t period = 1;
    /// For each of those states.
    std::vector<Rational> stationary{};
    bool operator==(const ClosedClass&) const = default;
};

struct MarkovChain {
    /// Its entries are rates, which sum to 0. Or else they are probabilities, which sum to 1.
    bool is_generator = false;
    /// Then the columns have that sum, and the rows do not.
    bool is_by_columns = false;
    /// By their first states.
    std::vector<ClosedClass> classes{};

    /// The least common multiple of theirs.
    Integer period() const;
    bool operator==(const MarkovChain&) const = default;
};

/// Without the stationary distributions. Nothing if it is no chain.
std::optional<MarkovChain> markov_classes(const FieldMatrix& matrix);

std::optional<MarkovChain> markov_chain(const FieldMatrix& matrix, Tasks& tasks);

}  // namespace jordan
