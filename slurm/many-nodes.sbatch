#!/bin/bash
# One MPI rank on each core of many nodes.
#SBATCH --job-name=polypar
#SBATCH --ntasks=256
#SBATCH --time=24:00:00
#SBATCH --signal=USR1@120

# module load openmpi         # the cluster's own MPI
POLYPAR=${POLYPAR:-polypar}   # or the full path inside your virtual environment
COMMAND=${COMMAND:-vertices}  # with any flags of its own
INPUT=${INPUT:-input.ine}
OUTPUT=${OUTPUT:-result/}     # with the slash, every rank writes its own part
SRUN=${SRUN:-srun}            # add --mpi=pmix or --mpi=pmi2 if the default does not fit your MPI

# ---- Nothing below needs editing. If the time runs out, submit it again. ----
$SRUN --kill-on-bad-exit $POLYPAR $COMMAND "$INPUT" -o "$OUTPUT" \
    --checkpoint "${OUTPUT%/}.checkpoint" --summary -
