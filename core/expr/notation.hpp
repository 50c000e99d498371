// Expressions for the eye. Beyond what records hold, a factor `pm` makes the sign of its term ±, `vector(a,
// b)` is a tuple, `factored(a, b)` a product that may break, and `long(123, 50)` a number of 50 digits that
// begins so.
#pragma once

#include <array>
#include "core/expr/expr.hpp"

namespace jordan {

/// In the order of Unicode, which has two sigmas.
inline constexpr auto greek_letters = std::to_array<std::string_view>(
    {"alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",  "theta", "iota",
     "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",   "rho",   "sigma",
     "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega"});

/// "(1 ± √5)/2". Polynomials stay as the flags read them.
std::string math_for_terminal(const Expr& expr);
/// Long ones may break across lines.
std::string math_for_latex(const Expr& expr);

/// As it is, if its text has at most that many characters. Or else long numbers are cut, and then the middle
/// of a sum.
Expr abridged(Expr expr, size_t room);

/// What the two notations share: signs, and where brackets belong.
class Notation {
public:
    virtual ~Notation() = default;

    std::string whole(const Expr& expr) const;

protected:
    virtual std::string both_signs() const = 0;
    virtual std::string bracketed(const Expr& inner) const = 0;
    /// A number or a name.
    virtual std::string atom(const std::string& word, bool is_name) const = 0;
    virtual std::string call(const Expr& expr) const = 0;
    /// Without `pm`, and with i before a radical.
    virtual std::string product(const std::vector<const Expr*>& factors) const = 0;
    virtual std::string power(const Expr& base, const Expr& exponent) const = 0;

    /// As a factor or a base.
    std::string within(const Expr& part, Expr::Kind outer) const;
    /// The arguments of a call, or with `as_factors` the factors that they are.
    std::string listed(const Expr& call, std::string_view gap, bool as_factors = false) const;
    /// Of its text in a record, without brackets around it.
    static size_t length_of(const Expr& expr) { return to_string(expr).size() - 2 * size_t{expr.brackets}; }

private:
    std::string term(const Expr& expr) const;
};

}  // namespace jordan
