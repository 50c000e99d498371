#include "core/expr/expr.hpp"

#include <algorithm>

namespace jordan {
namespace {

using Kind = Expr::Kind;

Expr extended(Kind kind, Expr left, Expr right) {
    if (left.kind != kind || left.brackets > 0) {
        Expr whole{.kind = kind};
        whole.parts.reserve(2);
        whole.parts.push_back(std::move(left));
        left = std::move(whole);
    }
    left.parts.push_back(std::move(right));
    return left;
}

/// The last operation in its text. A sign is a sum, and a fraction a product.
Kind loosest_in(const Expr& expr) {
    if (expr.kind != Kind::number) return expr.kind;
    return expr.value.sign() < 0 ? Kind::sum : expr.value.is_integer() ? Kind::number : Kind::product;
}

bool lacks_brackets(const Expr& whole, const Expr& part) {
    const Kind own = loosest_in(part);
    const bool leads = &part == whole.parts.data() && part.kind == Kind::number && whole.kind != Kind::power;
    return whole.kind != Kind::call && own >= Kind::sum && own <= whole.kind && !(leads && own == whole.kind);
}

void append_expr(std::string& text, const Expr& expr, bool needs_brackets) {
    const size_t brackets = std::max<size_t>(expr.brackets, needs_brackets ? 1 : 0);
    text.append(brackets, '(').append(expr.kind == Kind::number ? to_string(expr.value) : expr.word);
    if (expr.kind == Kind::call) text += '(';
    for (const Expr& part : expr.parts) {
        const bool is_first = &part == expr.parts.data();
        switch (expr.kind) {
            case Kind::sum:
                text += is_first ? (part.is_inverted ? "-" : "") : part.is_inverted ? " - " : " + ";
                break;
            case Kind::product: text += is_first ? "" : part.is_inverted ? "/" : "*"; break;
            default: text += is_first ? "" : expr.kind == Kind::power ? "^" : ", ";
        }
        append_expr(text, part, lacks_brackets(expr, part));
    }
    text.append(brackets + (expr.kind == Kind::call ? 1 : 0), ')');
}

}  // namespace

Expr Expr::power(Expr base, Expr exponent) {
    Expr result{.kind = Kind::power};
    result.parts.reserve(2);
    result.parts.push_back(std::move(base));
    result.parts.push_back(std::move(exponent));
    return result;
}

Expr Expr::joined(Kind kind, std::vector<Expr> parts) {
    if (parts.size() == 1 && !parts[0].is_inverted) return std::move(parts[0]);
    return {.kind = kind, .parts = std::move(parts)};
}

bool Expr::mentions(std::string_view name) const {
    return word == name || std::ranges::any_of(parts, [&](const Expr& part) { return part.mentions(name); });
}

Expr Expr::inverted() && {
    is_inverted = true;
    return std::move(*this);
}

Expr Expr::bracketed() && {
    ++brackets;
    return std::move(*this);
}

Expr Expr::as_base() && {
    const bool is_plain = kind == Kind::call ? std::ranges::count(to_string(*this), '(') == 1
                                             : kind == Kind::name || loosest_in(*this) == Kind::number;
    return is_plain && brackets == 0 ? std::move(*this) : std::move(*this).bracketed();
}

Expr operator+(Expr a, Expr b) {
    return extended(Kind::sum, std::move(a), std::move(b));
}

Expr operator-(Expr a, Expr b) {
    return std::move(a) + std::move(b).inverted();
}

Expr operator*(Expr a, Expr b) {
    return extended(Kind::product, std::move(a), std::move(b));
}

Expr operator/(Expr a, Expr b) {
    return std::move(a) * std::move(b).inverted();
}

Expr operator-(Expr a) {
    Expr sum{.kind = Kind::sum};
    sum.parts.push_back(std::move(a).inverted());
    return sum;
}

std::string to_string(const Expr& expr) {
    std::string text;
    append_expr(text, expr, false);
    return text;
}

}  // namespace jordan
