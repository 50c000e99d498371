// What the readers share: the text with its name, errors that give the place, and the entries so far.
#pragma once

#include "core/base/error.hpp"
#include "jobs/formats/read.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {

struct Source {
    const std::string& name;
    std::string_view text;
    const ReadOptions& options;
    size_t first_line = 1;

    /// "name:line", for a piece of the text; the name alone for any other view.
    std::string place(std::string_view piece) const;
    [[noreturn]] void fail(std::string_view piece, std::string_view cause,
                           ErrorKind kind = ErrorKind::input) const;

    /// The order of a matrix of this shape, which must be square and within the limit.
    size_t checked_order(std::string_view piece, uint64_t rows, uint64_t columns) const;
    /// An index that counts from `base`, as one that counts from 0.
    uint32_t checked_index(std::string_view word, size_t order, size_t base) const;
};

class MatrixBuilder {
public:
    MatrixBuilder(const Source& source, size_t order) : source_(source), order_(order) {}

    void reserve(size_t entries) { entries_.reserve(entries); }

    /// `piece` gives the place, where `word` is not itself a piece of the text.
    Rational number(std::string_view word, std::string_view piece);
    Rational number(std::string_view word) {
        const std::optional<slong> value = parse_short_integer(word);
        return value && word.size() <= source_.options.limits.digits ? Rational{*value} : number(word, word);
    }

    void add(size_t row, size_t column, Rational value) {
        if (!value.numerator.is_zero())
            entries_.push_back({static_cast<uint32_t>(row), static_cast<uint32_t>(column), std::move(value)});
    }
    void warn(std::string_view piece, std::string_view message);

    Reading finish() &&;

private:
    void charge(size_t bits, std::string_view piece);
    void charge_for_clearing();

    const Source& source_;
    size_t order_;
    std::vector<Entry> entries_;
    std::vector<std::string> warnings_;
    size_t bits_ = 0;
    size_t denominator_bits_ = 0;
    bool warned_of_rounding_ = false;
};

/// Takes the next word off the text, past any comments (% or #). Empty at the end.
inline std::string_view take_data_word(std::string_view& text) {
    std::string_view word = take_word(text);
    for (; word.starts_with('%') || (word.starts_with('#') && !is_missing_value(word));
         word = take_word(text))
        take_line(text);
    return word;
}

/// Takes lines off the text up to the first that is neither blank nor a comment (%, # or //), and returns it.
std::string_view take_data_line(std::string_view& text);

}  // namespace jordan
