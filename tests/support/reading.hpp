// Readings as short text.
#pragma once

#include "jobs/formats/read.hpp"
#include "tests/support/support.hpp"

namespace jordan::test {

using Flags = std::vector<std::pair<std::string, std::string>>;

ReadOptions options_of(const Flags& flags);

/// "1 2; 3 4" or "GF(4): z 1; 0 z+1", or else the failure. Several matrices come as "A: 1 2; 3 4 | B: 5".
std::string reading_of(const std::string& text, const Flags& flags = {});
std::string warnings_of(const std::string& text, const Flags& flags = {});

/// Each text gives its matrix, with no warning.
void expect_readings(const Flags& cases, const Flags& flags = {});
/// Each text gives its matrix, with a warning.
void expect_doubts(const Flags& cases, const Flags& flags = {});
/// Each text fails with this in its message.
void expect_refusals(const Flags& cases, const Flags& flags = {});

/// The bytes of a file under tests/data.
std::string data_file(const std::string& name);

}  // namespace jordan::test
