// A long run of entries, cut at line ends so that several threads can read it.
#pragma once

#include "jobs/syntax/source.hpp"

namespace jordan {

/// Such as the words, or the lines.
template <std::string_view (*Take)(std::string_view&)>
size_t count_taken(std::string_view text) {
    size_t count = 0;
    while (!Take(text).empty()) ++count;
    return count;
}

class Pieces {
public:
    /// `count` gives the entries of a piece. A short text is one piece.
    Pieces(std::string_view text, const ReadOptions& options,
           const std::function<size_t(std::string_view)>& count);

    size_t entries() const { return firsts_.back(); }
    /// Calls read(piece, index of its first entry, index of the piece) for each.
    void for_each(const std::function<void(std::string_view, size_t, size_t)>& read) const;

    /// Reads each piece into a builder of its own, and joins them. False if the text is short, has another
    /// number of entries or has a fault: then it is for the caller to read it in one run, which names the
    /// first fault.
    static bool build(MatrixBuilder& builder, std::string_view text, std::optional<size_t> entries,
                      const std::function<size_t(std::string_view)>& count,
                      const std::function<void(std::string_view, size_t, MatrixBuilder&)>& read);
    /// The same for a word for each entry of a square matrix.
    enum class Layout { by_rows, by_columns };
    static bool build_array(MatrixBuilder& builder, std::string_view text, size_t order, Layout layout);

private:
    Tasks* tasks_;
    std::vector<std::string_view> pieces_;
    std::vector<size_t> firsts_;
};

}  // namespace jordan
