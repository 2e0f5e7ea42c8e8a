import { DISCLAIMER, unitsOf } from '../../study/query/describe.ts';
import { NODE_BYTES } from '../../trees/packed.ts';
import { percent } from '../alarms/describe.ts';
import { exportC } from './detector/export-c.ts';
import { MODES } from './detector/labels.ts';
import { forestOf } from './file.ts';
import { KB } from './quoted.ts';
import { type ArtifactDetector, outputsOf } from './schemas.ts';

export const formatKb = (bytes: number): string => `${(bytes / KB).toFixed(bytes < KB ? 2 : 1)} kB`;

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

export const accuracyRange = ({
  accuracyLow,
  accuracyHigh,
}: Pick<ArtifactDetector, 'accuracyLow' | 'accuracyHigh'>): string =>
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

/** What must stand beside the figures wherever they go. */
export const caveatsOf = (detector: ArtifactDetector): string[] => [...notesOf(detector), ...detector.data.limits];

export function detectorAsC(detector: ArtifactDetector): string {
  const facts = detectorFacts(detector).map(([title, value]) => `${title}: ${value}.`);
  const about = [
    `An EEG artifact detector from Electrode Studio, after Ingolfsson et al. 2022. ${MODES[detector.mode].name}. ${DISCLAIMER}`,
    `${describeData(detector)}. ${describeTest(detector)} ${facts.join(' ')}`,
    describeModel(detector),
    [
      ...caveatsOf(detector),
      'Its thresholds hold only for the gain and the filters of the amplifier that it was trained on.',
    ].join(' '),
    detector.data.credit,
  ];
  return exportC({ ...detector, forest: forestOf(detector), about: about.filter(Boolean) });
}
