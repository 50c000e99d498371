#include "core/routes/modular/relations.hpp"

#include <algorithm>
#include <array>

#include "core/base/stop.hpp"
#include "core/numbers/random.hpp"
#include "core/routes/modular/local_smith.hpp"

namespace jordan {
namespace {

/// Eliminates in the Hankel matrix, whose row t b + a is A^t y_a and whose column l b + c is u_c A^l. A times
/// a cleared block of rows is already clear of all blocks of columns but the last two, so three terms recur.
///
/// If b does not divide n, the first block begins with as many dummies as are missing: rows and columns of
/// the identity that stand for no vector.
class BlockElimination {
public:
    BlockElimination(const double* sequence, size_t order, size_t block, ulong prime)
        : b_(block),
          steps_(Relations::terms(order, block) / 2),
          dummies_(steps_ * block - order),
          modulus_(modulus_of(prime)),
          residuals_(3 * b_, width_for((2 * steps_ + 2) * b_)),
          combinations_(3 * b_, width_for(widest_block + (steps_ + 2) * b_)),
          inverses_{WordRows(b_, b_), WordRows(b_, b_)},
          older_factor_(b_, b_),
          newer_factor_(b_, b_),
          to_clear_(b_, b_) {
        // The block before the first is the first, but with A^-1 y_a for the dummies, so that A takes it to
        // the second.
        for (size_t row = 0; row < b_; ++row) {
            const bool is_dummy = row < dummies_;
            const size_t a = (row + b_ - dummies_) % b_;
            double* const before = rows_of(residuals_, 2)[row];
            for (size_t t = 0; t < 2 * steps_; ++t)
                std::copy_n(sequence + (t * b_ + a) * b_, b_,
                            before + dummies_ + (is_dummy ? t + 1 : t) * b_);
            combination(2)[row][row] = 1;
            if (is_dummy) {
                residuals_[row][row] = 1;
            } else {
                std::copy_n(before, residuals_.width(), residuals_[row]);
                combination(0)[row][row] = 1;
            }
        }
    }

    bool run() {
        for (size_t step = 0; step < steps_; ++step) {
            if (!find_factors(step)) return false;
            const size_t first = (step + 1) * b_ / row_padding * row_padding;
            const size_t end = (2 * steps_ - step - 1) * b_;
            if (step + 1 < steps_) recur(residuals_, step, first, first + b_, end - first);
            recur(combinations_, step, widest_block, widest_block - b_, (step + 2) * b_);
        }
        return true;
    }

    /// The coefficients of the A^t y_c, at t b + c, in the relation that ends in a power of A times y_a.
    double* relation(size_t a) { return combination(steps_)[(a + dummies_) % b_] + dummies_; }

private:
    /// With room for the kernels to overrun. Rows an even number of cache lines apart would share few sets.
    static size_t width_for(size_t columns) {
        return round_up(columns + packed_panel, 2 * row_padding) + row_padding;
    }

    Words rows_of(WordRows& three, size_t step) const { return three.view().slice(step % 3 * b_, b_); }
    /// Zeros stand to the left, for A to shift in.
    Words combination(size_t step) { return rows_of(combinations_, step).from_column(widest_block); }
    static size_t source_of(size_t step) { return step == 0 ? 2 : step; }

    void copy_square(ConstWords from, WordRows& to) const {
        for (size_t i = 0; i < b_; ++i) std::fill(std::copy_n(from[i], b_, to[i]), to[i] + to.stride(), 0.0);
    }

    bool find_factors(size_t step) {
        WordRows& inverse = inverses_[step % 2];
        copy_square(rows_of(residuals_, step).from_column(step * b_), inverse);
        if (!kernels().invert(inverse[0], b_, inverse.stride(), modulus_)) return false;
        const ConstWords source = rows_of(residuals_, source_of(step)).from_column(step * b_);
        copy_square(source.from_column(b_), to_clear_);
        if (step > 0) {
            product(older_factor_, Update::assign, source, inverses_[1 - step % 2].view());
            product(to_clear_, Update::subtract, older_factor_.view(),
                    rows_of(residuals_, step + 2).from_column(step * b_));
        }
        product(newer_factor_, Update::assign, to_clear_.view(), inverse.view());
        return true;
    }

    void product(WordRows& c, Update update, ConstWords x, ConstWords m) const {
        multiply(c.view(), update, x, m, b_);
        kernels().reduce(c[0], c.size(), modulus_);
    }

    void recur(WordRows& three, size_t step, size_t first, size_t first_of_source, size_t length) const {
        kernels().recur(
            {rows_of(three, step + 1).data + first, rows_of(three, source_of(step)).data + first_of_source,
             rows_of(three, step + 2).data + first, rows_of(three, step).data + first, three.stride(),
             older_factor_[0], newer_factor_[0], newer_factor_.stride(), b_, length},
            modulus_);
    }

