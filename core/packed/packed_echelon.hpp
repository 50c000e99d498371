// Incremental elimination of packed rows. Each row of the echelon form carries, to its right, the combination
// of the inserted rows that it is. Rows whose pivots lie in one panel of columns are cleared against each
// other, so a vector shows all its factors for them at once.
#pragma once

#include <cmath>

#include "core/packed/arithmetic.hpp"

namespace jordan {

class PackedEchelon {
public:
    PackedEchelon(const PackedArithmetic& arithmetic, size_t width, size_t most_rank = SIZE_MAX);

    /// At full rank.
    static double bytes(const Packing& packing, size_t width) {
        return 2 * packing.bytes_an_entry() * std::pow(static_cast<double>(width), 2);
    }

    size_t rank() const { return rank_; }

    /// Inserts rows up to the first that depends on those before it, and counts them. Costs width * rank for
    /// a row, which `tasks` may share.
    size_t insert(const PackedRows& rows, Tasks* tasks = nullptr);

    struct Dependence {
        size_t row;
        /// One row: it and this combination of the rows inserted add up to 0.
        PackedRows others;
    };
    /// Inserts all rows but the dependent ones.
    std::vector<Dependence> insert_all(const PackedRows& rows, Tasks* tasks = nullptr);

    /// For rows in the span: minus their coefficients on the rows inserted.
    PackedRows complements(const PackedRows& rows) const;

    /// As the paper's pipeline asks of a span.
    PackedRows cancel(PackedRows vectors, const PackedRows& witnesses, const PackedRows& sources) const;

private:
    /// The rows from `first` on, up to a run of them, with their combinations.
    PackedRows cleared(const PackedRows& rows, size_t first, Tasks* tasks) const;
    void clear(const PackedRows& rows, size_t first, size_t end) const;
    /// False if the row is in the span.
    bool take(const PackedRows& rows, size_t row);
    PackedRow combination_of(PackedRow row) const {
        return {row.words + arithmetic_.packing().start_of(padded_), row.stride};
    }

    const PackedArithmetic& arithmetic_;
    size_t width_;
    /// Where the combinations start.
    size_t padded_;
    size_t most_rank_;
    size_t rank_ = 0;
    std::vector<PackedRows> storage_;
    /// For each column, the row that starts there with -1, or null.
    std::vector<uint64_t*> pivots_;
    /// For each panel of columns, where its rows end. 0 if it has none.
    std::vector<size_t> ends_;
};

}  // namespace jordan
