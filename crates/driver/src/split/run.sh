#!/bin/sh
# Solves the parts in this folder under GNU parallel, and prints sat, unsat or unknown.
#
# Usage: sh run.sh [OPTION OF PARALLEL]...
# SOLVER is the command that takes a part; it is quilt-smt unless it is set.
# A second run goes on from the job log, and repeats the parts that were left undecided.
set -eu
cd "$(dirname "$0")"
parts=@PARTS@

# A job exits with 0 for sat, which halts the rest, with 20 for unsat, and with 1 otherwise.
replies="${SOLVER:-quilt-smt} {} | grep -vx unsupported"
job="case \$($replies) in sat*) exit 0 ;; unsat*) exit 20 ;; *) exit 1 ;; esac"

# The columns of the log are the number of the job, then five more, its exit code and its signal.
verdict() {
    awk -F '\t' -v parts="$parts" '
        NR > 1 && $8 == "0" && $7 == "0" { found = 1 }
        NR > 1 && $8 == "0" && $7 == "20" { refuted[$1] = 1 }
        END {
            while ((count + 1) in refuted) count++
            print (found ? "sat" : (count >= parts ? "unsat" : "unknown"))
        }' jobs.log
}

if [ ! -f jobs.log ] || [ "$(verdict)" = unknown ]; then
    command -v parallel >/dev/null || {
        echo "run.sh: GNU parallel is not installed" >&2
        exit 2
    }
    if [ -f jobs.log ]; then
        awk -F '\t' 'NR == 1 || ($7 == "20" && $8 == "0")' jobs.log >refuted.log
        mv refuted.log jobs.log
    fi
    seq -f 'part-%.0f.smt2' "$parts" |
        parallel --joblog jobs.log --resume --halt now,success=1 "$@" "$job" 2>parallel.log || true
fi
[ -f jobs.log ] || {
    cat parallel.log >&2
    exit 2
}
verdict
