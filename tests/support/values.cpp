#include "tests/support/values.hpp"

#include "jobs/records/record.hpp"

namespace jordan::test {
namespace {

Settings settings_with(const Flags& flags) {
    Settings settings;
    for (const auto& [name, value] : flags) settings.set(name, value);
    return settings;
}

}  // namespace

Solved::Solved(Reading given, const Flags& flags) : reading(std::move(given)) {
    const Settings settings = settings_with(flags);
    Tasks sequential;
    result.id = "m";
    result.with = settings.request.with;
    solve_into(result, reading.matrix, settings, settings.request, sequential);
}

Solved::Solved(const std::string& matrix, const Flags& flags)
    : Solved(read_matrix(matrix, "m", settings_with(flags).read), flags) {}

std::string Solved::record() const {
    std::string json;
    append_record(json, result);
    return json;
}

std::string Solved::objection(const std::string& other) const {
    return jordan::verify_record(other.empty() ? record() : other, reading.matrix).reason;
}

}  // namespace jordan::test
