// A job as the manifest has it, not parsed yet; and bundles of them, in a form that can be sent to another
// process on a machine of the same kind.
#pragma once

#include <optional>
#include <vector>

#include "core/base/archive.hpp"

namespace jordan {

struct Ticket {
    enum class Kind : uint8_t {
        json,       ///< the text is a line of a JSON Lines manifest
        path,       ///< the text is the path of a matrix file
        content,    ///< the text is what a matrix file holds
        literal,    ///< the text is a matrix from the command line
        part,       ///< the text is a packed Part: one matrix of a file that has several
        invalid,    ///< the text says why the job fails
        oversized,  ///< the text says which limit it is beyond
        extent  ///< the id is a packed Extent, which stands for many jobs; the text is empty, or their lines
    };

    Kind kind = Kind::json;
    /// In the manifest, from 1.
    uint64_t line = 0;
    /// 1, unless earlier jobs have the same id.
    uint32_t occurrence = 1;
    std::string_view id;
    std::string_view text;
};

/// Lines of a manifest that a worker takes apart for itself, if it can from their place in the file. Each is
/// a job with an inline matrix, and the first with its id.
struct Extent {
    uint64_t offset = 0;
    uint64_t length = 0;
    uint64_t first_line = 0;
    uint64_t jobs = 0;
    /// From the line of one job to that of the next. Those between belong to other shards.
    uint64_t stride = 1;
    /// Of the ids, to notice a file that has changed.
    uint64_t checksum = 0;
};

class Bundle {
public:
    Bundle() = default;
    explicit Bundle(std::string bytes) : bytes_(std::move(bytes)) {
        size_ = extent() ? extent().value().jobs : tickets().size();
    }
    explicit Bundle(const Extent& extent, std::string_view lines = {}) {
        std::string packed;
        pack(packed, extent);
        add({Ticket::Kind::extent, extent.first_line, 1, packed, lines});
        size_ = extent.jobs;
    }

    const std::string& bytes() const { return bytes_; }
    size_t size() const { return size_; }
    bool empty() const { return bytes_.empty(); }

    /// If it is one.
    std::optional<Extent> extent() const {
        std::string_view rest = bytes_;
        if (empty() || unpack<Header>(rest).kind != static_cast<uint32_t>(Ticket::Kind::extent))
            return std::nullopt;
        return unpack<Extent>(rest);
    }

    void add(const Ticket& ticket) {
        pack(bytes_, Header{ticket.line, ticket.id.size(), ticket.text.size(), ticket.occurrence,
                            static_cast<uint32_t>(ticket.kind)});
        ++size_;
        bytes_.append(ticket.id).append(ticket.text);
    }
    void reserve(size_t bytes) { bytes_.reserve(bytes); }

    /// They point into the bundle.
    std::vector<Ticket> tickets() const {
        std::vector<Ticket> all;

        for (std::string_view rest = bytes_; !rest.empty();) {
            const auto header = unpack<Header>(rest);
            all.push_back({static_cast<Ticket::Kind>(header.kind), header.line, header.occurrence,
                           rest.substr(0, header.id), rest.substr(header.id, header.text)});
            rest.remove_prefix(header.id + header.text);
        }
        return all;
    }

private:
    struct Header {
        uint64_t line;
        /// Their lengths.
        uint64_t id;
        uint64_t text;
        uint32_t occurrence;
        uint32_t kind;
    };

    std::string bytes_;
    size_t size_ = 0;
};

/// What some jobs came to: their records, or their reports for people, end to end.
struct Outcomes {
    struct Mark {
        uint64_t line;
        uint64_t length;
        /// How many bytes at the end of a report are for standard error.
        uint32_t asides;
        bool has_failed;
        bool has_warnings;
        /// It failed only because its file has several matrices.
        bool has_several;
        /// How many bytes after all else are its picture.
        uint32_t picture = 0;
    };
    std::vector<Mark> marks;
    std::string text;

    /// With the text after it, this is what `unpacked` takes.
    std::string packed_marks() const {
        std::string bytes;
        pack(bytes,
             std::string_view(reinterpret_cast<const char*>(marks.data()), marks.size() * sizeof(Mark)));
        return bytes;
    }

    static Outcomes unpacked(std::string bytes) {
        Outcomes outcomes;
        std::string_view text = bytes;
        auto marks = unpack<std::string_view>(text);
        outcomes.marks.reserve(marks.size() / sizeof(Mark));
        while (!marks.empty()) outcomes.marks.push_back(unpack<Mark>(marks));
        outcomes.text = std::move(bytes.erase(0, bytes.size() - text.size()));
        return outcomes;
    }
};

}  // namespace jordan
