// The general point of an irreducible set of parameters, with exact arithmetic in its field: the rational
// functions of the free parameters, and a root for each other.
#pragma once

#include "core/numbers/root_field.hpp"
#include "core/routes/parameters/eliminants.hpp"

namespace jordan {

class Place {
public:
    /// A point will have no free parameter. One over Q will meet no constant that is irrational.
    enum class Kind { hypersurface, point, point_over_q };
    Place(RingPointer ring, Kind kind) : ring_(std::move(ring)), kind_(kind) {}

    /// The variable becomes a root of a monic polynomial that is irreducible here. Its coefficients have no
    /// variable that is fixed later.
    void fix(size_t variable, FieldPolynomial polynomial);
    /// Whether each was of degree 1, so that its elements are rational functions.
    bool is_rational() const;

    Element value_of(const MultiPolynomial& polynomial) const { return value_of(polynomial, steps_.size()); }
    FieldPolynomial in_variable(const MultiPolynomial& polynomial, size_t variable) const {
        return in_variable(polynomial, variable, steps_.size());
    }
    /// A rational function that has this value here.
    Element written(const Element& element) const { return written(element, steps_.size()); }
    FieldPolynomial written(const FieldPolynomial& polynomial) const;

private:
    struct Step {
        size_t variable;
        std::shared_ptr<const FieldPolynomial> modulus;
        /// FLINT's, where this is a number field over Q.
        std::shared_ptr<const FieldNumber> zero;
    };

    /// In the field of the first so many steps.
    Element value_of(const MultiPolynomial& polynomial, size_t level) const;
    FieldPolynomial in_variable(const MultiPolynomial& polynomial, size_t variable, size_t level) const;
    Element written(const Element& element, size_t level) const;

    RingPointer ring_;
    Kind kind_;
    std::vector<Step> steps_;
};

}  // namespace jordan
