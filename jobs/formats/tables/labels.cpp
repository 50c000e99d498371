#include "jobs/formats/tables/labels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "jobs/formats/parts/attributes.hpp"

namespace jordan {
namespace {

using Keys = std::vector<std::string>;

Keys folded(const Names& names) {
    Keys keys;
    for (std::string_view name : names) {
        if (name.ends_with(".0")) name.remove_suffix(2);
        std::string& key = keys.emplace_back(lowercase(name));
        std::erase_if(key, [](char c) { return !is_in_name(c) || c == '_'; });
    }
    return keys;
}

/// Without the start and the end that all have. A number is not cut.
Keys cores(const Names& names) {
    Keys keys = folded(names);
    if (keys.size() == 1) std::erase_if(keys[0], [](char c) { return !is_digit(c); });
    for (size_t side = 0; side < 2 && keys.size() > 1; ++side) {
        size_t shared = std::min(keys[0].size(), keys[0].find_first_of("0123456789"));
        for (const std::string& key : keys)
            shared = std::min<size_t>(shared, std::ranges::mismatch(key, keys[0]).in1 - key.begin());
        for (std::string& key : keys) std::ranges::reverse(key.erase(0, shared));
    }
    return keys;
}

std::optional<std::vector<size_t>> places_in(const Keys& down, const Keys& across) {
    std::vector<size_t> places(down.size());
    if (down.size() != across.size() || std::ranges::count(down, "") > 0) return std::nullopt;
    std::unordered_map<std::string_view, size_t> unused;
    for (size_t j = 0; j < across.size(); ++j) unused.emplace(across[j], j);
    for (size_t i = 0; i < down.size(); ++i) {
        const auto twin = unused.find(down[i]);
        if (twin == unused.end()) return std::nullopt;
        places[i] = twin->second;
        unused.erase(twin);
    }
    return places;
}

bool counts_up(const Keys& keys) {
    return is_numbering(Names(keys.begin(), keys.end()));
}

/// Labels that a program made up, such as 0, 1, 2 or V1, V2, V3, stand for those of the other side, unless
/// those are numbered otherwise.
bool are_defaults_for(const Names& own, const Names& other) {
    const Keys theirs = cores(other);
    const bool are_numbers =
        std::ranges::all_of(theirs, [](const std::string& key) { return parse_count(key).has_value(); });
    if (!counts_up(cores(own)) || own.size() < 2) return false;
    return !are_numbers || (is_numbering(own) && own[0] == "0" && counts_up(theirs) && !is_numbering(other));
}

/// As a title such as "Table 3" is.
bool is_mixed(const Names& names) {
    return std::ranges::any_of(names, is_number) && !std::ranges::all_of(names, is_number);
}

void check_header_alone(const Layout& layout, const Names& across, MatrixBuilder& builder) {
    const Source& source = builder.source();
    const std::string_view line = layout.header->line;
    if (source.options.format == Format::table || source.options.labels != Labels::automatic) return;
    if (name_ends_of_edges(across))
        doubt(source, line,
              "this is a list of edges; say --format edges or --format undirected-edges, or else --format "
              "table");
    const auto has_vertices = [&](const GridRow* row) {
        return parse_count((*row)[layout.columns[0]].text) && parse_count((*row)[layout.columns[1]].text);
    };
    const bool is_series =
        std::ranges::all_of(cores(across), [](const std::string& key) { return key.size() == 1; }) &&
        !is_one_of(across[0], {"u", "i"});
    if ((across.size() == 2 || across.size() == 3) && !is_series &&
        std::ranges::all_of(layout.rows, has_vertices))
        builder.warn(line,
                     "the rows are taken as those of a matrix, though they may be edges; say --format table "
                     "or --format edges");
}

}  // namespace

bool are_distinct(Names names) {
    std::ranges::sort(names);
    return !names.empty() && !names.front().empty() && std::ranges::adjacent_find(names) == names.end();
}

bool is_numbering(const Names& names) {
    const size_t first = !names.empty() && names.front() == "1" ? 1 : 0;
    for (size_t i = 0; i < names.size(); ++i) {
        if (names[i] != std::to_string(first + i)) return false;
    }
    return !names.empty();
}

std::optional<std::vector<size_t>> twins_of(const Names& down, const Names& across) {
    if (down == across) {
        std::vector<size_t> places(down.size());
        std::iota(places.begin(), places.end(), 0);
        return places;
    }
    if (auto places = places_in({down.begin(), down.end()}, {across.begin(), across.end()})) return places;
    if (auto places = places_in(folded(down), folded(across))) return places;
    return places_in(cores(down), cores(across));
}

bool names_an_index(std::string_view corner) {
    return is_one_of(lowercase(corner), {"", "#", "id", "index", "node", "vertex", "row", "name", "label",
                                         "state", "from", "source", "unnamed: 0", "from/to", "from\\to"});
}

bool name_ends_of_edges(const Names& names) {
    const auto has_role = [&](Role role) {
        return std::ranges::any_of(names, [&](std::string_view name) { return role_of(name) == role; });
    };
    return has_role(Role::source) && has_role(Role::target);
}

void match_labels(Layout& layout, MatrixBuilder& builder) {
    Names down;
    Names across;
    for (const GridRow* row : layout.rows) down.push_back(layout.row_label(row));
    for (const size_t column : layout.columns) across.push_back(layout.column_label(column));
    const Labels given = builder.source().options.labels;
    const bool is_given = given != Labels::automatic && given != Labels::framed;
    if (layout.header == nullptr || !layout.label_column) {
        if (layout.header != nullptr) check_header_alone(layout, across, builder);
        if (layout.label_column && !is_given && !are_distinct(down))
            builder.warn(layout.rows[0]->line,
                         "the first column is taken as labels, though they repeat; say --labels rows if that "
                         "is right");
        builder.note(layout.header != nullptr ? "labels above" : layout.label_column ? "labels beside" : "");
        return;
    }
    const std::optional<std::vector<size_t>> twins = twins_of(down, across);
    builder.note(twins && !std::ranges::is_sorted(*twins)
                     ? "labels on both sides, and the columns put in the order of the rows"
                     : "labels on both sides");
    if (twins) {
        const std::vector<size_t> columns = layout.columns;
        for (size_t i = 0; i < columns.size(); ++i) layout.columns[i] = columns[(*twins)[i]];
    } else if (const std::string_view corner =
                   layout.header_shift == 0 ? (*layout.header)[*layout.label_column].text : "";
               !is_given && layout.header->words == 1 && !names_an_index(corner)) {
        builder.warn(layout.header->line,
                     fmt::format("the row {} is taken as the labels of the columns, though it may hold "
                                 "entries; say --labels both or --labels rows",
                                 excerpt(corner)));
    } else if (!is_given &&
               (is_mixed(across) || (!are_defaults_for(down, across) && !are_defaults_for(across, down)))) {
        const auto [one, other] = std::ranges::mismatch(down, across);
        builder.warn(layout.header->line, fmt::format("the rows and the columns have different labels, such "
                                                      "as {} and {}, and are paired as they stand; "
                                                      "say --labels both if that is right",
                                                      excerpt(*one), excerpt(*other)));
    }
}

}  // namespace jordan
