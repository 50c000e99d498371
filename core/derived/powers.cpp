#include "core/derived/powers.hpp"

#include <cmath>

#include "core/base/stop.hpp"
#include "core/derived/invariants.hpp"
#include "core/derived/parts.hpp"
#include "core/numbers/root_field.hpp"
#include "core/numbers/span.hpp"
#include "core/routes/fields/field_operator.hpp"

namespace jordan {
namespace {

/// At most the height of its roots: log2 of its Mahler measure, over its degree. Graeffe's step squares the
/// measure, which no coefficient exceeds by more than 2^d.
double least_height(Polynomial f) {
    const auto d = static_cast<double>(f.degree());
    const auto bits = [&] { return static_cast<double>(std::abs(fmpz_poly_max_bits(f)) - 1); };
    double weight = 1;
    for (; weight < 4096 && bits() < 4 * d + 64; weight *= 2) {
        Polynomial mirrored = f;
        for (size_t k = 1; k < f.length(); k += 2)
            fmpz_neg(fmpz_poly_get_coeff_ptr(static_cast<fmpz_poly_struct*>(mirrored), static_cast<slong>(k)),
                     f.coefficient(k));
        mirrored *= f;
        f = Polynomial::filled(f.length(),
                               [&](Integer& each, size_t k) { fmpz_set(each, mirrored.coefficient(2 * k)); });
    }
    return std::max(bits() - d, 0.0) / weight / d;
}

/// The bits that the power gains with each step, at the least.
double least_bits_a_step(const Structure& structure) {
    constexpr size_t highest_degree = 1500;
    double most = 0;
    for (const FactorStructure& each : structure.factors) {
        if (!structure.field->is_finite() && !structure.field->has_parameters() &&
            each.polynomial.degree() * structure.field->degree() <= highest_degree)
            most = std::max(most, least_height(norm(*structure.field, each.polynomial)));
    }
    return most;
}

void check_bits_of_power(double bits, size_t most_bits) {
    if (bits > static_cast<double>(most_bits))
        throw Failure(ErrorKind::limit,
                      "an entry of the power has too many digits; raise the limit with --max-digits, or ask "
                      "for the closed form, its --decimals or the limit");
}

/// As a float, which may be infinite.
double steps_in(const Integer& k) {
    return k.bits() > 1000 ? 0x1p1000 : std::abs(fmpz_get_d(k));
}

[[noreturn]] void refuse_inverse() {
    refuse(
        "a negative power needs an inverse, and 0 is an eigenvalue; --with drazin gives a generalised one");
}

}  // namespace

FieldRows exact_power(const FieldMatrix& matrix, const Structure& structure, const Integer& k,
                      size_t most_bits, Tasks& tasks) {
    const Field& field = *matrix.field;
    const size_t n = matrix.order();
    tasks.require_memory(static_cast<double>(3 * sizeof(Element) * n * n), "the power",
                         "leave it out, or give a --vector");
    const std::optional<FieldRows> a = fmpz_sgn(k) < 0 ? inverse_of(matrix, tasks) : dense(matrix.rows());
    if (!a) refuse_inverse();
    const double height = k.bits() > 10 ? least_bits_a_step(structure) : 0;
    check_bits_of_power(height * steps_in(k), most_bits);
    Integer count;
    fmpz_abs(count, k);
    FieldRows power = identity_rows(field.one(), n);
    for (size_t bit = count.bits(); n > 0 && bit-- > 0;) {
        throw_if_stopped();
        power = product(field, power, power);
        if (fmpz_tstbit(count, bit) != 0) power = product(field, power, *a);
        // An entry that has kept up with the eigenvalues for long will go on so.
        const double reached =
            std::ldexp(height * steps_in(k), -static_cast<int>(std::min<size_t>(bit, 2000)));
        double bits = 0;
        for (const FieldVector& row : power) {
            for (const Element& entry : row) {
                const auto own = static_cast<double>(entry.bits());
                check_bits_of_power(own, most_bits);
                bits += reached > 200 && own >= reached ? std::max(own, height * steps_in(k)) : own;
            }
        }
        tasks.require_memory(bits / 2, "the power", "take a smaller one");
    }
    return power;
}

bool is_taken_step_by_step(const Integer& k, size_t order) {
    return fmpz_sgn(k) >= 0 && fmpz_cmp_ui(k, 20 * order) <= 0;
}

Structure structure_on(const FieldVector& vector, const FieldMatrix& matrix, const Structure& structure,
                       Tasks& tasks) {
    constexpr size_t largest_small_space = 24;
    const FieldOperator a(matrix, tasks);
    Span span;
    FieldVector next = vector;
    for (; span.insert(next); next = a(next)) {
        if (span.rank() > largest_small_space) return structure;
    }
    FieldVector relation = span.coordinates(next).value();
    relation.resize(span.rank());
    relation.push_back(-matrix.field->one());
    FieldPolynomial rest(std::move(relation));
    Structure own{structure.field, structure.order};
    for (const FactorStructure& factor : structure.factors) {
        size_t rank = 0;
        for (; (rest % factor.polynomial).is_zero(); ++rank) rest = rest.divide(factor.polynomial);
        if (rank > 0) own.factors.push_back({factor.polynomial, rank, {rank}});
    }
    return own;
}

FieldVector exact_power(const FieldMatrix& matrix, const Structure& structure, const Integer& k,
                        const FieldVector& vector, size_t most_bits, Tasks& tasks) {
    const Element one = matrix.field->one();
    const FieldOperator a(matrix, tasks);
    if (is_taken_step_by_step(k, matrix.order())) {
        FieldVector monomial(fmpz_get_ui(k));
        monomial.push_back(one);
        FieldVector power = a(FieldPolynomial(std::move(monomial)), vector);
        for (const Element& entry : power) check_bits_of_power(static_cast<double>(entry.bits()), most_bits);
        return power;
    }
    if (fmpz_sgn(k) < 0 && std::ranges::any_of(structure.factors, [](const FactorStructure& each) {
            return each.polynomial[0].is_zero();
        }))
        refuse_inverse();
    const Structure own = structure_on(vector, matrix, structure, tasks);
    if (own.factors.empty()) return vector;
    const double bits = least_bits_a_step(own) * steps_in(k);
    check_bits_of_power(bits, most_bits);
    const FieldPolynomial annihilator = minimal_polynomial(own);
    tasks.require_memory(bits * static_cast<double>(annihilator.degree()) / 2, "the power",
                         "take a smaller one");
    const RootField ring(annihilator);
    Integer count;
    fmpz_abs(count, k);
    return a(ring.power(fmpz_sgn(k) < 0 ? ring.over_root({one}) : ring.times_root({one}), count), vector);
}

}  // namespace jordan
