// Matrix Market, with a banner that may be loose or missing.
#include <fmt/format.h>

#include <atomic>
#include <set>

#include "jobs/formats/parts/pieces.hpp"
#include "jobs/formats/parts/readers.hpp"
#include "jobs/text/scanning.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

enum class Symmetry { general, symmetric, skew, hermitian };

struct Banner {
    std::string_view line;
    std::optional<bool> is_coordinate;
    std::optional<bool> is_pattern;
    bool is_complex = false;
    Symmetry symmetry = Symmetry::general;

    /// Whether each entry stands for itself, and is real.
    bool is_plain() const { return symmetry == Symmetry::general && !is_complex; }
};

/// The words after "%%MatrixMarket", if a comment on top, or the first line, is such a banner.
std::optional<std::string_view> banner_words(std::string_view text) {
    while (!text.empty()) {
        std::string_view line = trimmed(take_line(text));
        const bool is_comment = line.empty() || line[0] == '%' || line[0] == '#';
        line.remove_prefix(std::min(line.size(), line.find_first_not_of("%# \t")));
        if (lowercase(line.substr(0, 12)) == "matrixmarket") return line.substr(12);
        // With a space it could be prose, so it needs a word of a banner too.
        const std::string loose = lowercase(line.substr(0, 60));
        if (loose.starts_with("matrix market matrix ")) return line.substr(13);
        if (loose.starts_with("matrix coordinate ") || loose.starts_with("matrix array ")) return line;
        if (!is_comment) break;
    }
    return std::nullopt;
}

Banner read_banner(const Source& source) {
    Banner banner;
    banner.line = banner_words(source.text).value_or("");
    for (const std::string_view written : words_of(banner.line)) {
        const std::string word = lowercase(written);
        if (is_one_of(word, {"coordinate", "array"})) {
            banner.is_coordinate = word == "coordinate";
        } else if (is_one_of(word, {"pattern", "integer", "real", "double", "float", "rational",
                                    "unsigned-integer"})) {
            banner.is_pattern = word == "pattern";
        } else if (is_one_of(word, {"skew-symmetric", "skew_symmetric", "skewsymmetric", "skew"})) {
            banner.symmetry = Symmetry::skew;
        } else if (is_one_of(word, {"symmetric", "hermitian"})) {
            if (banner.symmetry != Symmetry::skew)
                banner.symmetry = word == "hermitian" ? Symmetry::hermitian : Symmetry::symmetric;
        } else if (word == "complex") {
            banner.is_complex = true;
            banner.is_pattern = false;
        } else if (!is_one_of(word, {"matrix", "general"})) {
            source.fail(written, fmt::format("the banner has the unknown word {}", excerpt(written)));
        }
    }
    return banner;
}

/// Adds an entry, and its mirror image where the symmetry implies one.
void add_entry(MatrixBuilder& builder, Symmetry symmetry, size_t i, size_t j, Rational value) {
    if (symmetry != Symmetry::general && i != j)
        builder.add(j, i, symmetry == Symmetry::skew ? -value : value);
    builder.add(i, j, std::move(value));
}

void add_imaginary_part(MatrixBuilder& builder, Symmetry symmetry, size_t i, size_t j, std::string_view word,
                        std::string_view piece) {
    if (word.empty()) builder.source().fail(piece, "the complex entry has no imaginary part");
    Rational value = builder.number(word);
    if (symmetry >= Symmetry::skew && i == j && !value.is_zero())
        builder.source().fail(word,
                              "a Hermitian or skew-symmetric matrix has no imaginary part on its diagonal");
    if (symmetry != Symmetry::general && i != j)
        builder.add_imaginary(j, i, symmetry == Symmetry::symmetric ? value : -value);
    builder.add_imaginary(i, j, std::move(value));
}

