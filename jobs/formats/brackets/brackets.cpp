// The matrix that a tree of brackets stands for.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "jobs/formats/brackets/bracket_tree.hpp"
#include "jobs/formats/readers.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

/// In lower case, and without a module such as "np.".
std::string plain_name(std::string_view name) {
    return lowercase(name.substr(name.rfind('.') + 1));
}

bool names_a_matrix(std::string_view name) {
    return is_one_of(plain_name(name), {"matrix", "mat", "array", "asarray", "tensor", "mutabledensematrix",
                                        "immutabledensematrix", "immutablematrix", "matrixform", "list"});
}

/// Julia puts the type of the entries before the bracket.
bool names_a_type(std::string_view name) {
    return name.starts_with("Int") || name.starts_with("UInt") || name.starts_with("Float") ||
           is_one_of(name, {"BigInt", "Rational", "Bool", "Any", "Real"});
}

/// Rows that stand on a list, in the order written.
using Rows = std::vector<Nodes>;

class Interpreter {
public:
    explicit Interpreter(const Source& source) : source_(source) {}

    Reading top_level(const Node& root) const {
        Nodes items = children_of(root);
        // "A = ...", "A := ..." or "A: ..." in front; "Rational{Int64}" in front; "// MatrixForm" behind.
        if (items.size() > 1 && items[1]->before >= Separator::equals) items.erase(items.begin());
        if (items.size() > 1 && items[0]->bracket == '{' && names_a_type(items[0]->text))
            items.erase(items.begin());
        if (items.size() > 1 && items.back()->text.starts_with("//") && items.back()->text.ends_with("Form"))
            items.pop_back();
        if (items.empty()) source_.fail({}, "there is no matrix");
        if (items.size() == 1) return matrix(*items[0]);
        // SageMath and PARI/GP print each row in brackets of its own.
        for (const Node* item : items) {
            if (!item->is_list())
                source_.fail(item->text, fmt::format("{} stands outside the matrix", excerpt(item->text)));
        }
        return from_rows(rows_of_lists(items));
    }

private:
    Reading matrix(const Node& node) const {
        if (node.is_word()) return from_rows({{&node}});
        const Nodes items = children_of(node);
        if (names_a_matrix(node.text)) return from_arguments(node, items);
        if (!node.text.empty() && !(node.bracket == '[' && names_a_type(node.text))) {
            source_.fail(node.text,
                         fmt::format("{} is not a known way to write a matrix", excerpt(node.text)));
        }
        if (items.empty() || !items[0]->is_list()) return from_rows(rows_of_flat(items));
        Rows rows = rows_of_lists(items);
        // Maple's <<1, 2> | <3, 4>> lists columns.
        const bool by_columns = node.bracket == '<' && items.size() > 1 && items[1]->before == Separator::bar;
        if (rows.size() == 1 && rows[0].empty()) rows.clear();
        return from_rows(rows, by_columns);
    }

    Rows rows_of_lists(const Nodes& lists) const {
        Rows rows;
        rows.reserve(lists.size());
        for (const Node* list : lists) {
            if (!list->is_list())
                source_.fail(list->text,
                             fmt::format("{} stands where a row in brackets belongs", excerpt(list->text)));
            rows.push_back(children_of(*list));
            for (const Node* entry : rows.back()) {
                if (entry->before == Separator::semicolon)
                    source_.fail(entry->text, "a semicolon stands inside a row");
            }
        }
        return rows;
    }

    /// [a b; c d]: a semicolon, or a line end without a comma, ends a row.
    static Rows rows_of_flat(const Nodes& entries) {
        Rows rows;
        for (const Node* entry : entries) {
            if (rows.empty() || entry->before == Separator::semicolon || entry->before == Separator::line)
                rows.emplace_back();
            rows.back().push_back(entry);
        }
        return rows;
    }

    /// Rational(1, 2), Fraction(1, 2) and Integer(3) are numbers too.
    Rational entry(const Node& node, MatrixBuilder& builder) const {
        if (node.before >= Separator::equals)
            source_.fail(node.text, "a range or an equation stands where an entry belongs");
        return value(node, builder);
    }

