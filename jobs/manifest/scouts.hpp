// Threads that go ahead in a long manifest, find its lines, and hash their ids.
#pragma once

#include <deque>
#include <future>
#include <memory>
#include <span>

#include "jobs/manifest/key_table.hpp"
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

    Scouts(const File& file, size_t too_long) : file_(file), too_long_(too_long) {}

    /// Some lines from this place on, which never moves back. None unless a line starts there. They are valid
    /// until the next call.
    std::span<const KeyedLine> lines_from(size_t offset);

private:
    struct Stretch {
        size_t offset;
        std::string text;
        std::vector<KeyedLine> lines{};
    };

    std::unique_ptr<Stretch> scouted(size_t number) const;

    const File& file_;
    size_t too_long_;
    size_t number_ = 0;
    std::unique_ptr<Stretch> current_;
    /// Those after it.
    std::deque<std::future<std::unique_ptr<Stretch>>> ahead_;
};

}  // namespace jordan
