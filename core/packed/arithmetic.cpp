#include "core/packed/arithmetic.hpp"

#include <bit>
#include <cmath>

#include "core/base/error.hpp"
#include "core/base/stop.hpp"
#include "core/kernels/kernels.hpp"

namespace jordan {

using PackingKind = Packing::Kind;

/// Rows of digits with their factors modulo p, as the kernels take them.
class DigitTerms {
public:
    void start(const PackedArithmetic& arithmetic) {
        arithmetic_ = &arithmetic;
        count_ = 0;
        long_factors_.clear();
    }
    bool empty() const { return count_ == 0; }

    /// The factor is that digit of a segment. There is room for a panel.
    void add(const uint64_t* row, const uint64_t* segment, size_t entry) {
        const Packing& packing = arithmetic_->packing_;
        if (packing.kind() != PackingKind::long_words) return add(row, packing.digit(segment, entry));
        const std::span factor(segment + entry * packing.words_in_a_digit(), packing.words_in_a_digit());
        if (std::ranges::all_of(factor, [](uint64_t word) { return word == 0; })) return;
        long_factors_.insert(long_factors_.end(), factor.begin(), factor.end());
        rows_[count_++] = row;
    }

    void add_panel(std::span<uint64_t* const> rows, const uint64_t* segment, size_t first) {
        const PackingKind kind = arithmetic_->packing_.kind();
        if (kind > PackingKind::trits) {
            for (size_t k = 0; k < rows.size(); ++k) {
                if (rows[k] != nullptr) add(rows[k], segment, first + k);
            }
            return;
        }
        const uint64_t* const ones =
            segment + (kind == PackingKind::bits ? first / 64 : Packing::ones_at(first / 64));
        const uint64_t twos = kind == PackingKind::bits ? 0 : ones[4] >> first % 64;
        size_t count = 0;
        for (uint64_t left = (*ones >> first % 64 | twos) & ~uint64_t{0} >> (64 - rows.size()); left != 0;
             left &= left - 1) {
            const int k = std::countr_zero(left);
            rows_[count] = rows[k];
            factors_[count] = 1 + (twos >> k & 1);
            count += rows[k] != nullptr ? 1 : 0;
        }
        count_ = count;
    }

    /// y gains the sum of the rows from that word on.
    void add_to(uint64_t* y, size_t offset, size_t words) const {
        if (empty()) return;
        if (!long_factors_.empty()) return add_long_words(y, offset, words);
        kernels().add_digits({y, words, rows_.data(), offset, factors_.data(), high_factors_.data(), count_,
                              arithmetic_->modulus_.n, arithmetic_->inverse_,
                              arithmetic_->multiples_.data()});
    }

private:
    void add(const uint64_t* row, uint64_t factor) {
        const nmod_t& modulus = arithmetic_->modulus_;
        rows_[count_] = row;
        factors_[count_] = factor;
        if (modulus.n > 256) {
            factors_[count_] = nmod_mul(factor, arithmetic_->radix_, modulus);
            high_factors_[count_] =
                modulus.n >> 31 == 0 ? 0 : nmod_mul(factors_[count_], uint64_t{1} << 31, modulus);
        } else if (modulus.n > 16) {
            high_factors_[count_] = static_cast<uint32_t>(factor << 16) / static_cast<uint32_t>(modulus.n);
        }
        count_ += factor != 0 ? 1 : 0;
    }

    void add_long_words(uint64_t* y, size_t offset, size_t words) const {
        const auto size = static_cast<mp_size_t>(arithmetic_->packing_.words_in_a_digit());
        std::vector<mp_limb_t> room(7 * size + 3);
        mp_limb_t* const prime = room.data();
        mp_limb_t* const product = prime + size;
        mp_limb_t* const sum = product + 2 * size;
        fmpz_get_ui_array(prime, size, arithmetic_->scalars_.prime());
        for (size_t at = 0; at < words; at += size) {
            std::fill(std::copy_n(y + at, size, sum), sum + 2 * size + 1, 0);
            for (size_t k = 0; k < count_; ++k) {
                mpn_mul_n(product, rows_[k] + offset + at, &long_factors_[k * size], size);
                sum[2 * size] += mpn_add_n(sum, sum, product, 2 * size);
            }
            mpn_tdiv_qr(sum + 2 * size + 1, y + at, 0, sum, 2 * size + 1, prime, size);
        }
    }

