// What a job came to, and its record: one line of JSON, as docs/records.md gives it.
#pragma once

#include <variant>

#include "core/base/error.hpp"
#include "core/base/tasks.hpp"
#include "core/problem/field_structure.hpp"
#include "core/problem/structure.hpp"
#include "jobs/manifest/job.hpp"
#include "jobs/values/values.hpp"

namespace jordan {

inline constexpr int record_schema = 1;

using PhaseSeconds = std::array<double, phase_names.size()>;

struct Result {
    std::string_view id;
    uint32_t occurrence = 1;
    std::optional<Fingerprint> fingerprint;
    std::variant<Structure, FieldStructure, Failure> answer;
    /// Null unless some are asked for.
    std::unique_ptr<WrittenValues> values;
    /// Which fields of the structure to show.
    Extras with;
    Account account;
    std::optional<double> seconds;
    std::optional<PhaseSeconds> timings;

    /// Of a job that did not fail.
    FieldStructure over_any_field() const;
    bool failed() const { return std::holds_alternative<Failure>(answer); }
};

/// With its line end.
void append_record(std::string& json, const Result& result);

/// As polynomials in z, and in the root `a`.
std::vector<std::string> entries_as_text(const FieldVector& vector);
std::vector<std::string> entries_as_text(const RootVector& vector);
std::vector<std::vector<std::string>> rows_as_text(const std::vector<FieldVector>& rows);

}  // namespace jordan
