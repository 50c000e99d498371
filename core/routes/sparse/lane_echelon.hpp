// An elimination of sparse rows modulo several primes at once, with the same pivots for all. A prime at which
// a pivot vanishes is lost; for the others each step is exact.
#pragma once

#include <bitset>
#include <optional>

#include "core/routes/sparse/lanes.hpp"

namespace jordan {

/// Entry `indices[k]` has the residues from `values[k * lane_count]` on.
struct LaneVector {
    std::vector<uint32_t> indices;
    std::vector<double> values;

    void append(uint32_t index, const double* residues) {
        indices.push_back(index);
        values.insert(values.end(), residues, residues + lane_count);
    }
};

class LaneEchelon {
public:
    static constexpr uint32_t none = UINT32_MAX;

    LaneEchelon(size_t width, const Lanes& primes);

    bool is_lost(size_t lane) const { return lost_[lane]; }

    /// If the vector lies in the span, returns it as a combination of the rows by their names, less those
    /// named `none`. Otherwise it becomes a row, with its pivot in the given column if that will do.
    std::optional<LaneVector> express_or_insert(const LaneVector& vector, uint32_t name,
                                                uint32_t column = none);

private:
    struct Triangle {
        std::vector<size_t> starts{0};
        LaneVector entries;
    };

    size_t lanes_with(uint32_t column) const;
    void move_to(LaneVector& vector, uint32_t index, uint32_t column);
    void sweep(const Triangle& triangle, bool backwards);
    void insert(uint32_t name, uint32_t column);

    Lanes primes_;
    std::bitset<lane_count> lost_;
    /// The vector in hand. It is zero between calls.
    WordRows x_;
    std::vector<uint32_t> free_columns_;
    /// For each pivot. Both triangles name a pivot by its column.
    std::vector<uint32_t> columns_;
    std::vector<uint32_t> names_;
    std::vector<double> inverses_;
    Triangle upper_;
    Triangle lower_;
};

}  // namespace jordan
