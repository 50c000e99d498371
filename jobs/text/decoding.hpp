// From the bytes of a file to text, a piece at a time: gzip, byte-order marks, UTF-16 and UTF-32, and the
// line ends of every system. This is the one place that knows of them.
#pragma once

#include <memory>
#include <string>
#include <string_view>

struct z_stream_s;

namespace jordan {

bool is_gzip(std::string_view bytes);

class Inflater {
public:
    /// For gzip, and for the bare zlib streams inside other files.
    explicit Inflater(std::string name);
    Inflater(const Inflater&) = delete;
    Inflater& operator=(const Inflater&) = delete;
    ~Inflater();

    /// Appends what `bytes` unpack to, but stops once `out` exceeds `most`. Takes off `bytes` what it used.
    void feed(std::string_view& bytes, std::string& out, size_t most);
    /// Refuses a stream that was cut short.
    void finish() const;

private:
    std::string name_;
    std::unique_ptr<z_stream_s> stream_;
    bool at_end_ = false;
};

/// The bytes themselves, unless they are gzipped. Refuses to unpack more than `most`.
std::string unpacked(std::string bytes, const std::string& name, size_t most);

/// Gives 8-bit text whose lines end in '\n'. UTF-16 and UTF-32 become UTF-8; other bytes pass as they are.
class TextDecoder {
public:
    void feed(std::string_view bytes, bool is_last, std::string& text);
    /// Whether the text so far is the bytes themselves, but for a mark in front. Then more bytes may be put
    /// right after it, with `feed_in_place` to follow.
    bool is_verbatim() const { return unit_ == 1 && !has_met_return_; }
    void feed_in_place(std::string& text, size_t start);

private:
    void detect();
    void append_wide(std::string& text);

    std::string pending_;
    size_t unit_ = 0;  // bytes a code unit, once known
    bool big_endian_ = false;
    bool after_return_ = false;
    bool has_met_return_ = false;
};

/// The same for a whole file.
std::string decoded(std::string bytes);

/// The result is UTF-8, and has no fences of Markdown. Lines keep their numbers.
std::string with_plain_signs(std::string text);

}  // namespace jordan
