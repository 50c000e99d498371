#include <algorithm>

#include "jobs/formats/readers.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

class Scanner {
public:
    explicit Scanner(std::string_view text) : at_(text.data()), end_(text.data() + text.size()) {}

    bool at_end() const { return at_ == end_; }

    /// Takes the mark, and one space after it.
    bool take(char mark) {
        if (at_ == end_ || *at_ != mark) return false;
        if (++at_ != end_ && *at_ == ' ') ++at_;
        return true;
    }

    bool take_integer(Integer& result) {
        const bool negative = at_ != end_ && *at_ == '-';
        const char* const first = at_ += negative ? 1 : 0;
        ulong value = 0;
        for (; at_ != end_ && is_digit(*at_); ++at_) value = 10 * value + (*at_ - '0');
        if (at_ == first || at_ - first > short_integer_digits) return false;
        result = negative ? -static_cast<slong>(value) : static_cast<slong>(value);
        return true;
    }

private:
    const char* at_;
    const char* end_;
};

}  // namespace

std::optional<IntegerRows> read_plain_rows(std::string_view text, const Limits& limits) {
    const size_t order = std::ranges::count(text.substr(0, text.find(']')), ',') + 1;
    if (order > limits.order || order * order > text.size() || limits.digits <= short_integer_digits ||
        limits.nesting < 2)
        return std::nullopt;
    IntegerRows rows(order, order);
    Scanner scanner(text);
    for (size_t i = 0; i < order; ++i) {
        if (!scanner.take(i == 0 ? '[' : ',')) return std::nullopt;
        for (size_t j = 0; j < order; ++j) {
            if (!scanner.take(j == 0 ? '[' : ',') || !scanner.take_integer(rows[i][j])) return std::nullopt;
        }
        if (!scanner.take(']')) return std::nullopt;
    }
    if (!scanner.take(']') || !scanner.at_end()) return std::nullopt;
    return rows;
}

}  // namespace jordan
