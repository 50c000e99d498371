#include "core/numbers/packed_rows.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

namespace jordan {
namespace {

static_assert(std::endian::native == std::endian::little,
              "the kernels take the bytes of a word in its order");

/// Bit j is that bit of byte j, for 64 bytes.
uint64_t gathered_bits(const uint8_t* bytes, size_t bit) {
    uint64_t bits = 0;
    for (size_t at = 0; at < 64; at += 8) {
        uint64_t eight = 0;
        std::memcpy(&eight, bytes + at, sizeof eight);
        bits |= (eight >> bit & 0x0101010101010101) * 0x0102040810204080 >> 56 << at;
    }
    return bits;
}

/// Writes the words [first, end) of a plane of bits, from one of `count` words that is moved up.
void shift_plane(uint64_t* to, const uint64_t* from, size_t count, size_t bits, size_t first, size_t end,
                 const auto& place) {
    const size_t whole = bits / 64;
    const size_t up = bits % 64;
    for (; first < whole; ++first) to[place(first)] = 0;
    to[place(first++)] = from[0] << up;
    const size_t inner = std::min(end, whole + count) - whole;
    for (size_t k = 1; k < inner; ++k)
        to[place(whole + k)] = from[place(k)] << up | from[place(k - 1)] >> 1 >> (63 - up);
    first = whole + inner;
    if (first < end) to[place(first++)] = from[place(count - 1)] >> 1 >> (63 - up);
    for (; first < end; ++first) to[place(first)] = 0;
}

}  // namespace

Packing::Packing(const Field& field) : degree_(field.degree()), prime_(field.characteristic()) {
    const size_t bits = prime_.bits();
    kind_ = prime_ == Integer(2) ? Kind::bits
            : bits == 2          ? Kind::trits
            : bits <= 8          ? Kind::bytes
            : bits <= 62         ? Kind::words
                                 : Kind::long_words;
    digit_bits_ = bits == 2 ? 1 : bits <= 8 ? 8 : (bits + 63) / 64 * 64;
    slab_shift_ = bits == 2 ? 8 : bits <= 8 ? 5 : 2;
}

Integer Packing::get(PackedRow row, size_t entry) const {
    if (kind_ != Kind::long_words &&
        degree_ * std::bit_width(static_cast<ulong>(*static_cast<const fmpz*>(prime_))) <= 62) {
        uint64_t number = 0;
        for (size_t k = degree_; k-- > 0;)
            number = number * *static_cast<const fmpz*>(prime_) + digit(row.segment(k), entry);
        return static_cast<slong>(number);
    }
    Integer number;
    Integer own;
    for (size_t k = degree_; k-- > 0;) {
        kind_ == Kind::long_words ? fmpz_set_ui_array(own, row.segment(k) + entry * words_in_a_digit(),
                                                      static_cast<slong>(words_in_a_digit()))
                                  : fmpz_set_ui(own, digit(row.segment(k), entry));
        fmpz_add(number, number *= prime_, own);
    }
    return number;
}

void Packing::set_digit(uint64_t* segment, size_t entry, uint64_t digit) const {
    const auto put = [](uint64_t& word, size_t place, uint64_t mask, uint64_t value) {
        word = (word & ~(mask << place)) | value << place;
    };
    switch (kind_) {
        case Kind::bits: return put(segment[entry / 64], entry % 64, 1, digit);
        case Kind::trits:
            put(segment[ones_at(entry / 64)], entry % 64, 1, digit & 1);
            return put(segment[ones_at(entry / 64) + 4], entry % 64, 1, digit >> 1);
        case Kind::bytes: return put(segment[entry / 8], entry % 8 * 8, 0xFF, digit);
        default: segment[entry] = digit;
    }
}

void Packing::set(PackedRow row, size_t entry, const Integer& number) const {
    if (degree_ == 1 && kind_ != Kind::long_words)
        return set_digit(row.words, entry, *static_cast<const fmpz*>(number));
    if (const fmpz value = *static_cast<const fmpz*>(number); kind_ <= Kind::bytes && value >> 32 == 0) {
        const auto p = static_cast<uint32_t>(*static_cast<const fmpz*>(prime_));
        for (uint32_t k = 0, left = value; k < degree_; ++k) {
            const uint32_t higher = p == 2 ? left >> 1 : left / p;
            set_digit(row.segment(k), entry, std::exchange(left, higher) - higher * p);
        }
        return;
    }
    Integer left = number;
    Integer own;
    for (size_t k = 0; k < degree_; ++k) {
        fmpz_fdiv_qr(left, own, Integer(left), prime_);
        kind_ == Kind::long_words ? fmpz_get_ui_array(row.segment(k) + entry * words_in_a_digit(),
                                                      static_cast<slong>(words_in_a_digit()), own)
                                  : set_digit(row.segment(k), entry, fmpz_get_ui(own));
    }
}

void Packing::move_entry(PackedRow to, size_t place, PackedRow from, size_t entry) const {
    if (kind_ == Kind::long_words) {
        set(to, place, get(from, entry));
        return set(from, entry, 0);
    }
    for (size_t k = 0; k < degree_; ++k) {
        set_digit(to.segment(k), place, digit(from.segment(k), entry));
        set_digit(from.segment(k), entry, 0);
    }
}

void Packing::fill(PackedRow row, std::span<const uint8_t> numbers) const {
    const auto p = static_cast<uint8_t>(fmpz_get_ui(prime_));
    std::vector<uint8_t> left((numbers.size() + 63) / 64 * 64);
    std::vector<uint8_t> digits(left.size());
    std::ranges::copy(numbers, left.begin());
    for (size_t k = 0; k < degree_; ++k) {
        uint64_t* const segment = row.segment(k);
        for (size_t j = 0; j < left.size() && kind_ != Kind::bits; ++j) {
            // It is exact for a byte over a prime.
            const auto quotient = static_cast<uint8_t>(left[j] * (65536U / p + 1) >> 16);
            digits[j] = std::exchange(left[j], quotient) - quotient * p;
        }
        if (kind_ == Kind::bytes) std::memcpy(segment, digits.data(), numbers.size());
        for (size_t word = 0; word < left.size() / 64 && kind_ == Kind::bits; ++word)
            segment[word] = gathered_bits(&left[64 * word], k);
        for (size_t word = 0; word < left.size() / 64 && kind_ == Kind::trits; ++word) {
            for (const size_t bit : {0, 1})
                segment[ones_at(word) + 4 * bit] = gathered_bits(&digits[64 * word], bit);
        }
    }
}

uint64_t Packing::marks(PackedRow row, size_t word) const {
    uint64_t all = 0;
    for (size_t k = 0; k < degree_; ++k) {
        const uint64_t* const own = row.segment(k);
        all |= kind_ == Kind::trits ? own[ones_at(word)] | own[ones_at(word) + 4] : own[word];
    }
    return all;
}

size_t Packing::first_nonzero(PackedRow row, size_t from, size_t end) const {
    uint64_t mask = ~uint64_t{0} << from * digit_bits_ % 64;
    for (size_t word = from * digit_bits_ / 64; 64 * word < end * digit_bits_; ++word, mask = ~uint64_t{0}) {
        if (const uint64_t bits = marks(row, word) & mask; bits != 0)
            return std::min(end, (64 * word + std::countr_zero(bits)) / digit_bits_);
    }
    return end;
}

size_t Packing::length(PackedRow row, size_t most) const {
    for (size_t word = (most * digit_bits_ + 63) / 64; word-- > 0;) {
        if (const uint64_t bits = marks(row, word); bits != 0)
            return (64 * word + 63 - std::countl_zero(bits)) / digit_bits_ + 1;
    }
    return 0;
}

void Packing::shift_up(PackedRow to, PackedRow from, size_t count, size_t shift) const {
    const size_t planes = kind_ == Kind::trits ? 2 : 1;
    const size_t words = (count * digit_bits_ + 63) / 64;
    const size_t first = start_of(shift) / planes;
    const size_t end = end_of(shift + count) / planes;
    for (size_t k = 0; k < degree_ && count > 0; ++k) {
        if (planes == 1)
            shift_plane(to.segment(k), from.segment(k), words, shift * digit_bits_, first, end,
                        std::identity());
        for (size_t half = 0; half < 8 && planes == 2; half += 4)
            shift_plane(to.segment(k) + half, from.segment(k) + half, words, shift, first, end,
                        [](size_t word) { return ones_at(word); });
    }
}

void Packing::copy(PackedRow to, PackedRow from, size_t count) const {
    for (size_t k = 0; k < degree_; ++k) std::copy_n(from.segment(k), end_of(count), to.segment(k));
}

PackedRows PackedRows::blank(size_t rows) const {
    PackedRows result;
    result.rows_ = rows;
    result.width_ = width_;
    result.stride_ = stride_;
    result.segments_ = segments_;
    result.units_.resize(rows * units_in_a_row());
    return result;
}

bool PackedRows::is_zero(size_t row) const {
    return std::all_of((*this)[row].words, (*this)[row + 1].words, [](uint64_t word) { return word == 0; });
}

void PackedRows::assign(size_t row, const PackedRows& source, size_t source_row) {
    std::copy(source[source_row].words, source[source_row + 1].words, (*this)[row].words);
}

void PackedRows::append(const PackedRows& source, size_t source_row) {
    if (rows_ == 0) *this = source.blank(0);
    units_.resize(++rows_ * units_in_a_row());
    assign(rows_ - 1, source, source_row);
}

}  // namespace jordan
