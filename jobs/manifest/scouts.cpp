#include "jobs/manifest/scouts.hpp"

#include "jobs/manifest/extent.hpp"

namespace jordan {
namespace {

/// One of them keeps some 15 cores busy with the smallest jobs. They work only as fast as lines are taken.
constexpr size_t scouts = 6;

}  // namespace

KeyedLine KeyedLine::first_of(std::string_view text, size_t too_long) {
    const size_t end = text.find('\n');
    const auto id = end < too_long ? id_of_plain_line(text.substr(0, end)) : std::nullopt;
    return {end == std::string_view::npos ? text : text.substr(0, end + 1), id ? JobKey::of(*id) : JobKey()};
}

// It begins a byte early, to see whether a line starts at the first one.
std::unique_ptr<Scouts::Stretch> Scouts::scouted(size_t number) const {
    const size_t offset = number * stretch_bytes - 1;
    auto stretch =
        std::make_unique<Stretch>(Stretch{offset, file_.read_at(offset, 1 + stretch_bytes + too_long_)});
    const std::string_view text = stretch->text;
    // A carriage return ends a line too, and is left to the reader.
    if (text.find('\r') != std::string_view::npos) return stretch;
    for (size_t at = KeyedLine::first_of(text, 0).text.size(); at < std::min(text.size(), 1 + stretch_bytes);)
        at += stretch->lines.emplace_back(KeyedLine::first_of(text.substr(at), too_long_)).text.size();
    return stretch;
}

std::span<const KeyedLine> Scouts::lines_from(size_t offset) {
    const size_t wanted = offset / stretch_bytes;
    // The first is the reader's, so that a short manifest starts no thread.
    if (wanted == 0) return {};
    if (wanted != number_) {
        for (; number_ + 1 < wanted; ++number_) {
            if (!ahead_.empty()) ahead_.pop_front();
        }
        // Where no thread can be started, the work is done when it is asked for.
        while (ahead_.size() <= scouts)
            ahead_.push_back(std::async(std::launch::async | std::launch::deferred, &Scouts::scouted, this,
                                        wanted + ahead_.size()));
        current_ = ahead_.front().get();
        ahead_.pop_front();
        number_ = wanted;
    }
    const std::vector<KeyedLine>& lines = current_->lines;
    const auto offset_of = [&](const KeyedLine& line) {
        return current_->offset + (line.text.data() - current_->text.data());
    };
    const auto found = std::ranges::lower_bound(lines, offset, {}, offset_of);
    if (found == lines.end() || offset_of(*found) != offset) return {};
    return {found, lines.end()};
}

}  // namespace jordan
