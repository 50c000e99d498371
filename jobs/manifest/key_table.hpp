// A compact table keyed by a job's id and occurrence. It keeps 128-bit hashes and not the ids, so that a
// million jobs take some tens of megabytes however long their names are.
#pragma once

#include <sys/mman.h>
#include <xxhash.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string_view>
#include <utility>
#include <vector>

namespace jordan {

struct JobKey {
    uint64_t high = 0;
    uint64_t low = 0;

    static JobKey of(std::string_view id, uint32_t occurrence = 1) {
        const XXH128_hash_t hash = XXH3_128bits_withSeed(id.data(), id.size(), occurrence);
        return {hash.high64 | 1, hash.low64};
    }
    bool is_empty() const { return high == 0; }
    bool operator==(const JobKey&) const = default;
};

template <class Value>
class KeyTable {
public:
    size_t size() const { return size_; }

    const Value* find(const JobKey& key) const {
        const Slot& slot = slots_[place_of(key)];
        return slot.key.is_empty() ? nullptr : &slot.value;
    }

    Value* find(const JobKey& key) { return const_cast<Value*>(std::as_const(*this).find(key)); }

    void for_each(const auto& visit) const {
        for (const Slot& slot : slots_) {
            if (!slot.key.is_empty()) visit(slot.key, slot.value);
        }
    }

    void prefetch(const JobKey& key) const { __builtin_prefetch(&slots_[first_place(key)]); }

    /// Makes room for `more`. If it must grow, then towards `expected` in all, which saves steps.
    void prepare(size_t more, size_t expected = 0) {
        if (5 * (size_ + more) <= 4 * slots_.size()) return;
        const size_t wanted =
            std::max((size_ + more) * 15 / 8, std::min(expected * 3 / 2, 64 * slots_.size()));
        for (const Slot& slot : std::exchange(slots_, empty_slots(wanted))) {
            if (!slot.key.is_empty()) slots_[place_of(slot.key)] = slot;
        }
    }

    /// The key's value, and whether it is the one given: an old one stays.
    std::pair<Value&, bool> insert(const JobKey& key, const Value& value) {
        prepare(1);
        Slot& slot = slots_[place_of(key)];
        const bool is_new = slot.key.is_empty();
        if (is_new) slot = {key, value};
        size_ += is_new ? 1 : 0;
        return {slot.value, is_new};
    }

    /// A new value is value-initialised.
    Value& operator[](const JobKey& key) { return insert(key, {}).first; }

private:
    struct Slot {
        JobKey key;
        Value value{};
    };

    /// On small pages, most of a look-up goes to translating its address.
    static std::vector<Slot> empty_slots(size_t count) {
        constexpr size_t huge_page = 2 << 20;
        std::vector<Slot> slots;
        slots.reserve(count);
        void* start = slots.data();
        if (size_t bytes = count * sizeof(Slot); std::align(huge_page, huge_page, start, bytes) != nullptr)
            madvise(start, bytes / huge_page * huge_page, MADV_HUGEPAGE);
        slots.resize(count);
        return slots;
    }

    size_t first_place(const JobKey& key) const {
        return static_cast<size_t>(static_cast<__uint128_t>(key.low) * slots_.size() >> 64);
    }

    size_t place_of(const JobKey& key) const {
        size_t at = first_place(key);
        while (!slots_[at].key.is_empty() && slots_[at].key != key) at = at + 1 == slots_.size() ? 0 : at + 1;
        return at;
    }

    std::vector<Slot> slots_ = std::vector<Slot>(1024);
    size_t size_ = 0;
};

}  // namespace jordan
