#include "jobs/formats/pasted/workspace.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace jordan {

namespace {

/// A parameter of such a name would be read again as the imaginary unit.
Expr with_marked_names(Expr expr) {
    if (expr.kind == Expr::Kind::name && is_among(expr.word, "i j im"))
        expr.word = "Symbol('" + expr.word + "')";
    for (Expr& part : expr.parts) part = with_marked_names(std::move(part));
    return expr;
}

}  // namespace

size_t Workspace::add(Version version) {
    const size_t index = versions_.size();
    if (!version.name.empty()) names_[version.name] = index;
    versions_.push_back(std::move(version));
    parents_.push_back(index);
    members_.push_back({index});
    return index;
}

std::optional<size_t> Workspace::find(std::string_view name) const {
    const auto found = names_.find(name);
    return found == names_.end() ? std::nullopt : std::optional(found->second);
}

void Workspace::forget(std::string_view name) {
    if (const auto found = names_.find(name); found != names_.end()) names_.erase(found);
}

size_t Workspace::root_of(size_t index) {
    while (parents_[index] != index) index = parents_[index] = parents_[parents_[index]];
    return index;
}

void Workspace::link(size_t a, size_t b) {
    a = root_of(a);
    b = root_of(b);
    if (a == b) return;
    if (members_[a].size() < members_[b].size()) std::swap(a, b);
    parents_[b] = a;
    std::ranges::copy(std::exchange(members_[b], {}), std::back_inserter(members_[a]));
}

std::vector<size_t> Workspace::take_aliases(size_t index) {
    std::vector<size_t> others = std::exchange(members_[root_of(index)], {index});
    std::erase(others, index);
    return others;
}

std::vector<size_t> Workspace::matrices(std::string_view select, std::optional<size_t> last) const {
    Interest greatest = Interest::none;
    bool has_given = false;
    for (const Version& each : versions_) {
        if (each.is_matrix()) greatest = std::max(greatest, each.interest);
        has_given |= each.is_given;
    }
    const auto is_wanted = [&](const Version& each) {
        return greatest != Interest::none && each.interest == greatest;
    };
    std::vector<bool> is_input(size());
    std::vector<size_t> chosen;
    // What a block or a function assigns may never take the place of the value before it.
    bool is_name_open = find(select).has_value();
    for (size_t i = size(); i-- > 0;) {
        const Version& own = versions_[i];
        const bool is_named =
            own.name == select && std::exchange(is_name_open, is_name_open && own.is_in_block);
        if (is_input[i] || (own.is_matrix() && (is_wanted(own) || !has_given))) {
            for (const size_t input : own.inputs) is_input[input] = true;
        }
        const bool stands = !is_input[i] && !own.is_replaced &&
                            (own.is_given || (greatest == Interest::none && (!has_given || last == i)));
        if (own.is_matrix() && (is_wanted(own) || stands || is_named)) chosen.push_back(i);
    }
    std::ranges::reverse(chosen);
    return chosen;
}

void settle_changes(Version& version, std::string_view place, MatrixBuilder& builder) {
    if (version.changes.empty()) return;
    const Algebra algebra = algebra_of(version.value);
    Cells cells = Cells::of(std::exchange(version.value, {}), place, builder);
    for (auto& [where, entry] : std::exchange(version.changes, {})) cells.entries[where] = std::move(entry);
    version.value = std::move(cells).value(algebra, place);
}

std::string written_out(const Rectangle& matrix) {
    std::string text = fmt::format("Matrix({}, {}, {{", matrix.rows, matrix.columns);
    const auto add = [&](size_t row, size_t column, const std::string& entry) {
        text += fmt::format("{}({}, {}): {}", text.ends_with('{') ? "" : ", ", row, column, entry);
    };
    for (const auto& [row, column, number] : matrix.entries) add(row, column, to_string(number));
    for (const auto& [row, column, formula] : matrix.formulas)
        add(row, column, to_string(with_marked_names(formula.tree)));
    return text + "})";
}

}  // namespace jordan
