// A comparison of devices in words: the verdict, where its measures disagree, and the legend.
import { extent } from 'd3-array';
import { describeClips, whyNoDailyRate } from '../../experiments/alarms/describe.ts';
import { alarmsByCohort } from '../../experiments/alarms/detectors.ts';
import type { Findings } from '../../experiments/alarms/same-level.ts';
import { differenceOfDraws } from '../../stats/bootstrap.ts';
import type { Interval } from '../../stats/intervals.ts';
import { isEstimated, isScored, type Score } from '../../study/layouts.ts';
import { unitsOf } from '../../study/provenance.ts';
import { cohortNamesOf, describePeople, DISCLAIMER } from '../../study/query/describe.ts';
import { describeOrigin, differenceOfScores, onlyCohortsOf } from '../../study/query/scores.ts';
import { listOf } from '../../study/words.ts';
import { formatScore } from '../common/format.ts';
import { type Column, type Comparison, formatLevel, wholePercent } from './comparison.ts';

/** With fewer, even a lead in every person could be chance: five coins fall alike one time in 16. */
const LEAST_PEOPLE = 6;

interface Measure {
  valueOf(column: Column): number | undefined;
  isClearlyAhead(a: Column, b: Column): boolean;
}

/** The first's share of seizures found minus the second's, on the same people. */
export function differenceInFound(a: Findings, b: Findings): Interval {
  return differenceOfDraws(a.share.value - b.share.value, a.draws, b.draws, a.people);
}

const FOUND: Measure = {
  valueOf: ({ findings }) => findings?.share.value,
  isClearlyAhead: ({ findings: a }, { findings: b }) => a!.people >= LEAST_PEOPLE && differenceInFound(a!, b!).low > 0,
};

const AUC: Measure = {
  valueOf: ({ score }) => (isScored(score) ? score.auc.value : undefined),
  isClearlyAhead: (a, b) => (differenceOfScores(a.score as Score, b.score as Score)?.low ?? 0) > 0,
};

const having = (columns: readonly Column[], ...measures: Measure[]): Column[] =>
  columns.filter((column) => measures.every(({ valueOf }) => valueOf(column) !== undefined));

const labelsOf = (columns: readonly Column[]): string => listOf(columns.map(({ label }) => label));

/** By seizures found where two devices have that, and otherwise by AUC. */
export function describeVerdict({ study, columns }: Comparison): string {
  const byAlarms = having(columns, FOUND).length > 1;
  const { valueOf, isClearlyAhead } = byAlarms ? FOUND : AUC;
  const able = having(columns, byAlarms ? FOUND : AUC).sort((a, b) => valueOf(b)! - valueOf(a)!);
  if (able.length < 2) return 'Choose two devices that this study can score, to compare them.';
  const format = byAlarms ? wholePercent : (auc: number) => formatScore(study, auc);
  const [negative, positive] = study.provenance.task.classNames;
  const recordings = `These ${study.provenance.data.simulated ? 'simulated ' : ''}recordings`;
  const leads = able
    .map((own) => ({ own, behind: able.filter((other) => other !== own && isClearlyAhead(own, other)) }))
    .filter(({ behind }) => behind.length > 0);
  if (leads.length === 0) {
    const span = [...new Set((extent(able, valueOf) as number[]).map(format))].join(' to ');
    const all = labelsOf(columns.filter((own) => able.includes(own)));
    return byAlarms
      ? `No device clearly finds more seizures in ${recordings.toLowerCase()}: at the same false-alarm level, ${all} find ${span}.`
      : `${recordings} cannot tell ${all} apart: their AUC is ${span}, where 0.5 is a coin toss and 1 is perfect.`;
  }
  const claims = leads.map(({ own, behind }, place) => {
    if (place > 0) return `${own.label} is ahead of ${labelsOf(behind)} too`;
    const claim = byAlarms ? 'finds more seizures' : `tells ${positive} from ${negative} better`;
    return `${own.label} ${claim} than ${labelsOf(behind)}: ${byAlarms ? '' : 'an AUC of '}${format(valueOf(own)!)} against ${listOf(behind.map((other) => format(valueOf(other)!)))}`;
  });
  const isOrdered = leads.flatMap(({ behind }) => behind).length === (able.length * (able.length - 1)) / 2;
  const opening =
    `${study.provenance.data.simulated ? 'In simulation, ' : ''}${byAlarms ? 'at the same false-alarm level, ' : ''}`.replace(
      /^a/,
      'A',
    );
  return `${opening}${claims.join('. ')}.${isOrdered ? '' : ' Any other difference could be chance.'}`;
}

