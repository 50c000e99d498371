#include "jobs/verify/claims.hpp"

#include "jobs/text/strings.hpp"

namespace jordan {

FormalRows formal_rows_in(Json json, size_t order, SymbolReader& reader, bool is_vector) {
    return grid_in(json, order, is_vector, [&](std::string_view text) { return reader.read(text); });
}

std::optional<FieldRows> within_field(const FormalRows& rows) {
    FieldRows elements;
    for (const std::vector<Formal>& row : rows) {
        elements.emplace_back();
        for (const Formal& entry : row) {
            std::optional<Element> element = Symbols::element_of(entry);
            if (!element) return std::nullopt;
            elements.back().push_back(std::move(*element));
        }
    }
    return elements;
}

FieldRows field_rows_in(Json json, const FieldMatrix& matrix, bool is_vector) {
    Symbols symbols(matrix.field, "");
    SymbolReader reader(symbols);
    std::optional<FieldRows> rows = within_field(formal_rows_in(json, matrix.order(), reader, is_vector));
    if (!rows) throw certificate::Rejection("an entry lies outside the field");
    return std::move(*rows);
}

Formal entry_of_product(const SparseFieldVector& row, const FormalRows& x, size_t column) {
    Formal sum;
    for (const auto& [l, value] : row) Symbols::add(sum, x[l][column], value);
    return sum;
}

Action::Action(Json of_record, const FieldMatrix& given)
    : record(of_record),
      is_vector(has(record, "vector") || has(record, "row_vector")),
      matrix(has(record, "row_vector") ? given.transposed() : given),
      rows(matrix.rows()) {
    certificate::require(!has(record, "vector") || !has(record, "row_vector"),
                         "it has a vector on both sides");
    if (is_vector)
        start = field_rows_in(record[has(record, "vector") ? "vector" : "row_vector"].value(), matrix, true);
    if (!is_vector &&
        (has(record, "exp") || has(record, "power") || has(record, "function") || has(record, "limit")))
        start = identity_rows(matrix.field->one(), matrix.order());
}

Ball ball_in(Json text, slong precision) {
    std::string_view digits = text.get_string().value();
    return take(digits, "-") ? Ball(precision) - ball_of_decimal(digits, precision)
                             : ball_of_decimal(digits, precision);
}

Rational Disc::number(Json object, std::string_view key) {
    return parse_number(object[key].get_string().value(), {.digits = 2'000'000, .exponent = 100'000'000})
        .value;
}

bool Disc::covers(const Interval& re, const Interval& im) const {
    const auto farthest_squared = [](const Interval& part, const Rational& centre) {
        const Rational far = std::max(part.high - centre, centre - part.low);
        return far * far;
    };
    return radius_.sign() >= 0 &&
           !(radius_ * radius_ < farthest_squared(re, re_) + farthest_squared(im, im_));
}

}  // namespace jordan