    Rational value(const Node& node, MatrixBuilder& builder) const {
        if (node.is_word()) {
            if (node.text.size() < 3 || !is_space(node.text[1]) || is_digit(node.text[0]))
                return builder.number(node.text);
            return builder.number(std::string(node.text.substr(0, 1)).append(trimmed(node.text.substr(1))),
                                  node.text);
        }
        const Nodes parts = children_of(node);
        const bool negative = node.text.starts_with('-');
        const std::string name = plain_name(node.text.substr(negative ? 1 : 0));
        const bool is_plain = node.size == parts.size() + 1 && !parts.empty();
        std::string text;
        if (is_plain && parts.size() == 2 && is_one_of(name, {"rational", "fraction", "mpq", "qq"})) {
            text = fmt::format("{}/{}", parts[0]->text, parts[1]->text);
        } else if (is_plain && parts.size() == 1 && node.bracket == '(' &&
                   is_one_of(name, {"", "rational", "fraction", "integer", "s", "mpz", "zz", "qq", "int32",
                                    "int64", "float64", "decimal"})) {
            text = parts[0]->text;
        } else if (node.is_list() && node.bracket != '(') {
            source_.fail(node.text,
                         "a list stands where an entry belongs; a matrix has two levels of brackets");
        } else {
            text = fmt::format("{}({})", node.text, parts.empty() ? "" : parts[0]->text);
        }
        Rational number = builder.number(text, node.text);
        return negative ? -number : number;
    }

    /// In "1, 2 -3" the space could part two entries or stand inside one.
    void check_separators(const Nodes& row, MatrixBuilder& builder) const {
        const auto has = [&](Separator separator) {
            return std::ranges::find(row, separator, &Node::before) != row.end();
        };
        if (!has(Separator::comma)) return;
        for (size_t j = 1; j < row.size(); ++j) {
            if (row[j]->before > Separator::line) continue;
            value(*row[j - 1], builder);
            if (!is_one_of(row[j]->text, {"+", "-", "*"}))
                value(*row[j], builder);
            else if (j + 1 < row.size())
                value(*row[j + 1], builder);
            source_.fail(row[j]->text,
                         fmt::format("a comma is missing before {}, or the entry is an expression",
                                     excerpt(row[j]->text)));
        }
    }

    Reading from_rows(const Rows& rows, bool transposed = false) const {
        MatrixBuilder builder(source_, rows.size());
        size_t count = 0;
        for (const Nodes& row : rows) count += row.size();
        builder.reserve(count);
        // Entries come before the shape: a bad one, such as "1 + 2i", is the likelier cause of a bad shape.
        for (size_t i = 0; i < rows.size(); ++i) {
            check_separators(rows[i], builder);
            for (size_t j = 0; j < rows[i].size(); ++j)
                builder.add(transposed ? j : i, transposed ? i : j, entry(*rows[i][j], builder));
            if (rows[i].size() == rows[0].size()) continue;
            source_.fail(rows[i].empty() ? source_.text : rows[i][0]->text,
                         fmt::format("row {} has {}, the rows before it have {}", i + 1,
                                     counted(rows[i].size(), "entry", "entries"), rows[0].size()));
        }
        source_.checked_order(source_.text, rows.size(), rows.empty() ? 0 : rows[0].size());
        return std::move(builder).finish();
    }

    /// An option that changes what the entries mean is refused; the others only say how to store them.
    void check_option(const Node& key, const Node& setting) const {
        const bool is_default = setting.text == "0" || (setting.is_list() && setting.size == 1);
        if (is_one_of(key.text,
                      {"shape", "fill", "scan", "transpose", "byrow", "ring", "base_ring", "modulus"}) &&
            !is_default && !is_one_of(setting.text, {"ZZ", "QQ", "rectangular"})) {
            source_.fail(
                key.text,
                fmt::format(
                    "the option {} changes the entries, and cannot be read; write the matrix out in full",
                    excerpt(key.text)));
        }
    }

