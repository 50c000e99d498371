#include "jobs/manifest/occurrences.hpp"

namespace jordan {

uint32_t Occurrences::count(const JobKey& key) {
    Shard& shard = shards_[shard_of(key)];
    const std::scoped_lock lock(shard.mutex);
    uint64_t& entry = shard.entries.insert(key, counted).first;
    if (entry < counted) {
        // A line that was not taken on trust is this one, or a later one.
        const bool was_taken = entry < trusted_;
        if (!was_taken) add_repeat(entry);
        entry = was_taken ? counted + 1 : counted;
    }
    return static_cast<uint32_t>(++entry);
}

bool Occurrences::count_if_new(const JobKey& key) {
    Shard& shard = shards_[shard_of(key)];
    const std::scoped_lock lock(shard.mutex);
    return shard.entries.insert(key, counted + 1).second;
}

void Occurrences::prefetch(const JobKey& key) {
    Shard& shard = shards_[shard_of(key)];
    const std::scoped_lock lock(shard.mutex);
    shard.entries.prefetch(key);
}

void Occurrences::enter(std::span<const Sighting> lines, size_t expected) {
    // The table is beyond the cache, so a slot is fetched so many lines before it is used.
    constexpr size_t lead = 16;
    std::vector<std::vector<Sighting>> by_shard(shards_.size());
    for (auto& own : by_shard) own.reserve(lines.size() * 5 / 4 / shards_.size());
    for (const Sighting& line : lines) by_shard[shard_of(line.key)].push_back(line);
    for (size_t turn = 0; turn < shards_.size() && !lines.empty(); ++turn) {
        // Scouts that start together start at different shards.
        const size_t index = (shard_of(lines[0].key) + turn) % shards_.size();
        const std::vector<Sighting>& own = by_shard[index];
        const std::scoped_lock lock(shards_[index].mutex);
        KeyTable<uint64_t>& entries = shards_[index].entries;
        entries.prepare(own.size(), expected / shards_.size());
        for (size_t i = 0; i < own.size(); ++i) {
            if (i + lead < own.size()) entries.prefetch(own[i + lead].key);
            const uint64_t offset = own[i].offset;
            const auto [entry, is_new] = entries.insert(own[i].key, offset);
            if (is_new) continue;
            add_repeat(entry < counted && offset < entry ? std::exchange(entry, offset) : offset);
        }
    }
}

void Occurrences::add_repeat(size_t offset) {
    const std::scoped_lock lock(repeats_mutex_);
    repeats_.insert(offset);
}

size_t Occurrences::next_repeat(size_t offset) {
    const std::scoped_lock lock(repeats_mutex_);
    repeats_.erase(repeats_.begin(), repeats_.lower_bound(offset));
    return repeats_.empty() ? SIZE_MAX : *repeats_.begin();
}

}  // namespace jordan
