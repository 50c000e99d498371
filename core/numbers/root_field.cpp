#include "core/numbers/root_field.hpp"

namespace jordan {

FieldPolynomial RootField::times_root(FieldPolynomial x) const {
    FieldVector coefficients = std::move(x).coefficients();
    coefficients.emplace(coefficients.begin());
    return FieldPolynomial(std::move(coefficients)) % f_;
}

// Euclid's algorithm. Each remainder is its cofactor times the given x, modulo f.
FieldPolynomial RootField::inverse(FieldPolynomial x) const {
    FieldPolynomial before = f_;
    FieldPolynomial cofactor{f_.leading()};
    FieldPolynomial cofactor_before;
    while (!x.is_zero()) {
        const Element scale = x.leading().inverse();
        cofactor = std::move(cofactor) * scale;
        if (x.degree() == 0) return cofactor;
        x = std::move(x) * scale;
        cofactor_before -= before.divide(x) * cofactor;
        std::swap(x, before);
        std::swap(cofactor, cofactor_before);
    }
    return {};
}

// By Euler, the trace of y is the coefficient of a^(d-1) in y f'(a).
FieldVector RootField::traces(const FieldPolynomial& x) const {
    FieldVector all;
    for (FieldPolynomial y = times(x, f_.derivative()); all.size() < f_.degree();
         y = times_root(std::move(y)))
        all.push_back(y[f_.degree() - 1]);
    return all;
}

OverRoot RootField::lifted(const FieldPolynomial& polynomial) {
    OverRoot all;
    for (const Element& each : polynomial.coefficients()) all.push_back({each});
    return all;
}

FieldPolynomial RootField::divide_at_root(OverRoot& polynomial) const {
    FieldPolynomial carried;
    for (size_t k = polynomial.size(); k-- > 0;)
        polynomial[k] = std::exchange(carried, times_root(carried) + polynomial[k]);
    if (!polynomial.empty()) polynomial.pop_back();
    return carried;
}

FieldRows RootField::by_powers(const OverRoot& polynomial) const {
    FieldRows rows(f_.degree());
    for (size_t power = 0; power < rows.size(); ++power) {
        for (const FieldPolynomial& each : polynomial) rows[power].push_back(each[power]);
    }
    return rows;
}

}  // namespace jordan
