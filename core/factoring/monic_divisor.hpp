// Division by one monic polynomial modulo a long integer, at the cost of a few fast products.
#pragma once

#include "core/numbers/polynomial.hpp"

namespace jordan {

class MonicDivisor {
public:
    /// The divisor is no constant.
    MonicDivisor(Polynomial divisor, Integer modulus);

    struct Division {
        Polynomial quotient;
        Polynomial rest;
    };
    /// Two products of the divisor's degree d for each d coefficients of the quotient.
    Division divide(const Polynomial& dividend) const;

    /// a b modulo the divisor.
    Polynomial product(Polynomial a, const Polynomial& b) const { return divide(a *= b).rest; }

private:
    void reduce(Polynomial& polynomial) const {
        fmpz_poly_scalar_smod_fmpz(polynomial, polynomial, modulus_);
    }

    Polynomial divisor_;
    Integer modulus_;
    /// The first d terms of the power series that inverts the reversed divisor.
    Polynomial series_{1};
};

}  // namespace jordan
