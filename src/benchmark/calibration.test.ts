import { beforeAll, expect, test } from 'vitest';
import { deviceWithId } from '../scalp/devices.ts';
import { rankDesigns } from '../study/query/by-cost.ts';
import { deviceScoreOf } from '../study/query/device-report.ts';
import { judgeScores } from '../study/query/judge.ts';
import { morePeopleNeeded } from '../study/query/more-people.ts';
import { heldScore } from '../study/query/scores.ts';
import { spreadsheetLines } from '../study/query/spreadsheet.ts';
import { replicationAt, stabilityAt, standingOf } from '../study/query/trust.ts';
import { trustTables, verdictOf } from '../study/query/verdict.ts';
import { overviewOf } from '../study/study.ts';
import { quickStudy } from '../testing/studies.ts';
import { DEFAULT_POWER } from '../tradeoff/power.ts';
import { checkReplication, checkTies, SIMULATIONS } from './calibration.ts';

let focus, alike;
beforeAll(async () => {
  const pairOf = async (name) => [
    await quickStudy(SIMULATIONS[name](1, 12), { sizes: [2, 4] }),
    await quickStudy(SIMULATIONS[name](2, 12), { sizes: [2, 4] }),
  ];
  [focus, alike] = [await pairOf('Focus at T7'), await pairOf('Every place alike')];
}, 180_000);

test('a planted focus gives few ties, which hold another cohort’s best, and an order that repeats', () => {
  const { bestIsTied, tied, tiesWithT7 } = checkTies([focus[0]], focus[1], 2);
  expect([bestIsTied, tied < 0.3, tiesWithT7 > 0.5]).toEqual([1, true, true]);
  const { predicted, seen, inRange } = checkReplication([focus], 4);
  expect(Math.min(predicted, seen)).toBeGreaterThan(0.5);
  expect(inRange).toBe(1);
  expect(verdictOf(focus[0]).sentence).toMatch(/esigns with .*T7.* lead at 4 electrodes, and should lead again/);
  expect(Object.fromEntries(verdictOf(focus[0]).tests[0].rows)['With T7'].low).toBeGreaterThan(0);
  expect(stabilityAt(focus[0], 4).electrodes.find(({ electrode }) => electrode === 'T7').share).toBeGreaterThan(0.9);
});

test('where every place is alike, nearly all designs tie, and only their number is said to matter', () => {
  expect(checkTies([alike[0]], alike[1], 4).tied).toBeGreaterThan(0.9);
  expect(checkReplication([alike], 4).predicted).toBeLessThan(0.25);
  expect(verdictOf(alike[0])).toMatchObject({ numberMatters: true, leaders: [] });
});

test('where the best small design does as well as the largest, more electrodes help only on average', () => {
  const { scores, coverage } = alike[0];
  expect(verdictOf(alike[0]).sentence).toMatch(/^More electrodes help on average; .* cannot show which places/);
  const auc = scores.auc.map((own, row) => (row < coverage[0].scored ? own - 0.1 : own));
  expect(verdictOf({ ...alike[0], scores: { ...scores, auc } }).sentence).toMatch(/^The number of electrodes matters/);
});

test('a move and a percentile are supported at a focus, and not where they are chance', () => {
  const scoreOf = (study, id) => deviceScoreOf(study, heldScore(study, deviceWithId(id).electrodes), DEFAULT_POWER);
  expect(scoreOf(focus[0], 'Fp1,F7:Brow').bestMove).toMatchObject({ added: ['T7'], supported: true });
  expect(scoreOf(focus[0], 'F7,T7:Temple')).toMatchObject({ percentileSupported: true, tiedWithBest: true });
  const worst = [...rankDesigns(alike[0], { sizes: [2], weights: [1, 0, 0] })].at(-3);
  expect(scoreOf(alike[0], `${worst.electrodes}:Unlucky`).bestMove.supported).toBe(false);
});

test('the closer two designs are, the more people it takes to part them', () => {
  const needed = (study, ...designs) =>
    morePeopleNeeded(
      study,
      judgeScores(study, ...designs.map((electrodes) => heldScore(study, `${electrodes}`.split(',')))),
    );
  expect(needed(focus[0], 'F7,T7', 'P4,O2').more).toBe(0);
  const order = Array.from(rankDesigns(alike[0], { sizes: [2], weights: [1, 0, 0] }), ({ electrodes }) => electrodes);
  const [near, far] = [needed(alike[0], order[9], order[10]), needed(alike[0], order[4], order[15])];
  expect(near).toMatchObject({ more: null, sentence: expect.stringContaining('no practical number') });
  expect(far.more).toBeGreaterThan(far.fewest);
});

test('an overview claims nothing, and later keys are the last columns of a spreadsheet', () => {
  const overview = overviewOf(focus[0]);
  expect([verdictOf(overview), replicationAt(overview, 4), standingOf(overview, 0)]).toEqual([null, null, null]);
  expect(trustTables(overview)).toEqual([]);
  const [row] = rankDesigns(focus[0]);
  expect([...spreadsheetLines([{ ...row, study: 'Mine' }])][0]).toMatch(
    /,simulated,study,tiedWithBest,looseAuc,looseElectrode,shortfallHigh,reference\n$/,
  );
});
