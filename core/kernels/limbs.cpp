#include "core/kernels/limbs.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include "core/numbers/polynomial.hpp"

namespace jordan {
namespace {

/// Enough for the digits of least modulus of any integer of this length.
size_t limbs_for(size_t bits, unsigned limb_bits) {
    return (bits + 1) / limb_bits + 1;
}

/// Calls put(k, digit) for digits of modulus at most 2^(limb_bits - 1), up to the last that is not zero.
template <class Put>
void split(const fmpz* value, unsigned limb_bits, std::vector<ulong>& words, Put&& put) {
    const slong half = slong{1} << (limb_bits - 1);
    const slong mask = 2 * half - 1;
    if (!COEFF_IS_MPZ(*value)) {
        size_t k = 0;
        for (slong left = *value; left != 0; ++k) {
            const slong digit = ((left + half) & mask) - half;
            put(k, static_cast<double>(digit));
            left = (left - digit) >> limb_bits;
        }
        return;
    }
    const size_t limbs = limbs_for(fmpz_bits(value), limb_bits);
    words.resize(limbs * limb_bits / 64 + 2);
    fmpz_get_signed_ui_array(words.data(), static_cast<slong>(words.size()), value);
    slong carry = 0;
    for (size_t k = 0, bit = 0; k < limbs; ++k, bit += limb_bits) {
        const auto pair = static_cast<__uint128_t>(words[bit / 64 + 1]) << 64 | words[bit / 64];
        const slong digit = (static_cast<slong>(pair >> (bit % 64)) & mask) + carry;
        carry = digit >= half ? 1 : 0;
        put(k, static_cast<double>(digit - 2 * half * carry));
    }
}

struct Layout {
    unsigned limb_bits;
    size_t planes;
};

/// A digit of the product is a sum over a row and over the planes, and has to stay within 2^52.
Layout layout_for(const RationalMatrix& matrix) {
    size_t longest = 1;
    for (size_t i = 0; i < matrix.order(); ++i) longest = std::max(longest, matrix.columns(i).size());
    const size_t bits = matrix.bits();
    // Below this, two planes with wide limbs cost less than one with narrow limbs.
    constexpr size_t narrowest_limb = 12;
    if (const size_t norm_bits = bits + std::bit_width(longest); norm_bits + narrowest_limb <= 53) {
        return {static_cast<unsigned>(53 - norm_bits), 1};
    }
    unsigned limb_bits = 26;
    while (2 * limb_bits + std::bit_width(longest * limbs_for(bits, limb_bits)) > 54) --limb_bits;
    return {limb_bits, limbs_for(bits, limb_bits)};
}

/// For vectors that are as long as the entries. Laying out an entry of a plane costs about 60 multiply-adds.
bool residues_pay(const RationalMatrix& matrix, const Layout& layout, double vectors) {
    const ResidueOperator::Plan plan(matrix);
    const auto planes = static_cast<double>(layout.planes);
    return plan.primes <= ResidueOperator::most_primes &&
           plan.cost_of_setting_up + vectors * plan.cost_of_a_piece <
               planes * (60 * static_cast<double>(matrix.nonzeros()) +
                         vectors * planes * WordOperator::cost(matrix));
}

}  // namespace

LimbRows::LimbRows(const IntegerRows& vectors, size_t first, size_t end, unsigned limb_bits)
    : count_(end - first), limb_bits_(limb_bits) {
    const size_t bits = max_bits(vectors.entries(first, end));
    digits_ = WordRows(limbs_for(bits, limb_bits) * count_, vectors.width());
    std::vector<ulong> words;
    const size_t limb_stride = count_ * digits_.stride();
    for (size_t i = 0; i < count_; ++i) {
        for (size_t j = 0; j < vectors.width(); ++j) {
            double* const lowest = digits_[i] + j;
            split(vectors[first + i][j], limb_bits, words,
                  [&](size_t k, double digit) { lowest[k * limb_stride] = digit; });
        }
    }
}

void LimbRows::add_multiple(const fmpz* c, const WordRows& vectors) {
    std::vector<ulong> words;
    split(c, limb_bits_, words, [&](size_t k, double digit) {
        if (k >= limbs()) digits_.resize((k + 1) * count_);
        multiply({digits_[k * count_], 0, 1}, Update::add, {&digit, 0, 1}, {vectors[0], 0, 1},
                 vectors.size());
    });
}

void LimbRows::carry() {
    const size_t length = count_ * digits_.stride();
    const double base = std::ldexp(1, static_cast<int>(limb_bits_));
    const auto top = [&] { return kernels().largest(digits_[digits_.rows() - count_], length); };
    for (size_t k = 0; k + 1 < limbs() || top() > base / 2; ++k) {
        if (k + 1 == limbs()) digits_.resize((k + 2) * count_);
        kernels().carry(digits_[k * count_], digits_[(k + 1) * count_], length, base);
    }
    while (limbs() > 1 && top() == 0) digits_.resize(digits_.rows() - count_);
}

void LimbRows::write_to(IntegerRows& result, size_t first_row) const {
    const size_t limb_count = limbs();
    const size_t limb_stride = count_ * digits_.stride();
    std::vector<ulong> words((limb_count * limb_bits_) / 64 + 2);
    for (size_t i = 0; i < count_; ++i) {
        for (size_t j = 0; j < result.width(); ++j) {
            const double* const first = digits_[i] + j;
            // `pending` holds the bits from word `done` up, in two's complement.
            __int128_t pending = 0;
            size_t done = 0;
            for (size_t k = 0, shift = 0; k < limb_count; ++k, shift += limb_bits_) {
                if (shift >= 64) {
                    words[done++] = static_cast<ulong>(pending);
                    pending >>= 64;
                    shift -= 64;
                }
                pending += static_cast<__int128_t>(static_cast<slong>(first[k * limb_stride])) << shift;
            }
            if (done == 0 && pending == static_cast<slong>(pending)) {
                result[first_row + i][j] = static_cast<slong>(pending);
                continue;
            }
            words[done] = static_cast<ulong>(pending);
            words[done + 1] = static_cast<ulong>(pending >> 64);
            fmpz_set_signed_ui_array(result[first_row + i][j], words.data(), static_cast<slong>(done + 2));
        }
    }
}

void LimbRows::project(const WordOperator& rows, IntegerRows& result, size_t first_row,
                       Tasks* helpers) const {
    constexpr size_t least_shared_projection = 200'000;
    WordRows digits = WordRows::unset(digits_.rows(), result.width());
    const size_t grain =
        std::max<size_t>(4, least_shared_projection / (digits_.width() * result.width() + 1));
    or_alone(helpers).for_ranges(digits.rows(), grain, [&](size_t first, size_t end) {
        rows.apply(digits.view().slice(first, end - first), Update::assign,
                   digits_.view().slice(first, end - first));
    });
    LimbRows(std::move(digits), count_, limb_bits_).write_to(result, first_row);
}

Reductions::Reductions(std::span<const Integer> entries, size_t width, size_t stride)
    : limbs_(limbs_for(max_bits(entries), limb_bits), entries.size() / width * stride) {
    std::vector<ulong> words;
    for (size_t first = 0, place = 0; first < entries.size(); first += width, place += stride) {
        for (size_t j = 0; j < width; ++j)
            split(entries[first + j], limb_bits, words,
                  [&](size_t k, double digit) { limbs_[k][place + j] = digit; });
    }
}

WordRows Reductions::powers(std::span<const ulong> primes, size_t limbs, unsigned bits,
                            std::span<const ulong> scales) {
    WordRows rows(primes.size(), limbs);
    for (size_t k = 0; k < primes.size(); ++k) {
        for (ulong limb = 0, power = scales.empty() ? 1 : scales[k]; limb < limbs;
             ++limb, power = (power << bits) % primes[k])
            rows[k][limb] = balanced(power, primes[k]);
    }
    return rows;
}

void Reductions::write(Words residues, std::span<const ulong> primes, const WordRows& powers) const {
    for (size_t limb = 0; limb < limbs(); limb += products_before_reducing) {
        multiply(residues, limb == 0 ? Update::assign : Update::add, powers.view().from_column(limb),
                 limbs_.view().slice(limb, std::min(products_before_reducing, limbs() - limb)),
                 limbs_.width());
        for (size_t k = 0; k < primes.size(); ++k)
            kernels().reduce(residues[k], limbs_.stride(), modulus_of(primes[k]));
    }
}

LimbOperator::LimbOperator(const RationalMatrix& matrix, unsigned largest_limb_bits, Tasks& tasks,
                           double vectors)
    : outputs_(matrix.order()) {
    const Layout layout = layout_for(matrix);
    limb_bits_ = std::min(layout.limb_bits, largest_limb_bits);
    if (layout.planes == 1) {
        planes_.emplace_back(matrix, tasks);
        return;
    }
    if (residues_pay(matrix, layout, vectors)) {
        limb_bits_ = residues_.emplace(matrix, largest_limb_bits, tasks).limb_bits();
        return;
    }
    std::vector<std::vector<double>> values(limbs_for(matrix.bits(), limb_bits_),
                                            std::vector<double>(matrix.nonzeros()));
    std::vector<ulong> words;
    for (size_t i = 0, at = 0; i < matrix.order(); ++i) {
        for (const fmpz* entry : matrix.numerators(i)) {
            split(entry, limb_bits_, words, [&](size_t k, double digit) { values[k][at] = digit; });
            ++at;
        }
    }
    for (std::vector<double>& plane : values) planes_.emplace_back(matrix, std::exchange(plane, {}));
}

double LimbOperator::cost_of_a_bit(const RationalMatrix& matrix) {
    const Layout layout = layout_for(matrix);
    if (layout.planes > 1 && residues_pay(matrix, layout, many)) {
        // The last piece of a vector is seldom full.
        const ResidueOperator::Plan plan(matrix);
        return plan.cost_of_a_piece / static_cast<double>(matrix.bits());
    }
    return static_cast<double>(layout.planes) * WordOperator::cost(matrix) / layout.limb_bits;
}

LimbRows LimbOperator::apply(const LimbRows& vectors, Tasks* helpers) const {
    const size_t count = vectors.count();
    if (residues_) return {residues_->apply(vectors.digits(), count), count, limb_bits_};
    const size_t rows = vectors.digits().rows();
    WordRows digits(0, outputs_);
    digits.reserve(rows + (planes_.size() + 1) * count);
    digits.resize(rows + (planes_.size() - 1) * count);
    planes_.front().apply_together(digits.view().slice(0, rows), vectors.digits().view(), helpers);
    for (size_t k = 1; k < planes_.size(); ++k)
        planes_[k].apply(digits.view().slice(k * count, rows), Update::add, vectors.digits().view());
    return {std::move(digits), count, limb_bits_};
}

}  // namespace jordan
