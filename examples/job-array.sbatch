#!/bin/sh
# One shard for each task of a Slurm job array. The first argument is the number of shards, and the
# rest is the boxwise command:
#
#   sbatch --array=1-16 job-array.sbatch 16 solve model.mbx
#   boxwise merge part-*.json --output all.json
#
# A task goes on from its part-K.json if there is one. So those that ran out of time can be
# submitted again, alone (--array=3,7) or with all the others.
#
#SBATCH --job-name=boxwise
#SBATCH --output=boxwise-%A-%a.log
#SBATCH --time=04:00:00
#SBATCH --signal=B:TERM@120
#SBATCH --requeue
set -eu

shards=${1:?give the number of shards, then the boxwise command}
shift
task=${SLURM_ARRAY_TASK_ID:?submit this with --array=1-$shards}
part=part-$task.json
[ ! -e "$part" ] || set -- "$@" --resume "$part"

# In place of the shell, so that Slurm's SIGTERM reaches it and the report is saved.
exec boxwise "$@" --shard "$task/$shards" --threads "${SLURM_CPUS_PER_TASK:-1}" --output "$part"
