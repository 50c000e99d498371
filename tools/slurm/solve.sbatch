#!/usr/bin/env bash
# One matrix on all nodes of an allocation, and in as many allocations as it takes. It saves its work and requeues
# itself one to two minutes before its time limit.
#
#     sbatch --nodes=8 --cpus-per-task=32 --time=4:00:00 solve.sbatch large.mtx record.json [FLAGS OF jordan solve]
#
# The work is saved in record.json.state. Set JORDAN_MPI if the command is not on the path, and LAUNCHER to start
# the ranks in another way, such as "srun --mpi=pmix".
#SBATCH --job-name=jordan
#SBATCH --ntasks-per-node=1
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@60
set -uo pipefail
if (($# < 2)); then
    echo "usage: sbatch --nodes=N solve.sbatch MATRIX RECORD [FLAGS]" >&2
    exit 2
fi
matrix=$1 record=$2 saved=$2.state
if [[ -s $record ]]; then
    echo "solve.sbatch: $record is not empty; name another, or remove it" >&2
    exit 2
fi
progress() { find "$saved" -name '*.work' 2>/dev/null | sort; }
before=$(progress)

# The warning reaches this shell alone (the B: above), and a shell runs its traps only while it waits.
read -ra launcher <<<"${LAUNCHER:-mpirun --bind-to none}"
"${launcher[@]}" "${JORDAN_MPI:-jordan-mpi}" solve "$matrix" --json --checkpoint "$saved" "${@:3}" >"$record.part" &
run=$! warned=false
trap 'warned=true interrupted=true; kill -USR1 $run' USR1
trap 'interrupted=true; kill -TERM $run' TERM
while interrupted=false; wait $run; status=$?; $interrupted; do :; done

if ((status == 0)); then
    mv -- "$record.part" "$record" || exit 2
    rmdir -- "$saved" 2>/dev/null
elif $warned && ((status >= 3)); then
    if [[ $(progress) != "$before" ]]; then
        scontrol requeue "$SLURM_JOB_ID"
    else
        echo "solve.sbatch: no work was saved in this run, so the job is not requeued; raise --time" >&2
    fi
fi
exit "$status"
