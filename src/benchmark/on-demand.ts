import { median } from 'd3-array';
import { timed } from '../compute/timing.ts';
import { deviceWithId } from '../scalp/devices.ts';
import type { Score } from '../study/layouts.ts';
import { scoreLayouts } from '../study/run/score-layouts.ts';
import type { Study } from '../study/study.ts';

const LAYOUTS_TIMED = ['Fp1,Fp2', 'insight', 'cyton', 'epoc-x'];
const REPEATS = 7;

/** The median time to score a layout from a study's outputs once they are loaded, with its interval. */
export async function benchmarkOnDemand(
  study: Study,
): Promise<{ layout: string; channels: number; milliseconds: number }[]> {
  const rows = [];
  for (const { name, electrodes } of LAYOUTS_TIMED.map((id) => deviceWithId(id)!)) {
    const runs = [];
    for (let run = 0; run < REPEATS; run++) runs.push(await timed(() => scoreLayouts(study, [electrodes])));
    rows.push({
      layout: name,
      channels: (runs[0].result[0] as Score).channels.length,
      milliseconds: median(runs, ({ milliseconds }) => milliseconds)!,
    });
  }
  return rows;
}
