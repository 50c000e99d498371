#include <algorithm>
#include <cmath>
#include <memory>

#include "jobs/formats/parts/readers.hpp"
#include "jobs/text/scanning.hpp"

namespace jordan {
namespace {

/// The cells of [[a, b], [c, d]], where each comma may have a space after it.
class PlainCells {
public:
    explicit PlainCells(std::string_view text) : text_(text), ends_(new uint32_t[text.size()]) {
        uint32_t* end = ends_.get();
        for_each_place(text, ',', [&](size_t place) { *end++ = place; });
        *end++ = text.size() - 1;
        count_ = end - ends_.get();
    }

    size_t count() const { return count_; }

    /// 0 unless the cells make a square within the limit.
    size_t order(const Limits& limits) const {
        const auto root = static_cast<size_t>(std::sqrt(static_cast<double>(count_)));
        return root * root == count_ && root <= limits.order ? root : 0;
    }

    /// They are short, so they serve as FLINT's integers too.
    bool read_integers(size_t order, slong* next) const {
        return read_all(order,
                        [&next, text = text_.data()](size_t /*i*/, size_t /*j*/, size_t start, size_t end) {
                            slong value = 0;
                            if (!scan_integer(text, start, end, value)) return false;
                            *next++ = value;
                            return true;
                        });
    }

    /// Calls read(row, column, start, end) while it gives true. False too if the brackets are not those of
    /// this order.
    bool read_all(size_t order, const auto& read) const {
        const char* const text = text_.data();
        const uint32_t* end = ends_.get();
        size_t start = 1;
        for (size_t i = 0; i < order; ++i) {
            if (text[start++] != '[' || text[end[order - 1] - 1] != ']') return false;
            for (size_t j = 0; j < order; ++j, ++end) {
                if (!read(i, j, start, *end - (j + 1 == order ? 1 : 0))) return false;
                start = std::min<size_t>(*end + 1, text_.size() - 1);
                start += text[start] == ' ' ? 1 : 0;
            }
        }
        return true;
    }

private:
    std::string_view text_;
    std::unique_ptr<uint32_t[]> ends_;  // NOLINT(modernize-avoid-c-arrays): it needs no zeros
    size_t count_ = 0;
};

bool may_be_plain(std::string_view text, const Limits& limits) {
    return text.starts_with("[[") && text.ends_with("]]") &&
           text.size() <= std::min<size_t>(limits.bytes, UINT32_MAX) &&
           limits.digits > 2 * size_t{short_integer_digits} && limits.nesting >= 2;
}

/// "-3/4", with its quotes, or an integer with or without them.
bool scan_fraction(const char* text, size_t start, size_t end, Rational& result) {
    const size_t quotes = end >= start + 2 && text[start] == '"' && text[end - 1] == '"' ? 1 : 0;
    start += quotes;
    end -= quotes;
    if (start >= end) return false;
    const size_t bar = std::find(text + start, text + end, '/') - text;
    slong numerator = 0;
    slong denominator = 1;
    if (!scan_integer(text, start, bar, numerator) ||
        (bar < end && !scan_integer(text, bar + 1, end, denominator)) || denominator <= 0)
        return false;
    result = Rational::reduced(numerator, denominator);
    return true;
}

}  // namespace

size_t read_plain_int64(std::string_view text, const Limits& limits, std::span<slong> entries) {
    if (!may_be_plain(text, limits) || text.size() > (short_integer_digits + 5) * entries.size()) return 0;
    const PlainCells cells(text);
    const size_t order = cells.order(limits);
    return cells.count() <= entries.size() && order > 0 && cells.read_integers(order, entries.data()) ? order
                                                                                                      : 0;
}

std::optional<RationalMatrix> read_plain_rows(std::string_view text, const Limits& limits) {
    if (!may_be_plain(text, limits)) return std::nullopt;
    const PlainCells cells(text);
    const size_t order = cells.order(limits);
    if (order == 0) return std::nullopt;
    if (IntegerRows rows(order, order); cells.read_integers(order, rows[0][0]))
        return RationalMatrix(std::move(rows));
    // Each entry may grow to the common denominator of its row, and the general reader holds that to the
    // limit.
    if (text.size() > limits.bytes / order) return std::nullopt;
    std::vector<Entry> entries;
    entries.reserve(order * order);
    if (!cells.read_all(order, [&](uint32_t i, uint32_t j, size_t start, size_t end) {
            Rational value;
            if (!scan_fraction(text.data(), start, end, value)) return false;
            if (!value.is_zero()) entries.push_back({i, j, std::move(value)});
            return true;
        }))
        return std::nullopt;
    return RationalMatrix(order, std::move(entries));
}

}  // namespace jordan
