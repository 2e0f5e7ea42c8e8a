import { group, maxIndex, mean } from 'd3-array';
import { InputError } from '../../errors/input-error.ts';
import { designAt } from '../../scalp/design-table.ts';
import { electrodeNamesOf } from '../../scalp/designs.ts';
import { auc } from '../../stats/auc.ts';
import { leaveOneOutAucs } from '../../stats/intervals.ts';
import { type FullScoreColumns, readScoreRow } from '../../stats/score-columns.ts';
import { formatSizes } from '../../study/plan/sizes.ts';
import { passesFor } from '../../study/run/passes.ts';
import { choosingScores, spaceOf, type Study } from '../../study/study.ts';
import { peersOf } from '../../tradeoff/distribution.ts';
import { requirePeople } from '../bare-lab.ts';
import type { Lab } from '../lab.ts';
import { halvesOf } from './halves.ts';
import { bestFirst } from './rankings.ts';
import type { PatientDesigns } from './results.ts';
import { SCORE_WINDOWS } from './routines.ts';

const USUAL_SIZES = [2, 4];

function chooseSizes({ coverage, name }: Study, wanted?: number[]): number[] {
  const available = coverage.map(({ size }) => size);
  const sizes = (wanted ?? USUAL_SIZES).filter((size) => available.includes(size));
  if (sizes.length > 0) return sizes;
  if (!wanted) return available.slice(0, 1);
  throw new InputError(
    `${name} has no designs of ${formatSizes(wanted)} electrodes. Choose from ${formatSizes(available)}.`,
  );
}

/** For any person, the designs from best to worst on everyone else, as indices into `rows`. */
function cohortOrders(study: Study, rows: readonly number[]): (id: string) => number[] {
  const scores = choosingScores(study) as FullScoreColumns;
  const without = rows.map((row) => leaveOneOutAucs(readScoreRow(scores, row), scores.subjects));
  return (id) => {
    const subject = scores.subjects.findIndex((other) => other.id === id);
    return bestFirst(rows.map((row, i) => (subject < 0 ? scores.auc[row] : without[i][subject])));
  };
}

/**
 * Chooses a design on each half, `[halves, designs]`, and gives its mean AUC on the other. A few windows leave many
 * designs tied, and of those the first in `order` is taken.
 */
export function crossedAuc(aucs: readonly number[][], order: readonly number[]): number {
  return mean(aucs, (own, half) => aucs[1 - half][bestOf(own, order)])!;
}

const bestOf = (aucs: readonly number[], order: readonly number[]): number =>
  order[maxIndex(order, (design) => aucs[design])];

/** Each person's own best design against the cohort's pick, both under the model of the fold that never saw them. */
export async function singlePatients(lab: Lab, options: { sizes?: number[] }): Promise<PatientDesigns> {
  const { study, job, plan } = lab;
  requirePeople(study);
  const { labels, subjects, subjectIds } = job.windows;
  const results: PatientDesigns = [];
  for (const size of chooseSizes(study, options.sizes)) {
    const models = study.models.filter((model) => (model.size ?? size) === size);
    const passes = passesFor(job, models, 'test');
    const people = passes.flatMap(({ queries }, pass) =>
      [...group(queries, (window) => subjectIds[subjects[window]])].flatMap(([id, own]) => {
        const parted = halvesOf(plan.entries, plan.windows, own);
        return parted ? { id, pass, ...parted } : [];
      }),
    );
    if (people.length === 0) {
      const [other, event] = study.provenance.task.classNames;
      throw new InputError(
        `Nobody in ${study.provenance.data.name} has two ${event} stretches, each with ${other} beside it: one to choose a design on and one to score it. Make a study with more of each person's recordings.`,
      );
    }
    const rows = [...peersOf(spaceOf(study), size)];
    const designs = rows.map((row) => designAt(study.designs, row));
    let done = 0;
    const logits = await lab.perform(
      SCORE_WINDOWS,
      job,
      passes.map((pass) => ({ pass, designs })),
      () => lab.report(`Designs of ${size}`, ++done, passes.length),
    );
    const orderFor = cohortOrders(study, rows);
    const patients = people.map(({ id, pass, events, halves }) => {
      const [{ queries }, own] = [passes[pass], logits[pass]];
      const aucsOn = (windows: number[]): number[] => {
        const [places, truth] = [
          windows.map((window) => queries.indexOf(window)),
          windows.map((window) => labels[window]),
        ];
        return designs.map((_, design) =>
          auc(
            places.map((place) => own[design * queries.length + place]),
            truth,
          ),
        );
      };
      const [aucs, order] = [halves.map(aucsOn), orderFor(id)];
      return {
        id,
        events,
        design: electrodeNamesOf(study.montage, designs[bestOf(aucsOn(halves.flat()), order)]),
        ownAuc: crossedAuc(aucs, order),
        cohortDesign: electrodeNamesOf(study.montage, designs[order[0]]),
        cohortAuc: mean(aucs, (half) => half[order[0]])!,
      };
    });
    results.push({ size, patients: patients.sort((a, b) => (a.id < b.id ? -1 : 1)) });
  }
  return results;
}
