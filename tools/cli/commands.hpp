// The commands. Each takes the arguments after its name and returns the exit status.
#pragma once

#include "engine/batch/batch.hpp"
#include "tools/cli/command_line.hpp"

namespace jordan {

int solve_command(const Arguments& arguments);
int run_command(const Arguments& arguments);
int merge_command(const Arguments& arguments);
int summary_command(const Arguments& arguments);
int verify_command(const Arguments& arguments);
int generate_command(const Arguments& arguments);
int bench_command(const Arguments& arguments);

/// The flags of `solve` and `run` on threads, limits and measuring.
void add_engine_flags(CommandLine& line);

/// From those flags, for a process that shares its cores with this many, itself included.
WorkerOptions worker_options_from(const CommandLine& line, BatchContext context, Style style,
                                  size_t sharers = 1);

/// --json and --csv. The result is "text", "json" or "csv".
void add_output_flags(CommandLine& line);
std::string output_format(const CommandLine& line);

/// Refuses to write to a path that is one of the inputs.
void refuse_overwriting(const std::string& output, const Arguments& inputs);

/// The parts of `run`, which `jordan-mpi` shares.
CommandLine run_command_line(std::string usage, std::string examples);
int run_manifest(const CommandLine& line, Helpers* helpers, size_t sharers);

/// Whether a path that could be either is a manifest, and not a matrix.
bool is_manifest(const std::string& path, const Settings& settings);

}  // namespace jordan
