#include "jobs/syntax/expression.hpp"

#include "core/base/error.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

class ExpressionParser {
public:
    explicit ExpressionParser(std::string_view text) : whole_(text), text_(text) {}

    Expression all() {
        Expression result = sum(0);
        require(trimmed(text_).empty());
        return result;
    }

private:
    using Kind = Expression::Kind;
    static constexpr size_t deepest = 100;

    void require(bool holds) const {
        if (!holds) refuse("cannot read the expression " + excerpt(whole_) + " at " + excerpt(text_));
    }

    bool next_is(std::string_view token) { return take(text_ = trimmed(text_), token); }
    const char* here() { return (text_ = trimmed(text_)).data(); }

    /// A single part stands for itself.
    Expression joined(Kind kind, std::vector<Expression> parts, const char* start) const {
        if (parts.size() == 1 && !parts[0].is_inverted) return std::move(parts[0]);
        return {kind, {}, std::move(parts), false, trimmed({start, text_.data()})};
    }

    Expression sum(size_t depth) {
        require(depth < deepest);
        const char* const start = here();
        std::vector<Expression> terms;
        for (bool is_minus = next_is("-"); terms.empty() || (is_minus = next_is("-")) || next_is("+");)
            terms.emplace_back(product(depth)).is_inverted = is_minus;
        return joined(Kind::sum, std::move(terms), start);
    }

    Expression product(size_t depth) {
        const char* const start = here();
        std::vector<Expression> factors;
        for (bool divides = false; factors.empty() || (divides = next_is("/")) || next_is("*");)
            factors.emplace_back(power(depth)).is_inverted = divides;
        return joined(Kind::product, std::move(factors), start);
    }

    Expression power(size_t depth) {
        const char* const start = here();
        std::vector<Expression> parts;
        parts.push_back(atom(depth));
        if (next_is("^") || next_is("**")) parts.push_back(atom(depth));
        return joined(Kind::power, std::move(parts), start);
    }

    Expression atom(size_t depth) {
        if (next_is("(")) {
            Expression inner = sum(depth + 1);
            require(next_is(")"));
            return inner;
        }
        const char* const start = here();
        if (!take_while(text_, [](char c) { return is_digit(c) || c == '.'; }).empty()) {
            if (take(text_, "e+") || take(text_, "e-")) take_while(text_, is_digit);
            return {Kind::number, {start, text_.data()}, {}, false, {start, text_.data()}};
        }
        Expression result{Kind::name, take_while(text_, is_in_name)};
        require(!result.word.empty());
        if (take(text_, "(")) {
            result.kind = Kind::call;
            while (result.parts.empty() || next_is(",")) result.parts.push_back(sum(depth + 1));
            require(next_is(")"));
        }
        result.text = {start, text_.data()};
        return result;
    }

    std::string_view whole_;
    std::string_view text_;
};

}  // namespace

Expression parse_expression(std::string_view text) {
    return ExpressionParser(text).all();
}

}  // namespace jordan
