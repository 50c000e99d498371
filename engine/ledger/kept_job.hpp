// A job's ledger from its start to its outcome, and whoever looks after it meanwhile.
#pragma once

#include "engine/ledger/job_ledger.hpp"
#include "jobs/manifest/ticket.hpp"

namespace jordan {

/// A worker's line to its supervisor. It saves on request, and passes pieces to and from other ranks.
class LedgerKeeper {
public:
    virtual ~LedgerKeeper() = default;
    virtual JobLedger::Hooks hooks_for(uint64_t line, bool is_worth_help) = 0;
    /// A job that is worth help is offered to the other ranks.
    virtual void open(const Ticket& ticket, JobLedger& ledger, bool is_worth_help) = 0;
    /// The checkpoint of a job that has succeeded is the keeper's to remove.
    virtual void close(uint64_t line, JobLedger& ledger, bool has_succeeded) = 0;
};

class KeptJob {
public:
    /// Without a keeper, warnings go to `warn`.
    KeptJob(const Ticket& ticket, const FieldMatrix& matrix, const Settings& settings,
            const std::string& folder, LedgerKeeper* keeper, bool is_worth_help,
            const std::function<void(const std::string&)>& warn)
        : line_(ticket.line),
          keeper_(keeper),
          ledger_(
              matrix, settings, folder,
              keeper != nullptr ? keeper->hooks_for(line_, is_worth_help) : JobLedger::Hooks{.warn = warn}) {
        if (keeper_ != nullptr) keeper_->open(ticket, ledger_, is_worth_help);
    }
    KeptJob(const KeptJob&) = delete;
    KeptJob& operator=(const KeptJob&) = delete;
    ~KeptJob() {
        if (keeper_ != nullptr) {
            keeper_->close(line_, ledger_, has_succeeded_);
        } else if (const std::optional<std::string> folder = ledger_.saved_in(); folder && has_succeeded_) {
            remove_checkpoint(*folder);
        }
    }

    JobLedger& ledger() { return ledger_; }
    /// Once the answer is handed over.
    void succeed() { has_succeeded_ = true; }

    /// Saves the work. A job that ran into a limit is told where.
    Failure saved_after(const Failure& failure) {
        ledger_.save();
        const std::optional<std::string> folder = ledger_.saved_in();
        if (!folder || failure.kind() == ErrorKind::input) return failure;
        return {failure.kind(),
                std::string(failure.what()) + "; the next try goes on from the work saved in " + *folder};
    }

private:
    uint64_t line_;
    LedgerKeeper* keeper_;
    JobLedger ledger_;
    bool has_succeeded_ = false;
};

}  // namespace jordan
