// NumPy's .npy: a header in the syntax of Python, and then the numbers.
#pragma once

#include "jobs/formats/arrays/stored.hpp"

namespace jordan {

struct NpyArray {
    /// As written, such as "<f8".
    std::string_view description;
    /// Nothing for strings, objects and records.
    std::optional<NumberType> type{};
    std::vector<uint64_t> shape{};
    bool is_by_columns = false;
    /// For numbers it has the length that the shape implies.
    std::string_view data{};

    /// For two axes, or the last two of more.
    size_t count_matrices() const;
    Part matrix(size_t index, std::string name) const;
};

NpyArray parse_npy(std::string_view bytes, const Source& source);

}  // namespace jordan