    const PackedArithmetic* arithmetic_ = nullptr;
    size_t count_ = 0;
    std::array<const uint64_t*, PackedArithmetic::panel> rows_;
    std::array<uint64_t, PackedArithmetic::panel> factors_;
    std::array<uint64_t, PackedArithmetic::panel> high_factors_;
    std::vector<uint64_t> long_factors_;
};

namespace {

/// Zeros, which stay valid until the calling thread asks again.
uint64_t* scratch_words(size_t count) {
    thread_local std::vector<uint64_t> words;
    words.assign(count, 0);
    return words.data();
}

}  // namespace

PackedArithmetic::PackedArithmetic(const FieldPointer& field, size_t order)
    : scalars_(field, std::pow(static_cast<double>(order), 2) + 64),
      packing_(*field),
      high_powers_(packing_, field->degree(), 1) {
    const size_t e = field->degree();
    ensure(e <= panel, "the coordinates of an element fit a panel");
    Integer power = 1;
    for (size_t j = 1; j + 1 < 2 * e; ++j) {
        power = scalars_.times(power, scalars_.prime());
        if (j >= e) packing_.set(high_powers_[j - e], 0, power);
    }
    if (packing_.kind() == PackingKind::long_words) return;
    const ulong p = fmpz_get_ui(scalars_.prime());
    nmod_init(&modulus_, p);
    for (size_t at = 0; at < 17 * 16 && p > 3 && p < 16; ++at) multiples_.push_back(at / 16 * (at % 16) % p);
    inverse_ = p < 256 ? 65536 / p : p;
    for (int step = 0; step < 5 && p > 256; ++step) inverse_ *= 2 - p * inverse_;
    radix_ = -p % p;
}

double PackedArithmetic::cost(const Field& field) {
    const Packing packing(field);
    const size_t bits = field.characteristic().bits();
    const auto words = static_cast<double>(packing.words_in_a_digit());
    const double of_a_digit = packing.kind() == PackingKind::bits ? 0.02
                              : bits == 2                         ? 0.06
                              : bits <= 4                         ? 0.3
                              : bits <= 8                         ? 0.7
                              : bits <= 31                        ? 3
                              : bits <= 62                        ? 7
                                                                  : 30 * words * (1 + words / 4);
    return of_a_digit * static_cast<double>(field.degree() * field.degree());
}

PackedRows PackedArithmetic::random_rows(size_t rows, size_t width, Random& random) const {
    PackedRows result = zeros(rows, width);
    Integer number;
    for (size_t i = 0; i < rows; ++i) {
        for (size_t j = 0; j < width; ++j) {
            fmpz_mod(number, Integer(static_cast<slong>(random.next() >> 4)), scalars_.size());
            packing_.set(result[i], j, number);
        }
    }
    return result;
}

PackedRows PackedArithmetic::transposed(const PackedRows& rows) const {
    PackedRows result = zeros(rows.width(), rows.rows());
    for (size_t i = 0; i < rows.rows(); ++i) {
        throw_if_stopped();
        for (size_t j = 0; (j = packing_.first_nonzero(rows[i], j, rows.width())) < rows.width(); ++j)
            packing_.set(result[j], i, packing_.get(rows[i], j));
    }
    return result;
}

void PackedArithmetic::reduce_into(PackedRow y, size_t start, const uint64_t* high, size_t words) const {
    DigitTerms terms;
    for (size_t k = 0; k < packing_.degree(); ++k) {
        terms.start(*this);
        for (size_t j = 0; j + 1 < packing_.degree(); ++j)
            terms.add(high + j * words, high_powers_[j].segment(k), 0);
        terms.add_to(y.segment(k) + start, 0, words);
    }
}

// Coordinate k of c x is the sum over j of coordinate j of x, times coordinate k of c z^j.
void PackedArithmetic::add_multiple(PackedRow y, const Integer& c, PackedRow x, Columns columns) const {
    if (c.is_zero() || columns.first >= columns.end) return;
    const size_t e = packing_.degree();
    const size_t start = packing_.start_of(columns.first);
    const size_t words = packing_.end_of(columns.end) - start;
    const bool is_prime = e == 1 || fmpz_cmp(c, scalars_.prime()) < 0;
    const size_t stride = packing_.end_of(e);
    const PackedRow multiples{scratch_words(e * stride), stride};
    Integer multiple = c;
    for (size_t j = 0; j < (is_prime ? 1 : e); ++j)
        packing_.set(multiples, j, multiple = j == 0 ? c : scalars_.times(multiple, scalars_.prime()));
    DigitTerms terms;
    for (size_t k = 0; k < e; ++k) {
        terms.start(*this);
        if (is_prime) terms.add(x.segment(k), multiples.words, 0);
        for (size_t j = 0; j < e && !is_prime; ++j) terms.add(x.segment(j), multiples.segment(k), j);
        terms.add_to(y.segment(k) + start, start, words);
    }
}

void PackedArithmetic::add_panel(PackedRow y, PackedRow x, size_t first, std::span<uint64_t* const> rows,
                                 size_t stride, Columns columns) const {
    const size_t e = packing_.degree();
    const size_t start = packing_.start_of(columns.first);
    const size_t words = packing_.end_of(columns.end) - start;
    if (DigitTerms terms; e == 1) {
        terms.start(*this);
        terms.add_panel(rows, x.words, first);
        return terms.add_to(y.words + start, start, words);
    }
    thread_local std::vector<DigitTerms> by_power;
    by_power.resize(std::max(by_power.size(), e));
    const std::span terms(by_power.data(), e);
    for (size_t i = 0; i < e; ++i) {
        terms[i].start(*this);
        terms[i].add_panel(rows, x.segment(i), first);
    }
    if (std::ranges::all_of(terms, &DigitTerms::empty)) return;
    uint64_t* const high = scratch_words((e - 1) * words);
    for (size_t j = 0; j < e; ++j) {
        for (size_t i = 0; i < e; ++i)
            terms[i].add_to(i + j < e ? y.segment(i + j) + start : high + (i + j - e) * words,
                            j * stride + start, words);
    }
    reduce_into(y, start, high, words);
}

void PackedArithmetic::add_product(PackedRows& y, const PackedRows& x, const PackedRows& m,
                                   Tasks* tasks) const {
    const auto add_strip = [&](size_t first_slab, size_t end_slab) {
        const Columns columns{first_slab * packing_.entries_in_a_slab(),
                              end_slab * packing_.entries_in_a_slab()};
        std::array<uint64_t*, panel> rows{};
        for (size_t first = 0; first < m.rows(); first += panel) {
            const size_t count = std::min(panel, m.rows() - first);
            for (size_t k = 0; k < count; ++k) rows[k] = m[first + k].words;
            for (size_t i = 0; i < x.rows(); ++i)
                add_panel(y[i], x[i], first, {rows.data(), count}, m[0].stride, columns);
        }
    };
    throw_if_stopped();
    // A strip is at least some cache lines wide, and some microseconds long.
    constexpr size_t least_words = 32;
    constexpr size_t words_in_a_task = 1 << 16;
    const size_t slabs = packing_.end_of(m.width()) / packing_.words_in_a_slab();
    const size_t strips = tasks == nullptr
                              ? 1
                              : std::min({tasks->width(), packing_.end_of(m.width()) / least_words,
                                          x.rows() * m.words().size() / words_in_a_task});
    if (strips <= 1) return add_strip(0, slabs);
    tasks->for_each(strips,
                    [&](size_t strip) { add_strip(slabs * strip / strips, slabs * (strip + 1) / strips); });
}

}  // namespace jordan
