// Matrices with a structure of our choice, hidden by a change of basis.
#pragma once

#include <array>
#include <string_view>

#include "core/numbers/field_matrix.hpp"
#include "core/numbers/integer_rows.hpp"
#include "core/numbers/matrix.hpp"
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

/// Conjugates by `rounds` times n random shears, and then by more until an entry has `bits` bits, if one can.
void conjugate(IntegerRows& matrix, size_t rounds, size_t bits, Random& random);

Partition random_partition(size_t total, size_t largest, Random& random);

inline constexpr std::array<std::string_view, 7> network_kinds{"path",     "star", "outtree", "mapping",
                                                               "debruijn", "dag",  "tree"};

struct Generated {
    RationalMatrix matrix;
    /// Where it is known. That of a network is read off its graph, if each vertex has at most one arc out, or
    /// one in.
    std::optional<Structure> truth;
};

Generated plant_network(std::string_view kind, size_t order, Random& random);

struct AppliedFamily {
    std::string_view name;
    /// Its largest member up to this order, which is at least 2.
    RationalMatrix (*make)(size_t order, Random& random);
};

std::span<const AppliedFamily> applied_families();
const AppliedFamily* find_applied_family(std::string_view name);

}  // namespace jordan
