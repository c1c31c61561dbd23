#!/bin/bash
# A million-point scan as a Slurm job array, and a job that joins the shards once all have ended:
#
#     job=$(sbatch --parsable examples/scan.slurm)
#     sbatch --dependency=afterok:${job%%;*} --wrap 'baryo merge shards/*.csv --out scan.csv'
#
# On a site with several clusters, --parsable prints "id;cluster", and the dependency takes the id.
# A task that is killed, requeued or submitted again goes on where it stopped.
#
#SBATCH --job-name=baryo-scan
#SBATCH --array=1-20
#SBATCH --cpus-per-task=4
#SBATCH --mem=500M
#SBATCH --time=00:10:00
#SBATCH --requeue
set -euo pipefail

# Keep this equal to the array's size, also when you submit only some of its tasks again.
shards=${SHARDS:-20}

mkdir -p shards
baryo scan mssm_paper \
    --sample tan_beta=2:50:log --sample v_w=0.01:0.3:log --sample T=80:150 \
    --samples "${SAMPLES:-1000000}" --seed 1 \
    --shard "$SLURM_ARRAY_TASK_ID/$shards" --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --out "shards/$SLURM_ARRAY_TASK_ID.csv" --resume
