import type { Interval } from '../../stats/intervals.ts';
import { type Answer, changeRange, type IntervalChart } from '../../study/query/answers.ts';
import { listOf } from '../../study/words.ts';
import { percent } from '../alarms/describe.ts';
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

/** The same table for the page and the command, with a group of rows for each size of seizure. */
export function vetoTable({ cohorts, seizures, windowSeconds }: ArtifactVeto): {
  header: string[];
  groups: string[][][];
} {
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
    groups: cohorts.map(({ seizureUv, rows }) =>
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

export function answerVeto({ cohorts, seizures }: ArtifactVeto): Answer {
  const vetoed = cohorts.flatMap(({ rows }) => rows.slice(1));
  const change = (key: 'falseAlarms' | 'missedSeizures'): string =>
    changeRange(
      cohorts.flatMap(({ rows: [none, ...others] }) => others.map((row) => row[key] - none[key])),
      0,
    );
  const hides = vetoed.some(({ missedShareChange: own }) => own && own.low > 0);
  const spares = vetoed.some(({ falseAlarmsPerHourChange: own }) => own && own.high < 0);
  const ifSpares = hides ? 'It spares false alarms, and hides seizures.' : 'It spares false alarms.';
  return [
    spares ? ifSpares : hides ? 'It hides seizures.' : 'It makes no clear difference.',
    `In simulation, missed seizures change by ${change('missedSeizures')} out of ${seizures}, and false alarms by ${change('falseAlarms')}.`,
  ];
}

export function vetoChart({ cohorts, windowSeconds }: ArtifactVeto): IntervalChart {
  return {
    title: 'Change in the share of seizures missed (simulated)',
    none: 0,
    rows: cohorts.flatMap(({ seizureUv, rows }) =>
      rows.flatMap(({ flaggedSeconds, missedShareChange }): IntervalChart['rows'] =>
        missedShareChange
          ? [[`${seizureUv} µV, ${flaggedSeconds} of ${windowSeconds} s flagged`, missedShareChange]]
          : [],
      ),
    ),
  };
}
