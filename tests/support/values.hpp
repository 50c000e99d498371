// Jobs by their flags, as the commands run them.
#pragma once

#include "jobs/solve/solving.hpp"
#include "tests/support/process.hpp"
#include "tests/support/reading.hpp"

namespace jordan::test {

struct Solved {
    Solved(Reading given, const Flags& flags);
    Solved(const std::string& matrix, const Flags& flags);

    const WrittenValues& values() const { return *result.values; }
    const ExprRows& matrix(std::string_view key) const { return values().matrices.at(key).rows; }
    std::string record() const;
    /// Of `verify`, to this record or another. Empty if it is verified.
    std::string objection(const std::string& other = {}) const;

    Reading reading;
    Result result;
};

}  // namespace jordan::test
