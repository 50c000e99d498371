#include "core/routes/sparse/smith_matrix.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "core/base/error.hpp"

namespace jordan {
namespace {

constexpr uint32_t any_power = UINT32_MAX;

/// Adds up the terms of one line that have the same place and power, and over Z makes the line primitive.
void append_collected(std::vector<Term>& line, Side side, const PackedArithmetic* finite,
                      std::vector<Term>& all) {
    const auto key = [cross = across(side)](const Term& term) {
        return uint64_t{term.lines[cross]} << 32 | term.power;
    };
    std::ranges::sort(line, {}, key);
    SparseVector sums;
    for (uint32_t i = 0; i < line.size(); ++i) {
        if (i + 1 < line.size() && key(line[i]) == key(line[i + 1])) {
            Integer& sum = line[i + 1].value;
            finite == nullptr ? fmpz_add(sum, sum, line[i].value)
                              : void(sum = finite->scalars().sum(sum, line[i].value));
        } else if (!line[i].value.is_zero()) {
            sums.push_back({i, std::move(line[i].value)});
        }
    }
    if (finite == nullptr) make_primitive(sums);
    for (Nonzero& sum : sums)
        all.push_back({line[sum.index].lines, line[sum.index].power, std::move(sum.value)});
}

}  // namespace

void Incidence::assign(std::span<const Term> terms, size_t order, Side side, uint32_t highest_power) {
    starts_.assign(order + 2, 0);
    for (const Term& term : terms) starts_[term.lines[side] + 2] += term.power <= highest_power ? 1 : 0;
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    links_.resize(starts_.back());
    const Side cross = across(side);
    for (uint32_t k = 0; k < terms.size(); ++k) {
        if (terms[k].power <= highest_power)
            links_[starts_[terms[k].lines[side] + 1]++] = {terms[k].lines[cross], k};
    }
}

SmithMatrix::SmithMatrix(const RationalMatrix& matrix, const PackedArithmetic* finite)
    : finite_(finite), order_(matrix.order()) {
    terms_.reserve(matrix.nonzeros() + order_);
    for (uint32_t i = 0; i < order_; ++i) {
        const auto columns = matrix.columns(i);
        for (size_t k = 0; k < columns.size(); ++k)
            terms_.push_back({{i, columns[k]}, 0, matrix.numerators(i)[k]});
        Integer& diagonal = terms_.emplace_back(Term{{i, i}, 1, matrix.denominator(i)}).value;
        finite == nullptr ? fmpz_neg(diagonal, diagonal) : void(diagonal = finite->scalars().negative(1));
    }
}

size_t SmithMatrix::words() const {
    size_t words = terms_.size();
    for (const Term& term : terms_) {
        const fmpz* const value = term.value;
        if (COEFF_IS_MPZ(*value)) words += fmpz_size(value);
    }
    return words;
}

void SmithMatrix::replace(Side side, std::span<const SparseVector> combinations) {
    if (combinations.empty()) return;
    scratch_.assign(terms_, order_, side, any_power);
    std::vector<Term> fresh;
    std::vector<Term> line;
    std::vector<uint8_t> is_replaced(order_);
    for (const SparseVector& combination : combinations) {
        const uint32_t target = combination.back().index;
        is_replaced[target] = 1;
        line.clear();
        for (const Nonzero& cell : combination) {
            for (const Incidence::Link& link : scratch_[cell.index]) {
                Term& term = line.emplace_back(terms_[link.term]);
                term.lines[side] = target;
                finite_ == nullptr ? fmpz_mul(term.value, term.value, cell.value)
                                   : void(term.value = finite_->scalars().times(term.value, cell.value));
            }
        }
        append_collected(line, side, finite_, fresh);
    }
    std::erase_if(terms_, [&](const Term& term) { return is_replaced[term.lines[side]] != 0; });
    std::ranges::move(fresh, std::back_inserter(terms_));
    ensure(terms_.size() < UINT32_MAX, "the terms can be numbered");
}

// One step divides by x the columns that alternating paths of constant terms reach from the unmatched
// columns, and multiplies by x the rows that they reach. Dijkstra's search, with the powers as lengths, finds
// the step at which each line joins in, up to the step at which an unmatched row would.
size_t SmithMatrix::shorten_blocks(const Matching& matching) {
    scratch_.assign(terms_, order_, column_side, any_power);
    BySide<std::vector<uint32_t>> joins;
    joins.fill(std::vector<uint32_t>(order_, UINT32_MAX));
    std::map<uint32_t, std::vector<uint32_t>> later;
    for (uint32_t column = 0; column < order_; ++column) {
        if (matching[column_side][column] == unmatched) later[0].push_back(column);
    }
    uint32_t steps = UINT32_MAX;
    while (!later.empty() && later.begin()->first < steps) {
        auto node = later.extract(later.begin());
        const uint32_t step = node.key();
        std::vector<uint32_t>& columns = node.mapped();
        for (size_t at = 0; at < columns.size(); ++at) {
            const uint32_t column = columns[at];
            if (joins[column_side][column] <= step) continue;
            joins[column_side][column] = step;
            for (const auto [row, term] : scratch_[column]) {
                const uint32_t arrival = step + terms_[term].power;
                if (arrival >= std::min(steps, joins[row_side][row])) continue;
                joins[row_side][row] = arrival;
                if (const uint32_t mate = matching[row_side][row]; mate == unmatched) {
                    steps = arrival;
                } else {
                    (arrival == step ? columns : later[arrival]).push_back(mate);
                }
            }
        }
    }
    ensure(steps > 0 && steps <= order_, "the matching is a largest one, and the determinant is not zero");
    for (Term& term : terms_) {
        term.power += std::min(steps, joins[column_side][term.lines[column_side]]);
        term.power -= std::min(steps, joins[row_side][term.lines[row_side]]);
    }
    return steps;
}

void SmithMatrix::drop_units(Matching& matching) {
    BySide<std::vector<uint32_t>> lengths;
    lengths.fill(std::vector<uint32_t>(order_));
    BySide<std::vector<uint32_t>> numbers = lengths;
    for (const Term& term : terms_) {
        for (const Side side : {row_side, column_side}) ++lengths[side][term.lines[side]];
    }
    for (const Term& term : terms_) {
        const auto [row, column] = term.lines;
        if (term.power == 0 && std::min(lengths[row_side][row], lengths[column_side][column]) == 1)
            numbers[row_side][row] = numbers[column_side][column] = unmatched;
    }
    for (std::vector<uint32_t>& side : numbers) {
        order_ = 0;
        for (uint32_t& number : side) number = number == unmatched ? unmatched : order_++;
    }
    for (const Side side : {row_side, column_side}) {
        for (size_t line = 0; line < numbers[side].size(); ++line) {
            const uint32_t mate = matching[side][line];
            if (numbers[side][line] != unmatched)
                matching[side][numbers[side][line]] = mate == unmatched ? mate : numbers[across(side)][mate];
        }
        matching[side].resize(order_);
    }
    for (Term& term : terms_)
        term.lines = {numbers[row_side][term.lines[row_side]], numbers[column_side][term.lines[column_side]]};
    std::erase_if(terms_, [](const Term& term) { return std::ranges::max(term.lines) == unmatched; });
}

}  // namespace jordan
