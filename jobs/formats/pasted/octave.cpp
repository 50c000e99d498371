// What Octave's `save` writes by default: each variable under comments that give its name, type and size.
#include <fmt/format.h>

#include <map>

#include "jobs/formats/parts/readers.hpp"

namespace jordan {
namespace {

constexpr std::string_view name_mark = "# name: ";

struct OctaveHeader {
    std::map<std::string_view, std::string_view> fields;
    uint64_t rows = 1;
    uint64_t columns = 1;
    /// The product of the further sizes.
    double pages = 1;
    bool is_by_columns = false;
    std::string_view body;
};

OctaveHeader octave_header(const Source& source, std::string_view text) {
    OctaveHeader header;
    for (take_while(text, is_space); text.starts_with("# ");) {
        const std::string_view line = take_line(text).substr(2);
        if (const size_t colon = line.find(':'); colon != std::string_view::npos)
            header.fields.emplace(line.substr(0, colon), trimmed(line.substr(colon + 1)));
    }
    take(header.fields["type"], "global ");
    const auto count = [&](std::string_view word) {
        const std::optional<uint64_t> value = parse_count(word);
        if (!value) source.fail(text, excerpt(word) + " stands where a size belongs");
        return *value;
    };
    if (header.fields.contains("ndims")) {
        const std::vector<std::string_view> sizes = words_of(take_line(text));
        header.rows = sizes.size() >= 2 ? count(sizes[0]) : 0;
        header.columns = sizes.size() >= 2 ? count(sizes[1]) : 1;
        for (size_t i = 2; i < sizes.size(); ++i) header.pages *= static_cast<double>(count(sizes[i]));
        header.is_by_columns = true;
    } else if (header.fields.contains("size")) {
        header.rows = header.columns = count(header.fields["size"]);
    } else if (header.fields.contains("rows")) {
        header.rows = count(header.fields["rows"]);
        header.columns = count(header.fields["columns"]);
    }
    header.body = text;
    return header;
}

/// Each page of an array becomes a variable of two axes. The last takes whatever is left.
void add_pages(std::vector<Variable>& variables, const Part& array, OctaveHeader header,
               const Source& source) {
    source.check_size(header.pages * sizeof(Variable), "the matrices expand");
    LineCounter lines({source.name, array.bytes, source.options, array.first_line});
    for (size_t page = 1; page <= static_cast<size_t>(header.pages); ++page) {
        const std::string_view start = header.body;
        for (double left = static_cast<double>(header.rows) * static_cast<double>(header.columns);
             left > 0 && !take_data_word(header.body).empty();)
            --left;
        const std::string_view own = page == static_cast<size_t>(header.pages)
                                         ? start
                                         : start.substr(0, start.size() - header.body.size());
        Part part = Part::holding(fmt::format("{}(:,:,{})", array.name, page), Format::octave,
                                  fmt::format("# type: {}\n# ndims: 2\n{} {}\n{}", header.fields["type"],
                                              header.rows, header.columns, own));
        part.first_line = lines.line_of(start) - 3;
        variables.push_back(variable_of(std::move(part), header.rows, header.columns));
        if (own.empty()) return;
    }
}

}  // namespace

bool is_octave_text(std::string_view text) {
    for (size_t count = 0; count < 3; ++count) {
        if (take_line(text).starts_with(name_mark) && text.starts_with("# type: ")) return true;
    }
    return false;
}

Contents split_octave(const Part& file, const Source& source) {
    std::vector<Variable> variables;
    LineCounter lines(source);
    for (size_t at = source.text.find(name_mark); at != std::string_view::npos;) {
        const size_t next = source.text.find(name_mark, at + 1);
        Part part = piece_of(file, source.text.substr(at, next - at), lines);
        OctaveHeader header = octave_header(source, part.bytes);
        part.name = header.fields["name"];
        // The members of a cell or a structure follow as variables of their own.
        const std::string_view type = header.fields["type"];
        if (type.ends_with("matrix") && header.pages != 1) {
            header.rows == header.columns&& header.rows > 1
                ? add_pages(variables, part, std::move(header), source)
                : variables.push_back(unread_variable(part.name, "an array of pages that are not square"));
        } else if (type.ends_with("matrix") || type.ends_with("scalar")) {
            variables.push_back(variable_of(std::move(part), header.rows, header.columns));
        } else if (has(type, "class") || has(type, "object")) {
            variables.push_back(unread_variable(part.name, "an object"));
        }
        at = next;
    }
    return matrices_among(std::move(variables), source);
}

Reading read_octave(const Source& source) {
    OctaveHeader header = octave_header(source, source.text);
    const std::string_view type = header.fields["type"];
    const size_t order = source.checked_order(source.text, header.rows, header.columns);
    MatrixBuilder builder(source);
    builder.note(fmt::format("of the type {}", excerpt(type)));
    const auto next = [&] {
        const std::string_view word = take_data_word(header.body);
        if (word.empty()) source.fail(header.body, "the file ends before the last entry");
        return word;
    };
    // A complex entry is (real,imaginary).
    const auto add_next = [&](size_t row, size_t column) {
        std::string_view word = next();
        if (const size_t comma = word.find(','); has(type, "complex") && comma != std::string_view::npos &&
                                                 word.starts_with('(') && word.ends_with(')')) {
            builder.add_imaginary(row, column,
                                  builder.number(word.substr(comma + 1, word.size() - comma - 2)));
            word = word.substr(1, comma - 1);
        }
        builder.add(row, column, builder.number(word));
    };
    if (type.starts_with("sparse")) {
        for (uint64_t left = parse_count(header.fields["nnz"]).value_or(0); left > 0; --left) {
            const uint32_t row = source.checked_index(next(), order, 1);
            const uint32_t column = source.checked_index(next(), order, 1);
            add_next(row, column);
        }
    } else if (type == "permutation matrix") {
        for (size_t k = 0; k < order; ++k) {
            const uint32_t other = source.checked_index(next(), order, 1);
            header.fields["orient"] == "c" ? builder.add(other, k, {1}) : builder.add(k, other, {1});
        }
    } else if (type.ends_with("diagonal matrix")) {
        for (size_t k = 0; k < order; ++k) add_next(k, k);
    } else {
        for (size_t k = 0; k < order * order; ++k)
            add_next(header.is_by_columns ? k % order : k / order,
                     header.is_by_columns ? k / order : k % order);
    }
    if (const std::string_view more = take_data_word(header.body); !more.empty())
        source.fail(more, "more entries follow than the size implies");
    return std::move(builder).finish(order);
}

}  // namespace jordan
