import { greatest, sort } from 'd3-array';
import { errorBetween, type Estimate, meanEstimate } from './influence.ts';

/** A design is set against twice so many rivals at most, so its bound takes the same time however many there are. */
const RIVALS = 20;

/**
 * A design loses to the truly best one no more than the furthest upper end of its differences from those that could be
 * the best (Edwards and Hsu 1983). This gives the function that finds that rival, where an interval reaches `reach`
 * errors. Of many `candidates`, it tries the highest, and those that reach furthest from it or from their centre.
 */
export function worstRivalAmong<Rival extends Estimate>(
  candidates: readonly Rival[],
  reach: number,
): (own: Estimate) => Rival {
  const upperEnd = (rival: Estimate, own: Estimate): number =>
    rival.auc + reach * errorBetween(rival.influence, own.influence);
  const highest = greatest(candidates, ({ auc }) => auc)!;
  const furthestFrom = (own: Estimate): Rival[] => sort(candidates, (rival) => -upperEnd(rival, own)).slice(0, RIVALS);
  const rivals = [...new Set([highest, ...furthestFrom(highest), ...furthestFrom(meanEstimate(candidates))])];
  return (own) => greatest(rivals, (rival) => upperEnd(rival, own))!;
}
