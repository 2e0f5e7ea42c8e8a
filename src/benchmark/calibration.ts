// Sets what a study says of itself beside what other cohorts, trained apart, really give. `npm run calibrate` prints it.

import { mean, median } from 'd3-array';
import type { Dataset, DatasetEntry, Recording } from '../recordings/recording.ts';
import { simulateCohort } from '../recordings/simulator/cohort.ts';
import { seizureSource } from '../recordings/simulator/seizures.ts';
import { backgroundSource, mixSources, uniform } from '../recordings/simulator/sources.ts';
import { samplesWithin } from '../recordings/spans.ts';
import { rowHas } from '../scalp/design-table.ts';
import { electrodeNamed } from '../scalp/electrodes.ts';
import { gaussian, type Random, seededRandom, shuffled } from '../stats/random.ts';
import { spearman } from '../stats/rank-tests.ts';
import { crossValidation, type Subject } from '../study/plan/protocol.ts';
import { replicationAt, standingOf, tiesAt } from '../study/query/trust.ts';
import type { StudyJob } from '../study/run/job.ts';
import { spaceOf, type Study } from '../study/study.ts';
import { peersOf } from '../tradeoff/distribution.ts';

const RATE_HZ = 64;
const simulated = (seed: number, subjects: number, focus: string, seizuresPerSubject: number): Dataset =>
  simulateCohort({ seed, subjects, focus, seizuresPerSubject, rateHz: RATE_HZ });

/** Each electrode has noise and seizures of its own, whose sizes vary by person and electrode from one distribution. */
function alikeEverywhere(seed: number, subjects: number): Dataset {
  const dataset = simulated(seed, subjects, 'T7', 1);
  const entries = dataset.entries.map((entry): DatasetEntry => {
    const { recording } = entry;
    const random = seededRandom(seed, 'alike', entry.subject);
    const [gain, startHz] = [Math.exp(0.25 * gaussian(random)), uniform(random, 3.5, 7)];
    const sites = recording.signals.map(({ name }) => electrodeNamed(name!));
    const sources = sites.flatMap((site) => {
      const sizeUv = 3 * gain * Math.exp(0.3 * gaussian(random));
      return [
        backgroundSource(random, RATE_HZ, { site, spreadCm: 0, sizeUv: 10 * gain, slope: 1.5 }),
        ...entry.events!.map((span) =>
          seizureSource(random, RATE_HZ, { site, span, sizeUv, startHz: startHz * uniform(random, 0.9, 1.1) }),
        ),
      ].map((source) => ({ ...source, spreadCm: 0.01 }));
    });
    const read: Recording['read'] = async (signals, span) => {
      const { first, count } = samplesWithin(recording.segments[0], span, RATE_HZ)!;
      return mixSources(
        sources,
        signals.map((signal) => sites[signal]),
        first,
        count,
      );
    };
    return { ...entry, recording: { ...recording, read } };
  });
  return { ...dataset, entries };
}

/** T9 is not recorded, so its seizures reach T7 and its neighbours only faintly. */
export const SIMULATIONS: Record<string, (seed: number, subjects: number) => Dataset> = {
  'Focus at T7': (seed, subjects) => simulated(seed, subjects, 'T7', 2),
  'Weak focus, below T7': (seed, subjects) => simulated(seed, subjects, 'T9', 1),
  'Every place alike': alikeEverywhere,
};

/** The same windows, with a random half of the people of each kind cross-validated alone, and then the other half. */
export function halfJobs(job: StudyJob, subjects: readonly Subject[], random: Random): StudyJob[] {
  const kind = ({ positives, negatives }: Subject): number => +(positives > 0) - +(negatives > 0);
  const dealt = shuffled(random, subjects).sort((a, b) => kind(a) - kind(b));
  return [0, 1].map((side) => ({
    ...job,
    provenance: { ...job.provenance, protocol: crossValidation(dealt.filter((_, i) => i % 2 === side)) },
  }));
}

/** Spearman's rho between two studies of the same designs. */
export function agreementAt(size: number, ...pair: Study[]): number {
  const [a, b] = pair.map((study) => Array.from(peersOf(spaceOf(study), size), (row) => study.scores.auc[row]));
  return spearman(a, b) ?? 0;
}

/** What each of some studies predicts, against each of its partners. */
export function checkReplication(
  pairs: readonly Study[][],
  size: number,
): Record<'predicted' | 'seen' | 'inRange', number> {
  const outcomes = pairs.flatMap((pair) => {
    const seen = agreementAt(size, ...pair);
    return pair.map((study) => ({ seen, ...replicationAt(study, size)! }));
  });
  return {
    predicted: mean(outcomes, ({ expected }) => expected)!,
    seen: mean(outcomes, ({ seen }) => seen)!,
    inRange: mean(outcomes, ({ low, seen, high }) => +(low <= seen && seen <= high))!,
  };
}

/**
 * `truth` is a large study of other people. The figures are means over the studies. `covered` is the share of studies in
 * which no design at all loses more in the truth than its bound.
 */
export function checkTies(
  studies: readonly Study[],
  truth: Study,
  size: number,
): Record<'bestIsTied' | 'tied' | 'tiesWithT7' | 'covered' | 'bound' | 'loss', number> {
  const { bestRow } = tiesAt(truth, size)!;
  const rows = Array.from(peersOf(spaceOf(truth), size));
  const hasT7 = (row: number): number => +rowHas(truth.designs, row, truth.montage.electrodes.indexOf('T7'));
  const tiesOf = (study: Study): number[] => rows.filter((row) => standingOf(study, row)!.tiedWithBest);
  const lossOf = (row: number): number => truth.scores.auc[bestRow] - truth.scores.auc[row];
  const boundOf = (study: Study, row: number): number => standingOf(study, row)!.shortfallHigh!;
  return {
    bestIsTied: mean(studies, (study) => +tiesOf(study).includes(bestRow))!,
    tied: mean(studies, (study) => tiesOf(study).length / rows.length)!,
    tiesWithT7: mean(studies, (study) => mean(tiesOf(study), hasT7))!,
    covered: mean(studies, (study) => +rows.every((row) => lossOf(row) <= boundOf(study, row)))!,
    bound: mean(studies, (study) => median(rows, (row) => boundOf(study, row)))!,
    loss: median(rows, lossOf)!,
  };
}
