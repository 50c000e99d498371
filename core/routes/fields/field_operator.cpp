#include "core/routes/fields/field_operator.hpp"

#include <flint/nmod_mat.h>

#include "core/base/stop.hpp"
#include "core/numbers/plain_products.hpp"
#include "core/numbers/random.hpp"
#include "core/numbers/span.hpp"
#include "core/routes/finite/finite.hpp"

namespace jordan {
namespace {

/// A^-1 B times the denominator, if that is integral and has at most so many bits. False if a prime fails.
bool solve_by_primes(FlintMatrix& solution, const FlintMatrix& a, const fmpz_mat_struct* b,
                     const Integer& denominator, size_t bits) {
    struct Images : std::vector<nmod_mat_struct> {
        nmod_mat_t* all() { return reinterpret_cast<nmod_mat_t*>(data()); }
        ~Images() {
            std::ranges::for_each(*this, [](nmod_mat_struct& each) { nmod_mat_clear(&each); });
        }
    };
    Images of_a;
    Images of_b;
    for (ulong prime = ulong{1} << 58; 58 * of_a.size() <= bits;) {
        prime = n_nextprime(prime, 1);
        nmod_mat_init(&of_a.emplace_back(), b->r, b->r, prime);
        nmod_mat_init(&of_b.emplace_back(), b->r, b->c, prime);
    }
    const auto count = static_cast<slong>(of_a.size());
    fmpz_mat_multi_mod_ui(of_a.all(), count, a);
    fmpz_mat_multi_mod_ui(of_b.all(), count, b);
    for (size_t i = 0; i < of_a.size(); ++i) {
        throw_if_stopped();
        Images own;
        nmod_mat_init_set(&own.emplace_back(), &of_b[i]);
        if (nmod_mat_solve(own.data(), &of_a[i], &of_b[i]) == 0) return false;
        nmod_mat_scalar_mul(&of_b[i], own.data(), fmpz_fdiv_ui(denominator, of_b[i].mod.n));
    }
    fmpz_mat_multi_CRT_ui(solution, of_b.all(), count, 1);
    return true;
}

/// A few random combinations of the columns show the denominator and the size of the solution, which spares
/// reconstructing a fraction for each entry. They may miss a small prime, and the check tells of any other
/// miss.
bool solve_over_integers(FlintMatrix& solution, Integer& denominator, const FlintMatrix& a,
                         const fmpz_mat_struct* b) {
    constexpr size_t samples = 4;
    if (b->c <= 8 * static_cast<slong>(samples)) return fmpz_mat_solve(solution, denominator, a, b) != 0;
    Random random(1);
    FlintMatrix weights(b->c, samples);
    for (size_t at = 0; at < b->c * samples; ++at)
        fmpz_set_si(weights.at(at / samples, at % samples), random.nonzero(20));
    FlintMatrix sample(b->r, samples);
    FlintMatrix solved(b->r, samples);
    fmpz_mat_mul(sample, b, weights);
    if (fmpz_mat_solve_dixon_den(solved, denominator, a, sample) == 0) return false;
    fmpz_mul_ui(denominator, denominator, ulong{256} * 243 * 125 * 49 * 11 * 13 * 17 * 19 * 23);
    if (solve_by_primes(solution, a, b, denominator, std::abs(fmpz_mat_max_bits(solved)) + 64)) {
        FlintMatrix residual(b->r, b->c);
        fmpz_mat_mul(residual, a, solution);
        fmpz_mat_scalar_submul_fmpz(residual, b, denominator);
        if (fmpz_mat_is_zero(residual) != 0) return true;
    }
    return fmpz_mat_solve(solution, denominator, a, b) != 0;
}

FieldRows rows_over(const Field& field, const IntegerRows& rows, const Integer& denominator) {
    FieldRows all;
    for (size_t i = 0; i < rows.rows(); ++i) all.push_back(vector_over(field, rows[i], denominator));
    return all;
}

}  // namespace

FieldOperator::FieldOperator(const FieldMatrix& matrix, Tasks& tasks)
    : FieldOperator(*matrix.field, matrix.functions ? matrix.rational() : restricted(matrix, 0, tasks)) {
    functions_ = matrix.functions;
}

FieldRows FieldOperator::operator()(std::span<const FieldVector> vectors) const {
    if (functions_) {
        FieldRows images;
        for (const FieldVector& vector : vectors) images.push_back(image_of(*functions_, vector));
        return images;
    }
    const RestrictedRows rows(field_, vectors);
    return rows_over(field_, cleared_.apply(rows.numerators), rows.denominator * denominator_);
}

FieldRows FieldOperator::krylov(FieldVector vector, size_t count) const {
    FieldRows rows;
    rows.push_back(std::move(vector));
    while (rows.size() < count) rows.push_back((*this)(rows.back()));
    return rows;
}

// Horner's rule in integers. Row j of `multiples` is z^j v, to meet the coefficients of z^j in f.
FieldVector FieldOperator::operator()(const FieldPolynomial& f, const FieldVector& vector) const {
    if (f.is_zero() || vector.empty()) return FieldVector(vector.size());
    if (functions_) return image_of(f, *functions_, vector);
    FieldRows multiples{vector};
    while (multiples.size() < field_.degree()) {
        multiples.emplace_back();
        add_multiple(multiples.back(), field_.z(), multiples.end()[-2]);
    }
    const RestrictedRows rows(field_, multiples);
    const RestrictedRows coefficients(field_, {&f.coefficients(), 1});
    IntegerRows sum(1, rows.numerators.width());
    Integer scale = 1;
    for (size_t k = f.length(); k-- > 0;) {
        if (k < f.degree()) {
            sum = cleared_.apply(sum);
            scale *= denominator_;
        }
        for (size_t j = 0; j < multiples.size() && !f[k].is_zero(); ++j) {
            const Integer factor = coefficients.numerators[0][j * f.length() + k] * scale;
            for (size_t i = 0; i < sum.width(); ++i) fmpz_addmul(sum[0][i], factor, rows.numerators[j][i]);
        }
        for (size_t i = 0; i < sum.width() && field_.is_finite(); ++i)
            fmpz_mod(sum[0][i], sum[0][i], field_.characteristic());
    }
    return vector_over(field_, sum[0], scale * rows.denominator * coefficients.denominator);
}

// Row k m + j on the right is z^k times row j of b, to meet the coefficients of z^k in column j of a.
FieldRows product(const Field& field, const FieldRows& a, const FieldRows& b) {
    if (field.has_parameters()) return plain_product(a, b);
    FieldRows multiples;
    for (size_t j = 0; field.degree() > 1 && j < field.degree() * b.size(); ++j) {
        FieldVector row;
        j < b.size() ? void(row = b[j]) : add_multiple(row, field.z(), multiples[j - b.size()]);
        multiples.push_back(std::move(row));
    }
    const RestrictedRows left(field, a);
    const RestrictedRows right(field, field.degree() > 1 ? multiples : b);

    return rows_over(field, combine(left.numerators, right.numerators), left.denominator * right.denominator);
}

std::optional<FieldRows> preimages(const FieldMatrix& matrix, const FieldRows& vectors, Tasks& tasks) {
    const Field& field = *matrix.field;
    if (field.is_finite()) return finite_preimages(matrix, vectors, tasks);
    if (field.has_parameters()) {
        Span columns;
        if (!std::ranges::all_of(dense(transposed(matrix.rows())),
                                 [&](const FieldVector& column) { return columns.insert(column); }))
            return std::nullopt;
        FieldRows solutions;
        for (const FieldVector& vector : vectors) solutions.push_back(columns.coordinates(vector).value());
        return solutions;
    }
    const RationalMatrix a = restricted(matrix, 0, tasks);
    const RestrictedRows rows(field, vectors);
    IntegerRows right = rows.numerators.transposed();
    for (size_t i = 0; i < right.rows(); ++i) {
        for (Integer& entry : right[i]) entry *= a.denominator(i);
    }
    FlintMatrix solution(right.rows(), right.width());
    Integer denominator;
    if (!solve_over_integers(solution, denominator, FlintMatrix(a.dense_numerators()), FlintMatrix(right)))
        return std::nullopt;
    return rows_over(field, solution.take().transposed(), rows.denominator * denominator);
}

}  // namespace jordan
