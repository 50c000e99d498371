// LinBox's two plain formats: SMS, and dense entries under a header.
#include <fmt/format.h>

#include "jobs/formats/parts/pieces.hpp"
#include "jobs/formats/parts/readers.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

size_t order_in_header(const Source& source, std::string_view header, std::string_view form) {
    const std::optional<uint64_t> rows = parse_count(take_word(header));
    const std::string_view second = take_word(header);
    const std::optional<uint64_t> columns = second.empty() ? rows : parse_count(second);
    if (!rows || !columns) source.fail(header, fmt::format("the first line should be '{}'", form));
    return source.checked_order(header, *rows, *columns);
}

/// "1 1" above an entry and an empty cell, or "2 2" above a row and their totals.
bool may_be_first_row(std::string_view header, std::string_view body, size_t order) {
    if (order == 1) return has(header, '\t') && has(body, '\t');
    if (order != 2 || words_of(header).size() != 2) return false;
    std::array<std::optional<slong>, 4> entries;
    for (std::optional<slong>& entry : entries) entry = parse_short_integer(take_data_word(body));
    const auto is_total = [&](size_t j) {
        return entries[j] && entries[j + 2] == entries[j].value_or(0) + 2;
    };
    return is_total(0) && is_total(1);
}

/// Up to the closing line, which is taken too. False if there is none.
bool take_sms_entries(const Source& source, std::string_view& body, size_t order, MatrixBuilder& builder) {
    for (std::string_view line = take_data_line(body); !line.empty(); line = take_data_line(body)) {
        const std::vector<std::string_view> words = words_of(line);
        if (words.size() != 3) source.fail(line, "an entry of an SMS file is a row, a column and a value");
        if (words[0] == "0" && words[1] == "0" && words[2] == "0") return true;
        const uint32_t row = source.checked_index(words[0], order, 1);
        const uint32_t column = source.checked_index(words[1], order, 1);
        builder.add(row, column, builder.number(words[2]));
    }
    return false;
}

}  // namespace

Reading read_sms(const Source& source) {
    std::string_view body = source.text;
    const size_t order = order_in_header(source, take_data_line(body), "ROWS COLUMNS M");
    MatrixBuilder builder(source);
    const auto read_piece = [&](std::string_view piece, size_t /*first*/, MatrixBuilder& own) {
        if (take_sms_entries(source, piece, order, own)) source.fail(piece, "the closing line comes early");
    };
    if (const size_t end = body.rfind("\n0 0 0");
        end != std::string_view::npos &&
        Pieces::build(builder, body.substr(0, end), std::nullopt, count_taken<take_data_line>, read_piece))
        body.remove_prefix(end);
    if (!take_sms_entries(source, body, order, builder))
        source.fail(body, "the closing line '0 0 0' of an SMS file is missing, so the file may be cut short");
    if (const std::string_view line = take_data_line(body); !line.empty())
        source.fail(line, "text follows the closing line '0 0 0'");
    return std::move(builder).finish(order);
}

Reading read_dense(const Source& source) {
    std::string_view body = source.text;
    const std::string_view header = take_data_line(body);
    if (words_of(header).size() > 2) source.fail(header, "the first line should be 'ROWS COLUMNS'");
    const size_t order = order_in_header(source, header, "ROWS COLUMNS");
    MatrixBuilder builder(source);
    if (source.options.format == Format::automatic && may_be_first_row(header, body, order))
        builder.warn(header,
                     "the first line is taken as the size, though it may be a row of entries; say --format "
                     "dense or --format table");
    if (Pieces::build_array(builder, body, order, Pieces::Layout::by_rows))
        return std::move(builder).finish(order);
    size_t count = 0;
    for (std::string_view word = take_data_word(body); !word.empty(); word = take_data_word(body), ++count) {
        if (count == order * order)
            source.fail(word,
                        fmt::format("more entries follow than the {} that the first line implies", count));
        builder.add(count / order, count % order, builder.number(word));
    }
    if (count < order * order)
        source.fail(body, fmt::format("the file ends after {} of {} entries", count, order * order));
    return std::move(builder).finish(order);
}

}  // namespace jordan
