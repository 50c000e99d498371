// The worked examples of the manual print what it says.
#include <fstream>

#include "tests/support/process.hpp"

namespace jordan::test {
namespace {

using ManualTest = InFolder;

TEST_F(ManualTest, EachExampleGivesItsOutput) {
    for (const std::string page : {"README.md", "docs/answers.md", "docs/parameters.md"}) {
        std::ifstream file(JORDAN_SOURCE_DIR "/" + page);
        std::vector<std::pair<std::string, std::string>> examples;
        bool is_console = false;
        for (std::string line; std::getline(file, line);) {
            if (line.starts_with("```")) {
                is_console = line == "```console";
            } else if (is_console && line.starts_with("$ ")) {
                examples.emplace_back(line.substr(line.find("jordan")), "");
            } else if (is_console) {
                examples.back().second += line + '\n';
            }
        }
        EXPECT_FALSE(examples.empty()) << page;
        for (auto& [command, output] : examples) {
            if (output.ends_with("\n\n")) output.pop_back();
            if (output.empty()) continue;
            EXPECT_EQ(run(command).out, output) << command;
        }
    }
}

}  // namespace
}  // namespace jordan::test
