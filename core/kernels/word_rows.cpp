#include "core/kernels/word_rows.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <memory>
#include "core/base/archive.hpp"
#include "core/numbers/random.hpp"

namespace jordan {
namespace {

#ifdef JORDAN_SANITIZED
constexpr size_t pooled_doubles = 0;
#else
/// A small job makes dozens of blocks up to this size, too large for the C library's quick lists.
constexpr size_t pooled_doubles = 256;
#endif

/// Spare blocks of that size.
struct Pool {
    std::array<void*, 32> free{};
    size_t count = 0;

    Pool() = default;
    Pool(const Pool&) = delete;
    Pool& operator=(const Pool&) = delete;
    ~Pool() {
        while (count > 0) operator delete(free[--count]);
    }
};
thread_local Pool pool;

/// For short rows a call of the C library's copy costs more than the copying.
void copy_row(const double* from, size_t length, double* to) {
    if (length > 2 * row_padding) {
        std::copy_n(from, length, to);
    } else if (length > 0) {
        std::memcpy(to, from, row_padding * sizeof(double));
        std::memcpy(to + length - row_padding, from + length - row_padding, row_padding * sizeof(double));
    }
}

/// Small integers are left for the vector kernel to reduce.
double congruent_word(const fmpz* value, uint64_t prime) {
    const bool is_small = !COEFF_IS_MPZ(*value) && std::abs(*value) < slong{1} << 48;
    return static_cast<double>(is_small ? *value : static_cast<slong>(fmpz_fdiv_ui(value, prime)));
}

}  // namespace

WordRows::WordRows(size_t rows, size_t width) : width_(width) {
    resize(rows);
}

WordRows::WordRows(const WordRows& other) : width_(other.width_) {
    reserve(other.rows_);
    rows_ = other.rows_;
    std::copy_n(other.data_, size(), data_);
}

WordRows WordRows::identity(size_t order) {
    WordRows result(order, order);
    for (size_t i = 0; i < order; ++i) result[i][i] = 1;
    return result;
}

WordRows WordRows::unset(size_t rows, size_t width) {
    WordRows result(0, width);
    result.reserve(rows);
    result.rows_ = rows;
    return result;
}

void WordRows::release() noexcept {
    if (capacity_ == pooled_doubles && pool.count < pool.free.size()) {
        pool.free[pool.count++] = storage_;
    } else {
        operator delete(storage_);
    }
}

void WordRows::reserve(size_t rows) {
    if (rows * stride() <= capacity_) return;
    const size_t wanted = std::max(rows * stride(), pooled_doubles);
    // Aligned by hand: the C library's aligned allocation is several times slower.
    size_t bytes = (wanted + row_padding) * sizeof(double);
    void* const storage =
        wanted == pooled_doubles && pool.count > 0 ? pool.free[--pool.count] : operator new(bytes);
    void* aligned = storage;
    std::align(row_padding * sizeof(double), wanted * sizeof(double), aligned, bytes);
    std::copy_n(data_, size(), static_cast<double*>(aligned));
    if (storage_ != nullptr) release();
    data_ = static_cast<double*>(aligned);
    storage_ = storage;
    capacity_ = wanted;
}

void WordRows::resize(size_t rows) {
    if (rows * stride() > capacity_) reserve(std::max(rows, 2 * rows_));
    if (rows > rows_) std::fill((*this)[rows_], (*this)[rows], 0.0);
    rows_ = rows;
}

void WordRows::assign(size_t row, const WordRows& source, size_t source_row) {
    copy_row(source[source_row], stride(), (*this)[row]);
}

void WordRows::append(const WordRows& source, size_t source_row) {
    if (rows_ == 0) width_ = source.width_;
    copy_row(source[source_row], stride(), append_unset());
}

double* WordRows::append_unset() {
    if (size() + stride() > capacity_) reserve(std::max<size_t>(8, 2 * rows_));
    return (*this)[rows_++];
}

void WordRows::transfer(Archive& archive) {
    std::vector<double> entries(data_, data_ + size());
    size_t rows = rows_;
    size_t width = width_;
    archive(rows, width, entries);
    if (!archive.is_reading()) return;
    *this = WordRows(rows, width);
    ensure(entries.size() == size(), "saved rows have their size");
    std::ranges::copy(entries, data_);
}

WordRows WordRows::transposed() const {
    WordRows result(width_, rows_);
    for (size_t i = 0; i < rows_; ++i) {
        for (size_t j = 0; j < width_; ++j) result[j][i] = (*this)[i][j];
    }
    return result;
}

WordRows residues_of(const IntegerRows& rows, uint64_t prime) {
    WordRows result(rows.rows(), rows.width());
    for (size_t i = 0; i < rows.rows(); ++i) {
        for (size_t j = 0; j < rows.width(); ++j) result[i][j] = congruent_word(rows[i][j], prime);
    }
    reduce(result.view(), result.width(), modulus_of(prime));
    return result;
}

WordRows random_rows(size_t rows, size_t width, unsigned bits, uint64_t seed) {
    Random random(seed);
    WordRows result(rows, width);
    for (size_t i = 0; i < rows; ++i) {
        for (size_t j = 0; j < width; ++j) result[i][j] = static_cast<double>(random.nonzero(bits));
    }
    return result;
}

void multiply(Words c, Update update, ConstWords x, ConstWords m, size_t columns) {
    kernels().multiply({c.data, c.stride, x.data, x.stride, m.data, m.stride, packed_panel, x.rows, m.rows,
                        round_up(columns, row_padding), update});
}

void multiply(Words c, Update update, ConstWords x, ConstWords m, size_t columns, Modulus modulus) {
    size_t done = 0;
    do {
        const size_t depth = std::min(products_before_reducing, m.rows - done);
        multiply(c, update, x.from_column(done), m.slice(done, depth), columns);
        reduce(c, columns, modulus);
        if (update == Update::assign) update = Update::add;
        done += depth;
    } while (done < m.rows);
}

void multiply_together(Words c, Update update, ConstWords x, ConstWords m, size_t columns, Tasks& tasks,
                       std::optional<Modulus> modulus) {
    constexpr size_t work_in_a_strip = 400'000;
    // One row waits for the memory as long as four.
    const size_t grain = 1 + work_in_a_strip / (packed_panel * std::max<size_t>(x.rows, 4) * m.rows + 1);
    tasks.for_ranges(round_up(columns, packed_panel) / packed_panel, grain, [&](size_t begin, size_t end) {
        const size_t first = begin * packed_panel;
        const size_t own = std::min(columns, end * packed_panel) - first;
        modulus ? multiply(c.from_column(first), update, x, m.from_column(first), own, *modulus)
                : multiply(c.from_column(first), update, x, m.from_column(first), own);
    });
}

void reduce(Words rows, size_t columns, Modulus modulus) {
    for (size_t i = 0; i < rows.rows; ++i) kernels().reduce(rows[i], round_up(columns, row_padding), modulus);
}

}  // namespace jordan
