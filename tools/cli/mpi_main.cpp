// jordan-mpi: `run` and `solve`, spread over MPI ranks.
#include <cstdlib>

#include <fmt/format.h>

#include "core/kernels/dispatch.hpp"
#include "engine/machine.hpp"
#include "engine/mpi/ranks.hpp"
#include "tools/cli/commands.hpp"

namespace jordan {
namespace {

void warn_if_bound(const World& world) {
    if (affinity_cores() > 1 || machine_cores() == 1) return;
    say(
        fmt::format("warning: rank {} is bound to one core of {}, so its jobs cannot use more; "
                    "start it with 'mpirun --bind-to none' or 'srun --cpus-per-task N'",
                    world.rank, machine_cores()));
}

/// Nothing if the help or the version was asked for.
std::optional<CommandLine> parsed(const Arguments& arguments, bool is_speaker) {
    if (arguments == Arguments{"--version"}) {
        if (is_speaker) print(version_text());
        return std::nullopt;
    }
    const std::string command = arguments.empty() ? "" : arguments[0];
    const std::string usage =
        "jordan-mpi run MANIFEST --output FILE [FLAGS]\n       jordan-mpi solve FILE [FLAGS]\n\nRuns a "
        "batch, or solves one "
        "matrix, over MPI ranks; best one rank for each node.";
    const std::string examples =
        "  mpirun --map-by ppr:1:node --bind-to none jordan-mpi run jobs.jsonl --output results.jsonl "
        "--resume\n"
        "  mpirun --map-by ppr:1:node --bind-to none jordan-mpi solve large.mtx --json --checkpoint saved\n";
    CommandLine line = (command == "solve" ? solve_command_line : run_command_line)(usage, examples);
    const bool is_known = command == "run" || command == "solve";
    if (!line.parse({arguments.begin() + (is_known ? 1 : 0), arguments.end()}, is_speaker))
        return std::nullopt;
    if (!is_known) refuse("expected 'run MANIFEST --output FILE' or 'solve FILE'; see --help");
    if (command == "run" && !line.has("output") && !line.has("dry-run"))
        refuse("jordan-mpi needs --output FILE");
    return line;
}

int lead(const Arguments& arguments, const World& world) {
    Coordinator coordinator(world);
    int status = all_succeeded;
    try {
        if (const std::optional<CommandLine> line = parsed(arguments, true)) {
            warn_if_bound(world);
            status =
                (arguments[0] == "solve" ? solve_matrices : run_manifest)(*line, &coordinator, world.node);
        }
    } catch (...) {
        say(current_failure().what());
        status = unusable;
    }
    coordinator.dismiss(status != unusable);
    return status;
}

/// The flags are read only once rank 0 has found them good, so that a mistake is reported once.
void follow(const Arguments& arguments, const World& world) {
    stop_on_signals();
    try {
        work_for_coordinator([&](BatchContext context, Style style) {
            const CommandLine line = parsed(arguments, false).value();
            warn_if_bound(world);
            if (line.has("kernels")) use_kernels(line.text("kernels"));
            return worker_options_from(line, std::move(context), style, world.node);
        });
    } catch (...) {
        say(fmt::format("rank {}: {}", world.rank, current_failure().what()));
        MPI_Abort(MPI_COMM_WORLD, unusable);
    }
}

/// Open MPI takes 0.2 s to look for networks. Ranks on one node need none, unless the user has chosen one.
void keep_one_node_off_the_network() {
    const char* const all = std::getenv("OMPI_COMM_WORLD_SIZE");
    const char* const here = std::getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
    if (all == nullptr || here == nullptr || std::string_view(all) != here) return;
    for (const char* const choice : {"OMPI_MCA_pml", "OMPI_MCA_btl", "OMPI_MCA_mtl"}) {
        if (std::getenv(choice) != nullptr) return;
    }
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self,vader", 0);
}

int run_on_ranks(const Arguments& arguments) {
    keep_one_node_off_the_network();
    // Another thread syncs the results, and never calls MPI.
    int provided = MPI_THREAD_SINGLE;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    const World world = World::join();
    int status = all_succeeded;
    if (world.rank == 0) {
        if (provided < MPI_THREAD_FUNNELED)
            say("warning: this MPI allows no second thread, and rank 0 has one");
        status = lead(arguments, world);
    } else {
        follow(arguments, world);
    }
    MPI_Finalize();
    return status;
}

}  // namespace
}  // namespace jordan

int main(int argc, char** argv) {
    return jordan::run_program(argc, argv, jordan::run_on_ranks);
}
