// Harwell-Boeing, and its successor Rutherford-Boeing: compressed columns, in the fixed fields of Fortran.
#include <fmt/format.h>

#include <algorithm>

#include "jobs/formats/parts/readers.hpp"
#include "jobs/formats/sparse/fortran_format.hpp"

namespace jordan {
namespace {

/// Some writers miss the widths, so fields that stand apart go by their spaces.
std::vector<std::string_view> take_fields(std::string_view& text, uint64_t total, const FortranFormat& format,
                                          const Source& source) {
    std::vector<std::string_view> fields;
    while (fields.size() < total) {
        if (text.empty()) source.fail(text, "the file ends before its last entry");
        const std::string_view line = take_line(text);
        const size_t count = std::min<uint64_t>(format.starts.size(), total - fields.size());
        std::vector<std::string_view> own = words_of(line);
        if (own.size() != count) {
            own.clear();
            for (const size_t at : std::span(format.starts).first(count)) {
                if (own.emplace_back(trimmed(line.substr(std::min(at, line.size()), format.width))).empty())
                    source.fail(line, fmt::format("the line should have {} of {}", counted(count, "field"),
                                                  counted(format.width, "character")));
            }
        }
        fields.insert(fields.end(), own.begin(), own.end());
    }
    return fields;
}

Rational fortran_number(std::string_view field, const FortranFormat& format, MatrixBuilder& builder) {
    std::string text(field);
    std::erase(text, ' ');
    // An exponent of three digits loses its letter.
    if (const size_t sign = text.find_first_of("+-", 1);
        sign != std::string::npos && !is_letter(text[sign - 1]))
        text.insert(sign, "e");
    Rational value = builder.number(text, field);
    const uint64_t shift =
        (has(text, '.') ? 0 : format.decimals) + (std::ranges::any_of(text, is_letter) ? 0 : format.scale);
    if (shift == 0 || value.is_zero()) return value;
    builder.warn({}, "a number has no point or no exponent, and is scaled as its Fortran format says");
    return value *= builder.number(fmt::format("1e-{}", shift), field);
}

}  // namespace

bool is_harwell_boeing(std::string_view text) {
    take_line(text);
    const std::vector<std::string_view> counts = words_of(take_line(text).substr(0, 100));
    const std::string type = lowercase(trimmed(take_line(text)).substr(0, 4));
    return counts.size() >= 4 &&
           std::ranges::all_of(counts, [](std::string_view word) { return parse_count(word).has_value(); }) &&
           type.size() == 4 && has("rcpiq", type[0]) && has("suhzr", type[1]) && has("ae", type[2]) &&
           is_space(type[3]) && trimmed(take_line(text)).starts_with('(');
}

Reading read_harwell_boeing(const Source& source) {
    if (!is_harwell_boeing(source.text))
        source.fail({}, "the file does not begin with the four lines of a Harwell-Boeing header");
    std::string_view text = source.text;
    take_line(text);
    const std::vector<std::string_view> line_counts = words_of(take_line(text));
    const std::string_view sizes = take_line(text);
    std::string_view formats = take_line(text);
    const bool has_right_sides = line_counts.size() > 4 && parse_count(line_counts[4]) != 0;
    if (has_right_sides) take_line(text);

    std::string_view rest = sizes;
    const std::string type = lowercase(take_word(rest));
    const size_t parts = type[0] == 'p' ? 0 : type[0] == 'c' ? 2 : 1;
    if (type[0] == 'q' || type[2] == 'e')
        source.fail(sizes, "the matrix is not assembled, or has its values in another file");
    std::array<uint64_t, 3> counts{};
    for (uint64_t& count : counts) {
        const std::optional<uint64_t> given = parse_count(take_word(rest));
        if (!given) source.fail(sizes, "the line needs the rows, the columns and the number of entries");
        count = *given;
    }
    const size_t order = source.checked_order(sizes, counts[0], counts[1]);
    const auto starts = take_fields(text, order + 1, take_format(formats, source), source);
    const auto rows = take_fields(text, counts[2], take_format(formats, source), source);
    const FortranFormat value_format = type[0] == 'p' ? FortranFormat() : take_format(formats, source);
    const auto values = take_fields(text, parts * rows.size(), value_format, source);
    if (!has_right_sides && !trimmed(text).empty())
        source.fail(trimmed(text), "more follows than the header declares");

    MatrixBuilder builder(source);
    const bool is_mirrored = has("shz", type[1]);
    builder.note(is_mirrored ? type[1] == 'z'                 ? "skew-symmetric"
                               : type[1] == 'h' && parts == 2 ? "Hermitian"
                                                              : "symmetric"
                             : "");
    builder.note(has_right_sides ? "right-hand sides left out" : "");
    if (parse_count(starts.front()) != 1 || parse_count(starts.back()) != rows.size() + 1)
        source.fail(starts.back(), "the columns do not cover the entries");
    std::array<bool, 2> sides{};
    for (size_t column = 0, k = 0; column < order; ++column) {
        const size_t end = source.checked_index(starts[column + 1], rows.size() + 1, 1);
        if (end < k) source.fail(starts[column + 1], "a column ends before it begins");
        for (; k < end; ++k) {
            const uint32_t row = source.checked_index(rows[k], order, 1);
            Rational value =
                values.empty() ? Rational{1} : fortran_number(values[parts * k], value_format, builder);
            const Rational imaginary =
                parts == 2 ? fortran_number(values[2 * k + 1], value_format, builder) : Rational();
            builder.add_imaginary(row, column, imaginary);
            if (is_mirrored && row != column) {
                sides[row < column ? 1 : 0] = true;
                builder.add(column, row, type[1] == 'z' ? -value : value);
                builder.add_imaginary(column, row, type[1] == 's' ? imaginary : -imaginary);
            }
            builder.add(row, column, std::move(value));
        }
    }
    if (sides[0] && sides[1])
        source.fail(sizes, "the type is symmetric, and yet both triangles have entries");
    return std::move(builder).finish(order);
}

}  // namespace jordan
