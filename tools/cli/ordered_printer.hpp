// Prints outcomes in the order of their jobs. In a report, errors and warnings go to standard error.
#pragma once

#include <map>
#include <optional>
#include <utility>

#include "jobs/manifest/ticket.hpp"

namespace jordan {

class OrderedPrinter {
public:
    explicit OrderedPrinter(bool is_report) : is_report_(is_report) {}

    /// It halts at a file with several matrices, whose own outcomes belong there.
    void take(const Outcomes& outcomes);

    /// Prints what is held, though after a stop there may be gaps, up to such a file. Returns its line.
    std::optional<uint64_t> flush();

    /// The outcomes that `work` gives it come next, with lines of their own.
    template <class Work>
    void nest(Work&& work) {
        auto outer = std::exchange(queue_, {});
        work();
        flush();
        queue_ = std::move(outer);
    }

    bool any_failed() const { return any_failed_; }
    /// Of the last outcome.
    const std::string& picture() const { return picture_; }

private:
    void print_first();
    void print_outcome(const Outcomes::Mark& mark, std::string_view text);

    struct Queue {
        std::map<uint64_t, std::pair<Outcomes::Mark, std::string>> held;
        uint64_t next = 1;
    };
    bool is_report_;
    Queue queue_;
    bool has_printed_ = false;
    bool any_failed_ = false;
    std::string picture_;
};

}  // namespace jordan
