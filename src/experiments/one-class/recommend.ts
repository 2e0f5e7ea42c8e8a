import { least, max } from 'd3-array';
import { isOffTheHair } from '../../tradeoff/comfort.ts';
import { electrodesOf, REFERENCE_SETUP, type Setup } from './setups.ts';

/** The paper gives no number for "near". With this one, the rule makes the paper's own choice from its table II. */
export const NEAR = 0.05;

/** The one demand that the paper makes (section III-B). */
export const isComfortable = (setup: Setup): boolean => !electrodesOf(setup).includes('Cz');

export const countInHair = (setup: Setup): number => electrodesOf(setup).filter((name) => !isOffTheHair(name)).length;

/**
 * The rule of Ferrari et al. (2021), section III-B. Of the comfortable set-ups, those are near that come within `NEAR`
 * of the reference, or of the best of them if that is lower. The fewest channels win, then the fewest electrodes in
 * hair, then the F-score.
 */
export function recommend<T extends Setup>(setups: readonly T[], fScoreOf: (setup: T) => number): T | null {
  const comfortable = setups.filter(isComfortable);
  const reference = setups.find(({ name }) => name === REFERENCE_SETUP);
  const bar = Math.min(max(comfortable, fScoreOf) ?? 1, reference ? fScoreOf(reference) : 1) - NEAR;
  const near = comfortable.filter((setup) => fScoreOf(setup) >= bar - 1e-9);
  const order = (a: T, b: T): number =>
    a.channels.length - b.channels.length || countInHair(a) - countInHair(b) || fScoreOf(b) - fScoreOf(a);
  return least(near, order) ?? null;
}
