// The finished pieces of one job in this process: loaded from its checkpoint, found here, or sent by its
// crew.
#pragma once

#include <condition_variable>
#include <map>
#include <mutex>

#include "core/base/pieces.hpp"
#include "engine/ledger/checkpoint.hpp"
#include "jobs/manifest/settings.hpp"

namespace jordan {

/// What a process is to the jobs that it runs.
enum class Role : uint8_t {
    alone,
    /// Other ranks may come to help.
    owner,
    /// It finds pieces for another rank, and its own outcome counts for nothing.
    helper
};

class JobLedger : public Ledger {
public:
    struct Hooks {
        Role role = Role::alone;
        /// Sends pieces that were found here to the crew.
        std::function<void(std::string_view pieces)> share{};
        std::function<void(const std::string&)> warn{};
        /// Pieces are saved early if they take more room.
        size_t most_unsaved_bytes = size_t{256} << 20;
    };

    /// Loads the checkpoint, if the settings name a root for those. It is relative to `folder`.
    JobLedger(const FieldMatrix& matrix, const Settings& settings, const std::string& folder, Hooks hooks);

    std::optional<std::string> find(const Digest& name) override;
    void keep(const Digest& name, const std::function<std::string()>& bytes) override;
    Crew crew() override;
    void wait() override;

    void receive(std::string_view pieces);
    void join(const Crew& crew);
    /// All that an owner has, for a helper that has just come.
    void recount(const std::function<void(std::string_view pieces)>& send);

    /// A save that fails gives a warning, and is tried again with the next.
    void save();
    void save_if_due();
    /// The folder of the checkpoint, or nothing while it has no file.
    std::optional<std::string> saved_in() const;

private:
    Hooks hooks_;
    std::optional<Checkpoint> checkpoint_;
    int64_t interval_;
    /// Pieces that end sooner are not worth saving.
    int64_t keeps_from_ = 0;
    std::atomic<int64_t> next_save_;
    std::atomic<bool> has_files_ = false;

    std::mutex guard_;
    std::condition_variable has_come_;
    /// An owner keeps them all. The others let go of a piece once it is used.
    std::map<Digest, std::string> pieces_;
    std::vector<std::pair<Digest, std::string>> unsaved_;
    size_t unsaved_bytes_ = 0;
    Crew crew_;

    std::mutex saving_;
    bool has_warned_ = false;
};

}  // namespace jordan
