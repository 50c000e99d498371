// Whether two matrices are similar, and why.
#pragma once

#include <array>

#include "core/derived/similarity.hpp"
#include "jobs/manifest/settings.hpp"

namespace jordan {

struct Comparison {
    FieldPointer field;
    std::array<size_t, 2> orders{};
    /// Where the orders agree.
    std::optional<UnlikeBlocks> difference{};
    /// A P = P B. It is there if they are similar and it was wanted.
    std::optional<FieldRows> transform{};
    std::vector<std::string> warnings{};

    bool is_similar() const { return orders[0] == orders[1] && !difference; }
};

/// Over a field that holds both.
Comparison compare(const Reading& first, const Reading& second, const Settings& settings,
                   bool wants_transform, Tasks& tasks);

}  // namespace jordan
