#include "core/routes/sparse/row_span.hpp"

#include "core/krylov/space.hpp"
#include "core/numbers/random.hpp"

namespace jordan {
namespace {

/// Small integers over one small denominator that have these residues, if there are any.
std::optional<Relation> as_fractions(SparseVector residues, const Integer& modulus) {
    const size_t most_bits = modulus.bits() / 2;
    Integer denominator = 1;
    Integer scaled;
    Rational fraction;
    for (const Nonzero& cell : residues) {
        fmpz_mul(scaled, cell.value, denominator);
        fmpz_smod(scaled, scaled, modulus);
        if (scaled.bits() < most_bits) continue;
        fmpz_mod(scaled, scaled, modulus);
        if (_fmpq_reconstruct_fmpz(fraction.numerator, fraction.denominator, scaled, modulus) == 0)
            return std::nullopt;
        fmpz_mul(denominator, denominator, fraction.denominator);
        if (denominator.bits() > most_bits) return std::nullopt;
    }
    for (Nonzero& cell : residues) {
        fmpz_mul(cell.value, cell.value, denominator);
        fmpz_smod(cell.value, cell.value, modulus);
    }
    std::erase_if(residues, [](const Nonzero& cell) { return cell.value.is_zero(); });
    return Relation{std::move(denominator), std::move(residues)};
}

}  // namespace

RowSpan::RowSpan(std::vector<SparseVector> rows, size_t width, ulong prime, Effort effort,
                 const Tuning& tuning, Tasks& tasks)
    : rows_(std::move(rows)),
      echelon_(rows_, width, prime, effort, tuning, tasks),
      by_column_(width),
      by_row_(rows_.size()) {}

std::vector<uint32_t> RowSpan::rows_in_dependences() {
    std::vector<uint32_t> rows = echelon_.dependent();
    Random random(echelon_.field().prime());
    for (const uint32_t row : rows) by_column_.add(Integer(random.nonzero(30)), rows_[row]);
    for (const Residue& entry : echelon_.coordinates(by_column_.take())) rows.push_back(entry.index);
    return rows;
}

bool RowSpan::append(const SparseVector& vector) {
    if (!echelon_.insert(rows_.size(), vector)) return false;
    rows_.push_back(vector);
    by_row_.widen(rows_.size());
    return true;
}

bool RowSpan::holds(const Relation& relation, const SparseVector& vector) {
    for (const Nonzero& cell : relation.coefficients) by_column_.add(cell.value, rows_[cell.index]);
    for (const Nonzero& cell : vector) fmpz_submul(by_column_[cell.index], relation.scale, cell.value);
    return by_column_.take().empty();
}

// Throughout, the vector is the combination `by_row_` plus `modulus` times `rest`.
std::optional<Relation> RowSpan::express(const SparseVector& vector, size_t most_digits) {
    const auto prime = static_cast<slong>(echelon_.field().prime());
    by_row_.take();
    SparseVector rest = vector;
    Integer modulus = 1;
    for (size_t digits = 1, next_guess = 1; digits <= most_digits; ++digits) {
        for (const Residue& entry : echelon_.coordinates(rest)) {
            const slong digit = entry.value > prime / 2 ? entry.value - prime : entry.value;
            fmpz_addmul(by_row_[entry.index], modulus, Integer(digit));
            by_column_.add(Integer(-digit), rows_[entry.index]);
        }
        by_column_.add(Integer(1), rest);
        rest = by_column_.take();
        if (rest.empty()) return Relation{1, by_row_.take()};
        for (Nonzero& cell : rest) {
            if (!fmpz_divisible_si(cell.value, prime)) throw UnluckyPrime();
            fmpz_divexact_si(cell.value, cell.value, prime);
        }
        fmpz_mul_si(modulus, modulus, prime);
        if (digits < std::min(next_guess, most_digits)) continue;
        next_guess = digits + 1 + digits / 4;
        std::optional<Relation> guess = as_fractions(by_row_.copy(), modulus);
        if (guess && holds(*guess, vector)) return guess;
    }
    return std::nullopt;
}

std::optional<SparseVector> RowSpan::vanishing_combination(uint32_t row, size_t most_digits) {
    std::optional<Relation> relation = express(rows_[row], most_digits);
    if (!relation) return std::nullopt;
    SparseVector combination = std::move(relation->coefficients);
    for (Nonzero& cell : combination) fmpz_neg(cell.value, cell.value);
    combination.push_back({row, std::move(relation->scale)});
    make_primitive(combination);
    return combination;
}

}  // namespace jordan
