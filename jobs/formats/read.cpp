// From the bytes of a file to its format, its parts and their matrices.
#include "jobs/formats/read.hpp"

#include <fmt/format.h>

#include "jobs/formats/formats.hpp"
#include "jobs/formats/parts/readers.hpp"
#include "jobs/formats/pasted/statements.hpp"
#include "jobs/syntax/settling.hpp"
#include "jobs/syntax/value.hpp"
#include "jobs/text/decoding.hpp"
#include "jobs/text/file.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {
namespace {

/// Settles the format of a text, and takes the prompts out of a pasted session.
Part text_file(std::string text, const std::string& name, const ReadOptions& options) {
    const Source source{name, text, options};
    if (const size_t zero = text.find('\0'); zero != std::string::npos)
        source.fail(source.text.substr(zero), "the file holds binary data, not a matrix in a known format");
    if (trimmed(text).empty()) source.fail({}, "the file is empty; write [] for the matrix of order 0");
    Format format = options.format;
    const bool is_edge_list = format == Format::edges || format == Format::undirected_edges;
    if (format == Format::automatic || is_edge_list) {
        // A line of graph6 could be the name of a vertex.
        const Format marked =
            recognised(text, Format::matrix_market, is_edge_list ? Format::pajek : Format::json);
        if (marked == Format::automatic) refuse_foreign_text(source);
        if (marked != Format::automatic && is_edge_list)
            source.fail({}, fmt::format("the file is {}, not a list of edges; leave out --format",
                                        entry_of(marked).title));
        if (!is_edge_list) format = marked;
    }
    Account account;
    if (format == Format::automatic || format == Format::brackets || format == Format::table)
        account.note(remove_prompts(text));
    if (format == Format::automatic) format = is_code(text) ? Format::brackets : format_of_numbers(source);
    Part file = Part::holding("", format, std::move(text));
    file.account = std::move(account);
    return file;
}

Part whole_file(std::string bytes, const std::string& name, const ReadOptions& options) {
    bytes = unpacked(std::move(bytes), name, options.limits.bytes);
    const bool is_named_binary = options.format >= Format::npy && options.format <= Format::xlsx;
    const Format binary = is_named_binary ? options.format : recognised(bytes, Format::npy, Format::xlsx);
    if (binary != Format::automatic) return Part::holding("", binary, std::move(bytes));
    refuse_foreign_bytes({name, {}, options}, bytes);
    std::string text = decoded(std::move(bytes));
    // A line of graph6 may begin like a fence of Markdown.
    return text_file(begins_with_graph6(text) ? std::move(text) : with_plain_signs(std::move(text)), name,
                     options);
}

/// "A, B, C, ..."
std::string some_names(const Contents& contents) {
    constexpr size_t shown = 5;
    std::string names;
    for (size_t i = 0; i < std::min(shown, contents.size); ++i) {
        const std::string name = contents.part(i).name;
        names.append(i > 0 ? ", " : "").append(excerpt(name.empty() ? "1" : name));
    }
    return contents.size > shown ? names + ", ..." : names;
}

size_t selected(const Contents& contents, const Source& source) {
    const std::string& select = source.options.select;
    if (const uint64_t number = parse_count(select).value_or(0); number > 0 && number <= contents.size)
        return number - 1;
    for (size_t i = 0; i < contents.size; ++i) {
        if (composed(contents.part(i).name) == composed(select)) return i;
    }
    source.fail({}, fmt::format("the file has no matrix {} to select, only {}", excerpt(select),
                                some_names(contents)));
}

Reading in_its_field(Reading reading, const Source& source) {
    const ReadOptions& options = source.options;
    if (reading.matrix.field->is_q() &&
        (options.field || !options.scope.field.empty() || !reading.account.scope.field.empty()))
        settle_field(reading, {}, source);
    return reading;
}

}  // namespace

Contents contents_of(std::string bytes, const std::string& name, const ReadOptions& options) {
    Part file = whole_file(std::move(bytes), name, options);
    const FormatEntry& entry = entry_of(file.format);
    Account common{std::string(entry.title)};
    common.note(std::exchange(file.account.read_as, {}));
    const Source source{name, file.format <= Format::xlsx ? std::string_view() : file.bytes, options};
    const Contents all = entry.split != nullptr ? entry.split(file, source) : listed({file});
    if (all.size == 0)
        source.fail({}, fmt::format("the file is read as {}, and holds no matrix", entry.title));
    const size_t first = options.select.empty() ? 0 : selected(all, source);
    return {options.select.empty() ? all.size : 1,
            [all, first, common](size_t i) {
                Part part = all.part(first + i);
                const std::string own = std::exchange(part.account.read_as, common.read_as);
                if (!part.name.empty())
                    part.account.note((parse_count(part.name) ? "matrix " + part.name : excerpt(part.name)));
                part.account.note(own);
                return part;
            },
            all.size > 1};
}

