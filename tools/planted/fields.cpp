#include "tools/planted/fields.hpp"

#include <numeric>
#include "core/base/error.hpp"
#include "core/derived/field_vectors.hpp"
#include "core/numbers/irreducible.hpp"

namespace jordan {
namespace {

FieldPolynomial new_factor(const FieldStructure& so_far, size_t degree, Random& random) {
    const Field& field = *so_far.field;
    // One monic polynomial in `degree` is irreducible over a finite field.
    for (size_t attempt = 0; attempt < 100 * (degree + so_far.factors.size()); ++attempt) {
        FieldPolynomial factor(degree + 1, Element::one());
        for (size_t k = 0; k < degree; ++k)
            factor[k] = random_element(field, static_cast<slong>(2 + attempt / 8), random);
        if (std::ranges::count(so_far.factors, factor, &FieldFactor::polynomial) == 0 &&
            is_irreducible(field, factor))
            return factor;
    }
    refuse(field.name() + " has too few irreducible polynomials of degree " + std::to_string(degree) +
           " for this structure");
}

}  // namespace

Element random_element(const Field& field, slong reach, Random& random) {
    Element element;
    for (size_t k = field.degree(); k-- > 0;) {
        Integer value = random.between(-reach, reach);
        for (size_t bits = 0; field.is_finite() && bits < field.characteristic().bits() + 32; bits += 64) {
            fmpz_mul_2exp(value, value, 64);
            fmpz_add_ui(value, value, random.next());
        }
        element.set(k, {value});
    }
    return field.reduced(std::move(element));
}

FieldMatrix PlantedOverField::matrix() const {
    std::vector<FieldEntry> entries;
    for (uint32_t i = 0; i < rows.size(); ++i) {
        for (uint32_t j = 0; j < rows.size(); ++j) entries.push_back({i, j, rows[i][j]});
    }
    return FieldMatrix::of(truth.field, rows.size(), entries);
}

PlantedOverField plant(FieldPointer field, const std::vector<Shape>& shapes, size_t rounds, Random& random) {
    FieldStructure truth{std::move(field)};
    truth.diagonalizable = true;
    for (auto [degree, blocks] : shapes) {
        std::ranges::sort(blocks, std::greater{});
        const size_t multiplicity = std::reduce(blocks.begin(), blocks.end());
        if (blocks.front() > 1) truth.diagonalizable = false;
        truth.factors.push_back({new_factor(truth, degree, random), multiplicity, blocks});
        truth.order += degree * multiplicity;
    }
    std::ranges::sort(truth.factors, precedes_over_field, &FieldFactor::polynomial);
    std::vector<FieldVector> rows = form_of_blocks(truth);
    const Field& own = *truth.field;
    const size_t n = truth.order;
    for (size_t step = 0; n > 1 && step < rounds * n; ++step) {
        const size_t i = random.next() % n;
        const size_t j = (i + 1 + random.next() % (n - 1)) % n;
        const Element c = own.is_finite() ? random_element(own, 1, random)
                                          : own.product(Element(Rational{random.next() % 2 == 0 ? 1 : -1}),
                                                        Element::z_to(random.next() % 2));
        const Element minus_c = own.difference({}, c);
        add_multiple(own, rows[i], c, rows[j]);
        for (FieldVector& row : rows) own.add_product(row[j], minus_c, row[i]);
    }
    return {std::move(rows), std::move(truth)};
}

}  // namespace jordan
