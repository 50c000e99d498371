#include "core/routes/finite/block_wiedemann.hpp"

#include <cmath>
#include <numeric>

#include "core/base/stop.hpp"
#include "core/kernels/word_rows.hpp"
#include "core/packed/packed_polynomial.hpp"

namespace jordan {
namespace {

/// A wider block saves products with A, and costs more in the relations. It is at least twice the blocks that
/// it can show.
size_t block_for(const Packing& packing) {
    return packing.kind() <= Packing::Kind::trits ? 64 : packing.kind() == Packing::Kind::bytes ? 32 : 8;
}

/// A sparse matrix that acts on a block with a row for each coordinate.
class PackedSparse {
public:
    PackedSparse(const RationalMatrix& matrix, size_t rows, const PackedArithmetic& arithmetic)
        : matrix_(matrix),
          rows_(rows),
          arithmetic_(arithmetic),
          values_(arithmetic.zeros(1, matrix.nonzeros())) {
        for (size_t i = 0, at = 0; i < rows; ++i) {
            for (const Integer& value : matrix.numerators(i))
                arithmetic.packing().set(values_[0], at++, value);
        }
    }

    PackedRows times(const PackedRows& x, Tasks& tasks) const {
        constexpr size_t panel = PackedArithmetic::panel;
        constexpr size_t rows_in_a_task = 2000;
        PackedRows y = x.blank(rows_);
        const auto starts = matrix_.row_starts();
        tasks.for_ranges(rows_, rows_in_a_task, [&](size_t begin, size_t end) {
            std::array<uint64_t*, panel> rows{};
            for (size_t i = begin; i < end; ++i) {
                // Most rows of a shift register only copy.
                const bool is_copy = starts[i + 1] == starts[i] + 1 && matrix_.numerators(i).front().is_one();
                if (is_copy) y.assign(i, x, matrix_.columns(i).front());
                for (size_t at = starts[i], count = 0; at < starts[i + 1] && !is_copy; at += count) {
                    count = std::min(starts[i + 1] - at, panel - at % panel);
                    for (size_t k = 0; k < count; ++k) rows[k] = x[matrix_.all_columns()[at + k]].words;
                    arithmetic_.add_panel(y[i], values_[0], at, {rows.data(), count}, x[0].stride,
                                          {0, x.width()});
                }
            }
        });
        return y;
    }

private:
    const RationalMatrix& matrix_;
    size_t rows_;
    const PackedArithmetic& arithmetic_;
    PackedRows values_;
};

/// U, in the first rows of a square matrix. Each coordinate goes to three of them.
RationalMatrix random_projection(size_t order, size_t block, const PackedArithmetic& arithmetic,
                                 Random& random) {
    std::vector<Entry> entries;
    Integer units;
    fmpz_sub_ui(units, arithmetic.scalars().size(), 1);
    for (uint32_t j = 0; j < order; ++j) {
        for (uint32_t third = 0; third < 3; ++third) {
            Integer value = static_cast<slong>(random.next() >> 4);
            fmpz_mod(value, value, units);
            fmpz_add_ui(value, value, 1);
            entries.push_back(
                {static_cast<uint32_t>(random.between(block * third / 3, block * (third + 1) / 3 - 1)),
                 j,
                 {std::move(value)}});
        }
    }
    return {std::max(order, block), std::move(entries)};
}

/// Rows p(x) of b polynomials with p S = r up to x^terms, for the series S of a block sequence and some r. A
/// row of polynomials is held flat, with coefficient t of entry c at t b + c. The degree of a row is that of
/// p, or one more than that of r.
class OrderBasis {
public:
    OrderBasis(size_t block, size_t terms, const PackedArithmetic& arithmetic)
        : arithmetic_(arithmetic),
          b_(block),
          length_(block * terms),
          residuals_(arithmetic.zeros(2 * b_, whole_slabs(length_) + b_)),
          rows_(arithmetic.zeros(2 * b_, whole_slabs(length_ + 2 * b_) + b_)),
          degrees_(2 * b_) {
        for (size_t c = 0; c < b_; ++c) {
            packing().set(rows_[c], c, 1);
            packing().set(residuals_[b_ + c], c, degrees_[b_ + c] = 1);
        }
    }

