import { group } from 'd3-array';
import { designAt, findDesign } from '../../scalp/design-table.ts';
import { type Design, designNamed, electrodeNamesOf, fullDesign } from '../../scalp/designs.ts';
import { FEATURED_DEVICES } from '../../scalp/devices.ts';
import { rocCurve } from '../../stats/auc.ts';
import { summariser } from '../../sweep/summarise.ts';
import { wasmEngine } from '../../sweep/wasm/engine.ts';
import { ROC, type ValueOf } from '../schemas.ts';
import { choosingScores, type Study } from '../study.ts';
import type { StudyJob } from './job.ts';
import { passesFor, scoringFirstCohort } from './passes.ts';

/** The designs whose curves a study shows. */
export function rocDesignsOf(study: Study): { name: string; design: Design }[] {
  const { montage, designs } = study;
  const { auc } = choosingScores(study);
  const full = findDesign(designs, fullDesign(montage));
  return [
    full >= 0
      ? { name: 'Full cap', row: full }
      : { name: 'Best design', row: auc.indexOf(auc.reduce((a, b) => Math.max(a, b))) },
    ...FEATURED_DEVICES.map((device) => ({
      name: device.name,
      row: findDesign(designs, designNamed(montage, device.electrodes) ?? []),
    })),
  ].flatMap(({ name, row }) => (row < 0 ? [] : { name, design: designAt(designs, row) }));
}

/** A study keeps no logits, so the curves that it will show are made while the windows are at hand. */
export async function rocCurvesOf(study: Study, job: StudyJob): Promise<ValueOf<typeof ROC>> {
  const { montage, models } = study;
  const wanted = rocDesignsOf(study);
  const curves: ValueOf<typeof ROC> = [];
  for (const [size, own] of group(wanted, ({ design }) => (models[0].size === null ? null : design.length))) {
    const sweepJob = {
      montage,
      windows: job.windows,
      passes: passesFor(
        scoringFirstCohort(job),
        models.filter((model) => model.size === size),
        'test',
      ),
    };
    const [engine, { labels, pool }] = [await wasmEngine(sweepJob), summariser(sweepJob)];
    for (const { name, design } of own) {
      const truePositiveRates = rocCurve(pool(await engine.logits([design])), labels).map((rate) =>
        Number(rate.toFixed(4)),
      );
      curves.push({ name, electrodes: electrodeNamesOf(montage, design), truePositiveRates });
    }
  }
  return wanted.map(({ name }) => curves.find((curve) => curve.name === name)!);
}
