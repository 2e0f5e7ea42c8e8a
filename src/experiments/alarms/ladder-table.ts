import type { Interval } from '../../stats/intervals.ts';
import type { Results } from '../results.ts';
import { percent, whyNoDailyRate } from './describe.ts';
import { quotedFor } from './quoted.ts';

export type Ladder = Results['ladder'];

export const rungName = ({ size, ears }: Ladder['rungs'][number]): string =>
  ears ? `${size + 2} with ears` : `${size}`;

export function describeLadderSource({ simulated, source, subjects }: Ladder): string {
  return `${simulated ? `Simulated recordings (${source})` : `Measured on ${source}`}, ${subjects} held-out subjects.`;
}

/** The table that both the page and the command show. Its last column is the paper's. */
export function ladderTable(
  { rungs }: Ladder,
  format: (interval: Interval) => string,
): { header: string[]; rows: string[][] } {
  const hasEars = rungs.some(({ ears }) => ears);
  const hasRate = rungs.every(({ events }) => events.falseAlarmsPer24Hours !== null);
  return {
    header: [
      'Channels',
      '2-D layers',
      'AUC',
      ...(hasEars ? ['AUC gained by ears'] : []),
      'Seizures found',
      'Specificity',
      hasRate ? 'False alarms in 24 h' : 'False alarms',
      'Quoted: found, false in 24 h',
    ],
    rows: rungs.map((rung) => {
      const { layers, auc, earGain, events } = rung;
      return [
        rungName(rung),
        `${layers}`,
        format(auc),
        ...(hasEars ? [earGain ? format(earGain) : ''] : []),
        `${events.truePositives} of ${events.referenceEvents}`,
        percent(events.specificity),
        events.falseAlarmsPer24Hours?.toFixed(1) ?? `${events.falsePositives}`,
        quotedFor(rung),
      ];
    }),
  };
}

export function ladderNotes({ rungs, standIns, steps, simulated }: Ladder): string[] {
  return [
    `The AUC is over single seconds, after ${steps} training steps from one seed. Events are scored by any overlap, with thresholds from other subjects.`,
    ...standIns.map(([wanted, used]) => `${used} stands in for ${wanted}, which these recordings cannot give.`),
    !rungs.some(({ ears }) => ears) && 'The recordings lack A1 or A2, so the rungs with ears are left out.',
    simulated &&
      'The simulator plants one focus and no artifacts. Ears can help here by lying near the focus, but not by exposing artifacts, which is the paper’s claim.',
    whyNoDailyRate(rungs[0].events),
  ].filter((note) => typeof note === 'string');
}
