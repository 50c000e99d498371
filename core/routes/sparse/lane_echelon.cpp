#include "core/routes/sparse/lane_echelon.hpp"

#include <cstring>
#include <numeric>

#include "core/base/stop.hpp"
#include "core/numbers/polynomial.hpp"

#include <flint/ulong_extras.h>

namespace jordan {
namespace {

/// Most entries are zero in every lane, so this test is made on their bits, but for the sign.
bool is_zero_in_all_lanes(const double* residues) {
    std::array<uint64_t, lane_count> bits{};
    std::memcpy(bits.data(), residues, sizeof bits);
    return std::reduce(bits.begin(), bits.end(), uint64_t{0}, std::bit_or{}) << 1 == 0;
}

}  // namespace

LaneEchelon::LaneEchelon(size_t width, const Lanes& primes)
    : primes_(primes), x_(width, lane_count), free_columns_(width) {
    std::iota(free_columns_.begin(), free_columns_.end(), 0);
}

/// How many of the primes that are not lost see an entry here.
size_t LaneEchelon::lanes_with(uint32_t column) const {
    if (is_zero_in_all_lanes(x_[column])) return 0;
    size_t count = 0;
    for (size_t lane = 0; lane < lane_count; ++lane) count += !lost_[lane] && x_[column][lane] != 0 ? 1 : 0;
    return count;
}

void LaneEchelon::move_to(LaneVector& vector, uint32_t index, uint32_t column) {
    if (is_zero_in_all_lanes(x_[column])) return;
    if (index != none) vector.append(index, x_[column]);
    std::fill_n(x_[column], lane_count, 0.0);
}

void LaneEchelon::sweep(const Triangle& triangle, bool backwards) {
    throw_if_stopped();
    kernels().sweep_lanes(
        {x_[0], columns_.size(), backwards, columns_.data(), backwards ? nullptr : inverses_.data(),
         triangle.starts.data(), triangle.entries.indices.data(), triangle.entries.values.data()},
        primes_.moduli());
}

void LaneEchelon::insert(uint32_t name, uint32_t column) {
    for (size_t lane = 0; lane < lane_count; ++lane) {
        const ulong p = primes_[lane];
        const ulong pivot = canonical(std::exchange(x_[column][lane], 0), p);
        if (pivot == 0) lost_[lane] = true;
        inverses_.push_back(pivot == 0 ? 0 : balanced(n_invmod(pivot, p), p));
    }
    std::erase(free_columns_, column);
    for (const uint32_t j : free_columns_) move_to(upper_.entries, j, j);
    for (const uint32_t j : columns_) move_to(lower_.entries, j, j);
    for (Triangle* const triangle : {&upper_, &lower_})
        triangle->starts.push_back(triangle->entries.indices.size());
    columns_.push_back(column);
    names_.push_back(name);
}

std::optional<LaneVector> LaneEchelon::express_or_insert(const LaneVector& vector, uint32_t name,
                                                         uint32_t column) {
    for (size_t k = 0; k < vector.indices.size(); ++k)
        std::copy_n(&vector.values[k * lane_count], lane_count, x_[vector.indices[k]]);
    sweep(upper_, false);
    const size_t all = lane_count - lost_.count();
    size_t most =
        column != none && std::ranges::binary_search(free_columns_, column) ? lanes_with(column) : 0;
    for (size_t at = 0; at < free_columns_.size() && most < all; ++at) {
        if (const size_t count = lanes_with(free_columns_[at]); count > most) {
            most = count;
            column = free_columns_[at];
        }
    }
    if (most > 0) {
        insert(name, column);
        return std::nullopt;
    }
    sweep(lower_, true);
    LaneVector combination;
    // It is seldom much longer than the vector.
    combination.indices.reserve(std::min(2 * vector.indices.size(), columns_.size()));
    combination.values.reserve(combination.indices.capacity() * lane_count);
    for (const uint32_t j : free_columns_) move_to(combination, none, j);
    for (size_t k = 0; k < columns_.size(); ++k) move_to(combination, names_[k], columns_[k]);
    return combination;
}

}  // namespace jordan
