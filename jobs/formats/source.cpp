#include "jobs/formats/source.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "jobs/text/strings.hpp"

namespace jordan {

std::string Source::place(std::string_view piece) const {
    const bool is_inside = !text.empty() && std::greater_equal{}(piece.data(), text.data()) &&
                           std::less_equal{}(piece.data(), text.data() + text.size());
    return is_inside ? fmt::format("{}:{}", name, first_line + std::count(text.data(), piece.data(), '\n'))
                     : name;
}

void Source::fail(std::string_view piece, std::string_view cause, ErrorKind kind) const {
    throw Failure(kind, fmt::format("{}: {}", place(piece), cause));
}

size_t Source::checked_order(std::string_view piece, uint64_t rows, uint64_t columns) const {
    if (rows != columns)
        fail(piece, fmt::format("the matrix is not square: it has {} and {}", counted(rows, "row"),
                                counted(columns, "column")));
    if (rows > options.limits.order) {
        fail(piece,
             fmt::format("the order {} is beyond {}; raise the limit with --max-order", rows,
                         options.limits.order),
             ErrorKind::limit);
    }
    return rows;
}

uint32_t Source::checked_index(std::string_view word, size_t order, size_t base) const {
    // Some programs write every column as a float.
    std::optional<uint64_t> index = parse_count(word);
    if (!index && word.size() < 32 && is_number(word)) {
        const Rational value = MatrixBuilder(*this, 0).number(word);
        if (value.denominator.is_one()) index = parse_count(to_string(value.numerator));
    }
    if (!index) fail(word, excerpt(word) + " is not an index");
    if (*index < base) fail(word, "the index 0 occurs, but this format counts from 1");
    if (*index - base >= order)
        fail(word, fmt::format("the index {} is outside a matrix of order {}", excerpt(word), order));
    return *index - base;
}

Rational MatrixBuilder::number(std::string_view word, std::string_view piece) {
    const ReadOptions& options = source_.options;

    Number number;
    try {
        number = parse_number(word, options.limits);
    } catch (const Failure& failure) {
        source_.fail(piece, failure.what(), failure.kind());
    }
    if (options.tolerance && number.is_decimal && !number.value.denominator.is_one()) {
        number.value = simplest_near(number.value, *options.tolerance);
    } else if (number.looks_rounded && !options.tolerance && !std::exchange(warned_of_rounding_, true)) {
        warn(piece, excerpt(word) +
                        " looks like a rounded float. It is taken exactly as written, and rounding changes a "
                        "Jordan structure; "
                        "--rationalize TOLERANCE takes the simplest fraction nearby instead");
    }
    denominator_bits_ += number.value.denominator.bits() - 1;
    charge(number.value.numerator.bits() + number.value.denominator.bits(), piece);
    return std::move(number.value);
}

void MatrixBuilder::charge(size_t bits, std::string_view piece) {
    const size_t most = source_.options.limits.bytes;
    if ((bits_ += bits) / 8 > most)
        source_.fail(
            piece,
            fmt::format("the entries expand to more than {} bytes; raise the limit with --max-bytes", most),
            ErrorKind::limit);
}

/// Each entry grows to the common denominator of its row.
void MatrixBuilder::charge_for_clearing() {
    if (static_cast<double>(denominator_bits_) * static_cast<double>(entries_.size()) / 8 <=
        static_cast<double>(source_.options.limits.bytes))
        return;
    std::vector<size_t> counts(order_);
    for (const Entry& entry : entries_) ++counts[entry.row];
    std::vector<Integer> common(order_, 1);
    for (const Entry& entry : entries_) {
        const size_t before = common[entry.row].bits();
        fmpz_lcm(common[entry.row], common[entry.row], entry.value.denominator);
        charge((common[entry.row].bits() - before) * counts[entry.row], {});
    }
}

void MatrixBuilder::warn(std::string_view piece, std::string_view message) {
    warnings_.push_back(fmt::format("{}: {}", source_.place(piece), message));
}

Reading MatrixBuilder::finish() && {
    charge_for_clearing();
    return {RationalMatrix(order_, std::move(entries_)), std::move(warnings_)};
}

std::string_view take_data_line(std::string_view& text) {
    while (!text.empty()) {
        const std::string_view line = trimmed(take_line(text));
        if (!line.empty() && line[0] != '%' && line[0] != '#' && !line.starts_with("//")) return line;
    }
    return text;
}

}  // namespace jordan
