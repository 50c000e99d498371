// An expression as a tree: an entry that was read, a closed form, or a formula of a report.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/numbers/integer.hpp"

namespace jordan {

struct Expr {
    /// A decimal keeps its digits as they are. A verbatim one is only ever written to a record.
    enum class Kind : uint8_t { number, decimal, name, call, sum, product, power, verbatim };

    Kind kind = Kind::number;
    /// As a part of a sum it is subtracted, and as a part of a product it divides.
    bool is_inverted = false;
    /// The pairs of brackets that a record puts around it, whether it needs them or not.
    uint8_t brackets = 0;
    Rational value{};
    /// A name, the name of a call, or the digits of a decimal.
    std::string word{};
    std::vector<Expr> parts{};

    static Expr number(Rational value) { return {.value = std::move(value)}; }
    static Expr count(size_t value) { return number({static_cast<slong>(value)}); }
    static Expr name(std::string word) { return {.kind = Kind::name, .word = std::move(word)}; }
    static Expr call(std::string name, auto&&... arguments) {
        Expr result{.kind = Kind::call, .word = std::move(name)};
        (result.parts.push_back(std::forward<decltype(arguments)>(arguments)), ...);
        return result;
    }
    static Expr power(Expr base, Expr exponent);
    /// A sum or a product. A single part that is not inverted stands for itself.
    static Expr joined(Kind kind, std::vector<Expr> parts);

    bool is_number() const { return kind == Kind::number || kind == Kind::decimal; }
    bool is_zero() const { return kind == Kind::number && value.is_zero(); }
    bool is_name(std::string_view name) const { return kind == Kind::name && word == name; }
    bool calls(std::string_view name, size_t arguments) const {
        return kind == Kind::call && word == name && parts.size() == arguments;
    }
    /// Whether it has a name or a call of that word.
    bool mentions(std::string_view name) const;
    /// Its terms: the parts of a sum, or else itself.
    std::span<const Expr> terms() const { return kind == Kind::sum ? std::span(parts) : std::span(this, 1); }

    /// Calls visit(node) on each node of the tree, the parts first.
    void for_nodes(const auto& visit) const {
        for (const Expr& part : parts) part.for_nodes(visit);
        visit(*this);
    }

    Expr inverted() &&;
    Expr bracketed() &&;
    /// In brackets, unless it is a name, a natural number, or a call with no brackets inside.
    Expr as_base() &&;

    bool operator==(const Expr&) const = default;
};

using ExprRows = std::vector<std::vector<Expr>>;

/// These extend a sum or a product on their left, and do no arithmetic.
Expr operator+(Expr a, Expr b);
Expr operator-(Expr a, Expr b);
Expr operator*(Expr a, Expr b);
Expr operator/(Expr a, Expr b);
Expr operator-(Expr a);

/// As SymPy reads it, and as records hold it.
std::string to_string(const Expr& expr);

}  // namespace jordan
