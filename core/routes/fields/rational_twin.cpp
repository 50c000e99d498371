#include "core/routes/fields/rational_twin.hpp"

namespace jordan {

std::optional<RationalMatrix> rational_twin(const FieldMatrix& matrix) {
    if (matrix.planes.size() == 1) return matrix.planes.front();
    for (const RationalMatrix& plane : std::span(matrix.planes).subspan(1)) {
        for (uint32_t i = 0; i < matrix.order(); ++i) {
            if (plane.numerator_at(i, i) != nullptr) return std::nullopt;
        }
    }
    std::vector<FieldEntry> entries;
    matrix.for_entries([&](uint32_t row, uint32_t column, std::span<const Rational> coefficients) {
        entries.push_back({row, column, matrix.field->element(coefficients)});
    });
    std::erase_if(entries, [](const FieldEntry& entry) { return entry.value.is_zero(); });
    // Weights that are kept primitive stay short, unless they go on growing in the field. Then there is
    // little to gain.
    constexpr size_t most_bits = 2000;
    const auto across = [](const Element& weight, const FieldEntry& entry, bool is_forwards) {
        const Element next = is_forwards ? weight * entry.value : weight / entry.value;
        return next * (Rational{1} / next.content());
    };
    const auto rational = [](const Element& from, const FieldEntry& entry,
                             const Element& to) -> std::optional<Rational> {
        const Element value = from * entry.value;
        const Rational size = value.content() / to.content();
        if (to.bits() > most_bits) return std::nullopt;
        return value == to * size    ? std::optional(size)
               : value == to * -size ? std::optional(-size)
                                     : std::nullopt;
    };
    return with_weights(matrix.order(), entries, matrix.field->one(), across, rational);
}

}  // namespace jordan
