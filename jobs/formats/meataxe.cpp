// The text format of the C MeatAxe, in which the ATLAS gives the representations of groups.
#include <fmt/format.h>

#include "core/base/stop.hpp"
#include "jobs/formats/parts/readers.hpp"
#include "jobs/syntax/settling.hpp"

namespace jordan {
namespace {

struct MeatAxeHeader {
    enum class Mode { digits, numbers, permutation, integers };
    Mode mode = Mode::numbers;
    /// The order of the field, or 0 for the integers.
    uint64_t field = 0;
    uint64_t rows = 0;
    uint64_t columns = 0;
    bool is_old = false;
    uint64_t permutations = 1;
};
using Mode = MeatAxeHeader::Mode;

std::string_view without_comment(std::string_view line) {
    return trimmed(line.substr(0, line.find('#')));
}

/// "matrix field=2 rows=5 cols=5", "integer matrix rows=5 cols=5", or "permutation degree=5".
std::optional<MeatAxeHeader> new_header(std::string_view line) {
    if (line.starts_with("MeatAxeFileInfo")) {
        line.remove_prefix(line.find('"') + 1);
        line = line.substr(0, line.find('"'));
    }
    if (take(line, "permutation degree=") || take(line, "permutation deg=")) {
        const uint64_t degree = parse_count(trimmed(line)).value_or(0);
        return degree > 0 ? std::optional(MeatAxeHeader{Mode::permutation, 0, degree, degree}) : std::nullopt;
    }
    const bool is_integral = take(line, "integer ") || take(line, "integer-");
    if (!take(line, "matrix ")) return std::nullopt;
    MeatAxeHeader header;
    for (std::string_view word : words_of(line.substr(0, 100))) {
        uint64_t* const target = take(word, "field=")                        ? &header.field
                                 : take(word, "rows=") || take(word, "nor=") ? &header.rows
                                 : take(word, "cols=") || take(word, "noc=") ? &header.columns
                                                                             : nullptr;
        if (target == nullptr || (*target = parse_count(word).value_or(0)) == 0) return std::nullopt;
    }
    header.mode = is_integral ? Mode::integers : header.field < 10 ? Mode::digits : Mode::numbers;
    return header.rows > 0 && header.columns > 0 && is_integral == (header.field == 0) ? std::optional(header)
                                                                                       : std::nullopt;
}

/// The mode, the field, the rows and the columns; or 12, 1, the degree and the number of permutations.
std::optional<MeatAxeHeader> old_header(std::string_view line) {
    const std::vector<std::string_view> words = words_of(line.substr(0, 80));
    if (words.size() != 4) return std::nullopt;
    const auto count = [&](size_t i) { return parse_count(words[i]).value_or(0); };
    if (count(0) == 12 && count(1) == 1 && count(2) > 0 && count(3) > 0 &&
        std::max(count(2), count(3)) <= UINT32_MAX)
        return MeatAxeHeader{Mode::permutation, 0, count(2), count(2), true, count(3)};
    if (words[0].size() != 1 || !has("123456", words[0][0])) return std::nullopt;
    const Mode mode = words[0] == "1"   ? Mode::digits
                      : words[0] == "2" ? Mode::permutation
                      : words[0] == "5" ? Mode::integers
                                        : Mode::numbers;
    if (count(1) < 2 || count(2) == 0 || count(3) == 0 || (mode == Mode::digits && count(1) > 9))
        return std::nullopt;
    return MeatAxeHeader{mode, count(1), count(2), count(3), true};
}

std::vector<std::string_view> entries_of(std::string_view body, Mode mode, uint64_t most) {
    std::vector<std::string_view> entries;
    while (!body.empty() && entries.size() <= most) {
        for (std::string_view line = without_comment(take_line(body));
             !line.empty() && entries.size() <= most; line = trimmed(line)) {
            entries.push_back(mode == Mode::digits ? line.substr(0, 1)
                                                   : line.substr(0, line.find_first_of(" \t")));
            line.remove_prefix(entries.back().size());
        }
    }
    return entries;
}

uint64_t count_of(const MeatAxeHeader& header) {
    return header.mode == Mode::permutation ? header.rows * header.permutations
                                            : header.rows * header.columns;
}

/// Its digits in base p are the coefficients of 1, z, z^2, ...
Element element_numbered(uint64_t number, const Field& field) {
    const uint64_t prime = fmpz_get_ui(field.characteristic());
    Coordinates digits;
    for (; number > 0; number /= prime) digits.push_back({static_cast<slong>(number % prime)});
    return field.element(digits);
}

/// The entries of a large matrix over a field of up to 256 elements. Nothing if there is a fault, or anything
/// but numbers.
std::optional<FieldMatrix> packed_matrix(std::string_view body, const MeatAxeHeader& header,
                                         const FieldPointer& field) {
    constexpr size_t least_order = 33;
    const size_t n = header.rows;
    if (n < least_order || n > body.size() / n || header.field > 256 ||
        (header.mode != Mode::digits && header.mode != Mode::numbers))
        return std::nullopt;
    // The field that is asked for may extend the file's.
    const Packing packing(fmpz_equal_ui(field->characteristic(), header.field) != 0
                              ? Field::prime(field->characteristic())
                              : *field);
    PackedRows rows(packing, n, n);
    std::vector<uint8_t> numbers;
    size_t done = 0;
    while (!body.empty()) {
        throw_if_stopped();
        std::string_view line = without_comment(take_line(body));
        const size_t before = numbers.size();
        if (header.mode == Mode::digits) {
            numbers.insert(numbers.end(), line.begin(), line.end());
            if (has(line, ' '))
                numbers.erase(
                    std::remove(numbers.begin() + static_cast<ptrdiff_t>(before), numbers.end(), ' '),
                    numbers.end());
            uint8_t largest = 0;
            for (uint8_t& each : std::span(numbers).subspan(before)) largest = std::max(largest, each -= '0');
            if (largest >= header.field) return std::nullopt;
        }
        for (size_t at = 0; at < line.size() && header.mode == Mode::numbers; ++at) {
            if (line[at] == ' ' || line[at] == '\t') continue;
            size_t number = 0;
            const size_t start = at;
            for (; at < line.size() && at < start + 4 && is_digit(line[at]); ++at)
                number = 10 * number + (line[at] - '0');
            if (number >= header.field || (at < line.size() && line[at] != ' ' && line[at] != '\t'))
                return std::nullopt;
            numbers.push_back(number);
        }
        size_t taken = 0;
        for (; numbers.size() - taken >= n && done < n; taken += n)
            packing.fill(rows[done++], std::span(numbers).subspan(taken, n));
        numbers.erase(numbers.begin(), numbers.begin() + static_cast<ptrdiff_t>(taken));
        if (done == n && !numbers.empty()) return std::nullopt;
    }
    return done == n ? std::optional(FieldMatrix::of(field, PackedMatrix{packing, std::move(rows)}))
                     : std::nullopt;
}

Contents permutations_in(std::string_view body, const MeatAxeHeader& header, const Source& source) {
    const std::vector<std::string_view> images = entries_of(body, header.mode, count_of(header));
    if (images.size() != count_of(header))
        source.fail(body, fmt::format("the first line implies {} images of points", count_of(header)));
    std::vector<Part> parts;
    LineCounter lines(source);
    for (size_t k = 0; k < images.size(); k += header.rows) {
        const std::string_view own = spanning(images[k], images[k + header.rows - 1]);
        parts
            .emplace_back(Part::holding("", Format::meataxe,
                                        fmt::format("permutation degree={}\n{}", header.rows, own)))
            .first_line = lines.line_of(own) - 1;
    }
    return listed(std::move(parts));
}

}  // namespace

// Four bare numbers could be the first row of a table, so all that follows must fit them, and not the table.
bool is_meataxe(std::string_view text) {
    const std::string_view line = without_comment(take_data_line(text));
    if (new_header(line)) return true;
    const std::optional<MeatAxeHeader> header = old_header(line);
    if (!header || header->rows != header->columns || header->rows > text.size()) return false;
    const std::vector<std::string_view> entries = entries_of(text, header->mode, count_of(*header));
    const bool is_table =
        entries_of(text, Mode::numbers, 20).size() % 4 == 0 && words_of(take_data_line(text)).size() == 4;
    return entries.size() == count_of(*header) && !is_table &&
           std::ranges::all_of(entries,
                               [](std::string_view each) { return parse_short_integer(each).has_value(); });
}

Contents split_meataxe(const Part& file, const Source& source) {
    std::vector<Part> parts;
    LineCounter lines(source);
    std::string_view rest = source.text;
    std::string_view header = take_data_line(rest);
    if (const auto old = old_header(without_comment(header)); old && old->permutations > 1)
        return permutations_in(rest, *old, source);
    while (!header.empty()) {
        std::string_view next = take_data_line(rest);
        while (!next.empty() && !new_header(without_comment(next))) next = take_data_line(rest);
        parts.push_back(piece_of(file, {std::exchange(header, next).data(), next.data()}, lines));
    }
    return listed(std::move(parts));
}

Reading read_meataxe(const Source& source) {
    std::string_view body = source.text;
    const std::string_view line = without_comment(take_data_line(body));
    const std::optional<MeatAxeHeader> header = new_header(line) ? new_header(line) : old_header(line);
    if (!header) source.fail(line, "the first line should be 'matrix field=Q rows=N cols=N'");
    const size_t order = source.checked_order(line, header->rows, header->columns);
    MatrixBuilder builder(source);
    if (header->field > 0) state_field(builder.account(), fmt::format("GF({})", header->field), source, line);
    if (header->is_old && source.options.format == Format::automatic)
        builder.warn(line,
                     "the first line is taken as a MeatAxe header, though it may be a row of entries; say "
                     "--format meataxe");
    const FieldPointer field = named_field_of(builder.account(), source);
    if (std::optional<FieldMatrix> matrix = packed_matrix(body, *header, field))
        return {std::move(*matrix), std::move(builder.account())};
    const std::vector<std::string_view> words = entries_of(body, header->mode, count_of(*header));
    if (words.size() > count_of(*header))
        source.fail(words.back(), fmt::format("more entries follow than the {} that the first line implies",
                                              count_of(*header)));
    if (words.size() < count_of(*header))
        source.fail(body.substr(body.size()),
                    fmt::format("the file ends after {} of {} entries", words.size(), count_of(*header)));

    std::vector<FieldEntry> elements;
    std::vector<bool> is_image(order);
    for (size_t k = 0; k < words.size(); ++k) {
        const uint64_t number = parse_count(words[k]).value_or(UINT64_MAX);
        if (header->mode == Mode::permutation) {
            const uint32_t image = source.checked_index(words[k], order, 1);
            if (header->field == 0 && is_image[image])
                source.fail(words[k], excerpt(words[k]) + " is the image of two points");
            is_image[image] = true;
            builder.add(k, image, Rational{1});
        } else if (header->mode != Mode::integers && number >= header->field) {
            source.fail(words[k], fmt::format("{} is not the number of an element of GF({})",
                                              excerpt(words[k]), header->field));
        } else if (header->mode == Mode::integers || field->degree() == 1) {
            builder.add(k / order, k % order, builder.number(words[k]));
        } else {
            elements.push_back({static_cast<uint32_t>(k / order), static_cast<uint32_t>(k % order),
                                element_numbered(number, *field)});
        }
    }
    if (elements.empty()) return std::move(builder).finish(order);
    return {FieldMatrix::of(field, order, elements), std::move(builder.account())};
}

}  // namespace jordan
