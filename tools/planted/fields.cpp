// Planted matrices over a field other than Q.
#include "tools/planted/planted.hpp"

#include <numeric>
#include "core/base/error.hpp"
#include "core/derived/vectors.hpp"
#include "core/numbers/field_polynomial.hpp"

namespace jordan {
namespace {

FieldPolynomial new_factor(const Field& field, const std::vector<FactorStructure>& so_far, size_t degree,
                           Random& random) {
    // One monic polynomial in `degree` is irreducible over a finite field.
    for (size_t attempt = 0; attempt < 100 * (degree + so_far.size()); ++attempt) {
        FieldVector coefficients(degree + 1, field.one());
        for (size_t k = 0; k < degree; ++k)
            coefficients[k] = random_element(field, static_cast<slong>(2 + attempt / 8), random);
        FieldPolynomial factor(std::move(coefficients));
        if (std::ranges::count(so_far, factor, &FactorStructure::polynomial) == 0 &&
            is_irreducible(field, factor))
            return factor;
    }
    refuse(field.name() + " has too few irreducible polynomials of degree " + std::to_string(degree) +
           " for this structure");
}

}  // namespace

Element random_element(const Field& field, slong reach, Random& random) {
    Coordinates coordinates(field.degree());
    for (size_t k = field.degree(); k-- > 0;) {
        Integer value = random.between(-reach, reach);
        for (size_t bits = 0; field.is_finite() && bits < field.characteristic().bits() + 32; bits += 64) {
            fmpz_mul_2exp(value, value, 64);
            fmpz_add_ui(value, value, random.next());
        }
        coordinates[k] = {value};
    }
    return field.element(coordinates);
}

PlantedOverField plant(const FieldPointer& field, const std::vector<Shape>& shapes, size_t rounds,
                       Random& random) {
    std::vector<FactorStructure> factors;
    for (const auto& [degree, blocks] : shapes)
        factors.push_back({new_factor(*field, factors, degree, random), 0, blocks});
    Structure truth = structure_with(field, std::move(factors));
    FieldRows rows = dense(form_of_blocks(truth));
    const size_t n = truth.order;
    const auto random_unit = [&] {
        const Element unit = random.next() % 2 == 0 ? field->one() : field->z();
        return random.next() % 2 == 0 ? unit : -unit;
    };
    for (size_t step = 0; n > 1 && step < rounds * n; ++step) {
        const size_t i = random.next() % n;
        const size_t j = (i + 1 + random.next() % (n - 1)) % n;
        const Element c = field->is_finite() ? random_element(*field, 1, random) : random_unit();
        const Element minus_c = -c;
        add_multiple(rows[i], c, rows[j]);
        for (FieldVector& row : rows) row[j].add_product(minus_c, row[i]);
    }
    return {std::move(rows), std::move(truth)};
}

}  // namespace jordan
