#!/bin/bash
# One process on all the cores and memory of one node. It needs no MPI.
#SBATCH --job-name=polypar
#SBATCH --nodes=1
#SBATCH --exclusive
#SBATCH --mem=0
#SBATCH --time=24:00:00
#SBATCH --signal=B:USR1@120

POLYPAR=${POLYPAR:-polypar}   # or the full path inside your virtual environment
COMMAND=${COMMAND:-vertices}  # with any flags of its own
INPUT=${INPUT:-input.ine}
OUTPUT=${OUTPUT:-result.ext}

# ---- Nothing below needs editing. If the time runs out, submit it again. ----
exec $POLYPAR $COMMAND "$INPUT" -o "$OUTPUT" --checkpoint "${OUTPUT%/}.checkpoint" --summary -