/** Where two measures order a pair of devices differently: the first such pair for each two, and the reason. */
export function describeDisagreements({ study, columns }: Comparison): string[] {
  const able = having(columns, FOUND, AUC);
  const pairs = able.flatMap((a) => able.filter((b) => b !== a).map((b) => [a, b] as const));
  const first = (sentenceOf: (a: Column, b: Column) => string | false): string[] =>
    pairs.flatMap(([a, b]) => sentenceOf(a, b) || []).slice(0, 1);
  const findsMore = (a: Column, b: Column): boolean => a.findings!.found > b.findings!.found;
  const shownAuc = (column: Column): number => Number(formatScore(study, AUC.valueOf(column)!));
  const byAuc = [
    ...first(
      (a, b) =>
        findsMore(b, a) &&
        shownAuc(a) > shownAuc(b) &&
        `${a.label} has a higher AUC than ${b.label}, yet finds fewer seizures.`,
    ),
    ...first(
      (a, b) =>
        AUC.isClearlyAhead(a, b) &&
        !FOUND.isClearlyAhead(a, b) &&
        `${a.label} has a clearly higher AUC than ${b.label}, yet does not clearly find more seizures.`,
    ),
    ...first(
      (a, b) =>
        FOUND.isClearlyAhead(a, b) &&
        !AUC.isClearlyAhead(a, b) &&
        `${a.label} clearly finds more seizures than ${b.label}, yet its AUC is not clearly higher.`,
    ),
  ].slice(0, 1);
  const names = cohortNamesOf(study);
  return [
    ...byAuc.map(
      (sentence) =>
        `${sentence} AUC is a score for recognising every second of a seizure, while an alarm needs only its clearest few.`,
    ),
    ...first(
      (a, b) =>
        findsMore(a, b) &&
        a.findings!.mostlyMissed > b.findings!.mostlyMissed &&
        `${a.label} finds more seizures than ${b.label}, yet fails more people. People with many seizures weigh more in the first count.`,
    ),
    ...first((a, b) => {
      const leads = names.map((_, i) => (a.findingsByCohort[i]?.found ?? NaN) - (b.findingsByCohort[i]?.found ?? NaN));
      const [here, there] = [1, -1].map((sign) => names[leads.findIndex((lead) => sign * lead > 0)]);
      return (
        !!here &&
        !!there &&
        `${a.label} finds more than ${b.label} in ${here}, and fewer in ${there}. The people differ, and in small groups one person can turn the order.`
      );
    }),
  ];
}

function describeAlarms({ study, columns, shared, level, settings }: Comparison): [string, string][] {
  const able = having(columns, FOUND);
  const [names, byCohort] = [cohortNamesOf(study), alarmsByCohort(study)];
  const alarms = { ...byCohort[0]!, recordings: shared.flatMap((cohort) => byCohort[cohort]!.recordings) };
  const { backgroundSteps, people } = able[0].findings!;
  const heldOut = able.map(({ label, findings }) => {
    const { found, seizures, alarmedSteps, backgroundSteps: steps } = findings!.heldOut;
    return `${label} finds ${wholePercent(found / seizures)} at ${formatLevel(alarmedSteps / steps)}`;
  });
  const backgroundHours = (backgroundSteps * alarms.stepSeconds) / 3600;
  const others = names.filter((_, cohort) => !shared.includes(cohort));
  return [
    [
      'Same false-alarm level',
      `Each alarm is set to sound in at most ${formatLevel(level)} of the time without a seizure. It is tuned on these same people, which a worn device could not be. Tuned on other people, ${listOf(heldOut)}. Scores are averaged over ${settings.smoothingSeconds} s, and a detection lasts ${settings.minimumSeconds} s or more.`,
    ],
    [
      'What was counted',
      [
        `Seizures, people and delay are for the same ${describePeople(study, people)}${others.length > 0 ? `, as not every device has alarms in ${listOf(others)}` : ''}.`,
        whyNoDailyRate({ backgroundHours }),
        ...describeClips(alarms),
      ]
        .filter(Boolean)
        .join(' '),
    ],
  ];
}

/** Terms with their meanings. */
export function legendOf(comparison: Comparison): [string, string][] {
  const { study, columns, shared } = comparison;
  const { people } = unitsOf(study.provenance.protocol);
  const origins = columns.flatMap(({ device: { name }, score, findings }): [string, string][] => {
    if (!isScored(score)) return [[name, `No score. ${score.reason}`]];
    const only = onlyCohortsOf(study, score);
    const notes = [
      isEstimated(score) && describeOrigin(score, null),
      isEstimated(score) && findings && 'Only the AUC’s interval allows for that error.',
      only && `Only ${listOf(only)} recorded its sites, so its overall AUC is inferred from there.`,
    ].filter(Boolean);
    return notes.length > 0 ? [[name, notes.join(' ')]] : [];
  });
  return [
    [
      'Ranges',
      `95% intervals: how far a figure could move with other ${people} like these. The verdict compares each two devices in the same ${people}, so it can be clear where ranges overlap. It does not allow for the number of pairs.`,
    ],
    ...(shared.length > 0 ? describeAlarms(comparison) : []),
    ...origins,
    ['Limits', [...study.provenance.data.limits.slice(0, 1), DISCLAIMER].join(' ')],
  ];
}
