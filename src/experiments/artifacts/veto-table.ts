import type { Interval } from '../../stats/intervals.ts';
import { type Answer, changeRange, type IntervalChart } from '../../study/query/answers.ts';
import { judgeApart } from '../../study/query/judge.ts';
import { listOf } from '../../study/words.ts';
import { percent } from '../alarms/describe.ts';
import { type Claims, claimsOf } from '../claims.ts';
import type { ArtifactVeto } from './results.ts';

const signed = (value: number): string =>
  Math.abs(value) < 0.05 ? '0.0' : `${value > 0 ? '+' : '−'}${Math.abs(value).toFixed(1)}`;

/** Where every subject changed alike, their spread gives no interval. */
function describeChange(change: Interval | null, scale: number): string {
  if (!change) return '–';
  const [value, low, high] = [change.value, change.low, change.high].map((end) => signed(scale * end));
  return change.low === change.high ? `${value} (no spread)` : `${value} (${low} to ${high})`;
}

export function describeVetoSource({ subjects, hours, seizures, artifacts, channels }: ArtifactVeto): string {
  const where = channels.length > 6 ? `${channels.length} channels` : channels.join(', ');
  return `Simulated: ${subjects} subjects, ${hours.toFixed(1)} h, ${seizures} seizures and ${artifacts} artifacts, on ${where}.`;
}

export function vetoTable({ cohorts, seizures, windowSeconds }: ArtifactVeto): { header: string[]; rows: string[][] } {
  return {
    header: [
      'Seizure size',
      'Veto',
      'False alarms',
      'Missed seizures',
      'Change in false alarms an hour',
      'Change in % missed',
      'Median delay',
    ],
    rows: cohorts.flatMap(({ seizureUv, rows }) =>
      rows.map((row) => [
        `${seizureUv} µV`,
        row.flaggedSeconds === null ? 'None' : `${row.flaggedSeconds} of ${windowSeconds} s flagged`,
        `${row.falseAlarms}`,
        `${row.missedSeizures} of ${seizures}`,
        describeChange(row.falseAlarmsPerHourChange, 1),
        describeChange(row.missedShareChange, 100),
        row.medianDelaySeconds === null ? '–' : `${row.medianDelaySeconds} s`,
      ]),
    ),
  };
}

export function vetoNotes({ cohorts, budgetKb, focus }: ArtifactVeto): string[] {
  const accuracies = listOf(cohorts.map(({ detector }) => percent(detector.accuracy)));
  return [
    `The seizure models are the study’s own. For each size, their threshold and an artifact detector of ${budgetKb} kB come from other simulated subjects. The detectors’ accuracies are ${accuracies}, where the commonest class has ${percent(cohorts[0].detector.baselineAccuracy)}.`,
    'Events are counted by any overlap. Brackets hold 95% intervals over the simulated subjects.',
    `The simulator decides how often artifacts come, that every seizure starts under the design at ${focus}, and that one in three brings muscle activity. So this shows how a veto behaves, and says nothing about patients.`,
  ];
}

function changesOf(
  { cohorts, subjects, windowSeconds }: ArtifactVeto,
  key: 'missedShareChange' | 'falseAlarmsPerHourChange',
  title: string,
): Claims {
  const rows = cohorts.flatMap(({ seizureUv, rows: own }) =>
    own.flatMap((row): IntervalChart['rows'] =>
      row[key] ? [[`${seizureUv} µV, ${row.flaggedSeconds} of ${windowSeconds} s flagged`, row[key]]] : [],
    ),
  );
  return claimsOf({ title, rows }, (change, tries) => judgeApart(change, { tries, people: subjects }));
}

export const missedSeizures = (veto: ArtifactVeto): Claims =>
  changesOf(veto, 'missedShareChange', 'Change in the share of seizures missed (simulated)');

export const falseAlarms = (veto: ArtifactVeto): Claims =>
  changesOf(veto, 'falseAlarmsPerHourChange', 'Change in false alarms an hour (simulated)');

export function answerVeto(veto: ArtifactVeto): Answer {
  const change = (key: 'falseAlarms' | 'missedSeizures'): string =>
    changeRange(
      veto.cohorts.flatMap(({ rows: [none, ...others] }) => others.map((row) => row[key] - none[key])),
      0,
    );
  // To the judge a higher figure is the better one, whatever it counts.
  const hides = missedSeizures(veto).named('better').length > 0;
  const spares = falseAlarms(veto).named('worse').length > 0;
  const ifSpares = hides ? 'It spares false alarms, and hides seizures.' : 'It spares false alarms.';
  return [
    spares ? ifSpares : hides ? 'It hides seizures.' : 'Not shown to help.',
    `In simulation, missed seizures change by ${change('missedSeizures')} out of ${veto.seizures}, and false alarms by ${change('falseAlarms')}.`,
  ];
}
