// Tells the format from the content.
#include "jobs/formats/read.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "jobs/formats/readers.hpp"
#include "jobs/text/decoding.hpp"
#include "jobs/text/file.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {
namespace {

using namespace std::string_view_literals;

void refuse_other_binaries(std::string_view bytes, const std::string& name) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 8> known{{
        {"PK\x03\x04", "a zip archive, such as .xlsx or .npz; save the matrix as CSV or .npy"},
        {"\xD0\xCF\x11\xE0", "an old Excel workbook; save the sheet as CSV"},
        {"MATLAB 5.0", "a MATLAB file; save the matrix with writematrix"},
        {"\x89HDF", "an HDF5 file; save the matrix as CSV or .npy"},
        {"BZh91AY", "packed with bzip2; unpack it, or use gzip"},
        {"\xFD\x37zXZ", "packed with xz; unpack it, or use gzip"},
        {"\x28\xB5\x2F\xFD", "packed with zstd; unpack it, or use gzip"},
        {"\x1f\x8b", "gzipped twice; unpack it once"},
    }};
    for (const auto& [magic, kind] : known) {
        if (bytes.starts_with(magic)) refuse(fmt::format("{}: the file is {}", name, kind));
    }
}

/// Typographic signs become the plain ones. Lines keep their numbers.
std::string with_plain_signs(std::string text) {
    if (!is_ascii(text)) {
        constexpr std::array<std::pair<std::string_view, std::string_view>, 8> signs{{{"\u2212", "-"},
                                                                                      {"\u2013", "-"},
                                                                                      {"\uFF0D", "-"},
                                                                                      {"\u2044", "/"},
                                                                                      {"\u00A0", " "},
                                                                                      {"\u202F", " "},
                                                                                      {"\u2009", " "},
                                                                                      {"\uFEFF", ""}}};
        const std::string wide = as_utf8(text);
        text.clear();
        for (std::string_view rest = wide; !rest.empty();) {
            const auto* sign =
                (rest[0] & 0x80) == 0 ? signs.end() : std::ranges::find_if(signs, [&](const auto& each) {
                    return rest.starts_with(each.first);
                });
            text += sign == signs.end() ? rest.substr(0, 1) : sign->second;
            rest.remove_prefix(sign == signs.end() ? 1 : sign->first.size());
        }
    }
    // A Markdown fence around a pasted matrix.
    for (size_t at = text.find("```"); at != std::string::npos; at = text.find("```", at + 1)) {
        if (at == 0 || text[at - 1] == '\n')
            std::fill_n(&text[at], std::min(text.find('\n', at), text.size()) - at, ' ');
    }
    return text;
}

/// GAP, Maple and Mathematica break a long number with a backslash.
std::string with_joined_lines(std::string_view text) {
    std::string joined;
    for (size_t at = text.find("\\\n"); at != std::string_view::npos; at = text.find("\\\n")) {
        joined += text.substr(0, at);
        text.remove_prefix(at + 2);
    }
    return joined += text;
}

/// Under a first line "n n k": whether k lines follow, each with two indices and a value or none.
Format coordinates_or_table(const Source& source, std::string_view header, std::string_view body,
                            uint64_t order, uint64_t declared) {
    std::set<std::pair<uint64_t, uint64_t>> first_positions;
    uint64_t count = 0;
    size_t width = 0;
    bool has_above = false;
    bool has_below = false;
    for (std::string_view line = take_data_line(body); !line.empty(); line = take_data_line(body)) {
        const std::vector<std::string_view> words = words_of(line);
        width = words.size();
        if (width < 2 || width > 3) return Format::table;
        const uint64_t i = parse_count(words[0]).value_or(0);
        const uint64_t j = parse_count(words[1]).value_or(0);
        if (i == 0 || j == 0 || i > order || j > order) return Format::table;
        if (++count <= 2) first_positions.emplace(i, j);
        has_above = has_above || i < j;
        has_below = has_below || i > j;
    }
    if (count == 2 && width == 3) {
        if (declared != 2 || first_positions.size() < 2) return Format::table;
        if (!trimmed(source.text).starts_with('%') && !lowercase(source.name).ends_with(".mtx")) {
            source.fail(header,
                        "this may be three rows of numbers, or Matrix Market coordinates without a banner; "
                        "say which with --format table or --format mtx");
        }
    }
    if (count == 0 && declared > 0) return Format::table;
    if (has_below && !has_above && count == declared) {
        source.fail(header,
                    "there is no Matrix Market banner, and the entries all lie in the lower triangle, as in "
                    "a symmetric file; "
                    "say --format mtx to take them as they are, or add a banner with the word 'symmetric'");
    }
    return Format::matrix_market;
}

