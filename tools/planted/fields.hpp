// As planted.hpp, over a field other than Q.
#pragma once

#include "core/numbers/field_matrix.hpp"
#include "tools/planted/planted.hpp"

namespace jordan {

struct PlantedOverField {
    /// By rows.
    FieldRows rows;
    Structure truth;

    FieldMatrix matrix() const { return FieldMatrix::of(truth.field, rows); }
};

/// With distinct random factors, and conjugated by `rounds` times n shears. Refuses if the field has too few
/// factors.
PlantedOverField plant(const FieldPointer& field, const std::vector<Shape>& shapes, size_t rounds,
                       Random& random);

/// Any element of a finite field. In a number field, its coefficients are integers of modulus up to `reach`.
Element random_element(const Field& field, slong reach, Random& random);

}  // namespace jordan
