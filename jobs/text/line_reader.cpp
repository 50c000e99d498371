#include "jobs/text/line_reader.hpp"
#include <unistd.h>
#include "core/base/error.hpp"

namespace jordan {

bool LineReader::read_bytes(std::string& bytes, size_t most) const {
    if (file_.read_some(bytes, most)) return true;
    if (!must_be_whole_ || size_ == 0) return false;
    // Files of the kernel claim a size that they never have.
    const auto position = static_cast<size_t>(lseek(file_.descriptor(), 0, SEEK_CUR));
    if (position < size_ && (file_.size() != size_ || !file_.read_at(position, 1).empty()))
        refuse(file_.name() + ": the file was cut short while it was read; run it again with --resume");
    return false;
}

void LineReader::read_more() {
    constexpr size_t step = 1 << 17;
    text_.erase(0, taken_);
    text_dropped_ += taken_;
    searched_ -= std::exchange(taken_, 0);
    if (const size_t start = text_.size(); !inflater_ && !kept_ && decoder_.is_verbatim()) {
        ended_ = !read_bytes(text_, step);
        bytes_read_ += text_.size() - start;
        return decoder_.feed_in_place(text_, start);
    }
    const size_t before = raw_.size();
    ended_ = (before == 0 || !sniffed_) && !read_bytes(raw_, step);
    bytes_read_ += raw_.size() - before;
    if (kept_) {
        if (kept_->empty()) refuse_zeros(file_.name(), raw_);
        if ((*kept_ += std::string_view(raw_).substr(before)).size() > longest_ + step) kept_.reset();
    }
    if (!sniffed_ && raw_.size() < 2 && !ended_) return;
    if (!std::exchange(sniffed_, true) && is_gzip(raw_)) inflater_ = std::make_unique<Inflater>(file_.name());
    if (!inflater_) {
        decoder_.feed(raw_, ended_, text_);
        return raw_.clear();
    }
    std::string plain;
    std::string_view left = raw_;
    inflater_->feed(left, plain, 8 * step);
    raw_.erase(0, raw_.size() - left.size());
    if (ended_) inflater_->finish();
    decoder_.feed(plain, ended_, text_);
}

std::string LineReader::all_bytes() {
    while (!ended_ && kept_ && text_.size() / 4 <= longest_) read_more();
    if (!ended_ || !kept_ || kept_->size() > longest_) refuse_size(file_.name(), longest_);
    return std::exchange(kept_, std::nullopt).value_or("");
}

bool LineReader::read_on() {
    const size_t before = buffered().size();
    if (ended_ || before > longest_) return false;
    do {
        read_more();
    } while (!ended_ && buffered().size() < 2 * before && file_.is_ready());
    return true;
}

bool LineReader::fill(bool wait) {
    for (;;) {
        searched_ = std::min(text_.find('\n', searched_), text_.size());
        if (searched_ - taken_ > longest_) {
            text_.erase(taken_ + longest_, searched_ - taken_ - longest_);
            searched_ = taken_ + longest_;
            cutting_ = true;
        }
        if (searched_ < text_.size() || ended_) return true;
        if (!wait && size_ == 0 && (raw_.empty() || !sniffed_) && !file_.is_ready()) return false;
        read_more();
    }
}

std::optional<std::string_view> LineReader::next(bool wait) {
    if (!fill(wait) || at_end()) return std::nullopt;
    std::string_view line = std::string_view(text_).substr(taken_, searched_ - taken_);
    taken_ = searched_ = std::min(searched_ + 1, text_.size());
    ++line_number_;
    was_cut_ = std::exchange(cutting_, false);
    // Files joined end to end bring their byte-order marks along.
    if (line.starts_with("\xEF\xBB\xBF")) line.remove_prefix(3);
    return line;
}

std::optional<size_t> LineReader::offset() const {
    if (!is_verbatim()) return std::nullopt;
    const off_t position = lseek(file_.descriptor(), 0, SEEK_CUR);
    return position < 0 ? std::nullopt : std::optional(position - buffered().size());
}

void LineReader::skip(size_t bytes, size_t lines) {
    const size_t beyond = bytes - std::min(bytes, buffered().size());
    if (beyond > 0) lseek(file_.descriptor(), static_cast<off_t>(beyond), SEEK_CUR);
    bytes_read_ += beyond;
    text_dropped_ += beyond;
    taken_ += bytes - beyond;
    searched_ = std::max(searched_, taken_);
    line_number_ += lines;
}

double LineReader::progress() const {
    if (size_ == 0 || text_dropped_ + text_.size() == 0) return 0;
    const double of_read =
        static_cast<double>(text_dropped_ + taken_) / static_cast<double>(text_dropped_ + text_.size());
    return of_read * static_cast<double>(bytes_read_ - raw_.size()) / static_cast<double>(size_);
}

}  // namespace jordan
