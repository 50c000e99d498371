#include "jobs/manifest/scouts.hpp"

#include "jobs/manifest/extent.hpp"

namespace jordan {
namespace {

/// They work only as fast as lines are taken.
constexpr size_t scouts = 6;

}  // namespace

KeyedLine KeyedLine::first_of(std::string_view text, size_t too_long) {
    const size_t end = text.find('\n');
    const auto id = end < too_long ? id_of_plain_line(text.substr(0, end)) : std::nullopt;
    return {end == std::string_view::npos ? text : text.substr(0, end + 1), id ? JobKey::of(*id) : JobKey()};
}

// It begins a byte early, to see whether a line starts at the first one.
std::unique_ptr<Scouts::Stretch> Scouts::scouted(size_t number, std::unique_ptr<Stretch> stretch) const {
    if (!stretch) stretch = std::make_unique<Stretch>();
    stretch->offset = number * stretch_bytes - 1;
    stretch->text = file_.read_at(stretch->offset, 1 + stretch_bytes + too_long_, std::move(stretch->text));
    stretch->lines.clear();
    const std::string_view text = stretch->text;
    // A carriage return ends a line too, and is left to the reader.
    if (text.find('\r') != std::string_view::npos) return stretch;
    std::vector<Occurrences::Sighting> plain;
    for (size_t at = KeyedLine::first_of(text, 0).text.size();
         at < std::min(text.size(), 1 + stretch_bytes);) {
        const KeyedLine& line = stretch->lines.emplace_back(KeyedLine::first_of(text.substr(at), too_long_));
        if (!line.key.is_empty()) plain.push_back({line.key, stretch->offset + at});
        at += line.text.size();
    }
    ids_.enter(plain, plain.size() * (file_.size() / stretch_bytes + 1));
    return stretch;
}

// The scouts of all earlier stretches have ended, or will never start.
void Scouts::move_to(size_t number) {
    for (; number_ + 1 < number; ++number_) {
        if (!ahead_.empty()) ahead_.pop_front();
    }
    // Where no thread can be started, the work is done when it is asked for.
    while (ahead_.size() <= scouts)
        ahead_.push_back(std::async(std::launch::async | std::launch::deferred, &Scouts::scouted, this,
                                    number + ahead_.size(), std::exchange(current_, nullptr)));
    current_ = ahead_.front().get();
    ahead_.pop_front();
    number_ = number;
}

std::span<const KeyedLine> Scouts::lines_from(size_t offset) {
    const size_t wanted = offset / stretch_bytes;
    // The first is the reader's, so that a short manifest starts no thread.
    if (wanted == 0) return {};
    if (wanted != number_) move_to(wanted);
    const std::vector<KeyedLine>& lines = current_->lines;
    const auto first_from = [&](size_t place) {
        return std::ranges::lower_bound(lines, place, {},
                                        [&](const KeyedLine& line) { return current_->offset_of(line); });
    };
    const auto found = first_from(offset);
    if (found == lines.end() || current_->offset_of(*found) != offset) return {};
    return {found, first_from(ids_.next_repeat(offset))};
}

}  // namespace jordan
