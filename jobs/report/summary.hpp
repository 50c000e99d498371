// What a batch came to: counts, failures, the slowest jobs, and the structures and similarity classes.
#pragma once

#include "jobs/records/stored_record.hpp"

namespace jordan {

struct Summary {
    struct Failed {
        std::string id;
        std::string kind;
        std::string message;
    };
    struct Warning {
        std::string id;
        std::string message;
    };
    struct Timed {
        std::string id;
        size_t order;
        double seconds;
    };
    /// Jobs that share a description. The largest groups come first.
    struct Group {
        std::string description;
        std::vector<std::string> ids;
    };

    size_t jobs = 0;
    size_t succeeded = 0;
    /// The jobs that have warnings.
    size_t warned = 0;
    double seconds = 0;
    std::vector<std::pair<std::string, size_t>> failures_by_kind;
    std::vector<Failed> failures;
    std::vector<Warning> warnings;
    std::vector<Timed> slowest;
    /// By the degrees and the blocks alone.
    std::vector<Group> structures;
    /// By the field, the factors and the blocks: similarity. Records of one factor only are in neither.
    std::vector<Group> classes;
};

/// The last record of a job stands, except that a failure in one file does not undo an answer in another.
Summary summarize(const std::vector<std::string>& paths, size_t slowest, const Warn& warn);

/// For people: at most `top` rows in each table.
std::string summary_as_text(const Summary& summary, size_t top, size_t width);
std::string summary_as_json(const Summary& summary);
std::string summary_as_csv(const Summary& summary);

}  // namespace jordan
