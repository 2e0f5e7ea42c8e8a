// How near estimates come to the truth, as src/cli/check-estimates.ts measured it.
import { groups } from 'd3-array';
import check from '../../../models/estimate-check.json';
import { LEAST_FIDELITY } from '../../signal/interpolation.ts';
import { type Answer, figure } from './answers.ts';
import { fixed, type ResultTable, tableOf } from './table.ts';

/** The gap in AUC within which an estimate is good enough to compare layouts by. */
const CLOSE = 0.02;

export const ESTIMATE_METHOD =
  'Recordings of 64 electrodes were cut down to a 10-20 cap, and models were trained on what was left. Each layout was then scored twice: from the cut-down recordings, and from its true channels. The tasks are closed eyes and imagined movement in healthy adults, so the gap for seizures or dementia is not known. The dense cap has nothing behind the ears, so Muse is tested at T9 and T10.';

/** The known devices that got an estimate, in each set of recordings. */
export const ESTIMATED_DEVICES = check.devices.filter(({ isEstimate }) => isEstimate);

export function answerEstimates({ allGaps, deviceGaps } = check): Answer {
  return [
    allGaps.largest <= CLOSE ? 'Yes.' : allGaps.median <= CLOSE ? 'Usually, but not always.' : 'No.',
    `In healthy people, a device’s estimate misses the true AUC by a median of ${figure(deviceGaps.median, 3)}, and ${figure(deviceGaps.largest, 3)} at worst. With random layouts too, the worst of ${allGaps.count} misses by ${figure(allGaps.largest)}.`,
  ];
}

export function gapTable(): ResultTable {
  const { worst, margin } = check;
  return tableOf(
    'The gap between estimated and true AUC',
    [
      { recordings: 'Known devices', ...check.deviceGaps },
      { recordings: 'With random layouts', ...check.allGaps },
      ...check.byRecordings,
    ],
    {
      Layouts: ({ recordings }) => recordings,
      Estimates: ({ count }) => count,
      Median: ({ median }) => fixed(median, 3),
      '95th percentile': ({ percentile95 }) => fixed(percentile95, 3),
      Largest: ({ largest }) => fixed(largest, 3),
      Bias: ({ bias }) => fixed(Number(bias.toFixed(3)), 3),
    },
    [
      'Bias is the mean of estimated minus true. The rows after the second divide it by recordings.',
      `The worst layout is ${worst.electrodes.join(' ')} (${worst.recordings.toLowerCase()}): estimated at ${fixed(worst.estimatedAuc, 3)}, and truly ${fixed(worst.trueAuc, 3)}.`,
      `An estimate’s interval is widened by ${fixed(margin, 3)}, the largest 95th percentile of any set of recordings.`,
    ],
  );
}

export function deviceEstimateTables(): ResultTable[] {
  return groups(check.devices, ({ recordings }) => recordings).map(([recordings, devices]) =>
    tableOf(recordings, devices, {
      Device: ({ device }) => device,
      'AUC from the 10-20 cap': ({ estimatedAuc, isEstimate }) =>
        estimatedAuc === null ? 'no estimate' : `${fixed(estimatedAuc, 3)} ${isEstimate ? 'estimated' : 'measured'}`,
      'True AUC': ({ trueAuc }) => fixed(trueAuc, 3),
      Gap: ({ estimatedAuc, trueAuc, isEstimate }) => fixed(isEstimate ? estimatedAuc! - trueAuc : null, 3),
    }),
  );
}

export function fidelityTable(): ResultTable {
  return tableOf(
    'The test of fidelity, checked on other people',
    [check.fidelity],
    {
      People: ({ people }) => people,
      'Channels that pass': ({ channels }) => channels,
      'Median correlation': ({ median }) => fixed(median, 2),
      '5th percentile': ({ fifthPercentile }) => fixed(fifthPercentile, 2),
    },
    [
      `A channel is estimated only if it is expected to correlate with its true 1-30 Hz signal at ${LEAST_FIDELITY} or more. These are the true correlations, from the bipolar cap, in people who did not go into that expectation.`,

      check.credit,
    ],
  );
}

/** All of it, in the order in which the command prints it. */
export const estimateCheckTables = (): ResultTable[] => [
  tableOf('Can estimates be trusted?', [], {}, [answerEstimates().join(' '), ESTIMATE_METHOD]),
  gapTable(),
  ...deviceEstimateTables(),
  fidelityTable(),
];