    /// Matrix([ring,] [rows, [columns,]] data..., key = value...).
    Reading from_arguments(const Node& call, const Nodes& arguments) const {
        std::vector<uint64_t> sizes;
        Nodes data;
        for (size_t i = 0; i < arguments.size(); ++i) {
            const Node& argument = *arguments[i];
            if (i + 1 < arguments.size() && arguments[i + 1]->before == Separator::equals) {
                check_option(argument, *arguments[++i]);
            } else if (argument.is_list() || names_a_matrix(argument.text) ||
                       (arguments.size() == 1 && call.text == "Mat")) {
                data.push_back(&argument);
            } else if (const auto size = parse_count(argument.text);
                       size && data.empty() && sizes.size() < 2) {
                sizes.push_back(*size);
            } else if (!is_one_of(argument.text, {"ZZ", "QQ", "Integers", "Rationals"}) ||
                       argument.size > 1) {
                source_.fail(argument.text, fmt::format("the argument {} cannot be read; the matrix must be "
                                                        "over the integers or the rationals",
                                                        excerpt(argument.text)));
            }
        }
        if (sizes.empty()) return data.size() == 1 ? matrix(*data[0]) : from_rows(rows_of_lists(data));
        if (data.size() != 1) source_.fail(call.text, "the matrix needs one list of entries after its size");
        const size_t order = source_.checked_order(call.text, sizes.front(), sizes.back());
        const Nodes items = children_of(*data[0]);
        if (data[0]->bracket == '{') return from_positions(order, items);
        Reading reading = !items.empty() && !items[0]->is_list() && items.size() == order * order
                              ? from_run(order, items)
                              : matrix(*data[0]);
        if (reading.matrix.order() != order)
            source_.fail(call.text, fmt::format("the order is given as {}, and the entries have order {}",
                                                order, reading.matrix.order()));
        return reading;
    }

    Reading from_run(size_t order, const Nodes& entries) const {
        Rows rows(order);
        for (size_t k = 0; k < entries.size(); ++k) rows[k / order].push_back(entries[k]);
        return from_rows(rows);
    }

    /// Maple's {(i, j) = x} counts from 1, and Python's {(i, j): x} from 0.
    Reading from_positions(size_t order, const Nodes& items) const {
        MatrixBuilder builder(source_, order);
        std::set<std::pair<uint32_t, uint32_t>> seen;
        for (size_t k = 0; k < items.size(); k += 2) {
            const Node& position = *items[k];
            if (k + 1 == items.size() || !position.is_list() || position.size != 3 ||
                children_of(position).size() != 2 || items[k + 1]->before < Separator::equals) {
                source_.fail(position.text, "an entry should be written as (row, column) = value");
            }
            const size_t base = items[k + 1]->before == Separator::equals ? 1 : 0;
            const uint32_t row = source_.checked_index((&position)[1].text, order, base);
            const uint32_t column = source_.checked_index((&position)[2].text, order, base);
            if (!seen.emplace(row, column).second) source_.fail(position.text, "a position is given twice");
            builder.add(row, column, value(*items[k + 1], builder));
        }
        return std::move(builder).finish();
    }

    const Source& source_;
};

}  // namespace

Reading read_brackets(const Source& source) {
    const std::vector<Node> tree = parse_brackets(source);
    return Interpreter(source).top_level(tree.front());
}

bool looks_like_brackets(std::string_view text) {
    std::string_view rest = text;
    const std::string_view first = take_data_line(rest);
    text.remove_prefix(first.data() - text.data());
    const size_t open = text.find_first_of("([{<");
    // R prints "[,1]" as the label of a column.
    if (open == std::string_view::npos || text.substr(open).starts_with("[,1]")) return false;
    std::string_view name = text.substr(0, open);
    if (const size_t assigned = name.find_last_of("=:"); assigned != std::string_view::npos) {
        if (name.substr(0, assigned).find_first_of(",;\n") != std::string_view::npos) return false;
        name.remove_prefix(assigned + 1);
    }
    name = trimmed(name);
    if (!name.empty() &&
        !std::ranges::all_of(name, [](char c) { return is_letter(c) || is_digit(c) || c == '.'; }))
        return false;
    // A title or a label may begin with a bracket too, but a table does not end with one.
    const std::string_view inside = trimmed(text.substr(open + 1));
    const size_t last = text.find_last_not_of(" \t\n;:$'");
    return std::string_view(")]}>").find(text[last]) != std::string_view::npos || inside.starts_with('[') ||
           inside.starts_with('{') ||
           (name.empty() && text[open] == '[' && !inside.empty() && !is_letter(inside[0]));
}

}  // namespace jordan
