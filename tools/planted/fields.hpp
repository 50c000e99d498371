// As planted.hpp, over a field other than Q.
#pragma once

#include "core/problem/field_structure.hpp"
#include "tools/planted/planted.hpp"

namespace jordan {

struct PlantedOverField {
    /// By rows.
    std::vector<FieldVector> rows;
    FieldStructure truth;

    FieldMatrix matrix() const;
};

/// With distinct random factors, and conjugated by `rounds` times n shears. Refuses if the field has too few
/// factors.
PlantedOverField plant(FieldPointer field, const std::vector<Shape>& shapes, size_t rounds, Random& random);

/// Any element of a finite field. In a number field, its coefficients are integers of modulus up to `reach`.
Element random_element(const Field& field, slong reach, Random& random);

}  // namespace jordan
