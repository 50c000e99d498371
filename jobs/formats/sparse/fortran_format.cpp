#include "jobs/formats/sparse/fortran_format.hpp"

#include <fmt/format.h>

namespace jordan {
namespace {

class FortranFormatReader {
public:
    FortranFormatReader(std::string_view written, const Source& source)
        : written_(written), source_(source) {}

    FortranFormat run() && {
        std::string text = lowercase(written_);
        std::erase(text, ' ');
        std::string_view rest = text;
        check(take(rest, "(") && text.size() < most);
        take_items(rest, 0);
        check(rest.empty() && !format_.starts.empty());
        return std::move(format_);
    }

private:
    /// Of any count, and of the steps in all.
    static constexpr uint64_t most = 1000;

    void check(bool holds) const {
        if (!holds)
            source_.fail(written_, fmt::format("the Fortran format {} cannot be read", excerpt(written_)));
    }

    uint64_t take_count(std::string_view& rest, uint64_t otherwise) const {
        const uint64_t count = parse_count(take_while(rest, is_digit)).value_or(otherwise);
        check(count <= most);
        return count;
    }

    /// Up to the closing bracket, and that too.
    void take_items(std::string_view& rest, size_t depth) {
        while (take(rest, ","), !take(rest, ")")) {
            const uint64_t count = take_count(rest, 1);
            if (take(rest, "p")) {
                scale_ = count;
            } else if (take(rest, "x")) {
                column_ += count;
            } else {
                // Further lines would begin with this group, and so differ from the first.
                check(count > 0 && !(depth == 0 && rest.starts_with('(') && column_ > 0));
                const std::string_view item = rest;
                for (uint64_t i = 0; i < count; ++i) {
                    check(++steps_ <= 4 * most && depth < 8);
                    rest = item;
                    take(rest, "(") ? take_items(rest, depth + 1) : take_field(rest);
                }
            }
        }
    }

    void take_field(std::string_view& rest) {
        const std::string_view letters = take_while(rest, is_letter);
        const size_t width = take_count(rest, 0);
        const uint64_t digits = take(rest, ".") ? take_count(rest, 0) : 0;
        if (take(rest, "e")) take_count(rest, 0);
        check(width > 0 && is_one_of(letters, {"i", "e", "d", "f", "g", "es", "en"}));
        const auto own =
            letters == "i" ? std::tuple(width, uint64_t{0}, uint64_t{0}) : std::tuple(width, digits, scale_);
        auto common = std::tie(format_.width, format_.decimals, format_.scale);
        check(format_.starts.empty() || common == own);
        common = own;
        format_.starts.push_back(std::exchange(column_, column_ + width));
    }

    std::string_view written_;
    const Source& source_;
    FortranFormat format_;
    uint64_t scale_ = 0;
    size_t column_ = 0;
    size_t steps_ = 0;
};

}  // namespace

FortranFormat take_format(std::string_view& line, const Source& source) {
    take_while(line, is_space);
    size_t length = 0;
    for (int depth = 0; length < line.size() && (length == 0 || depth > 0); ++length)
        depth += line[length] == '(' ? 1 : line[length] == ')' ? -1 : 0;
    const std::string_view written = line.substr(0, length);
    line.remove_prefix(length);
    return FortranFormatReader(written, source).run();
}

}  // namespace jordan
