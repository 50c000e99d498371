#include "tools/flags/command_line.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <simdjson.h>
#include <tbb/version.h>
#include <xxhash.h>
#include <zlib.h>

#include <boost/program_options.hpp>
#include <boost/version.hpp>
#include <sstream>

#include "core/kernels/dispatch.hpp"
#include "engine/machine.hpp"
#include "engine/worker/worker.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {

namespace po = boost::program_options;

namespace {

constexpr unsigned help_width = 100;
constexpr const char* operand_key = "operand";

}  // namespace

CommandLine::CommandLine(std::string usage, std::string examples)
    : usage_(std::move(usage)), examples_(std::move(examples)) {
    group("Options").flag("help,h", "show this help");
}

CommandLine& CommandLine::group(const char* heading) {
    groups_.emplace_back(heading, help_width);
    return *this;
}

CommandLine& CommandLine::flag(const char* name, const char* meaning) {
    groups_.back().add_options()(name, meaning);
    return *this;
}

CommandLine& CommandLine::option(const char* name, const char* placeholder, const char* meaning) {
    groups_.back().add_options()(name, po::value<Arguments>()->value_name(placeholder), meaning);
    return *this;
}

bool CommandLine::parse(const Arguments& arguments, bool is_speaker) {
    po::options_description shown(help_width);
    for (const po::options_description& each : groups_) shown.add(each);
    po::options_description known;
    known.add(shown).add_options()(operand_key, po::value<Arguments>());
    // No abbreviations: a flag added later would break a script that used one.
    const int style = po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
    try {
        po::store(po::command_line_parser(arguments)
                      .options(known)
                      .positional(po::positional_options_description().add(operand_key, -1))
                      .style(style)
                      .run(),
                  values_);
    } catch (const po::unknown_option& error) {
        std::vector<std::string_view> names;
        for (const auto& each : shown.options()) names.emplace_back(each->long_name());
        const std::string given = error.get_option_name();
        std::string_view typed = given;
        take_while(typed, [](char c) { return c == '-'; });
        const std::string near = suggestion(typed.substr(0, typed.find('=')), names, "--");
        refuse(error.what() + (near.empty() ? "; see --help" : near));
    } catch (const po::error& error) {
        refuse(fmt::format("{}; see --help", error.what()));
    }
    if (!has("help")) return true;
    std::ostringstream flags;
    flags << shown;
    if (is_speaker) print(fmt::format("Usage: {}\n{}\nExamples:\n{}", usage_, flags.str(), examples_));
    return false;
}

Arguments CommandLine::all(const char* name) const {
    return has(name) ? values_[name].as<Arguments>() : Arguments{};
}

std::string CommandLine::text(const char* name, const std::string& otherwise) const {
    return has(name) ? all(name).back() : otherwise;
}

size_t parse_count_in(std::string_view name, std::string_view text, size_t least, size_t most) {
    const std::optional<uint64_t> count = parse_count(text);
    if (!count || *count < least || *count > most)
        refuse(fmt::format("--{} must be a whole number from {} to {}, not {}", name, least, most,
                           excerpt(text)));
    return *count;
}

size_t CommandLine::count(const char* name, size_t otherwise, size_t least, size_t most) const {
    return has(name) ? parse_count_in(name, text(name), least, most) : otherwise;
}

Arguments CommandLine::operands(size_t least, size_t most, std::string_view expected) const {
    Arguments given = all(operand_key);
    if (given.size() < least || given.size() > most) refuse(fmt::format("expected {}; see --help", expected));
    return given;
}

void print(std::string_view text) {
    File::to_write("-").write(text);
}

int run_program(int argc, char** argv, int (*command)(const Arguments&)) {
    const Arguments arguments(argv + 1, argv + argc);
    tune_allocator();
    if (arguments.size() == 2 && arguments[0] == worker_command)
        be_a_worker(static_cast<int>(parse_count(arguments[1]).value_or(0)));
    // With a standard stream closed, the next file opened would take its place and get its messages.
    for (int descriptor = 0; descriptor < 3; ++descriptor) {
        if (fcntl(descriptor, F_GETFD) < 0) open("/dev/null", descriptor == 0 ? O_WRONLY : O_RDONLY);
    }
    set_up_signals();
    try {
        if (const char* name = std::getenv("JORDAN_KERNELS"); name != nullptr && *name != 0)
            use_kernels(name);
        return command(arguments);
    } catch (...) {
        say(current_failure().what());
        return unusable;
    }
}

std::string version_text() {
    std::vector<std::string_view> available;
    for (const Kernels* each : available_kernels()) available.emplace_back(each->name);
    return fmt::format(
        "jordan {}\nFLINT {}, GMP {}, oneTBB {}, Highway {}, Boost {}.{}, simdjson {}.{}, fmt {}.{}, xxHash "
        "{}.{}, zlib {}\n"
        "vector instructions: {} (this processor can run {})\n",
        JORDAN_VERSION, static_cast<const char*>(flint_version), gmp_version, TBB_runtime_version(),
        JORDAN_HIGHWAY_VERSION, BOOST_VERSION / 100000, BOOST_VERSION / 100 % 1000,
        static_cast<int>(simdjson::SIMDJSON_VERSION_MAJOR),
        static_cast<int>(simdjson::SIMDJSON_VERSION_MINOR), FMT_VERSION / 10000, FMT_VERSION / 100 % 100,
        XXH_VERSION_MAJOR, XXH_VERSION_MINOR, zlibVersion(), kernels().name, fmt::join(available, ", "));
}

}  // namespace jordan
