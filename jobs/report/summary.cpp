#include "jobs/report/summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <unordered_map>

namespace jordan {
namespace {

/// Each distinct description once, by number.
class Descriptions {
public:
    uint32_t number_of(std::string description) {
        return numbers_.try_emplace(std::move(description), numbers_.size()).first->second;
    }

    std::vector<Summary::Group> as_groups() && {
        std::vector<Summary::Group> groups(numbers_.size());
        while (!numbers_.empty()) {
            auto node = numbers_.extract(numbers_.begin());
            groups[node.mapped()].description = std::move(node.key());
        }
        return groups;
    }

private:
    std::unordered_map<std::string, uint32_t> numbers_;
};

struct Digest {
    std::string id;
    std::unique_ptr<Summary::Failed> failure;
    std::optional<Fingerprint> fingerprint;
    double seconds = 0;
    size_t order = 0;
    size_t file = 0;
    /// The numbers of its structure and its class.
    std::optional<std::pair<uint32_t, uint32_t>> groups;
    std::vector<std::string> warnings;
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
    return parts.empty() ? "order 0" : fmt::format("{}", fmt::join(parts, "; "));
}

void order_groups(std::vector<Summary::Group>& groups) {
    std::erase_if(groups, [](const Summary::Group& group) { return group.ids.empty(); });
    std::ranges::sort(groups, [](const Summary::Group& a, const Summary::Group& b) {
        return a.ids.size() != b.ids.size() ? a.ids.size() > b.ids.size() : a.description < b.description;
    });
}

}  // namespace

Summary summarize(const std::vector<std::string>& paths, size_t slowest, const Warn& warn) {
    std::vector<Digest> digests;
    KeyTable<size_t> places;
    Descriptions structures;
    Descriptions classes;
    std::map<std::string, std::string> names_of_fields;
    for (size_t file = 0; file < paths.size(); ++file) {
        read_records(
            File::to_read(paths[file]),
            [&](const StoredRecord& record) {
                size_t& place = places[record.key()];
                if (place == 0) {
                    digests.emplace_back().file = file;
                    place = digests.size();
                }
                Digest& digest = digests[place - 1];
                if (!record.is_ok && !digest.failure && digest.file != file &&
                    digest.fingerprint == record.fingerprint)
                    return;
                digest = {std::string(record.id), nullptr,
                          record.fingerprint,     record.seconds,
                          record.order,           file,
                          std::nullopt,           {record.warnings.begin(), record.warnings.end()}};
                if (!record.is_ok) {
                    digest.failure = std::make_unique<Summary::Failed>(Summary::Failed{
                        digest.id, std::string(record.error_kind), std::string(record.message)});
                } else if (!record.is_partial) {
                    digest.groups = {structures.number_of(structure_of(record)),
                                     classes.number_of(class_of(record, names_of_fields))};
                }
            },
            warn);
    }

    Summary summary;
    summary.jobs = digests.size();
    summary.structures = std::move(structures).as_groups();
    summary.classes = std::move(classes).as_groups();
    std::map<std::string, size_t> kinds;
    for (const Digest& digest : digests) {
        summary.seconds += digest.seconds;
        summary.warned += digest.warnings.empty() ? 0 : 1;
        for (const std::string& message : digest.warnings) summary.warnings.push_back({digest.id, message});
        if (digest.failure) {
            ++kinds[digest.failure->kind];
            summary.failures.push_back(*digest.failure);
        } else if (digest.groups) {
            summary.structures[digest.groups->first].ids.push_back(digest.id);
            summary.classes[digest.groups->second].ids.push_back(digest.id);
        }
    }
    summary.succeeded = summary.jobs - summary.failures.size();
    summary.failures_by_kind.assign(kinds.begin(), kinds.end());
    order_groups(summary.structures);
    order_groups(summary.classes);
    std::erase_if(digests, [](const Digest& digest) { return digest.failure != nullptr; });
    const auto end = digests.begin() + static_cast<ptrdiff_t>(std::min(slowest, digests.size()));
    std::ranges::partial_sort(digests, end, std::greater{}, &Digest::seconds);
    for (auto each = digests.begin(); each != end; ++each)
        summary.slowest.push_back({each->id, each->order, each->seconds});
    return summary;
}

}  // namespace jordan
