#include "core/kernels/residue_operator.hpp"

#include <bit>
#include <cmath>

#include "core/base/error.hpp"
#include "core/kernels/limbs.hpp"

#include <flint/ulong_extras.h>

namespace jordan {
namespace {

/// Over 6000 23-bit primes lie above this, and each has more bits than that.
constexpr ulong below_residue_primes = 8'100'000;
constexpr double residue_prime_bits = 22.9;

/// The products of so many pieces may meet in one limb.
constexpr size_t most_overlap = 3;

}  // namespace

// A step of Horner's rule is a little longer than an entry, and should fit one piece. M must exceed four
// times each entry of a product.
ResidueOperator::Plan::Plan(const RationalMatrix& matrix)
    : piece_bits(matrix.bits() * 5 / 4 + 100),
      primes(1 + static_cast<size_t>(
                     static_cast<double>(matrix.bits() + piece_bits + std::bit_width(matrix.width()) + 2) /
                     residue_prime_bits)) {
    const auto count = static_cast<double>(primes);
    // The passes that reduce cost about 15 on each side, laying out an entry 60, and one of a table 300.
    cost_of_a_piece =
        count * (WordOperator::cost(matrix) + static_cast<double>(matrix.width()) * (count / 2 + 15) +
                 static_cast<double>(matrix.order()) * (count + 15));
    cost_of_setting_up = count * (static_cast<double>(matrix.nonzeros()) * (count / 2 + 60) + 300 * count);
}

ResidueOperator::ResidueOperator(const RationalMatrix& matrix, unsigned largest_limb_bits, Tasks& tasks)
    : outputs_(matrix.order()) {
    const Plan plan(matrix);
    for (ulong prime = below_residue_primes; primes_.size() < plan.primes;)
        primes_.push_back(prime = n_nextprime(prime, 1));
    // A digit of the result sums products of a residue, below 2^22, and half the base.
    limb_bits_ = std::min({largest_limb_bits, Reductions::limb_bits,
                           31 - static_cast<unsigned>(std::bit_width(most_overlap * (plan.primes + 1)))});
    piece_limbs_ = plan.piece_bits / limb_bits_;
    make_tables();
    ensure(primes_.back() <= limit_of_23_bit_primes && cofactors_.rows() <= most_overlap * piece_limbs_,
           "products by residues are exact");
    reduce_matrix(matrix, tasks);
}

void ResidueOperator::make_tables() {
    const size_t count = primes_.size();
    Integer product = 1;
    for (const ulong prime : primes_) fmpz_mul_ui(product, product, prime);
    IntegerRows cofactors(1, count + 1);
    fmpz_neg(cofactors[0][count], product);
    std::vector<ulong> inverses;
    reciprocals_ = WordRows(1, count);
    for (size_t k = 0; k < count; ++k) {
        const ulong prime = primes_[k];
        fmpz_divexact_ui(cofactors[0][k], product, prime);
        inverses.push_back(n_invmod(fmpz_fdiv_ui(cofactors[0][k], prime), prime));
        reciprocals_[0][k] = modulus_of(prime).inverse;
    }
    powers_ = Reductions::powers(primes_, piece_limbs_, limb_bits_, inverses);
    cofactors_ = LimbRows(cofactors, 0, 1, limb_bits_).digits();
}

void ResidueOperator::reduce_matrix(const RationalMatrix& matrix, Tasks& tasks) {
    constexpr size_t at_once = 8;
    const Reductions entries({matrix.numerators(0).data(), matrix.nonzeros()});
    images_.resize(primes_.size());
    tasks.for_each(round_up(primes_.size(), at_once) / at_once, [&](size_t group) {
        const size_t first = group * at_once;
        const auto own = std::span(primes_).subspan(first, std::min(at_once, primes_.size() - first));
        WordRows residues = WordRows::unset(own.size(), matrix.nonzeros());
        entries.write(residues.view(), own, Reductions::powers(own, entries.limbs()));
        for (size_t k = 0; k < own.size(); ++k)
            images_[first + k].emplace(matrix, std::span(residues[k], matrix.nonzeros()));
    });
}

// With y_p = x / (M/p) modulo p, the sum of the y_p M/p is x + q M. As |x| < M/4, the integer q is the one
// nearest to the sum of the y_p / p, and rounding errors cannot change that.
WordRows ResidueOperator::apply(const WordRows& digits, size_t count) const {
    const size_t limbs = digits.rows() / count;
    const size_t pieces = round_up(limbs, piece_limbs_) / piece_limbs_;
    WordRows result(((pieces - 1) * piece_limbs_ + cofactors_.rows()) * count, outputs_);
    // A row of these has one limb, or one residue, of all vectors.
    const size_t given = count * digits.stride();
    const size_t found = count * result.stride();
    WordRows x = WordRows::unset(primes_.size(), pieces * given);
    WordRows y(primes_.size() + 1, pieces * found);
    const size_t vectors = pieces * count;

    for (size_t piece = 0, first = 0; piece < pieces; ++piece, first += piece_limbs_) {
        const ConstWords own{digits[first * count], given, std::min(piece_limbs_, limbs - first)};
        multiply(x.view().from_column(piece * given), Update::assign, powers_.view(), own, given);
    }
    for (size_t k = 0; k < primes_.size(); ++k) {
        const Modulus modulus = modulus_of(primes_[k]);
        kernels().reduce(x[k], x.stride(), modulus);
        images_[k]->apply({y[k], result.stride(), vectors}, {x[k], digits.stride(), vectors}, modulus);
    }
    const Words q = y.view().slice(primes_.size(), 1);
    multiply(q, Update::assign, reciprocals_.view(), y.view().slice(0, primes_.size()), y.width());
    for (double& each : std::span(q.data, y.width())) each = std::round(each);
    for (size_t piece = 0; piece < pieces; ++piece) {
        multiply({result[piece * piece_limbs_ * count], found, cofactors_.rows()}, Update::add,
                 cofactors_.view(), y.view().from_column(piece * found), found);
    }
    return result;
}

}  // namespace jordan
