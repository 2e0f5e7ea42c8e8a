// Where a device's electrodes land when it slips, and what its channels then pick up.

import { least, mean } from 'd3-array';
import type { SignalInfo } from '../../recordings/recording.ts';
import { distanceCm, type Electrode } from '../../scalp/electrodes.ts';
import { CENTRE, cross, dot, minus, plus, type Point, pointOf, scaled, siteAt, unit } from '../../scalp/head.ts';
import { type Montage, siteOf } from '../../scalp/montages.ts';
import { type Derivation, derive, merged } from '../../signal/derivation.ts';
import { unmixed } from '../../signal/extract.ts';
import { LEAST_FIDELITY } from '../../signal/interpolation.ts';
import type { Recorded, Wiring } from '../../study/layouts.ts';
import { reachOf } from '../../study/plan/wiring.ts';
import { type Direction, SLIPS } from './results.ts';

const SLIPS_MM = [10, 20, 30];
/** The last slip is about the step between neighbours of a 10-10 cap. A recorded site this near stands for its end. */
const SNAP_CM = 2;

const HEAD_RADIUS_CM = 9;

/**
 * Forwards, every electrode moves the whole distance: towards the nose on the sides and the top, and down on the forehead.
 * Round the head, the device turns about the vertical, and the distance is that at the hat line.
 */
export function slipped(site: Electrode, direction: Direction, distanceMm: number): Point {
  const outward = unit(minus(pointOf(site), CENTRE));
  const distance = (direction === 'forwards' || direction === 'leftwards' ? distanceMm : -distanceMm) / 10;
  if (direction === 'leftwards' || direction === 'rightwards')
    return plus(pointOf(site), cross([0, 0, 1], minus(pointOf(site), CENTRE)), distance / HEAD_RADIUS_CM);
  const slide = minus([0, 1, 0], scaled(outward, dot([0, 1, 0], outward)));
  return plus(pointOf(site), unit(plus(slide, cross([-1, 0, 0], outward), 1 - Math.abs(outward[0]))), distance);
}

/** The device in one place on the head. */
export interface Placing {
  /** Its channels as sums of a recording's signals, or null if the recording cannot give them all. */
  channelsIn(signals: readonly SignalInfo[]): Derivation[] | null;
}

export interface Slip extends Placing {
  direction: Direction;
  distanceMm: number;
  /** Set where it is estimated. */
  fidelity?: number;
}

const allOrNone = (channels: Derivation[]): Derivation[] | null =>
  channels.every(({ length }) => length > 0) ? channels.map(merged) : null;

export function inPlace(montage: Montage, recorded: Recorded, { channels }: Wiring): Placing {
  const { mixer } = reachOf(montage, recorded);
  return { channelsIn: (signals) => allOrNone(unmixed(mixer(signals, channels))) };
}

const renamed = (channel: string, nameOf: (electrode: string) => string): string =>
  channel.split('-').map(nameOf).join('-');

function measuredSlip(montage: Montage, recorded: Recorded, wiring: Wiring, direction: Direction): Slip | null {
  const sites = recorded.flat().map((name) => siteOf(montage, name));
  const moves = wiring.electrodes.map((name) => {
    const from = siteOf(montage, name);
    const target = siteAt('', slipped(from, direction, SLIPS_MM.at(-1)!));
    return { from, target, to: least(sites, (site) => distanceCm(site, target))! };
  });
  const share =
    mean(moves, ({ from, to }) => distanceCm(from, to))! / mean(moves, ({ from, target }) => distanceCm(from, target))!;
  const distanceMm = Math.round(share * SLIPS_MM.at(-1)!);
  const channels = wiring.channels.map((own) => renamed(own, (end) => moves[wiring.electrodes.indexOf(end)].to.name));
  const { fidelityOf } = reachOf(montage, recorded);
  const isMeasured =
    distanceMm > SLIPS_MM.at(-2)! &&
    moves.every(({ target, to }) => distanceCm(target, to) <= SNAP_CM) &&
    new Set(moves.map(({ to }) => to.name)).size === moves.length &&
    channels.every((name) => fidelityOf(name) === 1);
  if (!isMeasured) return null;
  return {
    direction,
    distanceMm,
    channelsIn: (signals) => allOrNone(channels.map((name) => derive(signals, name) ?? [])),
  };
}

/**
 * Each channel as it is in place, plus the change in the interpolated field at each end. Interpolation alone would smooth
 * the signal, and so cost something even without a slip.
 */
function estimatedSlip(
  montage: Montage,
  recorded: Recorded,
  wiring: Wiring,
  direction: Direction,
  distanceMm: number,
): Slip {
  const sites = wiring.electrodes.flatMap((name) => [
    { ...siteOf(montage, name), name: `${name} before` },
    siteAt(`${name} after`, slipped(siteOf(montage, name), direction, distanceMm)),
  ]);
  const { fidelityOf, mixer } = reachOf({ ...montage, sites: [...(montage.sites ?? []), ...sites] }, recorded);
  const changeNames = wiring.electrodes.map((name) => `${name} after-${name} before`);
  const unmoved = inPlace(montage, recorded, wiring);
  return {
    direction,
    distanceMm,
    fidelity: Math.min(...wiring.channels.map((own) => fidelityOf(renamed(own, (end) => `${end} after`)))),
    channelsIn(signals) {
      const changes = unmixed(mixer(signals, changeNames));
      const changeOf = (end: string, side: number): Derivation =>
        changes[wiring.electrodes.indexOf(end)].map(({ signal, weight }) => ({
          signal,
          weight: side ? -weight : weight,
        }));
      const channels = allOrNone(changes) && unmoved.channelsIn(signals);
      return channels && channels.map((own, i) => merged([...own, ...wiring.channels[i].split('-').flatMap(changeOf)]));
    },
  };
}

/** The slips in each direction, from the smallest, as far as the recordings can tell. The wiring stays as it is. */
export function slipsOf(montage: Montage, recorded: Recorded, wiring: Wiring): Slip[] {
  return SLIPS.flatMap((direction) => {
    const slips = SLIPS_MM.map(
      (distanceMm) =>
        (distanceMm === SLIPS_MM.at(-1) && measuredSlip(montage, recorded, wiring, direction)) ||
        estimatedSlip(montage, recorded, wiring, direction, distanceMm),
    );
    const untold = slips.findIndex(({ fidelity = 1 }) => fidelity < LEAST_FIDELITY);
    return slips.filter(({ fidelity }, step) => untold < 0 || step < untold || fidelity === undefined);
  });
}
