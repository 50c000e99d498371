// Eigenvalues as text.
#include "core/base/stop.hpp"
#include "core/derived/eigenvalues.hpp"
#include "jobs/values/values.hpp"

namespace jordan {

void check_meaning(const Extras& with, const Field& field) {
    const bool is_complex = with.form && with.form_kind == FormKind::complex;
    const bool is_real_form = with.form && with.form_kind == FormKind::real;
    for (const auto& [is_asked, flag] : {std::pair(with.eigenvalues, "--with eigenvalues"),
                                         {with.exp, "--with exp"},
                                         {is_complex, "--form complex"},
                                         {is_real_form, "--form real"},
                                         {with.stability, "--with stability"},
                                         {with.limit, "--with limit"},
                                         {with.decimals, "--decimals"}}) {
        if (is_asked && field.is_finite())
            refuse(std::string(flag) + " needs complex numbers, and has no meaning over " + field.name());
    }
    for (const auto& [is_asked, flag] : {std::pair(with.eigenvalues, "--with eigenvalues"),
                                         {is_real_form, "--form real"},
                                         {with.stability, "--with stability"},
                                         {with.limit, "--with limit"},
                                         {with.order, "--with order"},
                                         {with.decimals, "--decimals"},
                                         {with.function, "--function"}}) {
        if (is_asked && field.has_parameters())
            refuse(std::string(flag) + (field.ring()->parameters() > 0
                                            ? " depends on the values of the parameters; give them with --set"
                                            : " needs algebraic entries, and pi is not"));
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

WrittenGrowth written_growth(Spectrum& spectrum, const Structure& structure, Time time, size_t digits,
                             Tasks& tasks) {
    constexpr size_t most_listed = 12;
    if (structure.order == 0) return {};
    Growth growth;
    std::optional<Enclosure> rate;
    for (size_t own = digits; !rate; own *= 2) {
        growth = spectrum.growth(time, bits_for(own));
        rate = growth.exact_rate ? decimal_of(*growth.exact_rate, own) : decimal_of(growth.rate, own);
        if (rate && time == Time::discrete && growth.side != 0 &&
            (ball_of_decimal(rate->re, 8 * bits_for(own)) - Ball(Rational{1}, 64)).may_be_zero())
            rate.reset();
    }
    WrittenGrowth written{growth.verdict, *rate, growth.power, {}, growth.eigenvalues.size()};
    const Numerals numerals(structure.field);
    for (const auto [factor, root] :
         std::span(growth.eigenvalues).first(std::min(written.count, most_listed))) {
        const FieldPolynomial& f = structure.factors[factor].polynomial;
        std::optional<Enclosure> decimal;
        for (slong bits = bits_for(digits); f.degree() > 2 && !decimal; bits *= 2)
            decimal = decimal_of(spectrum.roots(factor).refined(root, bits), digits);
        written.eigenvalues.push_back(decimal ? Root{*decimal}
                                              : written_roots(numerals, f, digits, tasks).at(root));
    }
    return written;
}

}  // namespace jordan
