// Writes the cells of a workbook or a data frame as CSV, so that the rules for tables hold for them too.
#pragma once

#include "jobs/syntax/source.hpp"

namespace jordan {

class SheetText {
public:
    explicit SheetText(const Source& source) : source_(source) {}

    void set(size_t row, size_t column, std::string_view text);
    bool empty() const { return cells_.empty(); }

    /// Row i is line i + 1. If the cells fill a rectangle, the margins around it are left blank.
    std::string finish() &&;
    /// Empty, unless the cells span a large area that no matrix would fill so.
    std::string why_too_wide() const;

private:
    struct Placed {
        size_t row;
        size_t column;
        std::string text;
    };
    const Source& source_;
    std::vector<Placed> cells_;
    double bytes_ = 0;
};

}  // namespace jordan
