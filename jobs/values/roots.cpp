// Eigenvalues as text.
#include "core/base/stop.hpp"
#include "core/derived/eigenvalues.hpp"
#include "jobs/values/values.hpp"

namespace jordan {

void check_meaning(const Extras& with, const Field& field) {
    const bool is_complex = with.form && with.form_kind == FormKind::complex;
    const bool is_real_form = with.form && with.form_kind == FormKind::real;
    if (field.is_finite() && (with.eigenvalues || with.exp || is_complex || is_real_form)) {
        refuse(std::string(with.eigenvalues ? "--with eigenvalues"
                           : with.exp       ? "--with exp"
                           : is_complex     ? "--form complex"
                                            : "--form real") +
               " needs complex numbers, and has no meaning over " + field.name());
    }
    if (is_real_form && !is_real(field))
        refuse("--form real needs a field of real numbers, and " + field.name() +
               " is none; take --form complex");
}

std::vector<Root> written_roots(const Numerals& numerals, const FieldPolynomial& factor, size_t digits,
                                Tasks& tasks) {
    const Field& field = numerals.field();
    const Element negative = -factor[0];
    if (factor.degree() == 1 && negative.is_rational())
        return {{decimal_of(negative.rational(), digits), numerals.expr(negative)}};
    std::vector<Root> roots;
    for (slong bits = bits_for(digits); roots.size() < factor.degree(); bits *= 2) {
        roots.clear();
        for (const Ball& ball : eigenvalues_of(field, factor, bits, tasks)) {
            throw_if_stopped();
            if (std::optional<Enclosure> decimal = decimal_of(ball, digits))
                roots.push_back({std::move(*decimal)});
        }
    }
    if (factor.degree() == 1) roots[0].exact = numerals.expr(negative);
    if (factor.degree() != 2) return roots;
    const Quadratic quadratic(numerals, factor);
    for (size_t i = 0; i < 2; ++i) roots[i].exact = as_fraction(quadratic.root(quadratic.signs()[i]));
    return roots;
}

std::vector<std::vector<Root>> written_roots(const Structure& structure, size_t digits, Tasks& tasks) {
    const Numerals numerals(structure.field);
    std::vector<std::vector<Root>> roots(structure.factors.size());
    tasks.for_each(roots.size(), [&](size_t i) {
        roots[i] = written_roots(numerals, structure.factors[i].polynomial, digits, tasks);
    });
    return roots;
}

}  // namespace jordan
