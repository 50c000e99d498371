#include "jobs/records/record_index.hpp"

namespace jordan {

RecordIndex::RecordIndex(File results, const Warn& warn) {
    const auto add = [&](const StoredRecord& record) {
        places_.push_back({record.key().low, spool_.add(record.text), false});
    };
    read_records(std::move(results), add, warn);
    std::ranges::sort(places_, [](const Place& a, const Place& b) {
        return a.hash != b.hash ? a.hash < b.hash : a.in_spool > b.in_spool;
    });
}

const StoredRecord& RecordIndex::record_at(const Place& place) {
    parse_record(text_ = spool_.text_at(place.in_spool), record_);
    return record_;
}

// The last comes last, so that it is the one in `record_`.
RecordIndex::Place* RecordIndex::claim_all(const JobKey& key) {
    const auto first = std::ranges::lower_bound(places_, key.low, {}, &Place::hash);
    auto each = std::find_if(first, places_.end(), [&](const Place& place) { return place.hash != key.low; });
    Place* last = nullptr;
    bool is_at_hand = true;
    while (each != first) {
        is_at_hand = record_at(*--each).key() == key;
        if (is_at_hand) (last = &*each)->is_claimed = true;
    }
    if (last != nullptr && !is_at_hand) record_at(*last);
    return last;
}

const StoredRecord* RecordIndex::claim(std::string_view id, uint32_t occurrence) {
    return claim_all(JobKey::of(id, occurrence)) != nullptr ? &record_ : nullptr;
}

void RecordIndex::for_unclaimed(const std::function<void(const StoredRecord&)>& visit) {
    for (Place& place : places_) {
        if (!place.is_claimed) claim_all(record_at(place).key())->is_claimed = false;
    }
    std::erase_if(places_, [](const Place& place) { return place.is_claimed; });
    std::ranges::sort(places_, {}, [](const Place& place) -> uint64_t { return place.in_spool; });
    for (const Place& place : places_) visit(record_at(place));
}

}  // namespace jordan
