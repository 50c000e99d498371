// Texts that wait for their turn: in memory while they are few, and else in a temporary file.
#pragma once

#include <functional>
#include <vector>

#include "jobs/text/file.hpp"

namespace jordan {

class Spool {
public:
    /// Gives its place.
    uint64_t add(std::string_view text);
    std::string text_at(uint64_t place) const;
    uint64_t end() const { return written_ + unwritten_.size(); }

    /// Takes the texts between two places in turn.
    class Reader {
    public:
        Reader(const Spool& spool, uint64_t begin, uint64_t end) : spool_(&spool), at_(begin), end_(end) {}
        /// False at the end.
        bool next();
        /// Valid until `next`.
        std::string_view text() const { return std::string_view(buffer_).substr(start_, length_); }

    private:
        void have(size_t bytes);

        const Spool* spool_;
        uint64_t at_;
        uint64_t end_;
        std::string buffer_;
        size_t start_ = 0;
        size_t length_ = 0;
    };

private:
    std::string bytes_at(uint64_t place, size_t length) const;

    File file_;
    uint64_t written_ = 0;
    std::string unwritten_;
};

/// Gives its texts back in the order of their bytes, by merging sorted runs.
class SortedSpool {
public:
    void add(std::string_view text);
    size_t size() const { return size_; }
    /// Nothing may be added afterwards.
    void close();
    /// Until `visit` gives false.
    void for_each(const std::function<bool(std::string_view)>& visit) const;

private:
    Spool runs_;
    std::vector<uint64_t> starts_;
    std::string unsorted_;
    size_t size_ = 0;
};

/// So that the order of the bytes is that of the numbers.
void pack_for_sorting(std::string& bytes, uint64_t number);
uint64_t unpack_sorted(std::string_view& bytes);

}  // namespace jordan
