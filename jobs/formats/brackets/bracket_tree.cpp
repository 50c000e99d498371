#include "jobs/formats/brackets/bracket_tree.hpp"

#include <fmt/core.h>

#include <array>

#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

constexpr std::string_view openers = "([{<";
constexpr std::string_view closers = ")]}>";

constexpr auto ends_word = [] {
    std::array<bool, 256> table{};
    for (const char c : std::string_view("()[]{}<>,;|=:\"'$ \t\n\r\v\f")) table[c] = true;
    return table;
}();

class Parser {
public:
    explicit Parser(const Source& source) : source_(source), text_(source.text) {
        nodes_.reserve(std::min<size_t>(text_.size() / 2, 1 << 16) + 2);
    }

    std::vector<Node> run() && {
        nodes_.push_back({text_.substr(0, 0), 1, '(', Separator::start});
        items(0, 0);
        nodes_[0].size = nodes_.size();
        return std::move(nodes_);
    }

private:
    std::string_view here() const { return text_.substr(at_); }
    void skip_line() { at_ = std::min(text_.size(), text_.find('\n', at_)); }
    size_t after_blanks(size_t at) const {
        return std::min(text_.size(), text_.find_first_not_of(" \t", at));
    }

    /// MATLAB's dots at the end of a line join it to the next.
    bool skip_continuation() {
        if (!here().starts_with("...") || !text_.substr(after_blanks(at_ + 3)).starts_with('\n'))
            return false;
        at_ = after_blanks(at_ + 3) + 1;
        return true;
    }

    /// Moves to the next item or closing bracket, and gives the strongest separator on the way.
    Separator separator(bool is_first, size_t depth) {
        Separator found = is_first ? Separator::start : Separator::space;
        while (at_ < text_.size()) {
            Separator next = Separator::space;
            switch (text_[at_]) {
                case ' ':
                case '\t':
                case '\r':
                case '\v':
                case '\f': ++at_; continue;
                case '\n': next = Separator::line; break;
                case ',': next = Separator::comma; break;
                case '$':
                case ';': next = Separator::semicolon; break;
                case '|': next = Separator::bar; break;
                case '=': next = Separator::equals; break;
                case ':': next = Separator::colon; break;
                case '%':
                    // Maxima's constants, such as %i, are no comments.
                    if (depth > 0 && at_ + 1 < text_.size() && is_letter(text_[at_ + 1])) return found;
                    [[fallthrough]];
                case '#': skip_line(); continue;
                case '/':
                    if (!here().starts_with("//") || (at_ > 0 && text_[at_ - 1] != '\n')) return found;
                    skip_line();
                    continue;
                case '.':
                    if (skip_continuation()) continue;
                    return found;
                default: return found;
            }
            if (next == Separator::comma && (found == Separator::comma || found == Separator::start))
                source_.fail(here(), "an entry is missing before a comma");
            if (found != Separator::start) found = std::max(found, next);
            ++at_;
        }
        return found;
    }

    /// A word may have a space after its sign, if no entry can end there, and around a slash.
    std::string_view word(bool is_after_mark) {
        const size_t begin = at_;
        if (is_after_mark && (text_[at_] == '-' || text_[at_] == '+')) at_ = after_blanks(at_ + 1);
        for (;;) {
            while (at_ < text_.size() && !ends_word[static_cast<unsigned char>(text_[at_])]) ++at_;
            if (at_ == text_.size() || text_[at_] != ' ' || at_ == begin) break;
            const size_t next = after_blanks(at_);
            if (text_[at_ - 1] != '/' && !text_.substr(next).starts_with('/')) break;
            at_ = next;
        }
        return text_.substr(begin, at_ - begin);
    }

    void item(Separator before, size_t depth) {
        if (const char quote = text_[at_]; quote == '"' || quote == '\'') {
            const size_t end = text_.find(quote, at_ + 1);
            if (end == std::string_view::npos)
                source_.fail(here(), quote == '"' ? "a quote is not closed"
                                                  : "a transpose or an open quote cannot be read");
            nodes_.push_back({trimmed(text_.substr(at_ + 1, end - at_ - 1)), 1, 0, before});
            at_ = end + 1;
            return;
        }
        const size_t index = nodes_.size();
        nodes_.push_back({word(before != Separator::space && before != Separator::line), 1, 0, before});
        if (at_ == text_.size() || text_[at_] == ',') return;
        const size_t kind = openers.find(text_[at_]);
        if (kind == std::string_view::npos) return;
        if (depth >= source_.options.limits.nesting) {
            source_.fail(
                here(),
                fmt::format("brackets nest deeper than {}; raise the limit with --max-nesting", depth),
                ErrorKind::limit);
        }
        const std::string_view opening = here();
        nodes_[index].bracket = text_[at_++];
        if (!items(closers[kind], depth + 1))
            source_.fail(opening, fmt::format("the bracket '{}' is not closed", opening[0]));
        nodes_[index].size = nodes_.size() - index;
    }

    /// False if the text ends before the closing bracket.
    bool items(char closer, size_t depth) {
        for (bool is_first = true;; is_first = false) {
            const Separator before = separator(is_first, depth);
            if (at_ == text_.size()) return false;
            const char c = text_[at_];
            if (c != ')' && c != ']' && c != '}' && c != '>') {
                item(before, depth);
                continue;
            }
            if (c != closer) source_.fail(here(), fmt::format("the bracket '{}' closes nothing", c));
            ++at_;
            return true;
        }
    }

    const Source& source_;
    std::string_view text_;
    size_t at_ = 0;
    std::vector<Node> nodes_;
};

}  // namespace

std::vector<Node> parse_brackets(const Source& source) {
    return Parser(source).run();
}

Nodes children_of(const Node& node) {
    Nodes children;
    children.reserve(std::min<size_t>(node.size - 1, 32));
    for (const Node* child = &node + 1; child < &node + node.size; child += child->size)
        children.push_back(child);
    return children;
}

}  // namespace jordan
