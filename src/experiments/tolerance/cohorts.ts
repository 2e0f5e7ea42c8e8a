// A budget must hold in every cohort: noise that children's large signals hide can ruin those of adults.

import { max } from 'd3-array';
import type { Interval } from '../../stats/intervals.ts';
import type { TrainedModel } from '../../study/study.ts';
import type { Lab } from '../lab.ts';

function centredIn(trained: TrainedModel, cohort: number): TrainedModel {
  const { shape, weights } = trained.model;
  if (!shape.centres) return trained;
  const size = shape.tokens * shape.inputs;
  const mean = weights['input.mean'].slice(cohort * size, (cohort + 1) * size);
  return { ...trained, model: { shape: { ...shape, centres: 1 }, weights: { ...weights, 'input.mean': mean } } };
}

/** A lab for each cohort after the first whose recordings were given. */
export async function furtherLabs(lab: Lab): Promise<Lab[]> {
  const { whole } = lab;
  const { job, plans } = await lab.cohorts();
  return plans.slice(1).map(({ entries, windows, idOf }, place) => ({
    ...lab,
    study: {
      ...whole,
      provenance: { ...whole.provenance, data: whole.provenance.cohorts![place + 1].data },
      models: whole.models.map((trained) => centredIn(trained, place + 1)),
    },
    plan: { ...lab.plan, entries: entries.map((entry) => ({ ...entry, subject: idOf(entry.subject) })), windows },
    job,
  }));
}

/** The largest of several cohorts' losses. */
export const worstOf = (losses: readonly Interval[]): Interval => ({
  value: max(losses, ({ value }) => value)!,
  low: max(losses, ({ low }) => low)!,
  high: max(losses, ({ high }) => high)!,
});
