// The thread of a worker that looks after its ledgers. It saves them on time, and when the supervisor asks,
// even while a job is deep inside FLINT.
#pragma once

#include "engine/ledger/kept_job.hpp"
#include "engine/worker/channel.hpp"
#include "engine/worker/note.hpp"

namespace jordan {

/// It lasts as long as the process.
class WorkerKeeper : public LedgerKeeper {
public:
    WorkerKeeper(File socket, Role role, size_t memory_limit);

    JobLedger::Hooks hooks_for(uint64_t line, bool is_worth_help) override;
    void open(const Ticket& ticket, JobLedger& ledger, bool is_worth_help) override;
    void close(uint64_t line, JobLedger& ledger, bool has_succeeded) override;

private:
    void listen();
    void take(const Note& note);
    void send(const Note& note);

    Channel channel_;
    Role role_;
    size_t memory_limit_;
    std::mutex sending_;
    std::mutex guard_;
    std::map<uint64_t, JobLedger*> ledgers_;
};

}  // namespace jordan
