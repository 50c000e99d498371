#include <fmt/format.h>
#include <unistd.h>

#include "jobs/text/columns.hpp"
#include "jobs/text/strings.hpp"
#include "tools/cli/commands.hpp"

namespace jordan {
namespace {

struct Command {
    std::string_view name;
    int (*run)(const Arguments&);
    std::string_view purpose;
};

constexpr std::array<Command, 8> commands{{
    {"solve", solve_command, "solve matrices and report on each"},
    {"similar", similar_command, "whether two matrices are similar, and a P with A P = P B"},
    {"run", run_command, "run a batch, with one record for each job"},
    {"merge", merge_command, "join result files in the order of their manifest"},
    {"summary", summary_command, "counts, failures, slow jobs and similarity classes of a batch"},
    {"verify", verify_command, "check records against their matrices, trusting nothing of the solver"},
    {"generate", generate_command, "write matrices of a chosen structure"},
    {"bench", bench_command, "measure throughput and speed-up"},
}};

std::string help_text() {
    TextRows rows;
    for (const Command& command : commands)
        rows.push_back({std::string(command.name), std::string(command.purpose)});
    return fmt::format(R"(Usage: jordan COMMAND [ARGUMENT...]

Finds the exact sizes of the Jordan blocks of square matrices over Q, number fields and
finite fields, and proves them.

Commands:
{}
'jordan COMMAND --help' lists a command's flags, and 'jordan --version' the libraries in use.

Examples:
  jordan solve --matrix '[[1,1],[0,1]]'
  jordan solve --matrix '[[2,-1],[1,2]]' --with exp --form real
  jordan solve web.mtx --with invariants --json
  jordan run jobs.jsonl --output results.jsonl --resume --timeout 3600
  jordan summary results.jsonl

Exit status: 0, all succeeded; 1, a job or a check failed; 2, the call, the manifest or the output
is unusable; 3, work is left.
)",
                       aligned(rows, "l"));
}

std::string advice_on(const std::string& word) {
    if (looks_like_a_literal(word)) return "; a matrix goes after 'jordan solve --matrix'";
    if (word.starts_with("--"))
        return "; a command such as 'solve' comes first" + suggestion(word, {"--help", "--version"});
    std::vector<std::string_view> names{"help"};
    for (const Command& command : commands) names.push_back(command.name);
    if (std::string near = suggestion(word, names); !near.empty()) return near;
    return access(word.c_str(), F_OK) == 0 ? "; to solve that file, put 'solve' before it"
                                           : "; see 'jordan --help'";
}

int dispatch(const Arguments& arguments) {
    if (arguments.empty()) {
        std::fputs(help_text().c_str(), stderr);
        return unusable;
    }
    const bool asks_help = arguments[0] == "help" && arguments.size() > 1;
    for (const Command& command : commands) {
        if (command.name == arguments[asks_help ? 1 : 0])
            return command.run(asks_help ? Arguments{"--help"}
                                         : Arguments(arguments.begin() + 1, arguments.end()));
    }
    if (!is_one_of(arguments[0], {"--help", "-h", "help", "--version"}))
        refuse(fmt::format("there is no command {}{}", excerpt(arguments[0]), advice_on(arguments[0])));
    print(arguments[0] == "--version" ? version_text() : help_text());
    return all_succeeded;
}

}  // namespace
}  // namespace jordan

int main(int argc, char** argv) {
    return jordan::run_program(argc, argv, jordan::dispatch);
}
