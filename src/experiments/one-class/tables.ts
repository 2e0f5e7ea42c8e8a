import type { Interval } from '../../stats/intervals.ts';
import type { Provenance } from '../../study/provenance.ts';
import { fixed, type ResultTable, tableOf } from '../../study/query/table.ts';
import { compareSetups, type Comparison, fScoreDifference, QUOTED_ONE_CLASS, type SetupRow } from './comparison.ts';
import {
  describeChance,
  describeFolds,
  describeGaps,
  describeRecommendation,
  METHOD_NAMES,
  METHODS_NOTE,
  RULE_NOTE,
  setupTitle,
  THRESHOLD_NOTE,
} from './describe.ts';
import { METHODS } from './detectors/protocol.ts';
import type { OneClass } from './results.ts';

const OTHER_PEOPLE_NOTE = 'The study’s own AUCs are on new people, so the two do not compare.';

type About = Pick<Provenance, 'task' | 'data'>;

/** The class to detect comes first. */
const comparisonsOf = (result: OneClass, { task }: About): Comparison[] =>
  ([1, 0] as const).flatMap((positive) => compareSetups(result, task, positive) ?? []);

export function setupsJson(result: OneClass, about: About): object {
  const { subjects, subjectsLeftOut, mastoid, unscored } = result;
  const comparisons = comparisonsOf(result, about);
  return {
    recommended: comparisons[0]?.recommendation?.name ?? null,
    subjects,
    subjectsLeftOut,
    mastoid,
    unscored,
    comparisons,
    notes: [describeFolds(result), METHODS_NOTE, ...describeGaps(result)],
    quotedSource: QUOTED_ONE_CLASS.source,
  };
}

/** One person gives no interval. */
const cellFor =
  (subjects: number) =>
  ({ value, low, high }: Interval): string =>
    fixed(value, 2) + (subjects > 1 ? ` (${fixed(low, 2)} to ${fixed(high, 2)})` : '');

/** A few set-ups, each against the first. */
export function pinnedTable(
  result: OneClass,
  comparison: Comparison,
  pins: { letter: string; row: SetupRow }[],
  simulated: boolean,
): ResultTable {
  const cell = cellFor(result.subjects.length);
  return tableOf(
    `AUC, and F-score of ${comparison.positiveClass}${simulated ? ', on simulated recordings' : ''}`,
    pins,
    {
      Pin: ({ letter }) => letter,
      AUC: ({ row }) => cell(row.methods.usad.auc),
      'F-score': ({ row }) => cell(row.methods.usad.fScore),
      [`F minus ${pins[0].letter}`]: ({ row }, i) => (i > 0 ? cell(fScoreDifference(row, pins[0].row)) : ''),
      'Forest’s F': ({ row }) => cell(row.methods.forest.fScore),
    },
    [
      describeChance(comparison),
      describeFolds(result),
      THRESHOLD_NOTE,
      ...describeGaps({ ...result, mastoid: null, unscored: [] }),
      OTHER_PEOPLE_NOTE,
    ],
  );
}

function scoreTable(comparison: Comparison, subjects: number, simulated: boolean): ResultTable {
  const { positiveClass, setups } = comparison;
  const cell = cellFor(subjects);
  const withQuoted = setups.some(({ quoted }) => quoted);
  return {
    title: `F-score of ${positiveClass}, with the autoencoder trained on it alone${simulated ? ' (simulated)' : ''}`,
    header: [
      'Set-up',
      ...METHODS.map((method) => METHOD_NAMES[method]),
      'Autoencoder AUC',
      ...(withQuoted ? ['Quoted'] : []),
    ],
    rows: setups.map(({ name, methods, quoted }) => [
      name,
      ...METHODS.map((method) => cell(methods[method].fScore)),
      cell(methods.usad.auc),
      ...(withQuoted ? [quoted ? `${fixed(quoted.fScore, 2)} ± ${fixed(quoted.spread, 2)}` : '-'] : []),
    ]),
    notes: [describeChance(comparison), ...(withQuoted ? [QUOTED_ONE_CLASS.source] : [])],
  };
}

export function setupTables(result: OneClass, about: About): ResultTable[] {
  const comparisons = comparisonsOf(result, about);
  const [first] = comparisons;
  const pick = first?.setups.find(({ name }) => name === first.recommendation?.name);
  const tables = [
    tableOf(
      'One-class scoring',
      first?.setups ?? [],
      {
        'Set-up': ({ name }) => (setupTitle(name) === name ? name : `${name}: ${setupTitle(name).toLowerCase()}`),
        Electrodes: ({ electrodes }) => electrodes.length,
        'In hair': ({ electrodesInHair }) => electrodesInHair,
        Channels: ({ channels }) => channels.join(' '),
      },
      [...describeGaps(result), ...(first ? [describeFolds(result), METHODS_NOTE, OTHER_PEOPLE_NOTE] : [])],
    ),
    ...comparisons.map((comparison) => scoreTable(comparison, result.subjects.length, about.data.simulated)),
  ];
  if (!pick) return tables;
  const title = `Recommended: ${pick.name} (${pick.channels.join(', ')}), trained on ${first.positiveClass}.`;
  return [...tables, tableOf(title, [], {}, [...describeRecommendation(first), RULE_NOTE])];
}