    void set_term(size_t t, const PackedRows& term) {
        for (size_t at = 0; at < b_ * b_; ++at)
            packing().move_entry(residuals_[at / b_], t * b_ + at % b_, term[at / b_], at % b_);
    }

    /// Each coefficient in turn is cleared by the row of least degree that has it, which is then multiplied
    /// by x.
    void reduce() {
        const FiniteScalars& scalars = arithmetic_.scalars();
        const PackedRows moved = rows_.blank(1);
        std::vector<std::pair<size_t, Integer>> open;
        for (size_t at = 0; at < length_; ++at, open.clear()) {
            throw_if_stopped();
            for (size_t i = 0; i < 2 * b_; ++i) {
                if (Integer value = packing().get(residuals_[i], at); !value.is_zero())
                    open.emplace_back(i, std::move(value));
            }
            const auto [pivot, value] =
                std::ranges::min(open, {}, [&](const auto& each) { return degrees_[each.first]; });
            const Integer scale = scalars.negative(scalars.inverse(value));
            const size_t used = ++degrees_[pivot] * b_;
            for (const auto& [i, own] : open) {
                if (i == pivot) continue;
                const Integer factor = scalars.times(own, scale);
                arithmetic_.add_multiple(residuals_[i], factor, residuals_[pivot], {at, length_});
                arithmetic_.add_multiple(rows_[i], factor, rows_[pivot], {0, used});
            }
            for (const auto& [row, count] :
                 {std::pair(residuals_[pivot], whole_slabs(length_)), std::pair(rows_[pivot], used)}) {
                packing().copy(moved[0], row, count);
                std::fill_n(row.words, packing().degree() * row.stride, 0);
                packing().shift_up(row, moved[0], count, b_);
            }
        }
    }

    /// The b rows of least degree, reversed. They are proven to be all relations of a space of at most this
    /// dimension if their degrees add up to it, and the other rows have higher ones.
    std::pair<std::vector<PackedPolynomial>, bool> relations(size_t dimension) const {
        std::vector<size_t> order(2 * b_);
        std::iota(order.begin(), order.end(), 0);
        std::ranges::stable_sort(order, {}, [&](size_t i) { return degrees_[i]; });
        std::vector<PackedPolynomial> found;
        size_t total = 0;
        for (const size_t i : std::span(order).first(b_)) {
            PackedRows reversed = arithmetic_.zeros(1, (degrees_[i] + 1) * b_);
            for (size_t t = 0; t <= degrees_[i]; ++t) {
                for (size_t c = 0; c < b_; ++c)
                    packing().move_entry(reversed[0], (degrees_[i] - t) * b_ + c, rows_[i], t * b_ + c);
            }
            found.emplace_back(arithmetic_, std::move(reversed));
            total += degrees_[i];
        }
        return {std::move(found), total == dimension && degrees_[order[b_]] > degrees_[order[b_ - 1]]};
    }

private:
    const Packing& packing() const { return arithmetic_.packing(); }
    size_t whole_slabs(size_t entries) const { return round_up(entries, packing().entries_in_a_slab()); }

