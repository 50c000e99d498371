#include "jobs/values/root_decimals.hpp"

#include "core/base/stop.hpp"
#include "jobs/values/decimals.hpp"

namespace jordan {
namespace {

Summands terms_of_decimal(std::string_view digits, const Factors& unit = {}) {
    if (digits == "0") return {};
    const bool is_negative = digits.starts_with('-');
    digits.remove_prefix(is_negative ? 1 : 0);
    return {{{is_negative ? -1 : 1}, (digits == "1" ? Factors() : Factors{signed_decimal(digits)}) * unit}};
}

}  // namespace

RootDecimals::RootDecimals(const Field& field, FieldPolynomial factor, size_t digits, Tasks& tasks)
    : field_(field),
      factor_(std::move(factor)),
      digits_(digits),
      roots_(field, factor_, 2 * bits_for(digits), tasks) {
    for (size_t i = 0; i < roots_.size(); ++i)
        sides_.push_back(roots_[i].is_real()                                 ? 0
                         : arb().arb_is_negative(roots_[i].imaginary()) != 0 ? -1
                                                                             : 1);
}

std::pair<Ball, Ball> RootDecimals::place_of(size_t root, slong bits) {
    const std::lock_guard lock(refining_);
    return {roots_.refined(root, bits) + Ball(bits), z_of(field_, bits)};
}

// An element that is not 0 has its digits at some precision.
Summands RootDecimals::terms(size_t root, const FieldPolynomial& above, const FieldPolynomial& below,
                             Part part) {
    const FieldPolynomial reduced = above % factor_;
    std::optional<Enclosure> decimal;
    if (reduced.degree() == 0 && below.degree() == 0 && part < Part::modulus) {
        if (const Element value = reduced[0] / below[0]; value.is_rational())
            decimal = decimal_of(value.rational(), digits_);
    }
    if (reduced.is_zero()) return {};
    for (slong bits = 2 * bits_for(digits_); !decimal; bits *= 2) {
        throw_if_stopped();
        const std::pair<Ball, Ball> place = place_of(root, bits);
        const auto value_of = [&](const FieldPolynomial& x) {
            Ball sum(bits);
            for (size_t k = x.length(); k-- > 0;) sum = sum * place.first + value_at(x[k], place.second);
            return sum;
        };
        const Ball value = value_of(reduced) / value_of(below);
        decimal = decimal_of(part == Part::modulus ? value.modulus()
                             : part == Part::angle ? value.argument()
                                                   : value,
                             digits_);
    }
    if (part == Part::whole)
        return terms_of_decimal(decimal->re) + terms_of_decimal(decimal->im, {Expr::name("I")});
    return terms_of_decimal(part == Part::imaginary ? decimal->im : decimal->re);
}

}  // namespace jordan
