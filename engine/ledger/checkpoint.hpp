// The saved work of one job: a folder that is named by the job's hash, with a file for each save. A file
// holds the pieces that were new then, and is named by its checksum. So no file is ever rewritten, runs and
// ranks can share the folder, and a damaged file loses only its own pieces.
#pragma once

#include <functional>
#include <string>

#include "core/base/digest.hpp"

namespace jordan {

/// Named pieces, end to end.
void append_piece(std::string& pieces, const Digest& name, std::string_view bytes);
void for_each_piece(std::string_view pieces,
                    const std::function<void(const Digest&, std::string_view)>& take);

class Checkpoint {
public:
    Checkpoint(const std::string& root, const Digest& job);

    const std::string& folder() const { return folder_; }

    /// Gives the pieces of each sound file, and a warning for each other.
    void load(const std::function<void(std::string_view pieces)>& take,
              const std::function<void(const std::string&)>& warn) const;
    /// They are on the disk whole, or it refuses and leaves nothing.
    void save(std::string_view pieces) const;

private:
    std::string header() const;
    /// Empty for a sound file.
    std::string_view fault_of(std::string_view bytes) const;

    Digest job_;
    std::string folder_;
};

/// Refuses a root under which nothing can be saved.
void prepare_checkpoints(const std::string& root);

/// Removes the files of a job's folder that are ours, and the folder if that empties it.
void remove_checkpoint(const std::string& folder);
/// The same for all jobs, and then for the root.
void remove_checkpoints(const std::string& root);

}  // namespace jordan
