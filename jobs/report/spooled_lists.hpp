// The long lists of a summary. Each is filled in any order, closed, and then read in its own.
#pragma once

#include "jobs/records/spool.hpp"

namespace jordan {

/// Of failures or of warnings, in the order of the files.
class Messages {
public:
    struct Message {
        std::string_view id;
        std::string_view kind;
        std::string_view text;
    };

    void add(uint64_t place, const Message& message);
    void close() { spool_.close(); }
    size_t size() const { return spool_.size(); }
    void for_first(size_t count, const std::function<void(const Message&)>& visit) const;

private:
    SortedSpool spool_;
};

/// Jobs that share a description. The largest groups come first.
class Groups {
public:
    struct Group {
        std::string_view description;
        size_t size;
        /// Packed, one after another.
        std::string_view ids;

        std::string_view first_id() const;
    };

    /// Without `keeps_ids`, a group has only its first.
    explicit Groups(bool keeps_ids) : keeps_ids_(keeps_ids) {}

    void add(uint64_t place, std::string_view id, std::string_view description);
    void close();
    size_t size() const { return groups_.size(); }
    void for_first(size_t count, const std::function<void(const Group&)>& visit) const;

private:
    bool keeps_ids_;
    SortedSpool members_;
    SortedSpool groups_;
};

}  // namespace jordan
