#!/bin/bash
# Scores a trained study in a Slurm job array, and merges the shards when all have succeeded.
#
#   bash slurm.sh TRAINED.eegstudy FOLDER OUT.eegstudy SHARDS [flags of "score", such as --sizes 10]
#
# Every path must be on a file system that all nodes share. sbatch takes the partition and the account from
# SBATCH_PARTITION and SBATCH_ACCOUNT. If a shard fails, run this again: finished shards are kept.
set -euo pipefail

if (($# < 4)) || [[ ! $4 =~ ^[1-9][0-9]*$ ]]; then
  echo "Usage: bash $0 TRAINED.eegstudy FOLDER OUT.eegstudy SHARDS [flags of score]" >&2
  exit 1
fi
trained=$1 folder=$2 out=$3 count=$4
shift 4
studio=${ELECTRODE_STUDIO:-electrode-studio}
cpus=${CPUS:-2}
resources=(--parsable --mem="${MEMORY:-4G}" --time="${TIME:-2:00:00}")

# Other models or flags get another folder, so that their shards are never taken for finished ones of this run.
key=$({ cat "$trained"; echo "$folder $count ${*-}"; } | cksum | cut -d' ' -f1)
shards=$out.shards-$key
mkdir -p "$shards"

# Before 4.4, bash takes an empty array for unset, so none is expanded.
parts=() wanted=() missing=0
for ((index = 1; index <= count; index++)); do
  parts+=("$shards/$index.eegshard")
  [[ -e $shards/$index.eegshard ]] || wanted[missing++]=$index
done

if ((missing)); then
  array=$(IFS=, && sbatch "${resources[@]}" --job-name=electrode-studio --array="${wanted[*]}" --cpus-per-task="$cpus" \
    --output="$shards/%a.log" <<END
#!/bin/bash
exec $(printf '%q ' "$studio" score "$trained" "$folder" --workers "$cpus" ${1+"$@"}) \\
  --shard "\$SLURM_ARRAY_TASK_ID/$count" --out $(printf %q "$shards")/"\$SLURM_ARRAY_TASK_ID.eegshard"
END
  )
  resources+=(--dependency="afterok:${array%%;*}" --kill-on-invalid-dep=yes)
fi

merge=$(sbatch "${resources[@]}" --job-name=electrode-studio-merge --output="$shards/merge.log" <<END
#!/bin/bash
exec $(printf '%q ' "$studio" merge "${parts[@]}" --out "$out")
END
)
echo "Submitted $missing of $count shards. Job ${merge%%;*} will write $out; the logs are in $shards."
