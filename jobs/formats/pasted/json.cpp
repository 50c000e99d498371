// JSON objects, and Python's dictionaries: a data frame as pandas writes it, or matrices under their names.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "jobs/formats/parts/parts.hpp"
#include "jobs/formats/parts/readers.hpp"
#include "jobs/formats/tables/sheet_text.hpp"
#include "jobs/syntax/remarks.hpp"
#include "jobs/syntax/value.hpp"

namespace jordan {
namespace {

struct Member {
    std::string_view key;
    const Value* value;
};
using Members = std::vector<Member>;

Members members_of(const Value& object, const Source& source) {
    if (!object.is_dictionary() || object.items().size() % 2 != 0)
        source.fail(object.text, "an object of keys and values belongs here");
    Members members;
    for (size_t k = 0; k < object.items().size(); k += 2) {
        const Value& value = object.items()[k + 1];
        if (value.before != Separator::colon) source.fail(value.text, "a colon is missing before this value");
        members.push_back({object.items()[k].text, &value});
    }
    std::vector<std::string_view> keys;
    for (const Member& member : members) keys.push_back(member.key);
    std::ranges::sort(keys);
    if (const auto twice = std::ranges::adjacent_find(keys); twice != keys.end())
        source.fail(*twice, fmt::format("the key {} stands twice", excerpt(*twice)));
    return members;
}

const Value* member_named(const Members& members, std::string_view key) {
    const auto found = std::ranges::find(members, key, &Member::key);
    return found == members.end() ? nullptr : found->value;
}

/// A frame with labels on both sides. Rows and columns come in the order of their first cells.
class Frame {
public:
    explicit Frame(const Source& source) : source_(source), sheet_(source) {}

    void set(std::string_view row, std::string_view column, const Value& value) {
        if (!value.is_scalar()) source_.fail(value.text, "a list stands where an entry belongs");
        const size_t i = place(rows_, row, true);
        sheet_.set(i, place(columns_, column, false), value.text);
    }

    Part part(std::string_view layout) && {
        Part part = Part::holding("", Format::frame, std::move(sheet_).finish());
        part.account.note(layout);
        return part;
    }

private:
    size_t place(std::map<std::string, size_t, std::less<>>& places, std::string_view label, bool is_row) {
        const auto [found, is_new] = places.emplace(label, places.size() + 1);
        if (is_new) sheet_.set(is_row ? found->second : 0, is_row ? 0 : found->second, label);
        return found->second;
    }

