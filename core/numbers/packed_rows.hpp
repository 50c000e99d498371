// Vectors over a finite field, packed. A row has a segment for each power of z, which holds that coordinate
// of all its entries as digits modulo p. A segment is a whole number of slabs:
//
//     p              a digit is          a slab is
//     2              a bit               256 entries, in 32 bytes
//     3              two bits            32 bytes that mark the 1s of 256 entries, and 32 for the 2s
//     up to 251      a byte              32 entries
//     beyond         one or more words   4 entries
#pragma once

#include <array>

#include "core/numbers/field.hpp"

namespace jordan {

/// A row of a `PackedRows`. Whoever may change the rows may change it.
struct PackedRow {
    uint64_t* words = nullptr;
    /// From a segment to the next.
    size_t stride = 0;

    uint64_t* segment(size_t power) const { return words + power * stride; }
};

class Packing {
public:
    enum class Kind : uint8_t { bits, trits, bytes, words, long_words };

    Packing() = default;
    explicit Packing(const Field& field);

    Kind kind() const { return kind_; }
    size_t degree() const { return degree_; }
    size_t words_in_a_digit() const { return kind_ < Kind::words ? 1 : digit_bits_ / 64; }
    size_t entries_in_a_slab() const { return size_t{1} << slab_shift_; }
    size_t words_in_a_slab() const { return kind_ == Kind::trits ? 8 : 4 * words_in_a_digit(); }
    /// The word of a segment at which the slab of this entry starts, and the one after the slabs of so many.
    size_t start_of(size_t entry) const { return (entry >> slab_shift_) * words_in_a_slab(); }
    size_t end_of(size_t entries) const { return start_of(entries + entries_in_a_slab() - 1); }
    double bytes_an_entry() const {
        return 8.0 * static_cast<double>(degree_ * words_in_a_slab()) /
               static_cast<double>(entries_in_a_slab());
    }

    /// Of a prime of up to 62 bits.
    uint64_t digit(const uint64_t* segment, size_t entry) const {
        const size_t bit = entry % 64;
        switch (kind_) {
            case Kind::bits: return segment[entry / 64] >> bit & 1;
            case Kind::trits:
                return (segment[ones_at(entry / 64)] >> bit & 1) |
                       (segment[ones_at(entry / 64) + 4] >> bit & 1) << 1;
            case Kind::bytes: return segment[entry / 8] >> entry % 8 * 8 & 0xFF;
            default: return segment[entry];
        }
    }
    /// Where that word of a plane of bits lies among the trits.
    static size_t ones_at(size_t word) { return word / 4 * 8 + word % 4; }

    /// Entries go by their numbers, as in finite_scalars.hpp.
    Integer get(PackedRow row, size_t entry) const;
    void set(PackedRow row, size_t entry, const Integer& number) const;
    /// Leaves 0 behind.
    void move_entry(PackedRow to, size_t place, PackedRow from, size_t entry) const;
    /// The first entries of a zero row, over a field of up to 256 elements.
    void fill(PackedRow row, std::span<const uint8_t> numbers) const;

    /// The first entry in [from, end) that is not 0, or `end`.
    size_t first_nonzero(PackedRow row, size_t from, size_t end) const;
    /// One more than the last entry that is not 0. Those from `most` on are 0.
    size_t length(PackedRow row, size_t most) const;

    /// Entry j + shift of `to` becomes entry j of `from`, for j in [0, count). That overwrites the slabs from
    /// the one of entry `shift` up to that of the last, with zeros beside. Entries of `from` that follow in
    /// its slab must be 0.
    void shift_up(PackedRow to, PackedRow from, size_t count, size_t shift) const;
    /// The slabs of the first `count` entries.
    void copy(PackedRow to, PackedRow from, size_t count) const;

private:
    void set_digit(uint64_t* segment, size_t entry, uint64_t digit) const;
    /// That word of all planes of bits, joined by "or".
    uint64_t marks(PackedRow row, size_t word) const;

    Kind kind_ = Kind::bits;
    size_t degree_ = 1;
    /// In each plane: trits have two.
    size_t digit_bits_ = 1;
    size_t slab_shift_ = 8;
    Integer prime_;
};

/// It has the members that the paper's pipeline asks of a block.
class PackedRows {
public:
    PackedRows() = default;
    /// All zero.
    PackedRows(const Packing& packing, size_t rows, size_t width)
        : rows_(rows),
          width_(width),
          stride_(packing.end_of(width)),
          segments_(packing.degree()),
          units_(rows * units_in_a_row()) {}
    /// Zero rows in the shape of these.
    PackedRows blank(size_t rows) const;

    size_t rows() const { return rows_; }
    size_t width() const { return width_; }
    PackedRow operator[](size_t row) const {
        return {const_cast<uint64_t*>(words().data()) + row * segments_ * stride_, stride_};
    }
    std::span<const uint64_t> words() const {
        return {reinterpret_cast<const uint64_t*>(units_.data()), 4 * units_.size()};
    }

    bool is_zero(size_t row) const;
    void assign(size_t row, const PackedRows& source, size_t source_row);
    void append(const PackedRows& source, size_t source_row);

private:
    struct alignas(32) Unit {
        std::array<uint64_t, 4> words;
    };

    size_t units_in_a_row() const { return segments_ * stride_ / 4; }

    size_t rows_ = 0;
    size_t width_ = 0;
    size_t stride_ = 0;
    size_t segments_ = 0;
    std::vector<Unit> units_;
};

}  // namespace jordan
