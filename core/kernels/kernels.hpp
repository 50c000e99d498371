// The vector kernels. They compute with integers held in doubles, which is exact while every partial
// sum stays within `exact_limit`. One source is compiled for each instruction set; one is chosen at run time.
#pragma once

#include <cstddef>
#include <cstdint>

namespace jordan {

/// 2^53 less the room that a reduction needs for the nearest multiple of a prime.
inline constexpr double exact_limit = 0x1p53 - 0x1p48;

/// Rows are padded with zeros to a multiple of this many doubles, and kernels work on whole multiples.
inline constexpr size_t row_padding = 8;

/// A packed matrix is stored in panels of this many columns: three AVX-512 vectors.
inline constexpr size_t packed_panel = 24;

/// The order of the triangular blocks that `substitute` solves.
inline constexpr size_t pivot_panel = 32;

/// A prime below 2^46. A residue is an integer of modulus at most p/2 + 2, and below p.
struct Modulus {
    double prime;
    double inverse;
};

enum class Update { assign, add, subtract };

/// C = X M, C += X M or C -= X M.
struct Product {
    double* c;
    size_t c_stride;
    const double* x;
    size_t x_stride;
    const double* m;
    size_t m_stride;
    size_t m_panel_stride;  ///< from a column of M to the one `packed_panel` further on
    size_t rows;
    size_t depth;
    size_t columns;
    Update update;
};

/// Y = X S^T or Y += X S^T, for S in compressed rows.
struct SparseProduct {
    double* y;
    size_t y_stride;
    const double* x;
    size_t x_stride;
    size_t rows;
    size_t inputs;
    size_t outputs;
    const size_t* starts;
    const uint32_t* indices;
    const double* values;
    double* scratch;  ///< `row_padding` doubles for each padded input, unless there is one row
    bool add;
};

/// Solves Z T = X in place of X, for a triangular T with a unit diagonal that is stored as zeros.
struct Substitution {
    double* x;  ///< `pivot_panel` wide
    size_t x_stride;
    size_t rows;
    const double* triangle;
    size_t triangle_stride;
    size_t pivots;  ///< the rows of T beyond these are those of the identity
    bool upper;
};

/// `row_padding` primes side by side. A vector over them holds the residues of each entry together.
struct LaneModuli {
    const double* primes;
    const double* inverses;
};

/// What multiplies a vector over them: integers so small that their sums of products stay exact; integers of
/// up to 2^45; or a residue for each prime.
enum class LaneValues { small, wide, residues };

/// y = S x modulo each prime, for S in compressed rows. It is quickest if their lengths rise.
struct LaneProduct {
    double* y;
    const double* x;
    size_t order;
    const size_t* starts;
    const uint32_t* offsets;  ///< the columns, times `row_padding`
    const double* values;
    LaneValues kind;       ///< but for `small`, x and y may reach 0.75 p
    const double* scales;  ///< for `small`: null, or a residue for each row and prime
};

/// A triangular solve in place, modulo each prime. For each pivot k in turn, the entry of x at `places[k]` is
/// scaled, and then that multiple of row k of T is taken from x. T is in compressed rows of residues.
struct LaneSweep {
    double* x;
    size_t pivots;
    bool backwards;
    const uint32_t* places;
    const double* scales;  ///< null, or a residue for each pivot and prime
    const size_t* starts;
    const uint32_t* indices;
    const double* values;
};

/// Two consecutive orthogonal polynomials of a sequence, Q and P, modulo each prime. The next one takes the
/// place of Q. They are not monic, which spares all inversions.
struct LaneOrthogonals {
    double* older;
    const double* newer;  ///< zeros stand before it
    size_t length;        ///< of the next one; the others go on with zeros
    /// For a polynomial of degree k, its inner products with the terms from the k-th on, and from the next
    /// on.
    const double* older_moments;
    const double* newer_moments;
};

/// Entries are handed to `spin_lanes` as digits in base 2 to this power.
inline constexpr unsigned spin_digit_bits = 29;

/// A small matrix D^-1 B modulo `Kernels::lanes` 23-bit primes at once. All residues of a number lie
/// together.
struct LaneSpin {
    size_t order;
    /// For each digit, from the highest: the columns of B, and then the diagonal of D.
    const double* digits;
    size_t planes;
    /// Whether D is I, and B is small enough to multiply residues as it is.
    bool is_plain;
    /// Room for (3 n + 8) (n + 1) residues for each prime, as `ChainResidues` provides.
    double* work;
    /// Results: the lengths of the chains, in room for 2 n; and for each in turn the coefficients of its
    /// polynomial but the leading 1.
    uint32_t* lengths;
    double* coefficients;
};

/// Polynomials are judged modulo so many primes below 64 at once, in lanes of 16 bits.
inline constexpr size_t pattern_lanes = 16;

/// F_p[x]/(f) for each of those primes, where f is monic, with the roots of a polynomial times its leading
/// coefficient.
struct PatternRing {
    size_t degree;
    const uint16_t* primes;
    /// 65536 / p.
    const uint16_t* reciprocals;
    /// For each coefficient from the leading one: `places` digits of its modulus in base 256, the highest
    /// first, and then 1 if it is negative.
    const uint8_t* digits;
    size_t places;
    /// Room for (2 n + 8) (n + 4) residues for each prime, kept from call to call.
    uint16_t* work;
};

/// The blocks of a block sequence have an order that is a multiple of the first, up to the second.
inline constexpr size_t block_multiple = 4;
inline constexpr size_t widest_block = 64;

/// result = first - older_factor older - newer_factor newer, on blocks of `order` rows. The factors are
/// square.
struct Recurrence {
    double* result;
    const double* first;
    const double* older;
    const double* newer;
    size_t stride;
    const double* older_factor;
    const double* newer_factor;
    size_t small_stride;
    size_t order;
    size_t length;  ///< may be rounded up to a multiple of `packed_panel`
};

/// Determinants are taken at so many points at once.
inline constexpr size_t determinant_points = 64;
/// From one entry's values to the next. At a power of 2 they would share few sets of the cache.
inline constexpr size_t determinant_stride = determinant_points + row_padding;

/// y gains the sum of factors[k] times the digits from rows[k] + offset on, modulo a prime of up to 62 bits.
/// They are packed as packed_rows.hpp says.
struct DigitSum {
    uint64_t* y;
    size_t words;
    const uint64_t* const* rows;
    size_t offset;
    /// Not 0. Beyond bytes, they are multiplied by 2^64 modulo p.
    const uint64_t* factors;
    /// For bytes from 17 on, 2^16 times the factor over p. For words beyond 31 bits, 2^31 times it modulo p,
    /// and else 0.
    const uint64_t* high_factors;
    size_t terms;  ///< at most 64
    uint64_t prime;
    uint64_t inverse;          ///< 2^16 / p for bytes, and 1 / p modulo 2^64 for words
    const uint8_t* multiples;  ///< for bytes below 16: c x modulo p at 16 c + x, up to c = 16
};

struct Kernels {
    const char* name;
    /// The doubles in a vector.
    size_t lanes;
    void (*multiply)(const Product&);
    void (*multiply_sparse)(const SparseProduct&);
    void (*substitute)(const Substitution&, Modulus);
    void (*reduce)(double* x, size_t length, Modulus);
    /// x = c x, on residues.
    void (*scale)(double* x, double c, size_t length, Modulus);
    /// x_i = c_i x_i, on residues.
    void (*scale_each)(double* x, const double* c, size_t length, Modulus);
    /// y += c x, on residues, for any length. Beyond 23 bits the results may reach 0.53 p.
    void (*add_multiple)(double* y, const double* x, double c, size_t length, Modulus);
    /// The inner product of residues, for any length.
    double (*dot)(const double* x, const double* y, size_t length, Modulus);
    void (*multiply_lanes)(const LaneProduct&, LaneModuli);
    void (*sweep_lanes)(const LaneSweep&, LaneModuli);
    /// As `add_multiple` and `dot`, with one c and one result for each prime. x is wide, unless `kind` says
    /// otherwise.
    void (*add_multiple_lanes)(double* y, const double* x, const double* c, size_t order, LaneModuli);
    void (*dot_lanes)(double* result, const double* x, LaneValues kind, const double* y, size_t order,
                      LaneModuli);
    void (*orthogonalize_lanes)(const LaneOrthogonals&, LaneModuli);
    /// Splits the space into a direct sum of Krylov chains, alike for all the primes, and counts them. 0 if a
    /// prime or a vector was unlucky. Costs about 1.5 n^3 vector operations.
    size_t (*spin_lanes)(const LaneSpin&, LaneModuli);
    /// Gives the degree of gcd(f, f'). If that is 0 for some prime, it prepares for `count_roots`.
    void (*start_frobenius)(const PatternRing&, int16_t* repeated);
    /// In its k-th call, gives the number of roots of f in the field with p^k elements.
    void (*count_roots)(const PatternRing&, int16_t* roots);
    void (*recur)(const Recurrence&, Modulus);
    /// In place. False if a leading minor is 0.
    bool (*invert)(double* rows, size_t order, size_t stride, Modulus);
    /// The order is a multiple of `block_multiple`. Each entry, row by row at `determinant_stride`, is
    /// `determinant_points` integers, to which `order` products of residues can be added. They are used up.
    /// False if a proper leading minor is 0 at some point.
    bool (*determinants)(double* result, double* entries, size_t order, Modulus);
    /// Gives degree! times the polynomial with these values at `first_point` and the integers after it. The
    /// values are used up. Both arrays go on for `row_padding` entries, which in the result are zero.
    void (*interpolate)(double* result, double* values, size_t degree, double first_point, Modulus);
    /// Leaves in `low` its digit of least modulus in base `base`, a power of 2, and adds the rest to `high`.
    void (*carry)(double* low, double* high, size_t length, double base);
    /// The largest modulus of an entry.
    double (*largest)(const double* x, size_t length);
    void (*add_digits)(const DigitSum&);
    /// Of two polynomials over GF(2), each of an even number of words.
    void (*multiply_carryless)(uint64_t* product, const uint64_t* a, const uint64_t* b, size_t words);

    /// Does about `count` independent multiply-adds in registers, to measure the peak. Returns their sum.
    double (*burn)(size_t count);
};

/// The kernels in use: the widest that this processor has, unless `use_kernels` chose others.
const Kernels& kernels();

}  // namespace jordan
