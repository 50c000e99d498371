// Whether two matrices are similar, and why.
#pragma once

#include "core/derived/similarity.hpp"
#include "jobs/manifest/settings.hpp"
#include "jobs/report/page.hpp"
#include "jobs/values/numerals.hpp"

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

/// One line.
std::string as_json(const Comparison& comparison);
std::string report_of(const Comparison& comparison, std::string_view first_name, std::string_view second_name,
                      Page& page);

}  // namespace jordan