Reading read_part(const Part& part, const std::string& name, const ReadOptions& options) {
    std::optional<ReadOptions> scoped;
    if (!part.account.scope.is_empty()) scoped.emplace(options).scope = part.account.scope;
    const Source source{name, part.bytes, scoped ? *scoped : options, part.first_line};
    Reading reading = in_its_field(entry_of(part.format).read(source), source);
    const Account own = std::exchange(reading.account, part.account);
    reading.account.include(own);
    return reading;
}

Reading read_matrix(std::string bytes, const std::string& name, const ReadOptions& options) {
    const Contents contents = contents_of(std::move(bytes), name, options);
    if (contents.size > 1) {
        throw SeveralMatrices(
            ErrorKind::input,
            fmt::format(
                "{}: the file holds {} matrices ({}); choose one with --select, or give the file itself to "
                "'jordan solve' or 'jordan run'",
                name, contents.size, some_names(contents)));
    }
    const Part part = contents.part(0);
    Reading reading = read_part(part, name, options);
    if (contents.has_several) reading.selected = part.name;
    return reading;
}

Reading read_matrix_file(const std::string& path, const std::string& name, const ReadOptions& options) {
    return read_matrix(File::to_read(path, name).read_all(options.limits.bytes), name, options);
}

Reading over_named_field(Reading reading, const std::string& name, const ReadOptions& options) {
    const Source source{name, {}, options};
    if (reading.matrix.is_only_similar && options.field && options.field->is_finite())
        source.fail({}, "its square roots have no meaning over " + options.field->name());
    if (reading.matrix.field->has_parameters() && options.field &&
        !options.field->has_arithmetic_of(reading.matrix.field->constants()))
        source.fail({}, "a matrix with parameters must be given its field as it is read");
    if (reading.matrix.field->is_q() || reading.matrix.field->has_parameters() || !options.field)
        return in_its_field(std::move(reading), source);
    FieldPointer& own = reading.matrix.field;
    reading.account.scope.field = own->name();
    own = named_field_of(reading.account, source);
    return reading;
}

Reading as_graph_matrix(Reading reading, const std::string& name, const ReadOptions& options) {
    if (options.as == GraphMatrix::adjacency || options.as == reading.account.as) return reading;
    reading.matrix = Source{name, {}, options}.at({}, [&] {
        if (reading.account.as != GraphMatrix::adjacency)
            refuse("it has been read as another matrix of its graph");
        return graph_matrix(reading.matrix, options.as, options.limits.order, options.limits.bytes);
    });
    reading.account.as = options.as;
    return reading;
}

Reading read_inline_matrix(std::string_view text, const std::string& name, size_t line,
                           const ReadOptions& options) {
    if (std::optional<RationalMatrix> matrix = read_plain_rows(text, options.limits))
        return options.field
                   ? over_named_field({std::move(*matrix)}, fmt::format("{}:{}", name, line), options)
                   : Reading{std::move(*matrix)};
    const auto read = [&](const Source& source) { return in_its_field(read_brackets(source), source); };
    // A string may hold what a file would.
    const auto is_script = [&] {
        return text.find_first_of("=<") != std::string_view::npos &&
               std::ranges::any_of(script_of(text, Language::unknown, 1).statements,
                                   [](const Statement& each) { return !each.target.empty(); });
    };
    if (has(text, '\n') || has(text, '#') || is_script())
        return {read_matrix(std::string(text), fmt::format("{}:{}: matrix", name, line), options)};
    if (is_ascii(text) && !has(text, '\\')) return read({name, text, options, line});
    // JSON writers escape the typographic minus, and some the slash.
    std::string plain;
    while (!text.empty()) {
        const size_t escape = text.starts_with("\\u2212") ? 6 : text.starts_with("\\/") ? 2 : 0;
        plain += escape == 0 ? text[0] : escape == 2 ? '/' : '-';
        text.remove_prefix(std::max<size_t>(escape, 1));
    }
    return read({name, with_plain_signs(std::move(plain)), options, line});
}

}  // namespace jordan
