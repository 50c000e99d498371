#include "core/routes/parameters/family.hpp"

#include <flint/nmod_mat.h>

#include "core/base/stop.hpp"
#include "core/numbers/rational_function.hpp"
#include "core/routes/finite/finite.hpp"
#include "core/routes/parameters/images.hpp"

namespace jordan {
namespace {

using ResidueRows = std::vector<std::vector<ulong>>;

bool are_independent(const ResidueRows& vectors, const nmod_t& modulus) {
    nmod_mat_t matrix;
    nmod_mat_init(matrix, std::ssize(vectors), std::ssize(vectors[0]), modulus.n);
    for (size_t i = 0; i < vectors.size(); ++i) std::ranges::copy(vectors[i], &nmod_mat_entry(matrix, i, 0));
    const slong rank = nmod_mat_rank(matrix);
    nmod_mat_clear(matrix);
    return rank == std::ssize(vectors);
}

void add_krylov_vectors(ResidueRows& all, const ResidueRows& b, const Family::Start& start,
                        const nmod_t& modulus) {
    std::vector<ulong> vector;
    for (const slong entry : start.vector) vector.push_back(fmpz_fdiv_ui(Integer(entry), modulus.n));
    for (size_t k = 0; k < start.length; ++k) {
        const std::vector<ulong>& last = all.emplace_back(vector);
        for (size_t i = 0; i < b.size(); ++i) {
            vector[i] = 0;
            for (size_t j = 0; j < b.size(); ++j)
                vector[i] = nmod_add(vector[i], nmod_mul(b[i][j], last[j], modulus), modulus);
        }
    }
}

}  // namespace

Segre::Segre(const Structure& structure) {
    for (const FactorStructure& factor : structure.factors)
        counts_[factor.blocks] += factor.polynomial.degree();
}

Segre::Segre(std::span<const EigenvalueGroup> groups) {
    for (const EigenvalueGroup& group : groups) counts_[group.blocks] += group.count;
}

size_t Segre::eigenvalues() const {
    size_t sum = 0;
    for (const auto& [blocks, count] : counts_) sum += count;
    return sum;
}

bool Segre::is_diagonalizable() const {
    return counts_.begin()->first.front() == 1;
}

std::vector<size_t> Segre::invariant_degrees() const {
    std::vector<size_t> degrees;
    for (const auto& [blocks, count] : counts_) {
        degrees.resize(std::max(degrees.size(), blocks.size()));
        for (size_t k = 0; k < blocks.size(); ++k) degrees[k] += count * blocks[k];
    }
    return degrees;
}

std::vector<EigenvalueGroup> Segre::groups() const {
    std::vector<EigenvalueGroup> all;
    for (const auto& [blocks, count] : counts_) all.push_back({{}, count, blocks});
    return all;
}

ModPolynomial ResiduePoint::in_variable(const MultiPolynomial& polynomial, size_t variable) const {
    ModPolynomial sum(modulus.n);
    polynomial.for_terms([&](const MultiPolynomial::Powers& powers, const Rational& coefficient) {
        ulong term = fmpz_get_ui(modulo(coefficient, static_cast<slong>(modulus.n)));
        for (size_t v = 0; v < powers.size(); ++v)
            term = v == variable || powers[v] == 0
                       ? term
                       : nmod_mul(term, nmod_pow_ui(values[v], powers[v], modulus), modulus);
        nmod_poly_set_coeff_ui(sum, static_cast<slong>(powers[variable]),
                               nmod_add(sum.coefficient(powers[variable]), term, modulus));
    });
    return sum;
}

ulong ResiduePoint::value_of(const MultiPolynomial& polynomial) const {
    return in_variable(polynomial, 0).coefficient(0);
}

ResiduePoint ResiduePoints::next() {
    for (;;) {
        throw_if_stopped();
        const std::vector<ulong> roots =
            roots_of_modulus(*ring_->constants(), prime_ = n_nextprime(prime_, 1));
        if (roots.empty()) continue;
        ResiduePoint point;
        nmod_init(&point.modulus, prime_);
        while (point.values.size() < ring_->z()) point.values.push_back(random_.next() % prime_);
        point.values.push_back(roots[0]);
        return point;
    }
}

ResiduePoint ResiduePoints::next_on(const MultiPolynomial& hypersurface, size_t variable) {
    for (;;) {
        ResiduePoint point = next();
        const ModPolynomial line = point.in_variable(hypersurface, variable);
        const std::vector<ulong> roots =
            line.degree() == hypersurface.degree(variable) ? distinct_roots(line) : std::vector<ulong>();
        if (roots.empty()) continue;
        point.values[variable] = roots[0];
        return point;
    }
}

Family::Family(const FieldMatrix& matrix) : denominator_(matrix.field->ring(), {1}) {
    std::vector<Quotient> entries;
    for (const FieldVector& row : dense(matrix.rows())) {
        for (const Element& entry : row) {
            const MultiPolynomial& below = entries.emplace_back(in_lowest_terms(ring(), entry)).below;
            if (!below.is_constant()) denominator_ *= below / gcd(below, denominator_);
        }
    }
    Integer scale = denominator_.content().denominator;
    for (Quotient& entry : entries)
        fmpz_lcm(scale, scale, (entry.above *= denominator_ / entry.below).content().denominator);
    denominator_ *= Rational{scale};
    rows_.resize(matrix.order());
    for (size_t at = 0; at < entries.size(); ++at)
        rows_[at / order()].push_back(std::move(entries[at].above) * Rational{scale});
}

Segre Family::segre_at(const ResiduePoint& point) const {
    std::vector<Entry> entries;
    for (uint32_t i = 0; i < order(); ++i) {
        for (uint32_t j = 0; j < order(); ++j)
            entries.push_back({i, j, {static_cast<slong>(point.value_of(rows_[i][j]))}});
    }
    const FieldMatrix matrix(std::make_shared<const Field>(Field::prime(static_cast<slong>(point.modulus.n))),
                             {RationalMatrix(order(), std::move(entries))});
    Tasks alone;
    return Segre(blocks_over_finite_field({matrix, Request()}, alone));
}

// Most vectors serve, so the search ends. The sparse ones come first, since their minors are short.
std::vector<Family::Start> Family::starts_at(const ResiduePoint& point, const Segre& segre,
                                             size_t variant) const {
    const size_t n = order();
    ResidueRows b(n);
    for (size_t at = 0; at < n * n; ++at) b[at / n].push_back(point.value_of(rows_[at / n][at % n]));
    Random random(variant);
    std::vector<Start> starts;
    ResidueRows basis;
    for (const size_t length : segre.invariant_degrees()) {
        const size_t before = basis.size();
        Start& start = starts.emplace_back(Start{{}, length});
        for (size_t attempt = variant == 0 ? 0 : 2 * n; basis.size() == before; ++attempt) {
            throw_if_stopped();
            start.vector.assign(n, 0);
            for (size_t k = n; k <= attempt; ++k) start.vector[random.next() % n] += random.nonzero(2);
            start.vector[attempt % 2 == 0 ? attempt / 2 % n : n - 1 - attempt / 2 % n] += 1;
            add_krylov_vectors(basis, b, start, point.modulus);
            if (!are_independent(basis, point.modulus)) basis.resize(before);
        }
    }
    return starts;
}

MultiPolynomial Family::krylov_minor(std::span<const Start> starts, Tasks& tasks) const {
    PolynomialRows vectors;
    for (const auto& [first, length] : starts) {
        vectors.emplace_back();
        for (const slong entry : first) vectors.back().emplace_back(ring(), Rational{entry});
        for (size_t k = 1; k < length; ++k) {
            std::vector next(order(), MultiPolynomial(ring()));
            for (size_t at = 0; at < order() * order(); ++at) {
                if (const MultiPolynomial& entry = rows_[at / order()][at % order()]; !entry.is_zero())
                    next[at / order()] += entry * vectors.back()[at % order()];
            }
            vectors.push_back(std::move(next));
        }
    }
    return determinant(std::move(vectors), tasks).primitive();
}

FieldPolynomial with_roots_times(const FieldPolynomial& polynomial, const Element& scale) {
    FieldVector coefficients = polynomial.coefficients();
    Element power = scale;
    for (size_t k = polynomial.degree(); k-- > 0; power *= scale) coefficients[k] *= power;
    return FieldPolynomial(std::move(coefficients));
}

}  // namespace jordan
