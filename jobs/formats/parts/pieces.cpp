#include "jobs/formats/parts/pieces.hpp"

#include <numeric>

namespace jordan {
namespace {

/// Some hundred microseconds of reading.
constexpr size_t bytes_in_a_piece = 1 << 16;

bool is_worth_cutting(std::string_view text, const ReadOptions& options) {
    return options.tasks != nullptr && options.tasks->width() > 1 && text.size() > 2 * bytes_in_a_piece;
}

}  // namespace

Pieces::Pieces(std::string_view text, const ReadOptions& options,
               const std::function<size_t(std::string_view)>& count)
    : tasks_(is_worth_cutting(text, options) ? options.tasks : nullptr) {
    const size_t least =
        tasks_ == nullptr ? text.size() : std::max(bytes_in_a_piece, text.size() / (16 * tasks_->width()));
    while (!text.empty()) {
        pieces_.push_back(text.substr(0, std::min(text.find('\n', least), text.size() - 1) + 1));
        text.remove_prefix(pieces_.back().size());
    }
    firsts_.resize(pieces_.size() + 1);
    std::vector<size_t> counts(pieces_.size());
    for_each([&](std::string_view piece, size_t /*first*/, size_t index) { counts[index] = count(piece); });
    std::partial_sum(counts.begin(), counts.end(), firsts_.begin() + 1);
}

void Pieces::for_each(const std::function<void(std::string_view, size_t, size_t)>& read) const {
    Tasks alone;
    (tasks_ != nullptr ? *tasks_ : alone).for_each(pieces_.size(), [&](size_t i) {
        read(pieces_[i], firsts_[i], i);
    });
}

bool Pieces::build(MatrixBuilder& builder, std::string_view text, std::optional<size_t> entries,
                   const std::function<size_t(std::string_view)>& count,
                   const std::function<void(std::string_view, size_t, MatrixBuilder&)>& read) {
    const Source& source = builder.source();
    if (!is_worth_cutting(text, source.options)) return false;
    const Pieces pieces(text, source.options, count);
    if (entries && pieces.entries() != *entries) return false;
    // Together the pieces stay within the limit on bytes.
    ReadOptions options = source.options;
    options.limits.bytes /= pieces.pieces_.size();
    const Source limited{source.name, source.text, options, source.first_line};
    std::vector<MatrixBuilder> parts(pieces.pieces_.size(), MatrixBuilder(limited));
    try {
        pieces.for_each([&](std::string_view piece, size_t first, size_t index) {
            MatrixBuilder own(limited);
            own.reserve(pieces.firsts_[index + 1] - first);
            read(piece, first, own);
            parts[index].append(std::move(own));
        });
    } catch (const Failure&) {
        return false;
    }
    for (MatrixBuilder& part : parts) builder.append(std::move(part));
    return true;
}

bool Pieces::build_array(MatrixBuilder& builder, std::string_view text, size_t order, Layout layout) {
    const auto read = [&](std::string_view piece, size_t at, MatrixBuilder& own) {
        for (std::string_view word = take_data_word(piece); !word.empty();
             word = take_data_word(piece), ++at) {
            const size_t row = layout == Layout::by_rows ? at / order : at % order;
            const size_t column = layout == Layout::by_rows ? at % order : at / order;
            own.add(row, column, own.number(word));
        }
    };
    return build(builder, text, order * order, count_taken<take_data_word>, read);
}

}  // namespace jordan