/// A short integer on each line, as most large arrays have. Nothing for any other text.
std::optional<IntegerRows> read_plain_array(std::string_view body, size_t order, const ReadOptions& options) {
    const Limits& limits = options.limits;
    if (!body.ends_with('\n') || order == 0 || order > body.size() / 2 / order ||
        order * order > limits.bytes / 8 || limits.digits <= short_integer_digits ||
        body.size() > (short_integer_digits + 2) * order * order)
        return std::nullopt;
    const Pieces pieces(body, options, [](std::string_view piece) { return count_places(piece, '\n'); });
    if (pieces.entries() != order * order) return std::nullopt;
    IntegerRows rows(order, order);
    std::atomic<bool> is_plain = true;
    pieces.for_each([&](std::string_view piece, size_t first, size_t /*index*/) {
        size_t start = 0;
        size_t row = first % order;
        size_t column = first / order;
        bool is_good = is_plain;
        for_each_place(piece, '\n', [&](size_t end) {
            slong value = 0;
            is_good = is_good && scan_integer(piece.data(), start, end, value);
            if (!is_good) return;
            rows[row][column] = value;
            start = end + 1;
            if (++row < order) return;
            row = 0;
            ++column;
        });
        if (!is_good) is_plain = false;
    });
    return is_plain ? std::optional(std::move(rows)) : std::nullopt;
}

void read_array(const Source& source, const Banner& banner, std::string_view body, size_t order,
                MatrixBuilder& builder) {
    if (banner.is_pattern.value_or(false)) source.fail(banner.line, "an array cannot be a pattern");
    const auto first_row = [&](size_t column) {
        return banner.symmetry == Symmetry::general ? 0
                                                    : column + (banner.symmetry == Symmetry::skew ? 1 : 0);
    };
    const size_t expected =
        banner.symmetry == Symmetry::general ? order * order : order * (order + 1 - 2 * first_row(0)) / 2;
    builder.reserve(std::min(order * order, body.size()));
    if (banner.is_plain() && Pieces::build_array(builder, body, order, Pieces::Layout::by_columns)) return;
    size_t count = 0;
    size_t column = 0;
    size_t row = first_row(0);
    for (std::string_view word = take_data_word(body); !word.empty(); word = take_data_word(body)) {
        if (++count > expected)
            source.fail(word,
                        fmt::format("more entries follow than the {} that the size line implies", expected));
        add_entry(builder, banner.symmetry, row, column, builder.number(word));
        if (banner.is_complex)
            add_imaginary_part(builder, banner.symmetry, row, column, take_data_word(body), word);
        if (++row == order) row = first_row(++column);
    }
    if (count < expected)
        source.fail(body, fmt::format("the file ends after {} of {} entries", count, expected));
}

/// At most `expected` of them. Gives their number.
uint64_t read_entry_lines(const Source& source, Banner banner, std::string_view body, size_t order,
                          uint64_t expected, MatrixBuilder& builder) {
    std::set<std::pair<uint32_t, uint32_t>> off_diagonal;
    uint64_t count = 0;
    for (std::string_view line = take_data_line(body); !line.empty(); line = take_data_line(body)) {
        if (++count > expected)
            source.fail(line,
                        fmt::format("more entries follow than the {} that the size line declares", expected));
        const std::string_view row_word = take_word(line);
        const std::string_view column_word = take_word(line);
        const std::string_view value_word = take_word(line);
        if (column_word.empty()) source.fail(row_word, "an entry needs a row and a column");
        const uint32_t i = source.checked_index(row_word, order, 1);
        const uint32_t j = source.checked_index(column_word, order, 1);
        if (!banner.is_pattern) banner.is_pattern = value_word.empty();
        if (*banner.is_pattern != value_word.empty())
            source.fail(row_word, value_word.empty() ? "the entry has no value"
                                                     : "the entry has a value, but the matrix is a pattern");
        if (banner.is_complex) add_imaginary_part(builder, banner.symmetry, i, j, take_word(line), row_word);
        if (line = trimmed(line); !line.empty() && line[0] != '%')
            source.fail(line, banner.is_complex ? "the entry has a third value"
                                                : "the entry has a second value, as a complex one would, but "
                                                  "the banner does not say 'complex'");
        Rational value = value_word.empty() ? Rational{1} : builder.number(value_word);
        if (banner.symmetry == Symmetry::skew && i == j && !value.is_zero())
            source.fail(row_word, "a skew-symmetric matrix has zeros on its diagonal");
        if (banner.symmetry != Symmetry::general && i != j) {
            if (off_diagonal.contains({j, i})) {
                source.fail(row_word, fmt::format("both ({0}, {1}) and ({1}, {0}) are given, though the "
                                                  "banner's symmetry implies one from the other; "
                                                  "write 'general' there if the file holds all entries",
                                                  i + 1, j + 1));
            }
            off_diagonal.emplace(i, j);
        }
        add_entry(builder, banner.symmetry, i, j, std::move(value));
    }
    return count;
}

