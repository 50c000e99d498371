#include "jobs/report/summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "core/base/archive.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

/// What a summary needs of a record. Its packed form sorts by the job, and then by the place.
struct RecordDigest {
    struct Numbers {
        /// Of the job; or else of the answer, where the record has no hash.
        uint64_t hash = 0;
        double seconds = 0;
        size_t order = 0;
        uint32_t file = 0;
        bool has_hash = false;
        bool is_ok = false;
        /// One more than each verdict, or 0.
        std::array<uint8_t, 2> stability{};
    };
    JobKey key;
    uint64_t place = 0;
    Numbers numbers{};
    std::string_view id{};
    /// Its structure and its class; or the kind of its failure and the message.
    std::string_view first{};
    std::string_view second{};
    /// Packed.
    std::string_view warnings{};

    std::string packed() const {
        std::string bytes;
        pack(bytes, key);
        pack_for_sorting(bytes, place);
        pack(bytes, numbers);
        for (const std::string_view text : {id, first, second}) pack(bytes, text);
        return bytes += warnings;
    }

    static RecordDigest unpacked(std::string_view bytes) {
        return {unpack<JobKey>(bytes),
                unpack_sorted(bytes),
                unpack<Numbers>(bytes),
                unpack<std::string_view>(bytes),
                unpack<std::string_view>(bytes),
                unpack<std::string_view>(bytes),
                bytes};
    }

    /// Whether it is a later run of that job, which has the same id. What came through a pipe is numbered
    /// anew each time, so there only the hash tells.
    bool repeats(const RecordDigest& earlier) const {
        if (numbers.hash == earlier.numbers.hash) return true;
        if (id.starts_with("-#")) return false;
        return !earlier.numbers.is_ok || (numbers.file == earlier.numbers.file && numbers.has_hash);
    }
};

/// "4, 1×8", as programs know it from the JSON and the CSV.
std::string in_short(const Partition& blocks) {
    std::string text;
    for (const auto& [size, count] : runs_of(blocks))
        text +=
            fmt::format("{}{}{}", text.empty() ? "" : ", ", size, count > 1 ? fmt::format("×{}", count) : "");
    return text;
}

/// One field may have several names, and the first stands for them all.
std::string class_of(const StoredRecord& record, std::map<std::string, std::string>& names_of_fields) {
    std::vector<std::string> parts;
    if (!record.field.empty())
        parts.push_back(fmt::format(
            "over {}", names_of_fields.try_emplace(record.arithmetic, record.field).first->second));
    for (const StoredFactor& factor : record.factors)
        parts.push_back(fmt::format("{}: {}", factor.polynomial, in_short(factor.blocks)));
    return parts.empty() ? "order 0" : fmt::format("{}", fmt::join(parts, "; "));
}

std::string structure_of(const StoredRecord& record) {
    std::vector<std::pair<size_t, Partition>> shapes;
    for (const StoredFactor& factor : record.factors) shapes.emplace_back(factor.degree, factor.blocks);
    std::ranges::sort(shapes);
    std::vector<std::string> parts;
    for (const auto& [degree, blocks] : shapes)
        parts.push_back(fmt::format("degree {}: {}", degree, in_short(blocks)));
    if (record.simple > 0U) parts.push_back(counted(record.simple.value_or(0), "simple eigenvalue"));
    return parts.empty() ? "order 0" : fmt::format("{}", fmt::join(parts, "; "));
}

uint8_t code_of(std::string_view verdict) {
    return verdict == "asymptotic" ? 1 : verdict == "marginal" ? 2 : verdict == "unstable" ? 3 : 0;
}

SortedSpool digests_of(const std::vector<std::string>& paths, const Warn& warn) {
    SortedSpool digests;
    std::map<std::string, std::string> names_of_fields;
    for (uint32_t file = 0; file < paths.size(); ++file) {
        const auto add = [&](const StoredRecord& record) {
            const bool is_whole = record.is_ok && !record.is_partial;
            const std::string first =
                is_whole || record.simple ? structure_of(record) : std::string(record.error_kind);
            const std::string second =
                is_whole ? class_of(record, names_of_fields) : std::string(record.message);
            std::string warnings;
            for (const std::string_view each : record.warnings) pack(warnings, each);
            const uint64_t hash =
                record.fingerprint ? record.fingerprint->job : XXH3_64bits(second.data(), second.size());
            digests.add(RecordDigest{record.key(),
                                     digests.size(),
                                     {hash,
                                      record.seconds,
                                      record.order,
                                      file,
                                      record.fingerprint.has_value(),
                                      record.is_ok,
                                      {code_of(record.stability[0]), code_of(record.stability[1])}},
                                     record.id,
                                     first,
                                     second,
                                     warnings}
                            .packed());
        };
        read_records(File::to_read(paths[file]), add, warn);
    }
    digests.close();
    return digests;
}

