// Result files, read back.
#pragma once

#include <functional>

#include "jobs/manifest/key_table.hpp"
#include "jobs/records/record.hpp"
#include "jobs/text/file.hpp"

namespace jordan {

struct StoredFactor {
    std::string_view polynomial;
    size_t degree = 0;
    Partition blocks;
};

/// Its views last until the next record is read.
struct StoredRecord {
    /// The whole record, without its line end, and its line in the file.
    std::string_view text;
    size_t line = 0;
    std::string_view id;
    std::string_view graph6;
    uint32_t occurrence = 1;
    std::optional<Fingerprint> fingerprint;
    bool is_ok = false;
    std::string_view error_kind;
    std::string_view message;
    std::vector<std::string_view> warnings;
    size_t order = 0;
    /// Empty for Q: the name of the field, and what tells how its elements are written.
    std::string_view field;
    std::string arithmetic;
    bool is_partial = false;
    std::optional<size_t> simple;
    /// Empty unless they are there: the matrix of its graph, the values of its parameters, and its verdicts
    /// in continuous and discrete time.
    std::string_view as;
    std::string_view set;
    std::array<std::string_view, 2> stability;
    std::vector<StoredFactor> factors;
    double seconds = 0;
    PhaseSeconds timings{};

    JobKey key() const { return JobKey::of(id, occurrence); }
    /// Equal for two whole records exactly if their matrices are similar over one field.
    std::string similarity_class() const;
};

/// False if the text is not a record. Refuses the record of a later schema.
bool parse_record(std::string_view text, StoredRecord& record);

using Warn = std::function<void(const std::string&)>;

/// Calls `visit` for each record, and `warn` for each line that is none, such as one torn by a kill.
/// Refuses a file that does not begin as a file of results.
void read_records(File file, const std::function<void(const StoredRecord&)>& visit, const Warn& warn);

/// Whether the text could be the start of a record, or the zeros that a power cut leaves.
bool begins_as_record(std::string_view text);

}  // namespace jordan
