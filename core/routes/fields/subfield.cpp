#include "core/routes/fields/subfield.hpp"

#include "core/numbers/ball.hpp"

namespace jordan {

std::optional<Element> Subfield::express(const Element& number) const {
    return number.length() < 2 || is_whole() ? number : powers_.express(number);
}

slong Subfield::add(const Element& number) {
    if (degree() == whole_.degree() || express(number)) return 0;
    for (slong multiple = 1;; ++multiple) {
        Element sum = generator_;
        whole_.add_product(sum, Element(Rational{multiple}), number);
        PowerBasis powers(whole_, sum);
        if (!powers.express(number)) continue;
        generator_ = std::move(sum);
        powers_ = std::move(powers);
        return multiple;
    }
}

Field Subfield::field(std::string name, std::string generator) const {
    const Element& modulus = powers_.minimal_polynomial();
    const Approximation value = [&](slong precision) {
        return value_at(generator_, z_of(whole_, precision));
    };
    return {0, modulus, std::move(name), std::move(generator),
            is_whole() || degree() == 1
                ? whole_.place()
                : std::make_shared<const Ball>(root_near(modulus.primitive(), value, 64))};
}

}  // namespace jordan