class Summarizer {
public:
    explicit Summarizer(size_t slowest) : most_slowest_(slowest) {}

    void add(std::string_view packed) {
        const RecordDigest digest = RecordDigest::unpacked(packed);
        if (digest.key != key_) count_standing();
        key_ = digest.key;
        auto earlier = standing_.find(digest.numbers.hash);
        if (earlier == standing_.end()) earlier = standing_.find(latest_hash_);
        uint64_t place = digest.place;
        if (earlier != standing_.end()) {
            const RecordDigest old = RecordDigest::unpacked(earlier->second.packed);
            if (digest.repeats(old)) {
                if (!digest.numbers.is_ok && old.numbers.is_ok && old.numbers.file != digest.numbers.file)
                    return;
                place = earlier->second.place;
                standing_.erase(earlier);
            }
        }
        standing_[latest_hash_ = digest.numbers.hash] = {place, std::string(packed)};
    }

    Summary finish(const Warn& warn) && {
        count_standing();
        if (shared_ids_ > 0)
            warn(fmt::format(
                "warning: records of different matrices share {}, such as {}; each counts as a job",
                counted(shared_ids_, "id"), excerpt(a_shared_id_)));
        std::ranges::sort_heap(summary_.slowest, is_slower);
        summary_.failures.close();
        summary_.warnings.close();
        summary_.structures.close();
        summary_.classes.close();
        return std::move(summary_);
    }

private:
    /// A job keeps the place of its first record.
    struct Kept {
        uint64_t place = 0;
        std::string packed;
    };

    static bool is_slower(const Summary::Timed& a, const Summary::Timed& b) {
        return std::tie(b.seconds, a.id) < std::tie(a.seconds, b.id);
    }

    void count_standing() {
        for (const auto& [hash, kept] : standing_) count(RecordDigest::unpacked(kept.packed), kept.place);
        if (standing_.size() > 1 && shared_ids_++ == 0)
            a_shared_id_ = RecordDigest::unpacked(standing_.begin()->second.packed).id;
        standing_.clear();
    }

    void count(const RecordDigest& digest, uint64_t place) {
        ++summary_.jobs;
        summary_.seconds += digest.numbers.seconds;
        summary_.warned += digest.warnings.empty() ? 0 : 1;
        for (std::string_view rest = digest.warnings; !rest.empty();)
            summary_.warnings.add(place, {digest.id, {}, unpack<std::string_view>(rest)});
        if (!digest.numbers.is_ok) {
            ++summary_.failures_by_kind[std::string(digest.first)];
            return summary_.failures.add(place, {digest.id, digest.first, digest.second});
        }
        ++summary_.succeeded;
        for (const size_t time : {0, 1}) {
            if (const uint8_t code = digest.numbers.stability.at(time); code > 0)
                ++summary_.verdicts[static_cast<Time>(time)].at(code - 1);
        }
        if (std::vector<Summary::Timed>& slowest = summary_.slowest;
            slowest.size() < most_slowest_ || digest.numbers.seconds >= slowest[0].seconds) {
            slowest.push_back({std::string(digest.id), digest.numbers.order, digest.numbers.seconds});
            std::ranges::push_heap(slowest, is_slower);
            if (slowest.size() > most_slowest_) {
                std::ranges::pop_heap(slowest, is_slower);
                slowest.pop_back();
            }
        }
        if (digest.first.empty()) return;
        summary_.is_over_q = summary_.is_over_q && !digest.second.starts_with("over ");
        summary_.structures.add(place, digest.id, digest.first);
        if (!digest.second.empty()) summary_.classes.add(place, digest.id, digest.second);
    }

    size_t most_slowest_;
    Summary summary_;
    /// The jobs with one id, by their hashes.
    JobKey key_;
    std::map<uint64_t, Kept> standing_;
    uint64_t latest_hash_ = 0;
    size_t shared_ids_ = 0;
    std::string a_shared_id_;
};

}  // namespace

Summary summarize(const std::vector<std::string>& paths, size_t slowest, const Warn& warn) {
    Summarizer summarizer(slowest);
    digests_of(paths, warn).for_each([&](std::string_view packed) {
        summarizer.add(packed);
        return true;
    });
    return std::move(summarizer).finish(warn);
}

}  // namespace jordan
