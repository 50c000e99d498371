// What a batch came to: counts, failures, the slowest jobs, and the structures and similarity classes. Its
// lists wait in spools, so that memory does not grow with the batch.
#pragma once

#include <map>

#include "jobs/records/stored_record.hpp"
#include "jobs/report/spooled_lists.hpp"

namespace jordan {

struct Summary {
    struct Timed {
        std::string id;
        size_t order;
        double seconds;
    };

    size_t jobs = 0;
    size_t succeeded = 0;
    /// The jobs that have warnings.
    size_t warned = 0;
    double seconds = 0;
    bool is_over_q = true;
    std::map<std::string, size_t, std::less<>> failures_by_kind;
    /// How many jobs have each `Stability`. Empty if none has any.
    std::map<Time, std::array<size_t, 3>> verdicts;
    Messages failures;
    Messages warnings;
    std::vector<Timed> slowest;
    /// By the degrees and the blocks alone.
    Groups structures{false};
    /// By the field, the factors and the blocks: similarity. Records of one factor only are in neither.
    Groups classes{true};
};

/// The last record of a job stands, except that a failure in one file does not undo an answer in another.
/// Records that share an id, and are of different matrices, count as different jobs unless one is a later run
/// of the other.
Summary summarize(const std::vector<std::string>& paths, size_t slowest, const Warn& warn);

using TextSink = std::function<void(std::string_view)>;

/// For people: at most `top` rows in each table.
std::string summary_as_text(const Summary& summary, size_t top, size_t width);
void write_as_json(const Summary& summary, const TextSink& out);
void write_as_csv(const Summary& summary, const TextSink& out);

}  // namespace jordan
