// How often each id of a manifest has come. The reader counts in order, while scouts enter the lines ahead of
// it in any order.
#pragma once

#include <array>
#include <mutex>
#include <set>
#include <span>

#include "jobs/manifest/key_table.hpp"

namespace jordan {

class Occurrences {
public:
    /// For the reader: which occurrence this is, from 1.
    uint32_t count(const JobKey& key);
    /// For the reader: counts a first occurrence. False, and nothing is counted, if it may be a later one.
    bool count_if_new(const JobKey& key);
    void prefetch(const JobKey& key);

    struct Sighting {
        JobKey key;
        size_t offset;
    };
    /// For a scout, which thinks that there are `expected` ids in all.
    void enter(std::span<const Sighting> lines, size_t expected);
    /// The first line from here on that was entered and may repeat an id, or SIZE_MAX. The answer holds as
    /// far as the scouts have ended.
    size_t next_repeat(size_t offset);
    /// The reader has taken lines that were entered, up to here, without counting them.
    void trust_up_to(size_t offset) { trusted_ = offset; }

private:
    /// With this bit an entry is the reader's count. Without, it is the least offset that a scout has
    /// entered.
    static constexpr uint64_t counted = uint64_t{1} << 63;

    struct alignas(64) Shard {
        std::mutex mutex;
        KeyTable<uint64_t> entries;
    };

    size_t shard_of(const JobKey& key) const { return (key.high >> 1) % shards_.size(); }
    void add_repeat(size_t offset);

    std::array<Shard, 8> shards_;
    std::mutex repeats_mutex_;
    std::set<size_t> repeats_;
    size_t trusted_ = 0;
};

}  // namespace jordan
