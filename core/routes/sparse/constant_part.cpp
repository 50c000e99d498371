#include "core/routes/sparse/constant_part.hpp"

#include <algorithm>
#include <numeric>

#include "core/base/stop.hpp"
#include "core/graph/components.hpp"

namespace jordan {
namespace {

constexpr uint32_t wide_block = 0;
constexpr uint32_t tall_block = 1;
constexpr uint32_t first_square_block = 2;

}  // namespace

ConstantPart::ConstantPart(const SmithMatrix& smith) : smith_(smith) {
    // The diagonal is a good start where the matrix was shifted; `match` drops what is not there.
    std::vector<uint32_t> diagonal(smith.order());
    std::iota(diagonal.begin(), diagonal.end(), 0);
    matching_.fill(diagonal);
    places_.fill(std::vector<uint32_t>(smith.order(), unmatched));
}

size_t ConstantPart::match() {
    links_[column_side].assign(smith_.terms(), smith_.order(), column_side, 0);
    size_t size = 0;
    for (uint32_t column = 0; column < smith_.order(); ++column) {
        uint32_t& row = matching_[column_side][column];
        if (row == unmatched) continue;
        const auto links = links_[column_side][column];
        if (std::ranges::find(links, row, &Incidence::Link::across) != links.end()) {
            ++size;
        } else {
            matching_[row_side][std::exchange(row, unmatched)] = unmatched;
        }
    }
    while (const size_t gained = augment()) size += gained;
    return size;
}

/// Grows a tree of alternating paths from each unmatched column, breadth first, until it meets an unmatched
/// row.
size_t ConstantPart::augment() {
    throw_if_stopped();
    std::vector<uint32_t>& column_of = matching_[row_side];
    std::vector<uint32_t>& row_of = matching_[column_side];
    struct Visit {
        uint32_t column;
        uint32_t root;
    };
    std::vector<Visit> queue;
    for (uint32_t column = 0; column < smith_.order(); ++column) {
        if (row_of[column] == unmatched) queue.push_back({column, column});
    }
    std::vector<uint32_t> reached_from(smith_.order(), unmatched);
    size_t gained = 0;
    for (size_t at = 0; at < queue.size(); ++at) {
        const auto [column, root] = queue[at];
        if (row_of[root] != unmatched) continue;
        const auto links = links_[column_side][column];
        const auto open = std::ranges::find_if(
            links, [&](const auto& link) { return column_of[link.across] == unmatched; });
        if (open != links.end()) {
            reached_from[open->across] = column;
            for (uint32_t row = open->across; row != unmatched;) {
                column_of[row] = reached_from[row];
                row = std::exchange(row_of[reached_from[row]], row);
            }
            ++gained;
            continue;
        }
        for (const Incidence::Link& link : links) {
            if (reached_from[link.across] != unmatched) continue;
            reached_from[link.across] = column;
            queue.push_back({column_of[link.across], root});
        }
    }
    return gained;
}

/// Gives this block all that alternating paths reach from the unmatched lines of one side.
void ConstantPart::mark_reach(Side side, uint32_t block) {
    const Side cross = across(side);
    std::vector<uint32_t> queue;
    for (uint32_t line = 0; line < smith_.order(); ++line) {
        if (matching_[side][line] == unmatched) queue.push_back(line);
    }
    for (size_t at = 0; at < queue.size(); ++at) {
        block_of_[side][queue[at]] = block;
        for (const Incidence::Link& link : links_[side][queue[at]]) {
            if (std::exchange(block_of_[cross][link.across], block) != block)
                queue.push_back(matching_[cross][link.across]);
        }
    }
}

/// The strong components of the other rows, where an entry leads to the row that its column is matched with.
void ConstantPart::add_square_blocks(std::vector<Suspects>& suspects) {
    // A row with one entry is a block of its own, and not zero. That leaves few rows to search.
    std::vector<uint32_t> rows;
    std::vector<uint32_t>& number = places_[row_side];
    for (uint32_t row = 0; row < smith_.order(); ++row) {
        if (block_of_[row_side][row] != unmatched || links_[row_side][row].size() == 1 ||
            links_[column_side][matching_[row_side][row]].size() == 1)
            continue;
        number[row] = rows.size();
        rows.push_back(row);
    }
    std::vector<size_t> starts{0};
    std::vector<uint32_t> heads;
    for (const uint32_t row : rows) {
        for (const Incidence::Link& link : links_[row_side][row]) {
            if (const uint32_t head = number[matching_[column_side][link.across]]; head != unmatched)
                heads.push_back(head);
        }
        starts.push_back(heads.size());
    }
    for (const uint32_t row : rows) number[row] = unmatched;
    const Components blocks = strong_components(starts, heads);
    for (uint32_t part = 0; part < blocks.size(); ++part) {
        if (blocks[part].size() == 1) continue;
        Suspects& own = suspects.emplace_back(Suspects{row_side, first_square_block + part});
        for (const uint32_t member : blocks[part]) {
            const uint32_t row = own.lines.emplace_back(rows[member]);
            block_of_[column_side][matching_[row_side][row]] = own.block;
        }
    }
}

/// The rows of the wide block, or the columns of the tall one. A line that alone has an entry in some place
/// is in no dependence, so those are taken away, again and again.
std::vector<uint32_t> ConstantPart::peeled(Side side, uint32_t block) const {
    const Side cross = across(side);
    std::vector<uint32_t> heights(smith_.order());
    std::vector<uint32_t> singles;
    for (uint32_t place = 0; place < smith_.order(); ++place) {
        if (block_of_[cross][place] == block) heights[place] = links_[cross][place].size();
        if (heights[place] == 1) singles.push_back(place);
    }
    std::vector<uint8_t> is_gone(smith_.order());
    for (size_t at = 0; at < singles.size(); ++at) {
        if (heights[singles[at]] == 0) continue;
        const uint32_t line = std::ranges::find_if(links_[cross][singles[at]], [&](const auto& link) {
                                  return is_gone[link.across] == 0;
                              })->across;
        is_gone[line] = 1;
        for (const Incidence::Link& link : links_[side][line]) {
            if (heights[link.across] > 0 && --heights[link.across] == 1) singles.push_back(link.across);
        }
    }
    std::vector<uint32_t> left;
    for (uint32_t line = 0; line < smith_.order(); ++line) {
        if (block_of_[side][line] == block && is_gone[line] == 0) left.push_back(line);
    }
    return left;
}

std::vector<Suspects> ConstantPart::suspects() {
    links_[row_side].assign(smith_.terms(), smith_.order(), row_side, 0);
    for (std::vector<uint32_t>& blocks : block_of_) blocks.assign(smith_.order(), unmatched);
    mark_reach(column_side, wide_block);
    mark_reach(row_side, tall_block);
    std::vector<Suspects> suspects;
    for (const auto& [side, block] : {std::pair(row_side, wide_block), std::pair(column_side, tall_block)}) {
        if (Suspects own{side, block, peeled(side, block)}; !own.lines.empty())
            suspects.push_back(std::move(own));
    }
    add_square_blocks(suspects);
    return suspects;
}

LineVectors ConstantPart::vectors_of(const Suspects& suspects) {
    const Side side = suspects.side;
    const Side cross = across(side);
    LineVectors result;
    std::vector<uint32_t>& used = result.places;
    result.vectors.reserve(suspects.lines.size());
    for (const uint32_t line : suspects.lines) {
        SparseVector& vector = result.vectors.emplace_back();
        vector.reserve(links_[side][line].size());
        for (const Incidence::Link& link : links_[side][line]) {
            if (block_of_[cross][link.across] != suspects.block) continue;
            uint32_t& place = places_[cross][link.across];
            if (place == unmatched) {
                place = used.size();
                used.push_back(link.across);
            }
            vector.push_back({place, smith_.terms()[link.term].value});
        }
    }
    for (const uint32_t line : used) places_[cross][line] = unmatched;
    return result;
}

}  // namespace jordan
