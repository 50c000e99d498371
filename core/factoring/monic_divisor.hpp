// Division by one monic polynomial modulo a long integer, at the cost of a few fast products.
#pragma once

#include "core/factoring/shared_product.hpp"

namespace jordan {

class MonicDivisor {
public:
    /// The divisor is no constant.
    MonicDivisor(Polynomial divisor, Integer modulus, Tasks& tasks);

    struct Division {
        Polynomial quotient;
        Polynomial rest;
    };
    /// Two products of the divisor's degree d for each d coefficients of the quotient.
    Division divide(const Polynomial& dividend) const;

    /// a b modulo the divisor.
    Polynomial product(const Polynomial& a, const Polynomial& b) const {
        return divide(shared_product(a, b, tasks_)).rest;
    }

private:
    void reduce(Polynomial& polynomial) const { reduce_coefficients(polynomial, modulus_, tasks_); }
    /// The first so many terms of the product.
    Polynomial low_product(Polynomial a, Polynomial b, slong terms) const;

    Tasks& tasks_;
    Polynomial divisor_;
    Integer modulus_;
    /// The first d terms of the power series that inverts the reversed divisor.
    Polynomial series_{1};
};

}  // namespace jordan
