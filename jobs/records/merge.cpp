#include "jobs/records/merge.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace jordan {
namespace {

constexpr size_t buffered_bytes = 1 << 20;

}  // namespace

Merger::Merger(const std::vector<std::string>& paths, Warn warn) : paths_(paths), warn_(std::move(warn)) {
    for (uint32_t file = 0; file < paths.size(); ++file) {
        read_records(
            File::to_read(paths[file]),
            [&](const StoredRecord& record) {
                const std::string answer = fmt::format("{} {}", record.order, record.similarity_class());
                Candidate candidate{spool_.add(record.text),
                                    XXH3_64bits(answer.data(), answer.size()),
                                    std::nullopt,
                                    file,
                                    0,
                                    record.is_ok,
                                    !record.warnings.empty()};
                if (record.fingerprint) candidate.job = record.fingerprint->job;
                uint32_t& latest = latest_[record.key()];
                if (latest != 0 && candidates_[latest - 1].file == file) {
                    candidate.earlier = candidates_[latest - 1].earlier;
                    candidates_[latest - 1] = candidate;
                } else {
                    candidate.earlier = latest;
                    candidates_.push_back(candidate);
                    latest = candidates_.size();
                }
            },
            warn_);
    }
}

/// The last file's first.
std::vector<Merger::Candidate> Merger::candidates_of(const Ticket& ticket) const {
    std::vector<Candidate> found;
    const uint32_t* latest = latest_.find(JobKey::of(ticket.id, ticket.occurrence));
    for (uint32_t at = latest == nullptr ? 0 : *latest; at != 0; at = found.back().earlier)
        found.push_back(candidates_[at - 1]);
    return found;
}

MergeCounts Merger::write(Manifest& manifest, const std::function<void(std::string_view)>& out) const {
    const BatchContext context{{}, manifest.name(), manifest.folder()};
    MergeCounts counts{.strangers = latest_.size()};
    std::string buffer;
    while (const std::optional<Ticket> ticket = manifest.next()) {
        std::vector<Candidate> found = candidates_of(*ticket);
        const bool has_record = !found.empty();
        const auto say = [&](std::string_view what) {
            warn_(fmt::format("{}:{}: the job '{}' {}", manifest.name(), ticket->line, ticket->id, what));
        };
        if (has_record) {
            --counts.strangers;
            // The matrices need not be at hand where results are merged.
            if (const Job job(*ticket, context); !job.has_unreadable_file()) {
                std::erase_if(found, [now = job.fingerprint()](const Candidate& each) {
                    return each.job && *each.job != now;
                });
            }
        }
        if (found.empty()) {
            ++counts.missing;
            say(has_record ? "is missing: it was edited after its record was written" : "is missing");
            continue;
        }
        std::ranges::stable_sort(found, std::greater{}, &Candidate::is_ok);
        const Candidate& chosen = found.front();
        const auto other = std::ranges::find_if(
            found, [&](const Candidate& each) { return each.is_ok && each.answer != chosen.answer; });
        if (other != found.end()) {
            ++counts.in_conflict;
            say(fmt::format("is in conflict: {} and {} give different answers", paths_[other->file],
                            paths_[chosen.file]));
            continue;
        }
        ++counts.merged;
        counts.failed += chosen.is_ok ? 0 : 1;
        counts.warned += chosen.has_warnings ? 1 : 0;
        if ((buffer += spool_.text_at(chosen.place) + '\n').size() > buffered_bytes)
            out(std::exchange(buffer, {}));
    }
    out(buffer);
    return counts;
}

}  // namespace jordan
