// The commands. Each takes the arguments after its name and returns the exit status.
#pragma once

#include "engine/batch/batch.hpp"
#include "engine/machine.hpp"
#include "tools/flags/command_line.hpp"

namespace jordan {

int solve_command(const Arguments& arguments);
int similar_command(const Arguments& arguments);
int run_command(const Arguments& arguments);
/// Standard output, in few writes.
class BufferedOutput {
public:
    void add(std::string_view text) {
        if ((waiting_ += text).size() > 1 << 16) flush();
    }
    void flush() { print(std::exchange(waiting_, {})); }

private:
    std::string waiting_;
};

int merge_command(const Arguments& arguments);
int summary_command(const Arguments& arguments);
int verify_command(const Arguments& arguments);
int generate_command(const Arguments& arguments);
int bench_command(const Arguments& arguments);

/// The flags of `solve` and `run` on threads, limits and measuring.
void add_engine_flags(CommandLine& line);

/// From those flags. Refuses a folder in which nothing can be saved.
void set_checkpoint(Settings& settings, const CommandLine& line);

/// As many as can start, with a warning if that is fewer.
size_t threads_within_limits(size_t wanted);

/// From those flags.
WorkerOptions worker_options_from(const CommandLine& line, BatchContext context, Style style,
                                  const Sharing& sharing = {});

/// --json and --csv. The result is "text", "json" or "csv".
void add_output_flags(CommandLine& line);
std::string output_format(const CommandLine& line);

/// From --json and --latex.
Style style_from(const CommandLine& line);

/// Refuses to write to a path that is one of the inputs.
void refuse_overwriting(const std::string& output, const Arguments& inputs);

/// Refuses to let a flag replace a file that does not begin as one of its own kind does.
void refuse_other_kinds(const std::string& output, std::string_view flag, std::string_view kind,
                        std::initializer_list<std::string_view> openings);

/// The same for --trace.
void check_trace_path(const CommandLine& line, const Arguments& inputs);

/// For a closing line. Empty if no job has a warning.
std::string note_of_warnings(size_t jobs);

/// The parts of `solve` and `run`, which `jordan-mpi` shares.
CommandLine solve_command_line(std::string usage, std::string examples);
int solve_matrices(const CommandLine& line, Helpers* helpers, const Sharing& sharing);
CommandLine run_command_line(std::string usage, std::string examples);
int run_manifest(const CommandLine& line, Helpers* helpers, const Sharing& sharing);

/// Whether a path that could be either is a manifest, and not a matrix.
bool is_manifest(const std::string& path, const Settings& settings);

/// Whether the word is no file, and has the shape of a matrix.
bool looks_like_a_literal(const std::string& word);
/// What to tell one who gave such a word as a file.
std::string advice_on_literal(const std::string& word);

/// COLUMNS, or the width of the terminal on standard output, or 80.
size_t report_width();

}  // namespace jordan
