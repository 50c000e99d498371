#include "jobs/syntax/expression.hpp"

#include <fmt/format.h>

#include "core/base/error.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

enum class Dialect : uint8_t { record, polynomial, typed };

class ExpressionParser {
public:
    ExpressionParser(std::string_view text, Dialect dialect, const Limits& limits)
        : whole_(text),
          text_(text),
          is_polynomial_(dialect == Dialect::polynomial),
          is_typed_(dialect == Dialect::typed),
          limits_(limits) {}

    Expr all() {
        Expr result = sum(0);
        if (!rest().empty()) fail("cannot read on from " + excerpt(text_));
        return result;
    }

private:
    [[noreturn]] void fail(const std::string& cause, ErrorKind kind = ErrorKind::input) const {
        throw Failure(kind, fmt::format("the {} {}: {}", is_polynomial_ ? "polynomial" : "expression",
                                        excerpt(whole_), cause));
    }

    std::string_view& rest() { return text_ = trimmed(text_); }
    bool next_is(std::string_view token) { return take(rest(), token); }
    bool next_is_minus() { return next_is("-") || next_is("−"); }

    /// The name that the text begins with, or none.
    std::string_view next_name() {
        std::string_view own = rest();
        own = take_while(own, [&](char c) { return is_in_name(c) && !(is_polynomial_ && is_digit(c)); });
        return own.substr(0, own.find("−"));
    }

    Expr sum(size_t depth) {
        if (depth > limits_.nesting)
            fail("its brackets nest too deeply; raise the limit with --max-nesting", ErrorKind::limit);
        std::vector<Expr> terms;
        for (bool is_minus = !next_is("+") && next_is_minus();
             terms.empty() || (is_minus = next_is_minus()) || next_is("+");) {
            // The z of a field may be written as "a + -1".
            is_minus = is_minus || (!is_polynomial_ && next_is_minus());
            terms.emplace_back(product(depth)).is_inverted = is_minus;
        }
        return Expr::joined(Expr::Kind::sum, std::move(terms));
    }

    Expr product(size_t depth) {
        std::vector<Expr> factors;
        // Systems differ on 1/2x.
        const auto is_implied = [&] {
            return (is_polynomial_ ||
                    (is_typed_ && factors.back().is_number() && !factors.back().is_inverted)) &&
                   (rest().starts_with('(') || (!next_name().empty() && !is_digit(text_[0])));
        };
        for (bool divides = false;
             factors.empty() || (divides = next_is("/")) || next_is("*") || is_implied();)
            factors.emplace_back(power(depth)).is_inverted = divides;
        return Expr::joined(Expr::Kind::product, std::move(factors));
    }

    Expr power(size_t depth) {
        Expr base = atom(depth);
        if (!next_is("^") && !next_is("**")) return base;
        if (is_typed_ && next_is_minus()) return Expr::power(std::move(base), -atom(depth));
        if (!is_polynomial_) return Expr::power(std::move(base), atom(depth));
        const std::optional<uint64_t> exponent = parse_count(take_while(rest(), is_digit));
        if (!exponent) fail("an exponent must be a whole number, 0 or more");
        return Expr::power(std::move(base), Expr::count(std::min<uint64_t>(*exponent, INT64_MAX)));
    }

    Expr atom(size_t depth) {
        const auto closed = [&](Expr inner) {
            if (!next_is(")")) fail("a bracket is not closed");
            return inner;
        };
        if (next_is("(")) return closed(sum(depth + 1)).bracketed();
        if (const std::string_view digits = is_typed_ ? take_unsigned(text_) : ""; !digits.empty())
            return Expr::number(parse_number(digits, limits_).value);
        if (const std::string_view digits = take_while(text_, [](char c) { return is_digit(c) || c == '.'; });
            !digits.empty()) {
            const bool has_exponent = !is_polynomial_ && (take(text_, "e+") || take(text_, "e-"));
            if (is_polynomial_ || (!has_exponent && !has(digits, '.')))
                return Expr::number(parse_number(digits, limits_).value);
            return {.kind = Expr::Kind::decimal,
                    .word = std::string(spanning(digits, take_while(text_, is_digit)))};
        }
        Expr result = Expr::name(std::string(next_name()));
        if (result.word.empty())
            fail(text_.empty() ? "it ends too soon" : "cannot read on from " + excerpt(text_));
        text_.remove_prefix(result.word.size());
        if (is_polynomial_ || !take(text_, "(")) return result;
        result.kind = Expr::Kind::call;
        while (result.parts.empty() || next_is(",")) result.parts.push_back(sum(depth + 1));
        return closed(std::move(result));
    }

    std::string_view whole_;
    std::string_view text_;
    bool is_polynomial_;
    bool is_typed_;
    const Limits& limits_;
};

}  // namespace

Expr parse_expression(std::string_view text) {
    return ExpressionParser(text, Dialect::record, record_limits).all();
}

Expr parse_polynomial_expression(std::string_view text, const Limits& limits) {
    return ExpressionParser(text, Dialect::polynomial, limits).all();
}

Expr parse_typed_expression(std::string_view text, const Limits& limits) {
    return ExpressionParser(text, Dialect::typed, limits).all();
}

}  // namespace jordan