    const Source& source_;
    SheetText sheet_;
    std::map<std::string, size_t, std::less<>> rows_;
    std::map<std::string, size_t, std::less<>> columns_;
};

/// orient="records", and the data of orient="table", whose key for the labels is given.
Part from_records(const Value& records, std::string_view index, const Source& source) {
    if (!records.is_list()) source.fail(records.text, "a list of records belongs here");
    Frame frame(source);
    size_t count = 0;
    for (const Value& record : records.items()) {
        const Members members = members_of(record, source);
        if (member_named(members, "file") != nullptr || member_named(members, "matrix") != nullptr)
            source.fail(record.text,
                        "this is a list of jobs; write one a line (JSON Lines), and give it to 'jordan run'");
        const Value* const label = index.empty() ? nullptr : member_named(members, index);
        const std::string number = std::to_string(count++);
        for (const auto& [key, value] : members) {
            if (value != label) frame.set(label != nullptr ? label->text : number, key, *value);
        }
    }
    return std::move(frame).part("a record for each row");
}

Part from_split(const Value& columns, const Value* index, const Value& data, const Source& source) {
    const bool fits =
        columns.is_list() && data.is_list() &&
        (index == nullptr || (index->is_list() && index->items().size() == data.items().size()));
    if (!fits) source.fail(data.text, "the data do not fit the index and the columns");
    SheetText sheet(source);
    for (size_t j = 0; j < columns.items().size(); ++j) sheet.set(0, j + 1, columns.items()[j].text);
    for (size_t i = 0; i < data.items().size(); ++i) {
        const Value& row = data.items()[i];
        if (!row.is_list() || row.items().size() != columns.items().size())
            source.fail(row.text, "the row does not have an entry for each column");
        sheet.set(i + 1, 0, index != nullptr ? std::string(index->items()[i].text) : std::to_string(i));
        for (size_t j = 0; j < row.items().size(); ++j) sheet.set(i + 1, j + 1, row.items()[j].text);
    }
    return Part::holding("", Format::frame, std::move(sheet).finish());
}

/// pandas' default, and a dictionary of columns.
Part from_columns(const Members& columns, const Source& source) {
    Frame frame(source);
    for (const auto& [column, cells] : columns) {
        if (cells->is_dictionary()) {
            for (const auto& [row, value] : members_of(*cells, source)) frame.set(row, column, *value);
        } else {
            for (size_t i = 0; i < cells->items().size(); ++i)
                frame.set(std::to_string(i), column, cells->items()[i]);
        }
    }
    Part part = std::move(frame).part("a key for each column");
    warn(part.account, source, {},
         "the outer keys are taken as columns, as pandas writes them by default; if they are rows, this is "
         "the transpose, "
         "which has the same blocks and other vectors");
    return part;
}

bool is_list_of_lists(const Value& value) {
    return value.is_list() && !value.is_dictionary() && !value.items().empty() &&
           value.items()[0].is_list() && !value.items()[0].is_dictionary();
}

void add_named_matrices(const Members& members, const Part& file, const Source& source, LineCounter& lines,
                        std::vector<Part>& parts) {
    const size_t first = parts.size();
    const Value* const id = member_named(members, "id");
    for (const auto& [key, value] : members) {
        if (!is_list_of_lists(*value) && (key != "matrix" || value->kind != Value::Kind::string)) continue;
        Part& part = parts.emplace_back(piece_of(file, value->text, lines));
        part.format = Format::brackets;
        part.name = key == "matrix" && id != nullptr ? id->text : key;
    }
    if (parts.size() == first) return;
    Account others;
    const size_t order = likely_order(parts[first].bytes);
    for (const auto& [key, value] : members) {
        if (value->is_scalar() && key != "id" && key != "matrix")
            leave_out(spanning(key, value->text), Remark::title, order, source, others);
    }
    for (size_t i = first; i < parts.size(); ++i) parts[i].account = others;
}

}  // namespace

bool is_json_object(std::string_view text) {
    text = trimmed(text);
    if (take(text, "[")) text = trimmed(text);
    if (!take(text, "{")) return false;
    text = trimmed(text);
    const size_t colon = text.substr(0, 200).find(':');
    const std::string_view key = trimmed(text.substr(0, colon));
    return colon != std::string_view::npos && !key.empty() &&
           (parse_count(key) || (has("\"'", key[0]) && key.ends_with(key[0])));
}

Contents split_json(const Part& file, const Source& source) {
    // Only the shape is wanted here, so its warnings are dropped.
    MatrixBuilder scratch(source);
    const Values documents = parse_items(source.text, scratch);
    if (documents.size() == 1 && documents[0].bracket == '[')
        return listed({from_records(documents[0], "", source)});
    std::vector<Part> parts;
    LineCounter lines(source);
    for (const Value& document : documents) {
        const Members members = members_of(document, source);
        const Value* const data = member_named(members, "data");
        const Value* const columns = member_named(members, "columns");
        const size_t before = parts.size();
        if (member_named(members, "nodes") != nullptr)
            source.fail({}, "the file is a graph in JSON; save it as GraphML or GML");
        if (data != nullptr && columns != nullptr && columns->is_list()) {
            parts.push_back(from_split(*columns, member_named(members, "index"), *data, source));
        } else if (const Value* const schema = member_named(members, "schema");
                   data != nullptr && schema != nullptr) {
            const Value* const keys = member_named(members_of(*schema, source), "primaryKey");
            parts.push_back(from_records(
                *data,
                keys != nullptr && keys->is_list() && keys->items().size() == 1 ? keys->items()[0].text : "",
                source));
        } else if (std::ranges::all_of(members, [](const Member& each) {
                       return each.value->is_list() && !is_list_of_lists(*each.value);
                   })) {
            parts.push_back(from_columns(members, source));
        } else {
            add_named_matrices(members, file, source, lines, parts);
        }
        if (parts.size() == before)
            source.fail(document.text, "the object has no list of rows; a manifest goes to 'jordan run'");
    }
    return matrices_among(with_shapes(std::move(parts), source), source);
}

}  // namespace jordan
