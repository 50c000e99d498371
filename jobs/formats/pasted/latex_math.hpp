// LaTeX's formulas, rewritten in the grammar of expressions.
#pragma once

#include "jobs/syntax/source.hpp"

namespace jordan {

/// Takes a command with its backslash, or else one character.
std::string_view take_token(std::string_view& text);

/// Takes a group in braces, or else one token, and returns its inside.
std::string_view take_argument(std::string_view& text);

/// With parameters, letters side by side are a product. Without, they may be a label.
std::string expression_of(std::string_view formula, const Source& source, bool has_parameters,
                          size_t depth = 0);

/// The body of an environment. A row that is short is filled with empty cells.
class LatexRows {
public:
    LatexRows(std::string_view body, const Source& source, bool has_parameters, Account& account);

    /// Whether the corner alone is empty in the first row and column, as if they held labels.
    bool may_have_labels() const;
    /// Empty cells are zeros, and rows keep their lines.
    std::string as_list() const;
    std::string as_sheet() const;

private:
    struct Row {
        std::string_view text;
        std::vector<std::string> cells{};
    };
    std::string_view body_;
    const Source& source_;
    std::vector<Row> rows_;
};

}  // namespace jordan
