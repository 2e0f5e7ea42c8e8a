export const KB = 1024;

/** The first-level memory of Mr. Wolf, the processor of Ingolfsson et al. (2022, section III-E). */
export const DEFAULT_BUDGET_KB = 64;

/** Table I at 250 Hz, and section IV-B. */
const QUOTED_ACCURACY =
  'Quoted from Ingolfsson et al. 2022, on other recordings (TUAR, 213 patients) and so not comparable: artifact or clean with an accuracy of 93.95% and an F1 of 0.838, and 92.4% when pruned to 512 kB.';

import type { Interval } from '../../stats/intervals.ts';
import { unitsOf } from '../../study/provenance.ts';
import type { Answer, IntervalChart } from '../../study/query/answers.ts';
import { judgeApart } from '../../study/query/judge.ts';
import { type ResultTable, tableOf } from '../../study/query/table.ts';
import { NODE_BYTES } from '../../trees/packed.ts';
import { percent } from '../alarms/describe.ts';
import { type Claims, claimsOf } from '../claims.ts';
import { MODES } from './detector/labels.ts';
import { type ArtifactDetector, outputsOf } from './results.ts';

const formatKb = (bytes: number): string => `${(bytes / KB).toFixed(bytes < KB ? 2 : 1)} kB`;

export function describeData({ data }: ArtifactDetector): string {
  return data.simulated ? `Simulated recordings (${data.name})` : `Measured on ${data.name}`;
}

export function describeTest(detector: ArtifactDetector): string {
  const { protocol, folds, windows, channels, rateHz } = detector;
  const units = `${protocol.units} ${unitsOf(protocol).full}`;
  const split =
    protocol.kind === 'holdout' ? `Tested on ${units} held out` : `${folds.length}-fold cross-validation over ${units}`;
  return `${split}: ${windows.toLocaleString('en')} windows of 1 s on ${channels.join(', ')} at ${rateHz} Hz. The search and the pruning saw only the training side.`;
}

export function describeModel(detector: ArtifactDetector): string {
  const { settings, modelBytes, budgetKb, seed } = detector;
  const trees = `${settings.treesPerOutput} ${settings.model === 'extra-trees' ? 'extra trees' : 'trees of a random forest'}`;
  const nodes = (modelBytes / NODE_BYTES).toLocaleString('en');
  return `The detector itself is trained in the same way on all windows: ${trees}${outputsOf(detector) > 1 ? ' a channel' : ''}, ${nodes} nodes of ${NODE_BYTES} bytes, within a budget of ${budgetKb} kB (seed ${seed}).`;
}

const accuracyRange = ({ accuracyLow, accuracyHigh }: Pick<ArtifactDetector, 'accuracyLow' | 'accuracyHigh'>): string =>
  `${percent(accuracyLow)} to ${percent(accuracyHigh)}`;

/** The measures in the order and the words in which the page, the command and the C file show them. */
export function detectorFacts(detector: ArtifactDetector): [title: string, value: string][] {
  return [
    ['Accuracy', percent(detector.accuracy)],
    ['95% interval', accuracyRange(detector)],
    ['Commonest class', percent(detector.baselineAccuracy)],
    ['Model size', formatKb(detector.modelBytes)],
    [detector.classNames.length > 2 ? 'Weighted F1' : 'F1', detector.f1.toFixed(3)],
    ['Artifacts flagged', percent(detector.sensitivity)],
    ['Clean passed', percent(detector.specificity)],
  ];
}

export function notesOf({ notes, inFileOrder }: ArtifactDetector): string[] {
  if (!inFileOrder) return notes;
  return [
    `The split matters: on blocks cut straight through the file, which can hold very different shares of each label, the accuracy is ${percent(inFileOrder.accuracy)} (${accuracyRange(inFileOrder)}).`,
    ...notes,
  ];
}

const accuracyOf = (own: Pick<ArtifactDetector, 'accuracy' | 'accuracyLow' | 'accuracyHigh'>): Interval => ({
  value: own.accuracy,
  low: own.accuracyLow,
  high: own.accuracyHigh,
});

