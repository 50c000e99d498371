#include "jobs/text/decoding.hpp"

#include <fmt/format.h>
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <utility>

#include "core/base/error.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {

using namespace std::string_view_literals;

bool is_gzip(std::string_view bytes) {
    return bytes.starts_with("\x1f\x8b");
}

Inflater::Inflater(std::string name) : name_(std::move(name)), stream_(std::make_unique<z_stream>()) {
    constexpr int either_header = 32;
    if (inflateInit2(stream_.get(), MAX_WBITS + either_header) != Z_OK) throw std::bad_alloc();
}

Inflater::~Inflater() {
    inflateEnd(stream_.get());
}

void Inflater::feed(std::string_view& bytes, std::string& out, size_t most) {
    constexpr size_t step = 1 << 16;
    for (bool more = !bytes.empty(); more && out.size() <= most;) {
        // Gzip files may be joined end to end, and padded with zeros.
        if (at_end_) bytes.remove_prefix(std::min(bytes.size(), bytes.find_first_not_of('\0')));
        if (at_end_ && bytes.empty()) return;
        if (at_end_) inflateReset(stream_.get());
        const size_t offered = std::min(step, bytes.size());
        out.resize(out.size() + step);
        stream_->next_in = reinterpret_cast<const Bytef*>(bytes.data());
        stream_->avail_in = offered;
        stream_->next_out = reinterpret_cast<Bytef*>(&out[out.size() - step]);
        stream_->avail_out = step;
        const int status = inflate(stream_.get(), Z_NO_FLUSH);
        out.resize(out.size() - stream_->avail_out);
        bytes.remove_prefix(offered - stream_->avail_in);
        if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR) {
            refuse(fmt::format("{}: the gzip data is damaged: {}", name_,
                               stream_->msg != nullptr ? stream_->msg : "unknown cause"));
        }
        at_end_ = status == Z_STREAM_END;
        more = !bytes.empty() || (!at_end_ && stream_->avail_out == 0);
    }
}

void Inflater::finish() const {
    if (!at_end_) refuse(name_ + ": the gzip data is cut short");
}

std::string unpacked(std::string bytes, const std::string& name, size_t most) {
    if (!is_gzip(bytes)) return bytes;
    // A first pass only counts, so that a small file that unpacks to too much never takes the memory.
    size_t total = 0;
    std::string out;
    Inflater counter(name);
    for (std::string_view left = bytes; !left.empty(); out.clear()) {
        counter.feed(left, out, size_t{1} << 20);
        if ((total += out.size()) > most) {
            throw Failure(
                ErrorKind::limit,
                fmt::format(
                    "{}: the file unpacks to more than the limit of {} bytes; raise it with --max-bytes",
                    name, most));
        }
    }
    counter.finish();
    out.reserve(total + (size_t{1} << 16));
    std::string_view all = bytes;
    Inflater(name).feed(all, out, most);
    return out;
}

void TextDecoder::detect() {
    const std::string_view start = pending_;
    size_t mark = 0;
    unit_ = 1;
    if (start.starts_with("\xEF\xBB\xBF")) {
        mark = 3;
    } else if (start.starts_with("\xFF\xFE\0\0"sv) || start.starts_with("\0\0\xFE\xFF"sv)) {
        mark = unit_ = 4;
        big_endian_ = start[0] == 0;
    } else if (start.starts_with("\xFF\xFE") || start.starts_with("\xFE\xFF")) {
        mark = unit_ = 2;
        big_endian_ = start[0] == '\xFE';
    } else if (start.size() >= 4 && (start[0] == 0) != (start[1] == 0) &&
               (start[0] == 0) == (start[2] == 0) && (start[1] == 0) == (start[3] == 0)) {
        unit_ = 2;
        big_endian_ = start[0] == 0;
    }
    pending_.erase(0, mark);
}

void TextDecoder::append_wide(std::string& text) {
    const auto unit_at = [&](size_t at) {
        char32_t code = 0;
        for (size_t i = 0; i < unit_; ++i)
            code = code << 8 | static_cast<unsigned char>(pending_[at + (big_endian_ ? i : unit_ - 1 - i)]);
        return code;
    };
    size_t at = 0;
    for (; at + unit_ <= pending_.size(); at += unit_) {
        char32_t code = unit_at(at);
        if (unit_ == 2 && code >= 0xD800 && code < 0xDC00) {
            if (at + 4 > pending_.size()) break;
            if (const char32_t low = unit_at(at + 2); low >= 0xDC00 && low < 0xE000) {
                code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
                at += 2;
            }
        }
        append_utf8(text, code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? 0xFFFD : code);
    }
    pending_.erase(0, at);
}

void TextDecoder::feed(std::string_view bytes, bool is_last, std::string& text) {
    const size_t start = text.size();
    if (unit_ == 1) {
        text += bytes;
    } else {
        pending_ += bytes;
        // A short line from a pipe must not wait for more.
        const bool is_narrow =
            pending_.size() >= 2 && is_ascii(pending_) && pending_.find('\0') == std::string::npos;
        if (unit_ == 0 && pending_.size() < 4 && !is_last && !is_narrow) return;
        if (unit_ == 0) detect();
        if (unit_ > 1)
            append_wide(text);
        else if (text.empty())
            text = std::exchange(pending_, {});
        else
            text += std::exchange(pending_, {});
        // Half a character at the end must not vanish: it may be half a digit.
        if (is_last && !pending_.empty()) append_utf8(text, 0xFFFD);
    }
    feed_in_place(text, start);
}

void TextDecoder::feed_in_place(std::string& text, size_t start) {
    if (!after_return_ && text.find('\r', start) == std::string::npos) return;
    has_met_return_ = true;
    size_t kept = start;
    for (size_t i = start; i < text.size(); ++i) {
        const char c = text[i];
        if (c != '\n' || !after_return_) text[kept++] = c == '\r' ? '\n' : c;
        after_return_ = c == '\r';
    }
    text.resize(kept);
}

std::string decoded(std::string bytes) {
    const bool is_plain = bytes.size() >= 4 && is_ascii(bytes.substr(0, 1)) && bytes.find('\0') > 3 &&
                          bytes.find('\r') == std::string::npos;
    if (is_plain) return bytes;
    std::string text;
    TextDecoder().feed(bytes, true, text);
    return text;
}

}  // namespace jordan
