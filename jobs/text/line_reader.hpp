// The lines of a text file, streamed, in any encoding that TextDecoder knows, gzipped or not.
#pragma once

#include <optional>

#include "jobs/text/decoding.hpp"
#include "jobs/text/file.hpp"

namespace jordan {

class LineReader {
public:
    /// A line of over `longest` bytes is cut to that length, and the rest of it is passed over.
    LineReader(File file, size_t longest) : file_(std::move(file)), size_(file_.size()), longest_(longest) {}

    /// From now on a file that is cut short under the reader is refused.
    void require_whole() { must_be_whole_ = true; }
    /// From the start, it keeps the bytes as they came, until `forget_bytes`.
    void keep_bytes() { kept_.emplace(); }
    void forget_bytes() { kept_.reset(); }
    /// Reads to the end, and gives all that was kept. The lines can still be taken.
    std::string all_bytes();

    const File& file() const { return file_; }
    /// Reads until a line or the end has come. Without `wait`, it gives up where a pipe has nothing yet.
    bool fill(bool wait);
    /// What has been read and not taken yet.
    std::string_view buffered() const { return std::string_view(text_).substr(taken_); }
    /// Waits for more of it, and doubles it if that much is at hand. False at the end, or at the limit.
    bool read_on();

    /// Valid until the next call. Nothing at the end, or, without `wait`, where a pipe has nothing yet.
    std::optional<std::string_view> next(bool wait = true);
    /// Whether `buffered` stands in a regular file byte for byte, and where.
    bool is_verbatim() const { return size_ > 0 && !inflater_ && !cutting_ && decoder_.is_verbatim(); }
    std::optional<size_t> offset() const;
    /// Takes whole lines off `buffered`, and where it has an offset, off the file beyond that.
    void skip(size_t bytes, size_t lines);
    bool at_end() const { return ended_ && taken_ == text_.size(); }
    /// Of the last line taken, from 1.
    size_t line_number() const { return line_number_; }
    bool was_cut() const { return was_cut_; }
    /// The share of a regular file that has been taken; 0 for a pipe.
    double progress() const;

private:
    void read_more();
    bool read_bytes(std::string& bytes, size_t most) const;

    File file_;
    size_t size_;
    size_t longest_;
    size_t bytes_read_ = 0;
    std::string raw_;
    std::optional<std::string> kept_;
    std::unique_ptr<Inflater> inflater_;
    bool sniffed_ = false;
    TextDecoder decoder_;
    std::string text_;
    size_t text_dropped_ = 0;
    size_t taken_ = 0;
    size_t searched_ = 0;
    bool must_be_whole_ = false;
    bool ended_ = false;
    bool cutting_ = false;
    bool was_cut_ = false;
    size_t line_number_ = 0;
};

}  // namespace jordan
