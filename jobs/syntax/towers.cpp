#include "jobs/syntax/towers.hpp"

#include <fmt/format.h>

#include "core/derived/eigenvalues.hpp"
#include "core/numbers/root_order.hpp"
#include "core/routes/fields/subfield.hpp"
#include "core/routes/fields/tower.hpp"
#include "jobs/syntax/expression.hpp"
#include "jobs/syntax/polynomial_text.hpp"
#include "jobs/syntax/settling.hpp"

namespace jordan {
namespace {

/// The letter becomes the variable, though it may be one that names a number elsewhere.
FieldPolynomial modulus_over(const FieldPointer& base, const std::string& letter, std::string_view text,
                             const Limits& limits) {
    if (base->letters.contains(letter))
        refuse(fmt::format("the letter {} stands for two roots", excerpt(letter)));
    ReadOptions options;
    options.limits = limits;
    options.field = base;
    options.scope.bindings.push_back({letter});
    return parse_polynomial_over(base, text, options).monic();
}

/// As SymPy names it.
std::string name_of_root(const Polynomial& polynomial, const Ball& root) {
    const FieldPolynomial monic = FieldPolynomial::of(polynomial);
    if (std::ranges::count_if(monic.coefficients(), &Element::is_zero) + 2 ==
            std::ssize(monic.coefficients()) &&
        root.is_real() && !root.has_negative_real_part())
        return to_string(root_of(Expr::number(-monic[0].rational()), monic.degree()));
    const Rational scale{common_factor_of_roots(polynomial)};
    const Polynomial own = polynomial.with_roots_over(scale.numerator);
    const Ball place = root_near(
        own, [&](slong bits) { return refined(polynomial, root, bits) / Ball(scale, bits); }, 64);
    for (size_t index = 0;; ++index) {
        if (root_with_index(own, index).meets(place))
            return fmt::format("{}CRootOf({}, {})", scale == Rational{1} ? "" : to_string(scale) + '*',
                               to_string(FieldPolynomial::of(own)), index);
    }
}

/// The z of the whole is the root, and a multiple of the z of the base.
std::string generator_of(const Tower& tower, const Field& base, const Element& root, std::string name) {
    const Rational multiple = ((tower.field().z() - root) / tower.first_z()).rational();
    if (multiple.is_zero()) return name;
    const Expr lower = parse_expression(
        base.generator().empty() ? name_of_root(Polynomial::primitive(base.modulus()), z_of(base, 256))
                                 : base.generator());
    for (const Expr& term : lower.terms()) {
        Expr own = term;
        name += std::exchange(own.is_inverted, false) ? " - " : " + ";
        name += to_string(multiple == Rational{1} ? own : Expr::number(multiple) * own);
    }
    return name;
}

}  // namespace

Field field_over(const FieldPointer& base, const std::string& letter, std::string_view polynomial,
                 const Limits& limits) {
    const FieldPolynomial f = modulus_over(base, letter, polynomial, limits);
    if (f.degree() < 2) refuse("its polynomial must have degree 2 or more");
    if (base->degree() * f.degree() > largest_number_field) refuse_degree();
    if (!is_irreducible(*base, f))
        refuse(fmt::format("its polynomial is reducible over {}, so it is not a field", base->name()));
    const Polynomial minimal = FieldPolynomial::of(norm(*base, f)).radical().primitive();
    Tasks alone;
    const Ball place = usual_root(minimal, eigenvalues_of(*base, f, 256, alone));
    Tower tower(*base);
    const Element root = tower.adjoin(f, [&](slong precision) { return refined(minimal, place, precision); });

    const Field& whole = tower.field();
    const Polynomial modulus = Polynomial::primitive(whole.modulus());
    const Ball z = z_of(whole, 256);
    const bool is_usual = root == whole.z() && z.meets(usual_root(modulus, roots_of(modulus, 256)));
    std::string text(polynomial);
    std::erase_if(text, is_space);
    Field field(
        0, whole.modulus(),
        fmt::format("{}[{}]/{}", base->name(), letter, text.starts_with('(') ? text : '(' + text + ')'),
        is_usual ? "" : generator_of(tower, *base, root, name_of_root(minimal, place)),
        is_usual ? nullptr : whole.place());
    for (const auto& [name, value] : base->letters)
        field.letters[name] = whole.value_of(value, tower.first_z()).coordinates();
    field.letters[letter] = root.coordinates();
    return field;
}

}  // namespace jordan
