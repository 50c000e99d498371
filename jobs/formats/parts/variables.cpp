// Expressions as the variables of a file.
#include "core/base/time_limit.hpp"
#include "jobs/formats/parts/parts.hpp"

namespace jordan {

std::string_view take_last_name(std::string_view& text) {
    size_t start = text.size();
    while (start > 0 && is_in_name(text[start - 1])) --start;
    if (start == text.size() || is_digit(text[start])) return {};
    const std::string_view name = text.substr(start);
    text.remove_suffix(name.size());
    return name;
}

std::vector<Variable> with_shapes(std::vector<Part> expressions, const Source& source) {
    // A long file is a batch, whose jobs each answer for their own shape.
    constexpr size_t most_to_choose_from = 200;
    std::vector<Variable> variables;
    for (Part& part : expressions) {
        std::pair<uint64_t, uint64_t> shape(2, 2);
        try {
            if (expressions.size() > 1 && expressions.size() <= most_to_choose_from)
                shape.first = shape.second = TimeLimit::attempt(source.options.timeout, [&] {
                                                 return read_part(part, source.name, source.options).order();
                                             }).value_or(2);
        } catch (const NotSquare& other) {
            shape = {other.rows, other.columns};
        } catch (const Failure&) {
            // It is a job that fails, unless it is a single line of anything.
            const std::string_view text = part.bytes;
            const size_t open = text.find('[');
            if (part.format == Format::brackets && open != std::string_view::npos &&
                text.find_first_of("[(;\n", open + 1) == std::string_view::npos)
                shape = {1, 2};
        }
        variables.push_back(variable_of(std::move(part), shape.first, shape.second));
    }
    return variables;
}

size_t likely_order(std::string_view expression) {
    const std::string_view head = expression.substr(0, expression.find_first_of("]};\n>"));
    std::string row(head.substr(head.find_last_of("[{<") + 1));
    std::ranges::replace_if(
        row, [](char c) { return c == ',' || c == '|'; }, ' ');
    return words_of(row).size();
}

}  // namespace jordan
