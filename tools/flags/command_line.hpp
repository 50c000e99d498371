// What the commands share: flags, help and messages.
#pragma once

#include <boost/program_options/options_description.hpp>
#include <boost/program_options/variables_map.hpp>

#include "engine/batch/signals.hpp"
#include "jobs/manifest/settings.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {

using Arguments = std::vector<std::string>;

class CommandLine {
public:
    /// The help is `usage`, the flags, and `examples`.
    CommandLine(std::string usage, std::string examples);

    /// Later flags stand under this heading.
    CommandLine& group(const char* heading);
    CommandLine& flag(const char* name, const char* meaning);
    CommandLine& option(const char* name, const char* placeholder, const char* meaning);

    /// False if the help was asked for, which `is_speaker` then prints. Refuses what it cannot parse.
    bool parse(const Arguments& arguments, bool is_speaker = true);

    bool has(const char* name) const { return values_.count(name) > 0; }
    /// Each value of a flag, and the last of them.
    Arguments all(const char* name) const;
    std::string text(const char* name, const std::string& otherwise = {}) const;
    size_t count(const char* name, size_t otherwise, size_t least, size_t most) const;
    /// What is no flag. Refuses too few or too many, naming `expected`.
    Arguments operands(size_t least, size_t most, std::string_view expected) const;

private:
    std::string usage_;
    std::string examples_;
    std::vector<boost::program_options::options_description> groups_;
    boost::program_options::variables_map values_;
};

size_t parse_count_in(std::string_view name, std::string_view text, size_t least, size_t most);

void add_solving_flags(CommandLine& line);
void add_reading_flags(CommandLine& line);
/// From whichever of those flags were given. Also chooses the kernels.
Settings settings_from(const CommandLine& line);

void print(std::string_view text);

/// The start of `main`: runs a worker if this process is one, and else `command`, whose errors it reports.
int run_program(int argc, char** argv, int (*command)(const Arguments&));

std::string version_text();

}  // namespace jordan
