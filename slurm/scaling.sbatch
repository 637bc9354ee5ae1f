#!/bin/bash
# Times one input on 1, 2, 4, ... ranks, up to the whole allocation, and prints the efficiency.
#SBATCH --job-name=polypar-scaling
#SBATCH --ntasks=256
#SBATCH --time=04:00:00

# module load openmpi         # the cluster's own MPI
POLYPAR=${POLYPAR:-polypar}   # or the full path inside your virtual environment
COMMAND=${COMMAND:-vertices}  # with any flags of its own
INPUT=${INPUT:-input.ine}
FEWEST=${FEWEST:-1}           # start higher if one rank would take too long
SRUN=${SRUN:-srun}            # add --mpi=pmix or --mpi=pmi2 if the default does not fit your MPI

# ---- Nothing below needs editing. ----
set -euo pipefail
echo "ranks seconds efficiency"
for ((ranks = FEWEST; ; ranks = 2 * ranks < SLURM_NTASKS ? 2 * ranks : SLURM_NTASKS)); do
    summary=$($SRUN --kill-on-bad-exit --ntasks=$ranks $POLYPAR $COMMAND "$INPUT" \
        --count --workers 1 --quiet)
    echo "$ranks $(sed 's/.*"seconds": \([0-9.]*\).*/\1/' <<<"$summary")"
    ((ranks < SLURM_NTASKS)) || break
done | awk 'NR == 1 { work = $1 * $2 } { printf "%d %.2f %.0f%%\n", $1, $2, 100 * work / ($1 * $2) }'
