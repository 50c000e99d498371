#include "jobs/syntax/square_roots.hpp"

#include "core/routes/fields/rational_twin.hpp"
#include "core/routes/fields/tower.hpp"

namespace jordan {
namespace {

/// The value is `scale` times the square root of a positive integer.
struct RootEntry {
    uint32_t row = 0;
    uint32_t column = 0;
    Rational scale{1};
    Integer radicand = 1;

    /// False for any other kind of factor.
    bool multiply(const Expr& factor, bool divides) {
        if (index_of_radical(factor) == 2 && factor.calls("sqrt", 1) && factor.parts[0].value.sign() > 0) {
            const auto& [numerator, denominator] = factor.parts[0].value;
            radicand *= numerator * denominator;
            scale /= {divides ? numerator : denominator};
            return true;
        }
        if (factor.kind == Expr::Kind::sum && factor.parts.size() == 1) {
            if (factor.parts[0].is_inverted) scale = -scale;
            return multiply(factor.parts[0], divides);
        }
        if (factor.kind == Expr::Kind::product)
            return std::ranges::all_of(
                factor.parts, [&](const Expr& part) { return multiply(part, divides != part.is_inverted); });
        if (factor.kind != Expr::Kind::number || (divides && factor.value.is_zero())) return false;
        divides ? scale /= factor.value : scale *= factor.value;
        return true;
    }
};

/// The product, but for the square of the common divisor.
Integer product_up_to_squares(const Integer& a, const Integer& b) {
    Integer common;
    Integer product = a * b;
    fmpz_gcd(common, a, b);
    fmpz_divexact(product, product, common * common);
    return product;
}

/// The field has a basis of one square root for each class of the products, up to squares.
bool pass_the_limit(std::span<const RootEntry> entries) {
    std::vector<Integer> classes{1};
    for (const RootEntry& entry : entries) {
        if (std::ranges::any_of(
                classes, [&](const Integer& each) { return fmpz_is_square(each * entry.radicand) != 0; }))
            continue;
        if (2 * classes.size() > largest_number_field) return true;
        for (size_t k = classes.size(); k-- > 0;)
            classes.push_back(product_up_to_squares(classes[k], entry.radicand));
    }
    return false;
}

}  // namespace

std::optional<RationalMatrix> without_square_roots(const RationalMatrix& rational,
                                                   std::span<const FormulaEntry> formulas) {
    std::vector<RootEntry> entries;
    for (const auto& [row, column, formula] : formulas) {
        if (!entries.emplace_back(RootEntry{row, column}).multiply(formula.tree, false)) return std::nullopt;
        if (entries.back().scale.is_zero()) entries.pop_back();
    }
    if (!pass_the_limit(entries)) return std::nullopt;
    for (auto& [row, column, value] : rational.entries()) entries.push_back({row, column, std::move(value)});
    // A weight is the square root of its integer.
    const auto across = [](const Integer& weight, const RootEntry& entry, bool /*is_forwards*/) {
        return product_up_to_squares(weight, entry.radicand);
    };
    const auto quotient = [](const Integer& from, const RootEntry& entry,
                             const Integer& to) -> std::optional<Rational> {
        Integer root = from * entry.radicand * to;
        if (fmpz_is_square(root) == 0) return std::nullopt;
        fmpz_sqrt(root, root);
        return entry.scale * Rational::reduced(std::move(root), to);
    };
    return with_weights(rational.order(), entries, Integer(1), across, quotient);
}

}  // namespace jordan
