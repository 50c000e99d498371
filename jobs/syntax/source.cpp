#include "jobs/syntax/source.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "jobs/syntax/settling.hpp"

namespace jordan {

void Account::note(std::string_view clause) {
    // Beyond this it would not be read.
    constexpr size_t longest = 600;
    if (clause.empty() || has(read_as, clause) || read_as.size() > longest) return;
    read_as.append(read_as.empty() ? "" : "; ").append(clause);
    if (read_as.size() > longest) read_as += "; and more";
}

void Account::include(const Account& other) {
    note(other.read_as);
    has_decimals = has_decimals || other.has_decimals;
    std::ranges::copy(other.warnings, std::back_inserter(warnings));
    if (scope.field.empty()) scope.field = other.scope.field;
    std::ranges::copy(other.scope.bindings, std::back_inserter(scope.bindings));
}

const Scope::Binding* Scope::binding_of(std::string_view name) const {
    const auto found = std::ranges::find(bindings.rbegin(), bindings.rend(), name, &Binding::name);
    return found == bindings.rend() ? nullptr : &*found;
}

void warn(Account& account, const Source& source, std::string_view piece, std::string_view message) {
    constexpr size_t most = 8;
    if (account.warnings.size() == most) return;
    std::string warning = fmt::format("{}: {}", source.place(piece), message);
    if (std::ranges::find(account.warnings, warning) == account.warnings.end())
        account.warnings.push_back(std::move(warning));
}

size_t LineCounter::line_of(std::string_view piece) {
    const char* const from = std::exchange(at_, piece.data());
    return line_ += std::count(from, at_, '\n');
}

size_t Source::line_of(std::string_view piece) const {
    return LineCounter(*this).line_of(piece);
}

std::string Source::place(std::string_view piece) const {
    const bool is_inside = !text.empty() && std::greater_equal{}(piece.data(), text.data()) &&
                           std::less_equal{}(piece.data(), text.data() + text.size());
    return is_inside ? fmt::format("{}:{}", name, line_of(piece)) : name;
}

void Source::fail(std::string_view piece, std::string_view cause, ErrorKind kind) const {
    throw Failure(kind, name.empty() ? std::string(cause) : fmt::format("{}: {}", place(piece), cause));
}

void Source::check_size(double bytes, std::string_view what) const {
    if (bytes > static_cast<double>(options.limits.bytes))
        fail({},
             fmt::format("{} to more than the limit of {} bytes; raise it with --max-bytes", what,
                         options.limits.bytes),
             ErrorKind::limit);
}

size_t Source::checked_order(std::string_view piece, uint64_t rows, uint64_t columns) const {
    if (rows != columns) {
        throw NotSquare(fmt::format("{}: the matrix is not square: it has {} and {}", place(piece),
                                    counted(rows, "row"), counted(columns, "column")),
                        rows, columns);
    }
    if (rows > options.limits.order) {
        fail(piece,
             fmt::format("the order {} is beyond {}; raise the limit with --max-order", rows,
                         options.limits.order),
             ErrorKind::limit);
    }
    return rows;
}

uint32_t Source::checked_index(std::string_view word, size_t order, size_t base) const {
    // Some programs write every column as a float.
    std::optional<uint64_t> index = parse_count(word);
    if (!index && word.size() < 32 && is_number(word)) {
        const Rational value = MatrixBuilder(*this).number(word);
        if (value.is_integer()) index = parse_count(to_string(value.numerator));
    }
    if (!index) fail(word, excerpt(word) + " is not an index");
    if (*index < base) fail(word, "the index 0 occurs, but this format counts from 1");
    if (*index - base >= order)
        fail(word, fmt::format("the index {} is outside a matrix of order {}", excerpt(word), order));
    return *index - base;
}

Rational MatrixBuilder::number(std::string_view word, std::string_view piece) {
    const ReadOptions& options = source_.options;

    Number number = source_.at(piece, [&] { return parse_number(word, options.limits); });
    if (number.is_decimal && !number.value.is_integer() && !options.tolerance) account_.has_decimals = true;
    if (number.looks_rounded || (options.tolerance && number.is_decimal))
        return rounded(std::move(number.value), piece, word);
    charge(number.value, piece);
    return std::move(number.value);
}

Rational MatrixBuilder::rounded(Rational value, std::string_view piece, std::string_view shown) {
    if (const std::optional<Rational>& tolerance = source_.options.tolerance) {
        const Rational given = value;
        if (!value.is_integer()) value = simplest_near(value, *tolerance);
        // Any number lies within about 1/q^2 of some p/q, and only one that lies far nearer is likely to be
        // it.
        const Rational nearness =
            (value - given) * Rational{value.denominator * value.denominator} * Rational{100};
        if (fmpz_cmp_ui(value.denominator, 12) > 0 &&
            fmpz_cmpabs(nearness.numerator, nearness.denominator) > 0 &&
            !std::exchange(warned_of_rounding_, true))
            warn(piece, fmt::format("{} is taken as {}, though any number lies as near to some such "
                                    "fraction; it may be irrational, or measured",
                                    excerpt(shown), excerpt(to_string(value))));
    } else if (!std::exchange(warned_of_rounding_, true)) {
        warn(piece,
             excerpt(shown) +
                 " looks like a rounded float. It is taken exactly as written, and rounding changes a "
                 "Jordan structure; --rationalize TOLERANCE takes the simplest fraction nearby instead");
    }
    charge(value, piece);
    return value;
}

void MatrixBuilder::charge(const Rational& value, std::string_view piece, size_t more_bytes) {
    denominator_bits_ += value.denominator.bits() - 1;
    charge(value.numerator.bits() + value.denominator.bits() + 8 * more_bytes, piece);
}

void MatrixBuilder::charge(size_t bits, std::string_view piece) {
    if (bits > 1024 || (bits_ + bits) >> 20 != bits_ >> 20) throw_if_stopped();
    const size_t most = source_.options.limits.bytes;
    if ((bits_ += bits) / 8 > most)
        source_.fail(
            piece,
            fmt::format("the entries expand to more than {} bytes; raise the limit with --max-bytes", most),
            ErrorKind::limit);
}

/// Each entry grows to the common denominator of its row.
void MatrixBuilder::charge_for_clearing(size_t order) {
    if (static_cast<double>(denominator_bits_) * static_cast<double>(entries_.size()) / 8 <=
        static_cast<double>(source_.options.limits.bytes))
        return;
    std::vector<size_t> counts(order);
    for (const Entry& entry : entries_) ++counts[entry.row];
    std::vector<Integer> common(order, 1);
    for (const Entry& entry : entries_) {
        const size_t before = common[entry.row].bits();
        fmpz_lcm(common[entry.row], common[entry.row], entry.value.denominator);
        charge((common[entry.row].bits() - before) * counts[entry.row], {});
    }
}

void MatrixBuilder::warn(std::string_view piece, std::string_view message) {
    jordan::warn(account_, source_, piece, message);
}

void MatrixBuilder::append(MatrixBuilder&& next) {
    if (entries_.capacity() == 0) entries_.swap(next.entries_);
    std::ranges::move(std::exchange(next.entries_, {}), std::back_inserter(entries_));
    bits_ += next.bits_;
    account_.has_decimals = account_.has_decimals || next.account_.has_decimals;
    denominator_bits_ += next.denominator_bits_;
    if (next.warned_of_rounding_ && !std::exchange(warned_of_rounding_, true))
        std::ranges::move(next.account_.warnings, std::back_inserter(account_.warnings));
}

Reading MatrixBuilder::finish(size_t order) && {
    charge_for_clearing(order);
    Reading reading{RationalMatrix(order, std::move(entries_)), std::move(account_)};
    irrationals_.takes_names = takes_names;
    if (!irrationals_.formulas.empty() || !irrationals_.imaginary.empty())
        settle_field(reading, std::move(irrationals_), source_);
    return reading;
}

std::string_view take_data_line(std::string_view& text) {
    while (!text.empty()) {
        const std::string_view line = trimmed(take_line(text));
        if (!line.empty() && line[0] != '%' && line[0] != '#' && !line.starts_with("//")) return line;
    }
    return text;
}

}  // namespace jordan
