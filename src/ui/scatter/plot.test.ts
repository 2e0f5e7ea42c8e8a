import { range, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { seededRandom } from '../../stats/random.ts';
import { costMeter } from '../../tradeoff/cost.ts';
import { DEFAULT_POWER } from '../../tradeoff/power.ts';
import { crowdOf } from './crowd.ts';
import { extentsOf, frameOf, pointAt } from './frame.ts';
import { standingFronts, tradeOffLine } from './fronts.ts';

const random = seededRandom(1, 'plot');
const rows = Uint32Array.from(range(4000));
const sizes = Uint16Array.from(rows, (row) => 2 + Math.floor(row / 500));
const [auc, diameters] = [
  Float32Array.from(rows, () => random()),
  Float64Array.from(rows, () => 5 + Math.floor(15 * random())),
];
const powerMw = Float64Array.from(sizes);
const space = { sizes, auc, added: new Uint8Array(rows.length), comfort: () => diameters, powerMw: () => powerMw };
const choices = {
  x: 'diameter',
  y: 'auc',
  power: DEFAULT_POWER,
  spread: true,
  comfort: 'diameter',
  weights: [10, 0.1, 2],
};
const frame = frameOf(space, choices, extentsOf(space, choices, rows), { width: 400, height: 300 });

test('every design is counted in one dot, and a dot lies where its own design does', () => {
  const dots = crowdOf(frame, rows);
  expect(dots.length).toBeLessThan(rows.length / 2);
  expect(sum(dots, ({ count }) => count)).toBe(rows.length);
  for (const { row, x, y } of dots) expect([x, y]).toEqual(pointAt(frame, row).map((pixel) => expect.closeTo(pixel)));
});

test('a front turns at just those designs that none of their count beats within their diameter', () => {
  const fronts = standingFronts(frame, sizes, rows);
  expect(fronts.map(({ size }) => size)).toEqual([2, 4, 8]);
  for (const front of fronts) {
    const own = [...rows].filter((row) => sizes[row] === front.size);
    const unbeaten = own.filter((a) => !own.some((b) => auc[b] > auc[a] && diameters[b] <= diameters[a]));
    expect(front.rows.toSorted()).toEqual(unbeaten.toSorted());
  }
});

test('both ends of the line of equal trade-off cost what the top pick does', () => {
  const objectives = { auc, powerMw, comfort: diameters, comfortScale: 20 };
  const ends = tradeOffLine(frame, { choices, objectives, topPick: 7 }).map(([x, y]) => {
    const end = { ...objectives, auc: [frame.y.scale.invert(y)], comfort: [frame.x.scale.invert(x)] };
    return costMeter(end, choices.weights)(0);
  });
  expect(ends).toEqual(Array(2).fill(expect.closeTo(costMeter(objectives, choices.weights)(7), 6)));
});
