import { subjectsNamed, windowsOf } from '../../signal/window-set.ts';
import { aucInterval } from '../../stats/intervals.ts';
import type { Protocol } from '../../study/plan/protocol.ts';
import type { BareLab } from '../bare-lab.ts';
import { pooler } from '../pooling.ts';
import { RAW_READER } from './eegnet/single-channel.ts';
import { readCohort } from './reading.ts';
import type { EegnetRanking } from './results.ts';
import { TRAIN_EEGNET } from './routines.ts';

/** Each channel's AUC alone, on subjects that its network never saw (Maher et al., section 4.2). */
export async function eegnetRanking(cohort: BareLab, { kind, folds }: Protocol): Promise<EegnetRanking> {
  const { set, counts, run } = await readCohort(cohort, RAW_READER);
  // A ranking is a choice, so a holdout makes it on its validation subjects.
  const heldOut = folds.map(({ validation, test }) => (kind === 'holdout' ? validation : test));
  const splits = folds.map((fold, i) => {
    const [train, scored] = [fold.train, heldOut[i]].map((ids) => windowsOf(set, subjectsNamed(set, ids)));
    return { train, scored, seed: cohort.seed };
  });
  const { channels } = cohort.montage;
  const jobs = channels.flatMap((_, channel) => splits.map((split) => ({ ...split, channel })));
  const scores = await run('Training EEGNet', TRAIN_EEGNET, jobs);
  const pool = pooler(set, heldOut);
  return {
    windows: counts,
    auc: channels.map(() => aucInterval(pool.aucs(scores.splice(0, folds.length)), pool.counts)),
  };
}
