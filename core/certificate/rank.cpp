// Ranks. Over Q they are taken modulo a prime, which gives no more than the truth: short lines first, and
// the rest by FLINT.
#include <map>
#include <set>

#include "core/certificate/certificate.hpp"
#include "core/certificate/conditions.hpp"
#include "core/numbers/integer_rows.hpp"
#include "core/numbers/span.hpp"

#include <flint/nmod_mat.h>
#include <flint/ulong_extras.h>
#include <random>

namespace jordan::certificate {
namespace {

/// A pivot in a longer line than this is left to the dense elimination.
constexpr size_t longest_sparse_line = 16;

class Elimination {
public:
    Elimination(const std::vector<Vector>& vectors, size_t length, ulong prime)
        : rows_(vectors.size()), columns_(length) {
        nmod_init(&modulus_, prime);
        for (uint32_t i = 0; i < vectors.size(); ++i) {
            for (const auto& [j, value] : vectors[i].numerators)
                add(i, j, fmpz_fdiv_ui(value.rational().numerator, prime));
        }
    }

    size_t rank() && {
        size_t rank = 0;
        for (size_t longest = 1; longest <= longest_sparse_line; ++longest) {
            for (uint32_t i = 0; i < rows_.size(); ++i) waiting_.emplace_back(true, i);
            for (uint32_t j = 0; j < columns_.size(); ++j) waiting_.emplace_back(false, j);
            while (!waiting_.empty()) {
                const auto [is_row, line] = waiting_.back();
                waiting_.pop_back();
                const size_t size = is_row ? rows_[line].size() : columns_[line].size();
                if (size == 0 || size > longest) continue;
                if (is_row) {
                    const auto height = [&](const auto& entry) { return columns_[entry.first].size(); };
                    eliminate(line, std::ranges::min_element(rows_[line], {}, height)->first);
                } else {
                    eliminate(
                        std::ranges::min(columns_[line], {}, [&](uint32_t i) { return rows_[i].size(); }),
                        line);
                }
                ++rank;
            }
        }
        return rank + dense_rank();
    }

private:
    void add(uint32_t i, uint32_t j, ulong value) {
        ulong& entry = rows_[i][j];
        if ((entry = nmod_add(entry, value, modulus_)) != 0) {
            columns_[j].insert(i);
        } else {
            rows_[i].erase(j);
            columns_[j].erase(i);
        }
    }

    void eliminate(uint32_t i, uint32_t j) {
        const std::map<uint32_t, ulong> pivot = std::exchange(rows_[i], {});
        const ulong scale = nmod_neg(n_invmod(pivot.at(j), modulus_.n), modulus_);
        for (const auto& [column, value] : pivot) {
            columns_[column].erase(i);
            waiting_.emplace_back(false, column);
        }
        for (const uint32_t other : std::exchange(columns_[j], {})) {
            const ulong factor = nmod_mul(rows_[other].at(j), scale, modulus_);
            for (const auto& [column, value] : pivot) add(other, column, nmod_mul(factor, value, modulus_));
            waiting_.emplace_back(true, other);
        }
    }

    size_t dense_rank() {
        std::erase_if(rows_, [](const auto& row) { return row.empty(); });
        std::vector<slong> places;
        slong width = 0;
        for (const auto& column : columns_) places.push_back(column.empty() ? 0 : width++);
        nmod_mat_t dense;
        nmod_mat_init(dense, static_cast<slong>(rows_.size()), width, modulus_.n);
        for (size_t i = 0; i < rows_.size(); ++i) {
            for (const auto& [column, value] : rows_[i]) nmod_mat_entry(dense, i, places[column]) = value;
        }
        const slong rank = nmod_mat_rank(dense);
        nmod_mat_clear(dense);
        return rank;
    }

    nmod_t modulus_{};
    std::vector<std::map<uint32_t, ulong>> rows_;
    std::vector<std::set<uint32_t>> columns_;
    /// Lines that may have become short, and whether each is a row.
    std::vector<std::pair<bool, uint32_t>> waiting_;
};

}  // namespace

bool has_rank(const Field& field, const SparseFieldRows& vectors, size_t length, size_t rank) {
    if (!field.is_q()) {
        Span span;
        for (size_t i = 0; i < vectors.size() && span.rank() < rank; ++i)
            span.insert(dense(vectors[i], length));
        return span.rank() >= rank;
    }
    const std::vector<Vector> cleared(vectors.begin(), vectors.end());
    // An input can be made to suit fixed primes. Only the time depends on the drawn one.
    static const ulong drawn = (UWORD(1) << 58) + (ulong{std::random_device()()} << 24);
    for (const ulong start : {UWORD(1) << 25, UWORD(3) << 56, drawn}) {
        if (Elimination(cleared, length, n_nextprime(start, 1)).rank() >= rank) return true;
    }
    FlintMatrix exact(vectors.size(), length);
    for (size_t i = 0; i < vectors.size(); ++i) {
        for (const auto& [j, value] : cleared[i].numerators)
            fmpz_set(exact.at(i, j), value.rational().numerator);
    }
    return static_cast<size_t>(fmpz_mat_rank(exact)) >= rank;
}

}  // namespace jordan::certificate
