// Matrices with a structure of our choice, hidden by a change of basis.
#pragma once

#include "core/numbers/integer_rows.hpp"
#include "core/numbers/random.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

/// The degree of an irreducible factor, and its blocks.
struct Shape {
    size_t degree;
    Partition blocks;
};

/// The whole structure that has these factors and blocks, in any order.
Structure structure_with(FieldPointer field, std::vector<FactorStructure> factors);

struct Planted {
    IntegerRows matrix;
    Structure truth;
};

/// Monic integer factors with their blocks, in companion form.
Planted plant(std::vector<FactorStructure> factors);

/// The same with distinct random factors: x - r for small r, or polynomials irreducible by Eisenstein's rule
/// at 2.
Planted plant(const std::vector<Shape>& shapes, Random& random);

/// Conjugates by `rounds` times n random shears, and then by more until an entry has `bits` bits, if one can.
void conjugate(IntegerRows& matrix, size_t rounds, size_t bits, Random& random);

Partition random_partition(size_t total, size_t largest, Random& random);

}  // namespace jordan
