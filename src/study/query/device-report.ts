import { designAt, findDesign } from '../../scalp/design-table.ts';
import { type Design, electrodeNamesOf, fullDesign, toDesign } from '../../scalp/designs.ts';
import type { Device } from '../../scalp/devices.ts';
import type { Interval } from '../../stats/intervals.ts';
import { lowestRows, peersOf, percentileOf } from '../../tradeoff/distribution.ts';
import { measureElectrodes, type ScoredSpace } from '../../tradeoff/measures.ts';
import { bestMove, type Move, moveBetween, neighboursOf } from '../../tradeoff/moves.ts';
import { type Battery, batteryHours, type PowerModel } from '../../tradeoff/power.ts';
import { spaceOf, type Study } from '../study.ts';
import { differenceBetween, placeDevice } from './devices.ts';

/** Another design, set against a device. */
export interface Improvement {
  electrodes: string[];
  added: string[];
  removed: string[];
  auc: number;
  powerMw: number;
  /** Null in an overview. It does not allow for the design being the best of many. */
  difference: Interval | null;
}

export interface DeviceScore {
  auc: number;
  aucLow: number;
  aucHigh: number;
  /** The part of the full cap's lead over guessing that it keeps. Null if the full cap has no score, or no clear lead. */
  shareOfFullCap: number | null;
  /** The share of its `peers`, the designs of its size, that score lower. */
  percentile: number | null;
  peers: number;
  peersAreSample: boolean;
  bestMove: Improvement | null;
  bestAddition: Improvement | null;
  cheapestAsGood: Improvement | null;
}

export interface DeviceReport extends Device {
  diameterCm: number;
  powerMw: number;
  batteryHours: number;
  score: DeviceScore | null;
  /** Why there is no score. */
  reason: string | null;
}

/** One electrode or mirror pair more, or in a bipolar montage a new pair of neighbours. */
function additionsTo(space: ScoredSpace, design: Design, neighbours: readonly Move[]): Move[] {
  const pairs = space.montage.channels.filter(
    ({ electrodes }) => electrodes.length === 2 && !electrodes.some((end) => design.includes(end)),
  );
  return [
    ...neighbours.filter(({ removed }) => removed.length === 0),
    ...pairs.map(({ electrodes }) => moveBetween(space, design, toDesign([...design, ...electrodes]))),
  ];
}

/** Of the designs that score at least as well, the one with the fewest electrodes, and then the smallest diameter. */
function cheapestAsGood(space: ScoredSpace, row: number): number {
  const diameters = space.comfort('diameter');
  const asGood = Uint32Array.from(space.auc.keys()).filter((other) => space.auc[other] >= space.auc[row]);
  const key = (other: number): number => 1000 * space.sizes[other] + diameters[other];
  const [cheapest] = lowestRows(asGood, key, 1);
  return key(cheapest) < key(row) ? cheapest : -1;
}

function scoreAt(study: Study, row: number, power: PowerModel): DeviceScore {
  const { montage, designs, scores, coverage } = study;
  const space = spaceOf(study);
  const design = designAt(designs, row);
  const improvement = (move: Move | null): Improvement | null => {
    if (!move || space.auc[move.row] < space.auc[row]) return null;
    const [electrodes, added, removed] = [move.design, move.added, move.removed].map((list) =>
      electrodeNamesOf(montage, list),
    );
    return {
      electrodes,
      added,
      removed,
      auc: scores.auc[move.row],
      powerMw: measureElectrodes(electrodes, 'power', power),
      difference: differenceBetween(study, move.row, row),
    };
  };
  const best = (moves: Move[]): Improvement | null => improvement(bestMove(moves, (other) => -space.auc[other]));
  const neighbours = neighboursOf(space, design);
  const cheapest = cheapestAsGood(space, row);
  const full = findDesign(designs, fullDesign(montage));
  const { scored = 0, feasible = 0 } = coverage.find(({ size }) => size === design.length) ?? {};
  return {
    auc: scores.auc[row],
    aucLow: scores.aucLow[row],
    aucHigh: scores.aucHigh[row],
    shareOfFullCap:
      full >= 0 && scores.aucLow[full] > 0.5 ? Math.max(0, scores.auc[row] - 0.5) / (scores.auc[full] - 0.5) : null,
    percentile: percentileOf({ ...space, auc: scores.auc }, row),
    peers: peersOf(space, design.length).length,
    peersAreSample: scored < feasible,
    bestMove: best(neighbours.filter(({ added, removed }) => added.length === removed.length)),
    bestAddition: best(additionsTo(space, design, neighbours)),
    cheapestAsGood: cheapest < 0 ? null : improvement(moveBetween(space, design, designAt(designs, cheapest))),
  };
}

export function reportDevice(study: Study, device: Device, power: PowerModel, battery: Battery): DeviceReport {
  const { row, reason } = placeDevice(study, device);
  const powerMw = measureElectrodes(device.electrodes, 'power', power);
  return {
    ...device,
    diameterCm: measureElectrodes(device.electrodes, 'diameter', power),
    powerMw,
    batteryHours: batteryHours(powerMw, battery),
    score: row < 0 ? null : scoreAt(study, row, power),
    reason,
  };
}
