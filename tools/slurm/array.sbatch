#!/usr/bin/env bash
# One shard of a batch for each task of a job array. It survives a requeue, since --resume serves for a first
# run too, and it requeues itself one to two minutes before its time limit.
#
#     sbatch --array=0-15 array.sbatch jobs.jsonl parts 16 [FLAGS OF jordan run]
#     jordan merge jobs.jsonl parts/shard-*.jsonl --output results.jsonl
#
# The number of shards is an argument because --array=3,7 for a second try changes SLURM_ARRAY_TASK_COUNT.
# Set JORDAN if the command is not on the path.
#SBATCH --job-name=jordan
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@60
set -uo pipefail
if (($# < 3)); then
    echo "usage: sbatch --array=0-LAST array.sbatch MANIFEST FOLDER SHARDS [FLAGS]" >&2
    exit 2
fi
manifest=$1 folder=$2 shards=$3 shard=${SLURM_ARRAY_TASK_ID:?submit this with sbatch --array}
mkdir -p -- "$folder" || exit 2

output=$folder/shard-$shard.jsonl
saved=$output.state
for ((i = 4; i <= $#; ++i)); do
    next=$((i + 1))
    case ${!i} in --checkpoint) saved=${!next:-} ;; --checkpoint=*) saved=${!i#*=} ;; esac
done
# It changes with each record, and with each save of a long job.
progress() {
    if [[ -e $output ]]; then wc -l <"$output"; else echo 0; fi
    find "$saved" -name '*.work' 2>/dev/null | sort
}
before=$(progress)

# The warning reaches this shell alone (the B: above), and a shell runs its traps only while it waits.
"${JORDAN:-jordan}" run "$manifest" --shard "$shard/$shards" --output "$output" --resume "${@:4}" &
run=$! warned=false
trap 'warned=true interrupted=true; kill -USR1 $run' USR1
trap 'interrupted=true; kill -TERM $run' TERM
while interrupted=false; wait $run; status=$?; $interrupted; do :; done

if $warned && ((status >= 3)); then
    if [[ $(progress) != "$before" ]]; then
        scontrol requeue "${SLURM_ARRAY_JOB_ID}_$shard"
    else
        echo "array.sbatch: no job ended or saved work in this run, so the task is not requeued; raise --time, or lower --timeout" >&2
    fi
fi
exit "$status"
