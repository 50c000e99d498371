// What the checks of values share: the matrices and discs of a record, and plain products.
#pragma once

#include "core/certificate/certificate.hpp"
#include "core/numbers/plain_products.hpp"
#include "jobs/records/record_reader.hpp"
#include "jobs/verify/symbol_reader.hpp"

namespace jordan {

using FormalRows = std::vector<std::vector<Formal>>;

/// Of a square matrix; or of a vector, as a matrix of one column.
template <class Read>
auto grid_in(Json json, size_t order, bool is_vector, const Read& read) {
    const auto entry = [&](Json each) { return read(each.get_string().value()); };
    auto rows =
        list_of(json, [&](Json row) { return is_vector ? std::vector{entry(row)} : list_of(row, entry); });
    certificate::require(
        rows.size() == order &&
            std::ranges::all_of(rows, [&](const auto& row) { return is_vector || row.size() == order; }),
        "a matrix has the wrong order");
    return rows;
}

FormalRows formal_rows_in(Json json, size_t order, SymbolReader& reader, bool is_vector = false);
std::optional<FieldRows> within_field(const FormalRows& rows);
/// Rejects entries outside the field.
FieldRows field_rows_in(Json json, const FieldMatrix& matrix, bool is_vector = false);

/// An entry of A X.
Formal entry_of_product(const SparseFieldVector& row, const FormalRows& x, size_t column);

/// A function of the matrix acts on `start`: the identity, or the vector of the record as a column. For a row
/// vector the matrix is the transpose.
struct Action {
    Action(Json of_record, const FieldMatrix& given);

    Json record;
    bool is_vector;
    FieldMatrix matrix;
    SparseFieldRows rows;
    FieldRows start;
};

/// exp, power and f(A). Gives what was checked only in part, if anything.
std::string check_functions(const Action& action, const Structure& structure);

/// Of a decimal that may have a sign.
Ball ball_in(Json text, slong precision);

class Disc {
public:
    explicit Disc(Json root)
        : re_(number(root, "re")), im_(number(root, "im")), radius_(number(root, "radius")) {}

    bool holds(const Interval& re, const Interval& im) const {
        const bool is_real = im.low.is_zero() && im.high.is_zero();
        return is_real == im_.is_zero() && covers(re, im);
    }
    bool holds(const Ball& ball) const {
        return holds(interval_of(ball.real()), interval_of(ball.imaginary()));
    }
    /// For a ball that cannot show its number to be real, such as that of zeta(8) - zeta(8)^3.
    bool covers(const Ball& ball) const {
        return covers(interval_of(ball.real()), interval_of(ball.imaginary()));
    }

    static Rational number(Json object, std::string_view key);

private:
    bool covers(const Interval& re, const Interval& im) const;

    Rational re_;
    Rational im_;
    Rational radius_;
};

}  // namespace jordan
