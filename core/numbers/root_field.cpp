#include "core/numbers/root_field.hpp"

namespace jordan {

FieldPolynomial RootField::reduced(FieldPolynomial value) const {
    divide(base_, value, f_);
    return value;
}

FieldPolynomial RootField::sum(FieldPolynomial x, const FieldPolynomial& y) const {
    x.resize(std::max(x.size(), y.size()));
    for (size_t i = 0; i < y.size(); ++i) x[i] = base_.sum(std::move(x[i]), y[i]);
    trim(x);
    return x;
}

FieldPolynomial RootField::difference(FieldPolynomial x, const FieldPolynomial& y) const {
    x.resize(std::max(x.size(), y.size()));
    for (size_t i = 0; i < y.size(); ++i) x[i] = base_.difference(std::move(x[i]), y[i]);
    trim(x);
    return x;
}

FieldPolynomial RootField::times(const FieldPolynomial& x, const FieldPolynomial& y) const {
    return reduced(product(base_, x, y));
}

FieldPolynomial RootField::times_root(FieldPolynomial x) const {
    x.emplace(x.begin());
    return reduced(std::move(x));
}

// Euclid's algorithm. Each remainder is its cofactor times the given x, modulo f.
FieldPolynomial RootField::inverse(FieldPolynomial x) const {
    FieldPolynomial before = f_;
    FieldPolynomial cofactor{Element::one()};
    FieldPolynomial cofactor_before;
    while (!x.empty()) {
        const FieldPolynomial scale{base_.inverse(x.back())};
        cofactor = product(base_, cofactor, scale);
        if (x.size() == 1) return cofactor;
        x = product(base_, x, scale);
        const FieldPolynomial quotient = divide(base_, before, x);
        cofactor_before = difference(std::move(cofactor_before), product(base_, quotient, cofactor));
        x.swap(before);
        cofactor.swap(cofactor_before);
    }
    return {};
}

// By Euler, the trace of y is the coefficient of a^(d-1) in y f'(a).
std::vector<Element> RootField::traces(FieldPolynomial x) const {
    const size_t d = f_.size() - 1;
    x = times(x, derivative(base_, f_));
    std::vector<Element> all;
    for (; all.size() < d; x = times_root(std::move(x))) all.push_back(x.size() == d ? x.back() : Element());
    return all;
}

}  // namespace jordan
