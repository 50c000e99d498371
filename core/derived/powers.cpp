#include "core/derived/powers.hpp"

#include "core/base/stop.hpp"
#include "core/routes/fields/field_operator.hpp"

namespace jordan {

FieldRows exact_power(const FieldMatrix& matrix, const Integer& k, size_t most_bits, Tasks& tasks) {
    const Field& field = *matrix.field;
    const size_t n = matrix.order();
    tasks.require_memory(static_cast<double>(3 * sizeof(Element) * n * n), "the power", "leave it out");
    const FieldRows a = dense(matrix.rows());
    FieldRows power(n, FieldVector(n));
    for (size_t i = 0; i < n; ++i) power[i][i] = field.one();
    for (size_t bit = k.bits(); n > 0 && bit-- > 0;) {
        throw_if_stopped();
        power = product(field, power, power);
        if (fmpz_tstbit(k, bit) != 0) power = product(field, power, a);
        double bits = 0;
        for (const FieldVector& row : power) {
            for (const Element& entry : row) {
                if (entry.bits() > most_bits)
                    throw Failure(
                        ErrorKind::limit,
                        "an entry of the power has too many digits; raise the limit with --max-digits");
                bits += static_cast<double>(entry.bits());
            }
        }
        tasks.require_memory(bits / 2, "the power", "take a smaller one");
    }
    return power;
}

}  // namespace jordan
