// Threads that go ahead in a long manifest, find its lines, and enter their ids.
#pragma once

#include <deque>
#include <future>
#include <memory>
#include <span>

#include "jobs/manifest/occurrences.hpp"
#include "jobs/text/file.hpp"

namespace jordan {

struct KeyedLine {
    /// With its end.
    std::string_view text;
    /// Empty unless the line is plain.
    JobKey key;

    /// The first of the text. It is not plain if it has no end, or so many bytes before that.
    static KeyedLine first_of(std::string_view text, size_t too_long);
};

class Scouts {
public:
    /// Each takes the lines that start in so many bytes.
    static constexpr size_t stretch_bytes = 1 << 20;

    Scouts(const File& file, size_t too_long, Occurrences& ids)
        : file_(file), too_long_(too_long), ids_(ids) {}

    /// Some lines from this place on, which never moves back. None unless a line starts there. Those that are
    /// plain are the first with their ids. They are valid until the next call.
    std::span<const KeyedLine> lines_from(size_t offset);

private:
    struct Stretch {
        size_t offset = 0;
        std::string text;
        std::vector<KeyedLine> lines;

        size_t offset_of(const KeyedLine& line) const { return offset + (line.text.data() - text.data()); }
    };

    /// It uses the memory of an old one, if given.
    std::unique_ptr<Stretch> scouted(size_t number, std::unique_ptr<Stretch> stretch) const;
    void move_to(size_t number);

    const File& file_;
    size_t too_long_;
    Occurrences& ids_;
    size_t number_ = 0;
    std::unique_ptr<Stretch> current_;
    /// Those after it.
    std::deque<std::future<std::unique_ptr<Stretch>>> ahead_;
};

}  // namespace jordan
