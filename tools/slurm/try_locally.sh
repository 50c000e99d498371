#!/usr/bin/env bash
# Starts a private one-node Slurm on loopback, submits array.sbatch, requeues one task in mid-run and warns
# another of its time limit, and checks that the merged result is complete. Then one long job outlives two
# allocations, under array.sbatch and under solve.sbatch. Run it as root, after a build.
set -euo pipefail
cd "$(dirname "$0")/../.."
tools/scripts/setup.sh slurm
export JORDAN=$PWD/build/jordan
export JORDAN_MPI=$PWD/build/jordan-mpi
scripts=$PWD/tools/slurm

# munged wants every folder above its socket to be open to all.
work=$(mktemp -d)
chmod 755 "$work"
cd "$work"
daemons=()
clean_up() {
    if [[ -n ${job:-} ]]; then scancel "$job" 2>/dev/null || true; fi
    if ((${#daemons[@]} > 0)); then kill "${daemons[@]}"; fi
    wait
    rm -rf "$work"
}
trap clean_up EXIT

until_true() {
    for _ in $(seq 3000); do
        if "$@"; then return; fi
        sleep 0.1
    done
    echo "try_locally.sh: gave up waiting for: $*" >&2
    tail ./*.log ./*.out >&2
    return 1
}

mkdir state spool
export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=local
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$work/munge.socket,cred_expire=5
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=3
PartitionName=all Nodes=ALL Default=YES State=UP
CONF

mungekey --create --keyfile="$work/munge.key"
munged --foreground --key-file="$work/munge.key" --socket="$work/munge.socket" --pid-file="$work/munge.pid" \
    --seed-file="$work/munge.seed" >munge.log 2>&1 &
daemons+=($!)
until_true test -S munge.socket

# Slurm binds to the address of the host's name. In a namespace of their own the daemons are named localhost.
for daemon in slurmctld slurmd; do
    unshare --uts sh -c "hostname localhost && exec $daemon -D" >"$daemon.log" 2>&1 &
    daemons+=($!)
done
node_is_idle() { [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; }
until_true node_is_idle
if command -v ss >/dev/null; then ss -Hltn '( sport = 16817 or sport = 16818 )'; fi

# The exact method is slow enough that a requeue, which takes Slurm some seconds, falls in mid-run.
jobs=150
"$JORDAN" generate --family paper4 --order 72 --count $jobs --output jobs.jsonl
job=$(sbatch --parsable --array=0-2 --cpus-per-task=1 "$scripts/array.sbatch" jobs.jsonl parts 3 --method exact)
until_true test -s parts/shard-1.jsonl -a -s parts/shard-2.jsonl
scontrol requeue "${job}_1"
scancel --batch --signal=USR1 "${job}_2"
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }
until_true queue_is_empty

tail ./*.out
for shard in 1 2; do
    grep -q 'stopped by a signal' "slurm-${job}_$shard.out"
    grep -q 'had records already' "slurm-${job}_$shard.out"
done
[[ $(cat parts/shard-*.jsonl | wc -l) == "$jobs" ]]
"$JORDAN" merge jobs.jsonl parts/shard-*.jsonl --output results.jsonl
sed 's/,"hash".*/}/' results.jsonl | cmp - jobs.answers.jsonl
echo "Both tasks were stopped and resumed, and each of the $jobs jobs has one record, the planted answer."

# Warns the job twice, each time once it has saved more, and sees it end in its third allocation.
outlive_two_allocations() {
    local saved=$1 restarts before
    count() { find "$saved" -name '*.work' 2>/dev/null | wc -l; }
    has_saved() { (($(count) > before + 2)); }
    is_running() { [[ $(scontrol show job "$job") == *JobState=RUNNING*"Restarts=$restarts"* ]]; }
    for restarts in 0 1; do
        until_true is_running
        before=$(count || true)
        until_true has_saved
        scancel --batch --signal=USR1 "$job"
    done
    restarts=2
    until_true is_running
    until_true queue_is_empty
    [[ ! -e $saved ]]
}
answer() { sed 's/,"\(hash\|seconds\)".*//' "$1"; }
"$JORDAN" generate --family weighted --order 2000 --output long.mtx
"$JORDAN" solve long.mtx --json >truth.json
echo long.mtx >long.txt

job=$(sbatch --parsable --array=0 --cpus-per-task=1 "$scripts/array.sbatch" long.txt long 1 --checkpoint-every 0.3)
outlive_two_allocations long/shard-0.jsonl.state
cmp <(answer long/shard-0.jsonl) <(answer truth.json)
echo "One job of a batch outlived two allocations, and has the record of an undisturbed run."

export LAUNCHER="mpirun --allow-run-as-root --bind-to none --mca btl self,vader --mca oob_tcp_if_include lo"
job=$(sbatch --parsable --ntasks-per-node=2 "$scripts/solve.sbatch" long.mtx long.json --checkpoint-every 0.3)
outlive_two_allocations long.json.state
cmp <(answer long.json) <(answer truth.json)
echo "So did one matrix on two ranks."
