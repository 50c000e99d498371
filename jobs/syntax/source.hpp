// What the readers share: the text with its name, errors that give the place, and the entries so far.
#pragma once

#include <set>
#include "core/base/error.hpp"
#include "core/base/stop.hpp"
#include "jobs/syntax/formula.hpp"
#include "jobs/syntax/options.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {

/// Vectors and the like are no matrices of a file, so this failure is told from others.
struct NotSquare : Failure {
    NotSquare(const std::string& message, uint64_t row_count, uint64_t column_count)
        : Failure(ErrorKind::input, message), rows(row_count), columns(column_count) {}
    uint64_t rows;
    uint64_t columns;
};

struct Source {
    const std::string& name;
    std::string_view text;
    const ReadOptions& options;
    size_t first_line = 1;

    /// Of a piece of the text.
    size_t line_of(std::string_view piece) const;
    /// "name:line", for a piece of the text; the name alone for any other view.
    std::string place(std::string_view piece) const;
    [[noreturn]] void fail(std::string_view piece, std::string_view cause,
                           ErrorKind kind = ErrorKind::input) const;
    /// Gives the failures of `work` this place.
    auto at(std::string_view piece, const auto& work) const {
        try {
            return work();
        } catch (const Failure& failure) {
            fail(piece, failure.what(), failure.kind());
        }
    }
    /// Refuses so many bytes, if the limit does.
    void check_size(double bytes, std::string_view what) const;

    /// The order of a matrix of this shape, which must be square and within the limit.
    size_t checked_order(std::string_view piece, uint64_t rows, uint64_t columns) const;
    /// An index that counts from `base`, as one that counts from 0.
    uint32_t checked_index(std::string_view word, size_t order, size_t base) const;
};

/// The numbers of the lines of pieces that come in the order of the text, at the cost of one pass.
class LineCounter {
public:
    explicit LineCounter(const Source& source) : at_(source.text.data()), line_(source.first_line) {}
    size_t line_of(std::string_view piece);

private:
    const char* at_;
    size_t line_;
};

/// What a reader finds besides rational entries.
struct Irrationals {
    std::vector<FormulaEntry> formulas;
    /// These are multiplied by i, and added.
    std::vector<Entry> imaginary;
    /// Whether a z may be a parameter without being declared.
    bool takes_names = false;
};

class MatrixBuilder {
public:
    /// Several builders share one limit by starting from the `charged_bits` of the one before.
    explicit MatrixBuilder(const Source& source, size_t charged_bits = 0)
        : source_(source), bits_(charged_bits) {}

    const Source& source() const { return source_; }
    void reserve(size_t entries) { entries_.reserve(entries); }

    /// `piece` gives the place, where `word` is not itself a piece of the text.
    Rational number(std::string_view word, std::string_view piece);
    Rational number(std::string_view word) {
        const std::optional<slong> value = parse_short_integer(word);
        return value && word.size() <= source_.options.limits.digits ? Rational{*value} : number(word, word);
    }
    /// A number that was rounded on its way here, or its simplest neighbour if the options ask for that.
    Rational rounded(Rational value, std::string_view piece, std::string_view shown);
    /// Counts a value that was made towards the limits.
    void charge(const Rational& value, std::string_view piece, size_t more_bytes = 0);

    size_t charged_bits() const { return bits_; }

    void add(size_t row, size_t column, Rational value) {
        if (++added_ % 1024 == 0) throw_if_stopped();
        if (!value.is_zero())
            entries_.push_back({static_cast<uint32_t>(row), static_cast<uint32_t>(column), std::move(value)});
    }
    void add(size_t row, size_t column, Formula value) {
        irrationals_.formulas.push_back(
            {static_cast<uint32_t>(row), static_cast<uint32_t>(column), std::move(value)});
    }
    void add_imaginary(size_t row, size_t column, Rational value) {
        if (!value.is_zero())
            irrationals_.imaginary.push_back(
                {static_cast<uint32_t>(row), static_cast<uint32_t>(column), std::move(value)});
    }
    void note(std::string_view clause) { account_.note(clause); }
    void warn(std::string_view piece, std::string_view message);
    Account& account() { return account_; }

    /// The rational entries that another has read from the text that follows.
    void append(MatrixBuilder&& next);
    /// Without irrational entries, the field is left to `read_part`.
    Reading finish(size_t order) &&;

    /// Whether a name that has no value is a parameter. In a table it would more likely be a stray word.
    bool takes_names = false;
    /// The parameters whose values from --set are being read.
    std::set<std::string> open_values;

private:
    void charge(size_t bits, std::string_view piece);
    void charge_for_clearing(size_t order);

    const Source& source_;
    std::vector<Entry> entries_;
    Irrationals irrationals_;
    Account account_;
    size_t added_ = 0;
    size_t bits_ = 0;
    size_t denominator_bits_ = 0;
    bool warned_of_rounding_ = false;
};

/// Adds a warning, unless there are many already.
void warn(Account& account, const Source& source, std::string_view piece, std::string_view message);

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

/// For the bits of a float of 2, 4 or 8 bytes. It is the number that was most likely typed: the float itself
/// if it is an integer or a short binary fraction, and else the shortest decimal that rounds to it, so that
/// 0.1 is 1/10. Where the other could be meant, there is a warning.
Rational value_of_float(uint64_t bits, size_t bytes, MatrixBuilder& builder);

}  // namespace jordan