/// Under a first line "n n" or "n": whether n^2 entries follow. Matrix Market puts one on a line.
Format dense_or_table(const Source& source, std::string_view body, uint64_t order, size_t header_words) {
    uint64_t count = 0;
    uint64_t lines = 0;
    for (std::string_view line = take_data_line(body); !line.empty(); line = take_data_line(body), ++lines) {
        while (!take_word(line).empty()) ++count;
    }
    if (order > UINT32_MAX || (order == 0 && header_words == 1)) return Format::table;
    const bool is_marked = trimmed(source.text).starts_with('%') || lowercase(source.name).ends_with(".mtx");
    if (count == order * order)
        return header_words == 2 && count == lines && is_marked ? Format::matrix_market : Format::dense;
    // Then the header is the likelier reading, and its reader says what is wrong.
    return header_words == 2 && count > 2 * lines ? Format::dense : Format::table;
}

Format format_of(const Source& source) {
    if (has_matrix_market_banner(source.text)) return Format::matrix_market;
    if (looks_like_brackets(source.text)) return Format::brackets;
    std::string_view body = source.text;
    const std::string_view header = take_data_line(body);
    const std::vector<std::string_view> words = words_of(header.substr(0, 80));
    if (header.size() > 80 || words.empty() || words.size() > 3) return Format::table;
    const std::optional<uint64_t> rows = parse_count(words[0]);
    const std::optional<uint64_t> columns = words.size() > 1 ? parse_count(words[1]) : rows;
    if (!rows || !columns) return Format::table;
    if (words.size() == 3 && is_one_of(words[2], {"M", "m", "I", "R"})) return Format::sms;
    if (rows != columns) return Format::table;
    if (words.size() < 3) return dense_or_table(source, body, *rows, words.size());
    const std::optional<uint64_t> declared = parse_count(words[2]);
    return declared ? coordinates_or_table(source, header, body, *rows, *declared) : Format::table;
}

}  // namespace

Reading read_matrix(std::string bytes, const std::string& name, const ReadOptions& options) {
    bytes = unpacked(std::move(bytes), name, options.limits.bytes);
    if (options.format == Format::npy ||
        (options.format == Format::automatic && bytes.starts_with("\x93NUMPY")))
        return read_npy({name, {}, options}, bytes);
    refuse_other_binaries(bytes, name);
    std::string text;
    TextDecoder().feed(std::exchange(bytes, {}), true, text);
    text = with_plain_signs(std::move(text));
    const Source source{name, text, options};
    if (const size_t zero = text.find('\0'); zero != std::string::npos)
        source.fail(source.text.substr(zero), "the file holds binary data, not a matrix in a known format");
    if (trimmed(text).empty()) source.fail({}, "the file is empty; write [] for the matrix of order 0");
    switch (options.format == Format::automatic ? format_of(source) : options.format) {
        case Format::matrix_market: return read_matrix_market(source);
        case Format::sms: return read_sms(source);
        case Format::dense: return read_dense(source);
        case Format::brackets: return read_brackets({name, with_joined_lines(text), options});
        case Format::edges: return read_edges(source, false);
        case Format::undirected_edges: return read_edges(source, true);
        default: return read_table(source);
    }
}

Reading read_matrix_file(const std::string& path, const std::string& name, const ReadOptions& options) {
    return read_matrix(File::to_read(path, name).read_all(options.limits.bytes), name, options);
}

Reading read_inline_matrix(std::string_view text, const std::string& name, size_t line,
                           const ReadOptions& options) {
    if (std::optional<IntegerRows> rows = read_plain_rows(text, options.limits))
        return {RationalMatrix(std::move(*rows)), {}};
    if (is_ascii(text) && text.find('\\') == std::string_view::npos)
        return read_brackets({name, text, options, line});
    // JSON writers escape the typographic minus, and some the slash.
    std::string plain;
    while (!text.empty()) {
        const size_t escape = text.starts_with("\\u2212") ? 6 : text.starts_with("\\/") ? 2 : 0;
        plain += escape == 0 ? text[0] : escape == 2 ? '/' : '-';
        text.remove_prefix(std::max<size_t>(escape, 1));
    }
    return read_brackets({name, with_plain_signs(std::move(plain)), options, line});
}

}  // namespace jordan