    size_t b_;
    size_t steps_;
    size_t dummies_;
    Modulus modulus_;
    /// Of the last three blocks of rows: what is left of them, and which combinations of rows they are.
    WordRows residuals_;
    WordRows combinations_;
    /// Of the last two blocks on the diagonal.
    std::array<WordRows, 2> inverses_;
    WordRows older_factor_;
    WordRows newer_factor_;
    WordRows to_clear_;
};

}  // namespace

std::optional<Relations> Relations::of_sequence(const double* sequence, size_t order, size_t block,
                                                ulong scale, ulong prime) {
    throw_if_stopped();
    BlockElimination elimination(sequence, order, block, prime);
    if (!elimination.run()) return std::nullopt;
    Relations relations(order, block, prime);
    const size_t length = relations.length();
    relations.coefficients_.resize(block * length * block);
    for (size_t a = 0; a < block; ++a) {
        double* const relation = elimination.relation(a);
        // P(s x) is for A what P(x) is for s A.
        for (ulong t = 1, power = scale; t < length && scale != 1; ++t, power = power * scale % prime)
            kernels().add_multiple(relation + t * block, relation + t * block, balanced(power, prime) - 1,
                                   block, modulus_of(prime));
        std::transform(relation, relation + length * block, &relations.coefficients_[a * length * block],
                       [](double residue) { return static_cast<float>(residue); });
    }
    return relations;
}

WordRows Relations::rows() const {
    const size_t stride = coefficient_stride(block_);
    WordRows result(block_, length() * stride);
    for (size_t i = 0; i < block_ * length(); ++i)
        std::copy_n(&coefficients_[i * block_], block_, result[0] + i * stride);
    return result;
}

bool Relations::find_values(std::span<double> values, double first_point) const {
    const Modulus modulus = modulus_of(prime_);
    WordRows polynomials(block_ * block_, length());
    for (size_t a = 0, at = 0; a < block_; ++a) {
        for (size_t t = 0; t < polynomials.width(); ++t) {
            for (size_t c = 0; c < block_; ++c) polynomials[a * block_ + c][t] = coefficients_[at++];
        }
    }
    WordRows powers(length(), determinant_points);
    WordRows at_points = WordRows::unset(polynomials.rows(), determinant_stride);
    for (size_t first = 0; first < values.size(); first += determinant_points) {
        for (size_t k = 0; k < determinant_points; ++k) {
            powers[0][k] = 1;
            powers[1][k] = first_point + static_cast<double>(first + k);
        }
        kernels().reduce(powers[1], determinant_points, modulus);
        for (size_t t = 2; t < length(); ++t) {
            powers.assign(t, powers, t - 1);
            kernels().scale_each(powers[t], powers[1], determinant_points, modulus);
        }
        const auto has_values = [&] {
            if (length() + block_ <= products_before_reducing) {
                multiply(at_points.view(), Update::assign, polynomials.view(), powers.view(),
                         determinant_points);
            } else {
                multiply(at_points.view(), Update::assign, polynomials.view(), powers.view(),
                         determinant_points, modulus);
            }
            return kernels().determinants(&values[first], at_points[0], block_, modulus);
        };
        if (has_values()) continue;
        // One prime in a hundred meets a leading minor that is 0. With rows and columns reversed, they are
        // others.
        for (size_t i = 0, j = polynomials.rows() - 1; i < j; ++i, --j)
            std::swap_ranges(polynomials[i], polynomials[i + 1], polynomials[j]);
        if (!has_values()) return false;
    }
    return true;
}

std::optional<ModPolynomial> Relations::characteristic(Tasks* helpers) const {
    if (prime_ <= order_) return std::nullopt;
    // Not from 0, as small integers are often eigenvalues.
    const double first_point = balanced(Random(prime_).next() % prime_, prime_);
    const size_t groups = order_ / determinant_points + 1;
    std::vector<double> values(groups * determinant_points + row_padding);
    constexpr size_t multiply_adds_in_a_task = 10'000'000;
    const size_t cost_of_a_group = determinant_points * block_ * block_ * (length() + block_);
    const size_t grain = 1 + multiply_adds_in_a_task / cost_of_a_group;
    std::atomic<bool> is_lucky = true;
    or_alone(helpers).for_ranges(groups, grain, [&](size_t first, size_t end) {
        const std::span own =
            std::span(values).first(end * determinant_points).subspan(first * determinant_points);
        if (!find_values(own, first_point + static_cast<double>(first * determinant_points)))
            is_lucky = false;
    });
    if (!is_lucky) return std::nullopt;
    std::vector<double> multiple(order_ + 1 + row_padding);
    kernels().interpolate(multiple.data(), values.data(), order_, first_point, modulus_of(prime_));
    return ModPolynomial::from_residues({multiple.data(), order_ + 1}, prime_).monic();
}

}  // namespace jordan
