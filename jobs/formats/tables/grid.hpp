// A table, cut into cells of known kinds.
#pragma once

#include "jobs/syntax/source.hpp"

namespace jordan {

enum class CellKind : uint8_t {
    empty,
    entry,
    /// A number that went wrong, such as NaN or (5).
    faulty,
    word
};

struct GridCell {
    std::string_view text;
    CellKind kind = CellKind::empty;
    bool is_quoted = false;
    /// An entry that is not rational.
    bool is_formula = false;
};

struct GridRow {
    std::string_view line;
    /// Up to the last that is not empty.
    std::vector<GridCell> cells{};
    /// With the empty cells at the end.
    size_t width = 0;
    /// The first that is not empty.
    size_t begin = 0;
    /// Faulty cells count as numbers.
    size_t numbers = 0;
    size_t words = 0;

    GridCell operator[](size_t column) const {
        return column < cells.size() ? cells[column] : GridCell{line.substr(0, 0)};
    }
    size_t end() const { return cells.size(); }
    /// It has delimiters and nothing else.
    bool is_bare() const { return cells.empty(); }
    void append(GridCell cell);
};

using GridRows = std::vector<const GridRow*>;

struct Dialect {
    char delimiter = ' ';
    /// As typed in haste: a semicolon ends a row, a sign may stand apart, and "A =" may lead.
    bool is_loose = false;
    /// Cells such as 1+2i and z are entries, and no labels.
    bool takes_formulas = false;
};

struct Grid {
    std::vector<GridRow> rows;
    std::vector<std::string_view> comments;
    /// MATLAB prints a common factor above the entries.
    std::string_view factor;
    /// Whether some cell is a formula, or could be one.
    bool has_formulas = false;
};

/// A table that is far from square is refused before its cells are stored.
Grid grid_of(std::string_view text, Dialect dialect, MatrixBuilder& builder);

bool is_table_comment(std::string_view line);
CellKind kind_of(std::string_view cell);

/// A doubt that a flag settles. Another delimiter would not.
struct Ambiguity : Failure {
    using Failure::Failure;
};
[[noreturn]] void doubt(const Source& source, std::string_view piece, std::string_view cause);

}  // namespace jordan
