// Sparse matrices as applications make them: with symmetry, with fill, or with long measured entries.

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>

#include "tools/planted/planted.hpp"

#include <flint/ulong_extras.h>

namespace jordan {
namespace {

/// A matrix as a sum of terms.
class Terms {
public:
    void add(size_t row, size_t column, int64_t value) { sums_[{row, column}] += value; }

    /// A jump between two states, in the generator of a Markov chain.
    void add_rate(size_t from, size_t to, int64_t rate) {
        add(from, to, rate);
        add(from, from, -rate);
    }

    RationalMatrix matrix(size_t order) const {
        std::vector<Entry> entries;
        for (const auto& [place, sum] : sums_) {
            if (sum != 0) entries.push_back({place.first, place.second, {sum}});
        }
        return {order, std::move(entries)};
    }

    /// X -> A X + X B on k x k matrices, where this is A.
    RationalMatrix with_right_factor(const Terms& right, size_t k) const {
        Terms whole;
        for (size_t free = 0; free < k; ++free) {
            for (const auto& [at, value] : sums_) whole.add(at.first * k + free, at.second * k + free, value);
            for (const auto& [at, value] : right.sums_)
                whole.add(free * k + at.second, free * k + at.first, value);
        }
        return whole.matrix(k * k);
    }

private:
    std::map<std::pair<uint32_t, uint32_t>, int64_t> sums_;
};

size_t side_of_square(size_t order) {
    return static_cast<size_t>(std::sqrt(static_cast<double>(order)));
}

/// The Laplacian of a square grid.
RationalMatrix grid(size_t order, Random& /*random*/) {
    const size_t k = side_of_square(order);
    Terms line;
    for (size_t i = 1; i < k; ++i) {
        line.add_rate(i - 1, i, -1);
        line.add_rate(i, i - 1, -1);
    }
    return line.with_right_factor(line, k);
}

/// A walk with a drift on a square torus.
RationalMatrix torus(size_t order, Random& /*random*/) {
    const size_t k = side_of_square(order);
    Terms ring;
    for (size_t i = 0; i < k; ++i) {
        ring.add_rate(i, (i + 1) % k, 2);
        ring.add_rate((i + 1) % k, i, 1);
    }
    return ring.with_right_factor(ring, k);
}

/// X -> A X + X A', in which the sum of two different eigenvalues of A occurs twice.
RationalMatrix lyapunov(size_t order, Random& random) {
    const size_t k = side_of_square(order);
    Terms left;
    Terms right;
    for (size_t at = 0; at < k * k; ++at) {
        const int64_t value = random.between(-9, 9);
        left.add(at / k, at % k, value);
        right.add(at % k, at / k, value);
    }
    return left.with_right_factor(right, k);
}

/// X -> N X - X N for a nilpotent band N.
RationalMatrix commutator(size_t order, Random& random) {
    const size_t k = side_of_square(order);
    Terms left;
    Terms right;
    for (size_t i = 0; i < k; ++i) {
        for (size_t j = i + 1; j < std::min(k, i + 5); ++j) {
            const int64_t value = std::max<int64_t>(0, random.between(-3, 4));
            left.add(i, j, value);
            right.add(i, j, -value);
        }
    }
    return left.with_right_factor(right, k);
}

/// A directed Cayley graph of the maps x -> a x + b modulo a prime, with three random generators.
RationalMatrix cayley(size_t order, Random& random) {
    size_t p = side_of_square(order) + 1;
    while (p > 2 && (p * (p - 1) > order || n_is_prime(p) == 0)) --p;
    Terms terms;
    for (int generator = 0; generator < 3; ++generator) {
        const size_t a = 1 + random.next() % (p - 1);
        const size_t b = random.next() % p;
        for (size_t g = 0; g < p * (p - 1); ++g)
            terms.add(g, (a * (g / p + 1) % p - 1) * p + (a * (g % p) + b) % p, 1);
    }
    return terms.matrix(p * (p - 1));
}

/// A deck of cards, whose top card goes to any place.
RationalMatrix shuffle(size_t order, Random& /*random*/) {
    std::vector<size_t> deck{0};
    for (size_t count = 1; count * (deck.size() + 1) <= order; count *= deck.size())
        deck.push_back(deck.size());
    std::map<std::vector<size_t>, size_t> states;
    do {
        states.emplace(deck, states.size());
    } while (std::ranges::next_permutation(deck).found);
    Terms terms;
    for (const auto& [start, from] : states) {
        deck = start;
        for (size_t place = 0; place < deck.size(); ++place) {
            if (place > 0) std::swap(deck[place - 1], deck[place]);
            terms.add(from, states.at(deck), 1);
        }
    }
    return terms.matrix(states.size());
}

/// Particles that enter a row of sites at one end, hop to free sites, and leave at the other.
RationalMatrix exclusion(size_t order, Random& /*random*/) {
    const size_t states = std::bit_floor(order);
    Terms terms;
    for (size_t state = 0; state < states; ++state) {
        if ((state & 1) == 0) terms.add_rate(state, state | 1, 2);
        for (size_t site = 1; site < states; site *= 2) {
            if ((state & site) != 0 && (state & 2 * site) == 0)
                terms.add_rate(state, (state + site) % states, 2 * site < states ? 3 : 1);
        }
    }
    return terms.matrix(states);
}

/// An acyclic graph whose arcs are short, so that its paths are long and its elimination fills in.
RationalMatrix banded(size_t order, Random& random) {
    Terms terms;
    for (size_t arc = 3; arc < 3 * order; ++arc)
        terms.add(arc / 3, arc / 3 - 1 - random.next() % std::min<size_t>(arc / 3, 60), 1);
    return terms.matrix(order);
}

/// A random graph with a giant component, and weights of 20 bits.
RationalMatrix weighted(size_t order, Random& random) {
    Terms terms;
    for (size_t arc = 0; arc < 3 * order; ++arc) {
        const size_t from = random.next() % order;
        const size_t to = random.next() % order;
        terms.add(from, to, random.between(1, 1 << 20));
    }
    return terms.matrix(order);
}

/// A band of 12-digit entries, in which every seventh unknown has no term of its own but a 1, as at a
/// boundary.
RationalMatrix measured(size_t order, Random& random) {
    constexpr int64_t scale = 1'000'000'000'000;
    Terms terms;
    for (size_t i = 0; i < order; ++i) {
        if (i % 7 == 6) {
            terms.add(i, i, scale);
            continue;
        }
        for (size_t j = i - std::min<size_t>(i, 2); j < std::min(order, i + 3); ++j)
            terms.add(i, j, random.between(-scale, scale));
    }
    return terms.matrix(order);
}

}  // namespace

std::span<const AppliedFamily> applied_families() {
    static constexpr std::array<AppliedFamily, 10> families{{{"grid", grid},
                                                             {"torus", torus},
                                                             {"lyapunov", lyapunov},
                                                             {"commutator", commutator},
                                                             {"cayley", cayley},
                                                             {"shuffle", shuffle},
                                                             {"exclusion", exclusion},
                                                             {"banded", banded},
                                                             {"weighted", weighted},
                                                             {"measured", measured}}};
    return families;
}

const AppliedFamily* find_applied_family(std::string_view name) {
    const auto found = std::ranges::find(applied_families(), name, &AppliedFamily::name);
    return found == applied_families().end() ? nullptr : &*found;
}

}  // namespace jordan
