// One grammar for what algebra systems print:
//     item := word | [name] open {item separator} close,    open := ( [ { <
// Separators are commas, semicolons, bars, = and :, line ends and spaces. Each item notes the one before it.
#pragma once

#include <span>

#include "jobs/formats/source.hpp"

namespace jordan {

enum class Separator : uint8_t { start, space, line, comma, semicolon, bar, equals, colon };

struct Node {
    /// The word, or the name before the bracket.
    std::string_view text;
    /// The number of nodes in this one, itself included. They follow it in the tree.
    uint32_t size = 1;
    /// 0 for a word.
    char bracket = 0;
    Separator before = Separator::start;

    bool is_word() const { return bracket == 0; }
    bool is_list() const { return bracket != 0 && text.empty(); }
};

using Nodes = std::vector<const Node*>;

/// The first node is a list of all that stands at the top level.
std::vector<Node> parse_brackets(const Source& source);

Nodes children_of(const Node& node);

}  // namespace jordan