export function detectorAccuracy(detector: ArtifactDetector): Claims {
  const { baselineAccuracy: none, protocol, folds } = detector;
  // A holdout does not say how many it trained on, which is taken to be no fewer than it tested.
  const trainedOn = protocol.units * (protocol.kind === 'holdout' ? 1 : 1 - 1 / folds.length);
  return claimsOf(
    { title: 'Accuracy against the commonest answer', none, rows: [['This detector', accuracyOf(detector)]] },
    (lead) => judgeApart(lead, { people: protocol.units, trainedOn }),
  );
}

export function answerDetector(detector: ArtifactDetector): Answer {
  const { accuracy, baselineAccuracy, inFileOrder, modelBytes, data, protocol } = detector;
  const { named, undecided } = detectorAccuracy(detector);
  const otherwise = inFileOrder ? ` (${percent(inFileOrder.accuracy)} with another split)` : '';
  return [
    undecided ?? (named('better').length > 0 ? 'Better than guessing.' : 'Not clearly.'),
    `On ${data.simulated ? 'simulated recordings' : data.name}, ${formatKb(modelBytes)} of decision trees are right ${percent(accuracy)} of the time${otherwise}. Always giving the commonest answer scores ${percent(baselineAccuracy)}.${protocol.unit === 'subject' ? '' : ' It was not tested on new people.'}`,
  ];
}

export const sizeChart = ({ curve, baselineAccuracy }: ArtifactDetector): IntervalChart => ({
  title: 'Accuracy within each budget of memory',
  none: baselineAccuracy,
  rows: curve.map((own) => [`${own.budgetKb} kB`, accuracyOf(own)]),
});

/** The labels of MusEEG and TUAR that are not plain words. */
const LABEL_TITLES = new Map(
  Object.entries({
    bitelowerlip: 'biting the lip',
    eyebrows: 'raised eyebrows',
    hardblink: 'hard blink',
    lookleft: 'looking left',
    lookright: 'looking right',
    scrunch: 'scrunched face',
    eyem: 'eye movement',
    musc: 'muscle',
    chew: 'chewing',
    shiv: 'shivering',
    elpp: 'electrode pop',
    elec: 'electrode fault',
  }),
);

/** What must stand beside the figures wherever they go. */
export const caveatsOf = (detector: ArtifactDetector): string[] => [...notesOf(detector), ...detector.data.limits];

/** All but the trees themselves. */
export function detectorJson(detector: ArtifactDetector): object {
  return { ...detector, simulated: detector.data.simulated, forest: undefined };
}

export function detectorTables(detector: ArtifactDetector, notes: string[]): ResultTable[] {
  const facts = detectorFacts(detector);
  return [
    {
      title: `Artifact detector: ${MODES[detector.mode].name.toLowerCase()}. ${describeData(detector)}.`,
      header: facts.map(([title]) => title),
      rows: [facts.map(([, value]) => value)],
      notes: [describeTest(detector), describeModel(detector), ...notes],
    },
    tableOf('By fold', detector.folds, {
      Fold: (_, i) => i + 1,
      Windows: ({ windows }) => windows,
      Artifacts: ({ artifactShare }) => percent(artifactShare),
      Accuracy: ({ accuracy }) => percent(accuracy),
      'Model size': ({ modelBytes }) => formatKb(modelBytes),
    }),
    tableOf('By label', detector.labels, {
      Label: ({ label }) => LABEL_TITLES.get(label) ?? label,
      Answers: ({ count }) => count,
      Flagged: ({ count, flagged }) => percent(flagged / count),
    }),
    tableOf(
      'Accuracy against size',
      detector.curve,
      {
        'Budget (kB)': ({ budgetKb }) => budgetKb,
        'Largest model': ({ modelBytes }) => formatKb(modelBytes),
        Accuracy: ({ accuracy }) => percent(accuracy),
        '95% interval': accuracyRange,
        F1: ({ f1 }) => f1.toFixed(3),
      },
      [QUOTED_ACCURACY],
    ),
  ];
}
