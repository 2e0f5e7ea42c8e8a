// A comparison of devices in words: the verdict, where its measures disagree, and the legend.
import { extent, group } from 'd3-array';
import { describeClips, whyNoDailyRate } from '../../experiments/alarms/describe.ts';
import { alarmsByCohort } from '../../experiments/alarms/detectors.ts';
import { isEstimated, isScored, type Score } from '../../study/layouts.ts';
import { unitsOf } from '../../study/provenance.ts';
import { cohortNamesOf, describePeople, DISCLAIMER } from '../../study/query/describe.ts';
import { describeDoubt, type Judgement, judgeScores } from '../../study/query/judge.ts';
import { describeOrigin, onlyCohortsOf } from '../../study/query/scores.ts';
import { listOf } from '../../study/words.ts';
import { taskOf } from '../../tasks/tasks.ts';
import { formatScore } from '../common/format.ts';
import { type Column, type Comparison, formatLevel, judgeFound, wholePercent } from './comparison.ts';

interface Measure {
  valueOf(column: Column): number | undefined;
  judge(comparison: Comparison, a: Column, b: Column): Judgement;
}

const FOUND: Measure = { valueOf: ({ findings }) => findings?.share.value, judge: judgeFound };

const AUC: Measure = {
  valueOf: ({ score }) => (isScored(score) ? score.auc.value : undefined),
  judge: ({ study, tries }, a, b) => judgeScores(study, a.score as Score, b.score as Score, tries),
};

const having = (columns: readonly Column[], ...measures: Measure[]): Column[] =>
  columns.filter((column) => measures.every(({ valueOf }) => valueOf(column) !== undefined));

const labelsOf = (columns: readonly Column[]): string => listOf(columns.map(({ label }) => label));

/** By events found where two devices have that, and otherwise by AUC. */
export function describeVerdict(comparison: Comparison): string {
  const { study, columns } = comparison;
  const byAlarms = having(columns, FOUND).length > 1;
  const { valueOf, judge } = byAlarms ? FOUND : AUC;
  const able = having(columns, byAlarms ? FOUND : AUC);
  if (able.length < 2) return 'Choose two devices that this study can score, to compare them.';
  const format = byAlarms ? wholePercent : (auc: number) => formatScore(study, auc);
  const { data } = study.provenance;
  const { nouns, classNames } = taskOf(study.provenance);
  const pairs = able
    .toSorted((a, b) => valueOf(b)! - valueOf(a)!)
    .flatMap((own, i, all) => all.slice(i + 1).map((other) => ({ own, other, ...judge(comparison, own, other) })));
  const leads = group(
    pairs.filter(({ outcome }) => outcome === 'better'),
    ({ own }) => own,
  );
  // An estimate's doubt needs saying only where its figure would otherwise have won or lost.
  const isHeldBack = ({ doubt, interval }: Judgement): boolean =>
    doubt === 'estimate' ? interval.low > 0 : doubt !== null && doubt !== 'noise';
  const doubts = new Set(pairs.filter(isHeldBack).map((pair) => describeDoubt(study, pair)));
  if (leads.size === 0) {
    const span = [...new Set((extent(able, valueOf) as number[]).map(format))].join(' to ');
    const recordings = `${data.simulated ? 'simulated ' : ''}recordings`;
    const tie = byAlarms
      ? `No device clearly finds more ${nouns.many} in these ${recordings}: at the same false-alarm level, ${labelsOf(able)} find ${span}.`
      : `These ${recordings} cannot tell ${labelsOf(able)} apart: their AUC is ${span}, where 0.5 is a coin toss and 1 is perfect.`;
    return [tie, ...doubts].join(' ');
  }
  const claims = Array.from(leads, ([own, won], place) => {
    const behind = won.map(({ other }) => other);
    if (place > 0) return `${own.label} is ahead of ${labelsOf(behind)} too.`;
    const claim = byAlarms ? `finds more ${nouns.many}` : `tells ${classNames[1]} from ${classNames[0]} better`;
    return `${own.label} ${claim} than ${labelsOf(behind)}: ${byAlarms ? '' : 'an AUC of '}${format(valueOf(own)!)} against ${listOf(behind.map((other) => format(valueOf(other)!)))}.`;
  });
  const opening = `${data.simulated ? 'In simulation, ' : ''}${byAlarms ? 'at the same false-alarm level, ' : ''}`;
  const rest = pairs.some(({ doubt }) => doubt === 'noise') ? ['Any other difference could be chance.'] : [];
  return opening.replace(/^a/, 'A') + [...claims, ...rest, ...doubts].join(' ');
}

