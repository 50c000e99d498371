#!/usr/bin/env bash
# From the trace of a run on two or more threads: the share of the work that no other thread ran beside, and
# the speed-up that Amdahl's law then allows on 64 cores. The coordinator's work counts as serial throughout.
#     serial_share.sh TRACE
set -euo pipefail

jq -r '
  [.traceEvents[] | select(.ph == "X")] as $events
  | ([$events[] | select(.name == "coordinate") | .dur] | add // 0) as $coordinating
  | ([$events[].dur] | add) as $work
  # Each thread counts as busy across the gaps of under 100 microseconds that tracing itself leaves.
  | [$events | map(select(.name != "coordinate")) | group_by(.tid)[] | sort_by(.ts) as $own
     | [$own[0].ts, 1], ($own[-1] | [.ts + .dur, -1]),
       (range(1; $own | length) | ($own[. - 1] | .ts + .dur) as $stop | $own[.].ts
        | select(. - $stop > 100) | [$stop, -1], [., 1])]
  | sort
  | reduce .[] as [$time, $step] ({busy: 0, since: 0, alone: 0};
      (if .busy == 1 then .alone += $time - .since else . end) | .since = $time | .busy += $step)
  | ((.alone + $coordinating) / $work) as $share
  | "work \($work / 1000 | round / 1000) s, serial share \($share * 1000 | round / 10)% " +
    "(the coordinator: \($coordinating / $work * 1000 | round / 10)%), " +
    "speed-up on 64 cores at most \(10 / ($share + (1 - $share) / 64) | round / 10)"
' "$1"
