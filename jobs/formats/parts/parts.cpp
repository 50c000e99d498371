#include "jobs/formats/parts/parts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/base/archive.hpp"

namespace jordan {

Part Part::holding(std::string name, Format format, std::string bytes) {
    auto owner = std::make_shared<const std::string>(std::move(bytes));
    return {std::move(name), format, owner, *owner};
}

std::string Part::packed_scope() const {
    std::string text;
    if (!account.scope.is_empty()) pack(text, account.scope.field);
    for (const auto& [own_name, field, is_generator] : account.scope.bindings) {
        pack(text, own_name);
        pack(text, field);
        pack(text, is_generator);
    }
    return text;
}

std::string Part::packed() const {
    std::string text;
    pack(text, format);
    pack(text, first_line);
    pack(text, bytes);
    pack(text, packed_scope());
    pack(text, account.read_as);
    for (const std::string& warning : account.warnings) pack(text, warning);
    return text;
}

Part Part::unpacked(std::string_view text) {
    Part part;
    part.format = unpack<Format>(text);
    part.first_line = unpack<size_t>(text);
    part.bytes = unpack<std::string_view>(text);
    auto scope = unpack<std::string_view>(text);
    const auto next = [&] { return std::string(unpack<std::string_view>(scope)); };
    if (!scope.empty()) part.account.scope.field = next();
    while (!scope.empty()) part.account.scope.bindings.push_back({next(), next(), unpack<bool>(scope)});
    part.account.read_as = unpack<std::string_view>(text);
    while (!text.empty()) part.account.warnings.emplace_back(unpack<std::string_view>(text));
    return part;
}

Part piece_of(const Part& file, std::string_view piece, LineCounter& lines) {
    return {"", file.format, file.owner, piece, lines.line_of(piece)};
}

Part refused_part(std::string name, std::string cause) {
    return Part::holding(std::move(name), Format::refused, std::move(cause));
}

void share(Account common, std::span<Part> parts, const Source& source) {
    if (parts.size() > 1 && !common.scope.field.empty())
        warn(common, source, {},
             fmt::format("all matrices of the file are taken over {}, though it may be meant for one",
                         common.scope.field));
    for (Part& part : parts) part.account.include(common);
}

Contents listed(std::vector<Part> parts) {
    std::map<std::string, size_t> uses;
    for (const Part& part : parts) ++uses[part.name];
    for (size_t i = 0; i < parts.size() && parts.size() > 1; ++i) {
        std::string& name = parts[i].name;
        const bool is_number_of_another = parse_count(name).value_or(SIZE_MAX) <= parts.size();
        if (name.empty() || uses[name] > 1 || is_number_of_another) name = std::to_string(i + 1);
    }
    const auto kept = std::make_shared<const std::vector<Part>>(std::move(parts));
    return {kept->size(), [kept](size_t i) { return (*kept)[i]; }};
}

Variable variable_of(Part part, uint64_t rows, uint64_t columns) {
    return {std::move(part), rows == columns, std::min(rows, columns) > 1};
}

Variable unread_variable(std::string name, std::string_view what) {
    std::string cause =
        fmt::format("{} is {}, which cannot be read; save it as a matrix of integers or doubles",
                    name.empty() ? "a variable" : excerpt(name), what);
    return {refused_part(std::move(name), std::move(cause)), false, false, true};
}

Contents matrices_among(std::vector<Variable> variables, const Source& source) {
    const auto worth = [](const Variable& each) {
        return each.is_large ? each.is_square ? 4 : 3 : each.is_unread ? 2 : each.is_square ? 1 : 0;
    };
    int best = 0;
    for (const Variable& each : variables) best = std::max(best, worth(each));
    std::vector<Part> parts;
    Account others;
    for (Variable& each : variables) {
        const std::string& name = each.part.name;
        if (worth(each) == best || (!name.empty() && name == source.options.select)) {
            parts.push_back(std::move(each.part));
            continue;
        }
        const std::string called =
            name.empty() ? fmt::format("a value on line {}", each.part.first_line) : excerpt(name);
        others.note(fmt::format("{} left out", called));
        // Beside a scalar, a vector may be the entries of the matrix.
        if ((each.is_large || each.is_unread || best == 1) && source.options.select.empty())
            warn(others, source, {},
                 called + (each.is_unread ? " cannot be read" : " is not square") + ", and is left out");
    }
    for (Part& part : parts) {
        part.account.note(others.read_as);
        if (&part == &parts.front())
            std::ranges::copy(others.warnings, std::back_inserter(part.account.warnings));
    }
    return listed(std::move(parts));
}

}  // namespace jordan