/** Where a pair has a winner by one measure that another does not bear out: the first such pair, and the reason. */
export function describeDisagreements(comparison: Comparison): string[] {
  const able = having(comparison.columns, FOUND, AUC);
  const pairs = able.flatMap((a) => able.filter((b) => b !== a).map((b) => [a, b] as const));
  const [byFound, byAuc] = [FOUND, AUC].map(({ judge }) =>
    pairs.filter(([a, b]) => judge(comparison, a, b).outcome === 'better'),
  );
  const { one, many } = taskOf(comparison.study.provenance).nouns;
  const why = `AUC scores every second of each ${one}, while an alarm needs only its clearest few.`;
  const findsMore = byFound.map((pair) => {
    const [a, b] = pair;
    const cohort = cohortNamesOf(comparison.study).find(
      (_, i) => (a.findingsByCohort[i]?.found ?? NaN) < (b.findingsByCohort[i]?.found ?? NaN),
    );
    const yet = !byAuc.includes(pair)
      ? `its AUC is not clearly higher. ${why}`
      : a.findings!.mostlyMissed > b.findings!.mostlyMissed
        ? `it fails more people. People with many ${many} weigh more in the first count.`
        : cohort && `not in ${cohort}. In small groups one person can turn the order.`;
    return yet && `${a.label} clearly finds more ${many} than ${b.label}, yet ${yet}`;
  });
  const scoresHigher = byAuc
    .filter((pair) => !byFound.includes(pair))
    .map(
      ([a, b]) => `${a.label} has a clearly higher AUC than ${b.label}, yet does not clearly find more ${many}. ${why}`,
    );
  return [...scoresHigher, ...findsMore].flatMap((sentence) => sentence || []).slice(0, 1);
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
  const { many } = taskOf(study.provenance).nouns;
  const backgroundHours = (backgroundSteps * alarms.stepSeconds) / 3600;
  const others = names.filter((_, cohort) => !shared.includes(cohort));
  return [
    [
      'Same false-alarm level',
      `Each alarm is set to sound in at most ${formatLevel(level)} of the time between ${many}. It is tuned on these same people, which a worn device could not be. Tuned on other people, ${listOf(heldOut)}. Scores are averaged over ${settings.smoothingSeconds} s, and a detection lasts ${settings.minimumSeconds} s or more.`,
    ],
    [
      'What was counted',
      [
        `The ${many}, people and delay are for the same ${describePeople(study, people)}${others.length > 0 ? `, as not every device has alarms in ${listOf(others)}` : ''}.`,
        whyNoDailyRate({ backgroundHours }),
        ...describeClips(alarms, many),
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
      isEstimated(score) && `${describeOrigin(score, null)} It never wins or loses.`,
      isEstimated(score) && findings && 'Only the AUC’s interval allows for that error.',
      only && `Only ${listOf(only)} recorded its sites, so its overall AUC is inferred from there.`,
    ].filter(Boolean);
    return notes.length > 0 ? [[name, notes.join(' ')]] : [];
  });
  return [
    [
      'Ranges',
      `95% intervals: how far a figure could move with other ${people} like these. The verdict compares each two devices in the same ${people}, so it can be clear where ranges overlap. It allows for the noise of training and the number of pairs.`,
    ],
    ...(shared.length > 0 ? describeAlarms(comparison) : []),
    ...origins,
    ['Limits', [...study.provenance.data.limits.slice(0, 1), DISCLAIMER].join(' ')],
  ];
}
