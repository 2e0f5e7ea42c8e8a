import { greatest, group, range, sum } from 'd3-array';
import { InputError } from '../../errors/input-error.ts';
import { electrodeNamesOf } from '../../scalp/designs.ts';
import { emptyScores, insertScores, type ScoreColumns } from '../../stats/score-columns.ts';
import { formatSizes } from '../plan/sizes.ts';
import { rocDesignsOf } from '../run/roc-curves.ts';
import { ROC } from '../schemas.ts';
import type { Study } from '../study.ts';
import type { Shard } from './shard.ts';

export interface NamedShard extends Shard {
  fileName: string;
}

/** The studies of the shards in order, if they are all the shards of one run and no others. */
function completeSet(shards: readonly NamedShard[]): Study[] {
  const runs = group(shards, ({ fingerprint, count }) => `${fingerprint} ${count}`);
  const most = greatest(runs.values(), ({ length }) => length)!;
  const [{ count, fileName }] = most;
  const foreign = shards.find((shard) => !most.includes(shard));
  if (foreign) {
    const cause =
      foreign.count === count
        ? 'its recordings, settings, models or release differ'
        : `it is one of ${foreign.count} shards, not of ${count}`;
    throw new InputError(
      `${foreign.fileName} does not belong with ${fileName}: ${cause}. Leave it out, or score it again as the others were.`,
    );
  }
  const byIndex = group(shards, ({ index }) => index);
  for (const [index, [first, second]] of byIndex) {
    if (second)
      throw new InputError(`${first.fileName} and ${second.fileName} are both shard ${index}/${count}. Give it once.`);
  }
  const missing = range(1, count + 1).filter((index) => !byIndex.has(index));
  if (missing.length > 0) {
    throw new InputError(
      `Of the ${count} shards that go with ${fileName}, these are missing: ${formatSizes(missing)}. Score them, as with --shard ${missing[0]}/${count}, and merge again.`,
    );
  }
  return shards.toSorted((a, b) => a.index - b.index).map(({ part }) => part);
}

function mergeScores(parts: readonly ScoreColumns[], count: number): ScoreColumns {
  const whole = emptyScores(parts[0].subjects, count, parts[0].cohorts);
  parts.forEach((part, first) => insertScores(whole, first, part, parts.length));
  return whole;
}

/** The very study that a run without shards gives. */
export function mergeShards(shards: readonly NamedShard[]): Study {
  const parts = completeSet(shards);
  const [first] = parts;
  const count = sum(parts, ({ designs }) => designs.count);
  const { bytesPerDesign } = first.designs;
  const bits = new Uint8Array(count * bytesPerDesign);
  parts.forEach(({ designs }, first) =>
    designs.bits.forEach(
      (byte, at) =>
        (bits[(first + Math.floor(at / bytesPerDesign) * parts.length) * bytesPerDesign + (at % bytesPerDesign)] =
          byte),
    ),
  );
  const study = {
    ...first,
    designs: { count, bytesPerDesign, bits },
    scores: mergeScores(
      parts.map(({ scores }) => scores),
      count,
    ),
    validationScores:
      first.validationScores &&
      mergeScores(
        parts.map((part) => part.validationScores!),
        count,
      ),
  };
  // The best design of all is the best of its own shard, so some shard has every curve that is wanted.
  const curves = parts.flatMap((part) => ROC.of(part) ?? []);
  const roc = rocDesignsOf(study).map(({ name, design }) =>
    curves.find(
      (curve) => curve.name === name && curve.electrodes.join() === electrodeNamesOf(study.montage, design).join(),
    ),
  );
  return { ...study, results: { ...first.results, roc } };
}
