// What the pipeline of Tajima, Ohara and Terui (arXiv:2510.03103) asks of an arithmetic. It runs over Q
// in big integers, modulo primes, and on packed rows over a finite field.
#pragma once

#include <concepts>
#include <exception>
#include <span>
#include <vector>

#include "core/numbers/partition.hpp"

namespace jordan {

/// Thrown where a prime hides the truth. The caller tries another.
struct UnluckyPrime : std::exception {};

/// A vector space with a map A and a numbered list of monic factors f. It works on blocks of vectors.
template <class S>
concept Space = requires(const S& space, const typename S::Block& block, size_t factor) {
    { space.degree(factor) } -> std::same_as<size_t>;
    { space.times_a(block) } -> std::same_as<typename S::Block>;
    { space.times_factor(factor, block) } -> std::same_as<typename S::Block>;
    // The span of the witnesses W. `insert` takes rows up to the first dependent one, and counts them.
    // `cancel(V, V', S)`, for rows V' = c W in the span, gives non-zero multiples of the rows of V - c S.
    { space.empty_span() } -> std::same_as<typename S::Span>;
    requires requires(typename S::Span span) {
        { span.insert(block) } -> std::same_as<size_t>;
        { span.cancel(block, block, block) } -> std::same_as<typename S::Block>;
    };
};

/// The primary component ker f(A)^l of one factor.
template <Space S>
struct Primary {
    using Block = typename S::Block;
    const S& space;
    size_t factor;

    size_t degree() const { return space.degree(factor); }
    Block times_f(const Block& block) const { return space.times_factor(factor, block); }
};

/// Rows in the shape of these, for a caller that assigns each.
template <class Block>
Block rows_like(const Block& block, size_t rows) {
    if constexpr (requires { block.blank(rows); }) {
        return block.blank(rows);
    } else {
        return Block::unset(rows, block.width());
    }
}

template <class Block>
Block select(const Block& block, std::span<const size_t> rows) {
    Block chosen = rows_like(block, rows.size());
    for (size_t i = 0; i < rows.size(); ++i) chosen.assign(i, block, rows[i]);
    return chosen;
}

template <class Block>
Block slice(const Block& block, size_t begin, size_t end) {
    Block part = rows_like(block, end - begin);
    for (size_t i = begin; i < end; ++i) part.assign(i - begin, block, i);
    return part;
}

/// The paper's L_{A,d}: u, A u, ..., A^(d-1) u for each row u in turn.
template <Space S>
typename S::Block krylov_rows(const S& space, typename S::Block block, size_t length) {
    if (length == 1) return block;
    auto all = rows_like(block, block.rows() * length);
    for (size_t power = 0; power < length; ++power) {
        if (power > 0) block = space.times_a(block);
        for (size_t i = 0; i < block.rows(); ++i) all.assign(i * length + power, block, i);
    }
    return all;
}

}  // namespace jordan
