import { greatest, sort } from 'd3-array';
import { errorBetween, type Estimate, meanEstimate } from './influence.ts';

/** Each design is set against this many rivals, so that its bound takes the same time however many designs there are. */
const MOST_RIVALS = 32;

/**
 * A design loses to the truly best one no more than the furthest upper end of its differences from those that could be
 * the best (Edwards and Hsu 1983). This gives the function that finds that rival, where an interval reaches `reach`
 * errors. Of many `candidates`, only the highest and those that reach furthest from their centre are tried.
 */
export function worstRivalAmong<Rival extends Estimate>(
  candidates: readonly Rival[],
  reach: number,
): (own: Estimate) => Rival {
  const upperEnd = (rival: Estimate, own: Estimate): number =>
    rival.auc + reach * errorBetween(rival.influence, own.influence);
  const centre = meanEstimate(candidates);
  const furthest = sort(candidates, (rival) => -upperEnd(rival, centre)).slice(0, MOST_RIVALS);
  const rivals = [greatest(candidates, ({ auc }) => auc)!, ...furthest];
  return (own) => greatest(rivals, (rival) => upperEnd(rival, own))!;
}
