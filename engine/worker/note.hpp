// What workers, supervisors and ranks tell each other of the ledger of one job.
#pragma once

#include "core/base/archive.hpp"

namespace jordan {

struct Note {
    enum class Kind : uint8_t {
        save,       ///< to a worker: save all, and answer with the same
        opened,     ///< from a worker; an owner adds the job's bundle
        closed,     ///< from a worker: the job has failed
        succeeded,  ///< from a worker, with the folder of its checkpoint if it has one
        pieces,     ///< from a worker to the rest of its crew
        crew,       ///< to a worker: its Crew
        recount,    ///< to an owner: a rank. It answers with that rank and pieces, as often as it takes
        idle,       ///< from a rank that has nothing to do
        help,       ///< to such a rank: the bundle of a job
    };

    Kind kind;
    /// Of the job.
    uint64_t line = 0;
    std::string text{};

    std::string packed() const {
        std::string bytes;
        pack(bytes, kind);
        pack(bytes, line);
        return bytes += text;
    }

    static Note unpacked(std::string_view bytes) {
        const auto kind = unpack<Kind>(bytes);
        const auto line = unpack<uint64_t>(bytes);
        return {kind, line, std::string(bytes)};
    }
};

}  // namespace jordan