    const PackedArithmetic& arithmetic_;
    size_t b_;
    size_t length_;
    /// p S - r, and p.
    PackedRows residuals_;
    PackedRows rows_;
    std::vector<size_t> degrees_;
};

/// Mulders and Storjohann's step to a triangular matrix. Rows whose highest entries are in one column reduce
/// each other, as in Euclid's method, until one row has only its `last` entry left. That row goes, and the
/// entry is given. It is 0 if the matrix is singular.
PackedPolynomial take_last_column(std::vector<PackedPolynomial>& rows, size_t last, size_t block) {
    const PackedArithmetic& arithmetic = rows.front().arithmetic();
    const FiniteScalars& scalars = arithmetic.scalars();
    using Row = std::pair<PackedPolynomial, PackedPolynomial>;
    std::vector<std::optional<Row>> by_column(last);
    PackedPolynomial entry(arithmetic);
    for (PackedPolynomial& flat : std::exchange(rows, {})) {
        PackedRows column = arithmetic.zeros(1, flat.length() / block + 1);
        PackedRows rest = arithmetic.zeros(1, column.width() * block);
        arithmetic.packing().copy(rest[0], flat.row(), flat.length());
        for (size_t t = 0; t < column.width(); ++t)
            arithmetic.packing().move_entry(column[0], t, rest[0], t * block + last);
        Row row{{arithmetic, std::move(rest)}, {arithmetic, std::move(column)}};
        while (!row.first.is_zero() && by_column[row.first.degree() % block]) {
            Row& other = by_column[row.first.degree() % block].value();
            if (other.first.degree() > row.first.degree()) std::swap(row, other);
            const size_t shift = row.first.degree() - other.first.degree();
            const Integer factor = scalars.times(scalars.negative(row.first[row.first.degree()]),
                                                 scalars.inverse(other.first[other.first.degree()]));
            row.first.add_multiple(factor, shift, other.first);
            row.second.add_multiple(factor, shift / block, other.second);
        }
        row.first.is_zero() ? void(entry = row.second.monic())
                            : void(by_column[row.first.degree() % block] = std::move(row));
        throw_if_stopped();
    }
    for (std::optional<Row>& each : by_column) {
        if (each) rows.push_back(std::move(each->first));
    }
    return entry;
}

}  // namespace

double BlockWiedemann::cost(const RationalMatrix& matrix, const Field& field) {
    // Of a call of the kernels, and of a term in it.
    const auto call = static_cast<double>(400 * field.degree() * field.degree());
    constexpr double term = 0.1;
    const auto n = static_cast<double>(matrix.order());
    const auto b = static_cast<double>(block_for(Packing(field)));
    return 2 * n / b * call * (n + term * static_cast<double>(matrix.nonzeros() + 3 * matrix.order())) +
           5 * b * n * (call + 2 * n * PackedArithmetic::cost(field));
}

BlockWiedemann::BlockWiedemann(const RationalMatrix& matrix, const Claims& known, size_t attempt,
                               const PackedArithmetic& arithmetic, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::charpoly);
    const size_t n = matrix.order();
    const size_t b = block_for(arithmetic.packing());
    Random random(attempt);
    const PackedSparse a(matrix, n, arithmetic);
    const RationalMatrix projection = random_projection(n, b, arithmetic, random);
    const PackedSparse u(projection, b, arithmetic);

    PackedRows y = arithmetic.random_rows(n, b, random);
    size_t dimension = n;
    for (const Claim& claim : known) {
        dimension -= claim.multiplicity * claim.factor.degree();
        for (size_t step = 0; step < claim.sizes.front(); ++step) {
            const PackedRows before = y;
            for (size_t power = claim.factor.degree(); power-- > 0;) {
                y = a.times(y, tasks);
                const Integer coefficient = Integer::copy_of(claim.factor.coefficient(power));
                for (size_t i = 0; i < n; ++i) arithmetic.add_multiple(y[i], coefficient, before[i], {0, b});
            }
        }
    }
    const size_t terms = (8 + attempt) * dimension / (4 * b) + 8;
    PlannedWork work(tasks, cost(matrix, *arithmetic.scalars().field()), 2 * terms);
    OrderBasis basis(b, terms, arithmetic);
    for (size_t t = 0; t < terms; ++t, work.advance())
        basis.set_term(t, u.times(t == 0 ? y : y = a.times(y, tasks), tasks));
    basis.reduce();

    std::vector<PackedPolynomial> rows;
    std::tie(rows, is_whole) = basis.relations(dimension);
    for (size_t last = b; last-- > 0 && !rows.empty();) {
        if (const PackedPolynomial entry = take_last_column(rows, last, b); entry.degree() > 0)
            polynomials.push_back(entry.numbers());
    }
    std::ranges::stable_sort(polynomials, std::greater{}, &Polynomial::degree);
    for (const Polynomial& each : polynomials) dimension -= each.degree();
    ensure(!is_whole || dimension == 0, "the determinant of the relations has their degree");
}

}  // namespace jordan