void read_coordinates(const Source& source, const Banner& banner, std::string_view body, size_t order,
                      uint64_t expected, MatrixBuilder& builder) {
    builder.reserve(std::min<uint64_t>(expected, body.size() / 4));
    const auto read_piece = [&](std::string_view piece, size_t /*first*/, MatrixBuilder& own) {
        read_entry_lines(source, banner, piece, order, expected, own);
    };
    if (banner.is_plain() && banner.is_pattern &&
        Pieces::build(builder, body, expected, count_taken<take_data_line>, read_piece))
        return;
    if (const uint64_t count = read_entry_lines(source, banner, body, order, expected, builder);
        count < expected)
        source.fail(body.substr(body.size()),
                    fmt::format("the file ends after {} of {} entries", count, expected));
}

}  // namespace

bool has_matrix_market_banner(std::string_view text) {
    return banner_words(text).has_value();
}

Contents split_matrix_market(const Part& file, const Source& source) {
    std::vector<Part> parts;
    LineCounter lines(source);
    for (std::string_view rest = source.text; !rest.empty();) {
        // A matrix ends only after its size line.
        std::string_view body = rest;
        take_data_line(body);
        size_t banner = rest.size() - body.size();
        while ((banner = rest.find("%%MatrixMarket", banner)) != std::string_view::npos &&
               rest[banner - 1] != '\n')
            ++banner;
        const size_t end = std::min(rest.size(), banner - 1);
        parts.push_back(piece_of(file, rest.substr(0, end), lines));
        rest.remove_prefix(end);
    }
    return listed(std::move(parts));
}

Reading read_matrix_market(const Source& source) {
    const Banner banner = read_banner(source);
    std::string_view body = source.text;
    std::string_view size_line = take_data_line(body);
    if (lowercase(size_line.substr(0, 6)) == "matrix") size_line = take_data_line(body);
    std::vector<uint64_t> sizes;
    for (const std::string_view word : words_of(size_line.substr(0, size_line.find('%')))) {
        const std::optional<uint64_t> size = parse_count(word);
        if (!size)
            source.fail(word, fmt::format("the size line has {} where a count belongs", excerpt(word)));
        sizes.push_back(*size);
    }
    const bool is_coordinate = banner.is_coordinate.value_or(sizes.size() == 3);
    if (sizes.size() != (is_coordinate ? 3 : 2)) {
        source.fail(size_line, is_coordinate
                                   ? "the size line needs the rows, the columns and the number of entries"
                                   : "the size line needs the rows and the columns");
    }
    const size_t order = source.checked_order(size_line, sizes[0], sizes[1]);
    MatrixBuilder builder(source);
    builder.note(is_coordinate ? "coordinates" : "an array, by columns");
    if (banner.line.empty()) builder.note("no banner");
    if (banner.symmetry != Symmetry::general)
        builder.note(banner.symmetry == Symmetry::skew                             ? "skew-symmetric"
                     : banner.symmetry == Symmetry::hermitian && banner.is_complex ? "Hermitian"
                                                                                   : "symmetric");
    if (banner.is_complex) builder.note("complex");
    if (is_coordinate) {
        read_coordinates(source, banner, body, order, sizes[2], builder);
    } else if (const bool is_whole = banner.is_plain() && banner.is_pattern != true;
               auto rows = is_whole ? read_plain_array(body, order, source.options) : std::nullopt) {
        return {RationalMatrix(std::move(*rows)), std::move(builder.account())};
    } else {
        read_array(source, banner, body, order, builder);
    }
    return std::move(builder).finish(order);
}

}  // namespace jordan
