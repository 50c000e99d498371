#include "core/derived/vectors.hpp"

#include "core/base/stop.hpp"
#include "core/routes/exact/integer_space.hpp"

namespace jordan {
namespace {

/// Multiplies an element of Z[a]/(f), given by its coefficients, by a.
void times_root(std::span<Integer> element, const Polynomial& f) {
    throw_if_stopped();
    std::rotate(element.begin(), element.end() - 1, element.end());
    const Integer top = std::exchange(element[0], 0);
    for (size_t i = 0; i < element.size(); ++i) fmpz_submul(element[i], top, f.coefficient(i));
}

/// psi(x, a)^exponent. Row i is the coefficient of x^i, in Z[a]/(f).
IntegerRows psi_power(const Polynomial& f, size_t exponent) {
    const size_t d = f.degree();
    // It is f(x)^exponent, divided that often by x - a.
    const Polynomial power = f.power(exponent);
    IntegerRows rows(power.length(), d);
    for (size_t i = 0; i < rows.rows(); ++i) fmpz_set(rows[i][0], power.coefficient(i));
    std::vector<Integer> carried(d);
    for (size_t done = 0; done < exponent; ++done) {
        for (size_t i = rows.rows() - 1; i > done + 1; --i) {
            std::ranges::copy(rows[i], carried.begin());
            times_root(carried, f);
            for (size_t k = 0; k < d; ++k) fmpz_add(rows[i - 1][k], rows[i - 1][k], carried[k]);
        }
    }
    return slice(rows, exponent, rows.rows());
}

Integer power_of(const Integer& base, size_t exponent) {
    Integer result;
    fmpz_pow_ui(result, base, exponent);
    return result;
}

Chain jordan_chain(const IntegerSpace& space, size_t factor, const IntegerRows& head, size_t rank,
                   const Integer& denominator) {
    const Polynomial& f = space.factor(factor);
    const size_t d = f.degree();
    const IntegerRows psi = psi_power(f, rank);
    // Row i holds the coefficients of b^i, where b = denominator * a is a root of the space's factor.
    IntegerRows vector = combine(psi.transposed(), krylov_rows(space, head, psi.rows()));
    const Integer common = power_of(denominator, d * rank);
    Chain chain(rank);
    std::vector<Integer> scales(d);
    std::vector<Integer> entry(d);
    for (size_t k = rank; k > 0; --k) {
        for (size_t i = 0; i < d; ++i) scales[i] = power_of(denominator, i + k);
        IntegerRows next = k > 1 ? space.times_a(vector) : IntegerRows();
        for (uint32_t j = 0; j < head.width(); ++j) {
            for (size_t i = 0; i < d; ++i) entry[i] = std::exchange(vector[i][j], 0);
            if (std::ranges::all_of(entry, &Integer::is_zero)) continue;
            std::vector<Rational>& coefficients =
                chain[k - 1].emplace_back(AlgebraicEntry{j, {}}).coefficients;
            for (size_t i = 0; i < d; ++i) {
                Integer numerator;
                fmpz_mul(numerator, entry[i], scales[i]);
                coefficients.push_back(Rational::reduced(std::move(numerator), common));
            }
            times_root(entry, f);
            for (size_t i = 0; i < next.rows(); ++i) fmpz_sub(next[i][j], next[i][j], entry[i]);
        }
        vector = std::move(next);
    }
    return chain;
}

/// The columns of P for one block, as rows, scaled to a primitive integer matrix.
IntegerRows block_columns(const IntegerSpace& space, size_t factor, IntegerRows head, size_t rank,
                          const Integer& denominator) {
    const size_t d = space.degree(factor);
    IntegerRows columns(rank * d, head.width());
    for (size_t j = 0; j < rank; ++j) {
        if (j > 0) head = space.times_factor(factor, head);
        const IntegerRows level = krylov_rows(space, head, d);
        for (size_t i = 0; i < d; ++i) {
            // A^i f(A)^j u is this row over denominator^(i + d j).
            const Integer scale = power_of(denominator, rank * d - 1 - i - d * j);
            for (size_t k = 0; k < head.width(); ++k)
                fmpz_mul(columns[(rank - 1 - j) * d + i][k], level[i][k], scale);
        }
    }
    make_primitive({columns[0].data(), columns.rows() * columns.width()});
    return columns;
}

void add_block(std::vector<Entry>& form, const Polynomial& f, uint32_t corner, size_t rank) {
    const auto d = static_cast<uint32_t>(f.degree());
    for (uint32_t at = corner; at < corner + rank * d; at += d) {
        for (uint32_t i = 0; i < d; ++i) {
            form.push_back({at + i, at + d - 1, -f.monic_coefficient(i)});
            if (i > 0) form.push_back({at + i, at + i - 1, {1}});
        }
        if (at > corner) form.push_back({at - d, at + d - 1, {1}});
    }
}

}  // namespace

void add_chains(const RationalMatrix& matrix, Structure& structure, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::vectors);
    const IntegerSpace space = space_of(matrix, structure);
    const Integer denominator = matrix.common_denominator();
    tasks.for_each(structure.factors.size(), [&](size_t index) {
        FactorStructure& factor = structure.factors[index];
        factor.chains.resize(factor.basis.rows());
        tasks.for_each(factor.chains.size(), [&](size_t i) {
            factor.chains[i] =
                jordan_chain(space, index, slice(factor.basis, i, i + 1), factor.blocks[i], denominator);
        });
    });
}

JordanForm jordan_form(const RationalMatrix& matrix, const Structure& structure, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::vectors);
    if (structure.order == 0) return {};
    const IntegerSpace space = space_of(matrix, structure);
    const Integer denominator = matrix.common_denominator();
    std::vector<Entry> form;
    IntegerRows columns;
    for (size_t index = 0; index < structure.factors.size(); ++index) {
        const FactorStructure& factor = structure.factors[index];
        for (size_t block = 0; block < factor.blocks.size(); ++block) {
            add_block(form, factor.polynomial, columns.rows(), factor.blocks[block]);
            const IntegerRows own = block_columns(space, index, slice(factor.basis, block, block + 1),
                                                  factor.blocks[block], denominator);
            for (size_t i = 0; i < own.rows(); ++i) columns.append(own, i);
        }
    }
    return {RationalMatrix(structure.order, std::move(form)), RationalMatrix(columns.transposed())};
}

}  // namespace jordan
