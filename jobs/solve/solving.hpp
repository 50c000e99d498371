// What a job came to, from its matrix as it was read.
#pragma once

#include <variant>

#include "jobs/manifest/job.hpp"
#include "jobs/values/values.hpp"

namespace jordan {

using PhaseSeconds = std::array<double, phase_names.size()>;

struct Result {
    std::string_view id;
    uint32_t occurrence = 1;
    std::string_view graph6;
    std::optional<Fingerprint> fingerprint;
    std::variant<Structure, Failure> answer;
    /// Null unless some are asked for.
    std::unique_ptr<WrittenValues> values;
    /// Which fields of the structure to show.
    Extras with;
    Account account;
    std::optional<double> seconds;
    std::optional<PhaseSeconds> timings;

    bool failed() const { return std::holds_alternative<Failure>(answer); }
    /// Of a job that did not fail.
    const Structure& structure() const { return std::get<Structure>(answer); }
};

/// The request is that of the settings, or asks for less.
void solve_into(Result& result, const FieldMatrix& matrix, const Settings& settings, const Request& request,
                Tasks& tasks);

}  // namespace jordan
