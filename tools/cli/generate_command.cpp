#include <filesystem>

#include "tools/bench/workload.hpp"
#include "tools/cli/commands.hpp"

namespace jordan {

int generate_command(const Arguments& arguments) {
    CommandLine line(
        "jordan generate [FLAGS]\n\nWrites a Matrix Market file, or with --count a manifest, and the true "
        "answer as records beside it.",
        R"(  jordan generate --structure '2:3,1 1:4,1x8' --bits 20 --output a.mtx
  jordan generate --family paper2 --order 240 --seed 7 --output paper2.mtx
  jordan generate --family mapping --order 100000 --output mapping.mtx
  jordan generate --structure '2:3,1 1:2,2' --field 'GF(9)' --output a.txt
  jordan generate --family small --count 100000 --output jobs.jsonl
)");
    line.option("output,o", "FILE", "where the matrices go (default: standard output)")
        .option("answers", "FILE",
                "where the true records go (default: NAME.answers.jsonl beside the output)")
        .option("field", "NAME", "as for solve; a single matrix is then written as rows in brackets")
        .flag("force", "replace earlier files of the same kinds");
    add_recipe_flags(line);
    if (!line.parse(arguments)) return all_succeeded;
    line.operands(0, 0, "flags only");
    const Recipe recipe = recipe_from(line);
    const std::string output = line.text("output", "-");
    const std::string answers_path = line.text(
        "answers",
        is_stream(output) ? "" : std::filesystem::path(output).replace_extension(".answers.jsonl").string());
    refuse_overwriting(answers_path, {output});
    refuse_other_kinds(output, "--output", "Matrix Market or a manifest of matrices",
                       {"%%MatrixMarket", R"({"id":)", "matrix("});
    refuse_other_kinds(answers_path, "--answers", "a file of results", {R"({"schema")"});
    const auto open = [&](const std::string& path) {
        if (!line.has("force") && !start_of_old_file(path).empty())
            refuse(path + ": the file is not empty; say --force to replace it");
        return File::to_write(path);
    };
    const File matrices = open(output);
    std::optional<File> answers;
    write_workload(
        recipe, output, [&](std::string_view text) { matrices.write(text); },
        [&](std::string_view records) {
            if (!answers && !answers_path.empty()) answers = open(answers_path);
            if (answers) answers->write(records);
        });
    if (!answers && !answers_path.empty()) say("the family plants no answer, so there is none to write");
    return all_succeeded;
}

}  // namespace jordan
