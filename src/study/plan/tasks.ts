import { advise, InputError } from '../../errors/input-error.ts';
import { PRESETS, type TrainingSettings } from '../../model/presets.ts';
import { isArtifactLabel, isCleanLabel } from '../../recordings/labels/artifacts.ts';
import { isSeizureLabel } from '../../recordings/labels/seizures.ts';
import type { DatasetEntry } from '../../recordings/recording.ts';
import type { FeatureSpec } from '../../signal/features.ts';
import type { Band } from '../../signal/spectrum.ts';
import type { ClassRule } from '../../signal/stretches.ts';
import { ALPHA, WIDE_BAND_MONTAGE } from '../provenance.ts';
import { RECORDED_MONTAGE } from './choose-montage.ts';

/** Two classes to tell apart, and the windows in which to look for them. */
export interface Task {
  id: string;
  name: string;
  /** The negative class, then the positive one. */
  classNames: [string, string];
  windowSeconds: number;
  overlap: number;
  featureKind: FeatureSpec['kind'];
  bandsHz: Band[];
  broadBandsHz: Band[];
  waveformHz?: number;
  /** What the task changes in the preset. How much noise helps, for one, depends on how strong its effect is. */
  training: Partial<TrainingSettings> & Pick<TrainingSettings, 'inputNoise'>;
  montageId: string;
  /** Whether an event without a length stands for the window that follows it. */
  markersAreTrials: boolean;
  /** See `WindowSettings`. */
  inTrials: boolean;
  /** What a reader of the scores must know about the method. */
  notes: string[];

  /** Recognises the task's classes among the labels that a dataset uses. */
  ruleFor(labels: readonly string[]): ClassRule;
  /** Tells someone whose labels were not recognised what is expected. */
  labelHint: string;
}

export const between = (...edgesHz: number[]): Band[] => edgesHz.slice(1).map((high, i) => [edgesHz[i], high]);

export const WIDE_BAND = {
  featureKind: 'band-powers',
  inTrials: false,
  notes: [],
  overlap: 4,
  // Above 47 Hz, hospitals differ more in their mains and filters than people do.
  bandsHz: between(0.5, 1.5, 2.5, 3.5, 4.5, 6, 8, 10, 13, 16, 20, 25, 31, 38, 47),
  broadBandsHz: between(0.5, 4, 8, 13, 25, 47),
  waveformHz: 30,
  training: { inputNoise: 0.2, shifts: { gain: 0.5, tilt: 0.2, highTilt: 0.7 } },
  montageId: WIDE_BAND_MONTAGE,
} satisfies Partial<Task>;

/** One second is one frame, which has no course over time. These tasks go by the size of a signal, so it is not varied. */
const ONE_SECOND = {
  ...WIDE_BAND,
  windowSeconds: 1,
  // The gaps leave out mains hum at 50 and 60 Hz.
  bandsHz: [...WIDE_BAND.bandsHz, [53, 57], [63, 80]],
  broadBandsHz: [],
  waveformHz: undefined,
  training: { inputNoise: 0.2 },
} satisfies Partial<Task>;

/** Such as `eyes closed`, `Eyes_Closed`, `rest/eyes-closed`, `close eyes`, `closed` or `EC`. */
const eyesLabel = (state: string, initials: string): RegExp =>
  new RegExp(`^(rest(ing)?[ _/:-]*)?((eyes?[ _-]?)?${state}|${state}[ _-]?eyes?|${initials})$`, 'i');

const ALPHA_TASK: Task = {
  ...ONE_SECOND,
  id: ALPHA,
  name: 'Alpha detection',
  classNames: ['eyes-open', 'eyes-closed'],

  markersAreTrials: false,
  notes: ['Open eyes blink and move, so electrodes on the forehead can tell the classes apart without seeing alpha.'],
  ruleFor: (labels) => ({
    positive: labels.filter((label) => eyesLabel('closed?', 'EC').test(label.trim())),
    negative: labels.filter((label) => eyesLabel('open(ed)?', 'EO').test(label.trim())),
    restIsNegative: false,
  }),
  labelHint: `Label stretches "eyes closed" and "eyes open", each with an onset and a duration in seconds, or ${advise('on the command line name them with --positive and --negative', 'choose what each label counts as')}.`,
};

export const ARTIFACT_TASK: Task = {
  ...ONE_SECOND,
  id: 'artifact',
  name: 'Artifact detection',
  classNames: ['clean', 'artifact'],
  // Windows that overlapped could join two separate excerpts.
  overlap: 1,
  markersAreTrials: true,
  notes: [
    'A design is scored on the artifacts of the whole head, whichever channels their labels name. Those shorter than a window are left out.',
  ],
  ruleFor(labels) {
    const restIsNegative = !labels.some(isCleanLabel);
    return {
      positive: labels.filter(isArtifactLabel),
      // A seizure is what must get past an artifact detector.
      negative: restIsNegative ? [] : labels.filter((label) => isCleanLabel(label) || isSeizureLabel(label)),
      restIsNegative,
    };
  },
  labelHint: `Label artifacts "artifact", "blink", "muscle" or with the codes of TUAR, such as "eyem". ${advise('On the command line, --positive names any others', 'For any other label, choose what it counts as')}.`,
};

/** Such as `left`, `left_hand` or `imagined left fist`. A `real left fist` is another task, and must be asked for. */
const handLabel = (side: string): RegExp =>
  new RegExp(`^((imagined|imagery|mi)[ _-]?)?${side}([ _-]?(hand|fist))?([ _-]?(imagined|imagery|mi))?$`, 'i');

const CENTRING_NOTE =
  "Each subject's features are centred over all of their trials, without labels. A device would need a calibration with both hands.";

export const TASKS: readonly Task[] = [
  {
    ...WIDE_BAND,
    id: 'seizure',
    name: 'Seizure detection',
    classNames: ['background', 'seizure'],
    windowSeconds: 12,
    markersAreTrials: false,
    ruleFor: (labels) => ({
      positive: labels.filter((label) => isSeizureLabel(label)),
      negative: [],
      restIsNegative: true,
    }),
    labelHint: 'Label seizures "sz", with an onset and a duration in seconds.',
  },
  {
    id: 'motor',
    name: 'Motor imagery',
    classNames: ['left-hand', 'right-hand'],
    windowSeconds: 4,
    overlap: 1,
    featureKind: 'hemisphere-contrast',
    // The mu and beta rhythms.
    bandsHz: between(8, 13, 30),
    broadBandsHz: [],
    training: {
      // What a contrast means depends on where it is, and each subject is centred already.
      encoder: { ...PRESETS.compact.encoder, tokenHidden: 0, linearPath: false, positionFree: false },
      centred: false,
      episodes: 1200,
      inputNoise: 0.2,
      shots: 100,
      scoringShots: 1,
      meanSupport: true,
    },
    montageId: RECORDED_MONTAGE,
    markersAreTrials: true,
    inTrials: true,
    notes: [
      CENTRING_NOTE,
      'A channel of one electrode keeps the reference that it was recorded against. A device would need that reference too, and it is not counted.',
    ],
    ruleFor: (labels) => ({
      positive: labels.filter((label) => handLabel('right').test(label.trim())),
      negative: labels.filter((label) => handLabel('left').test(label.trim())),
      restIsNegative: false,
    }),
    labelHint: `Label trials "left" and "right", or ${advise('on the command line name the right hand with --positive and the left with --negative', 'choose what each label counts as')}.`,
  },
  ALPHA_TASK,
  ARTIFACT_TASK,
  {
    ...WIDE_BAND,
    id: 'dementia',
    name: 'Dementia',
    classNames: ['control', 'dementia'],
    windowSeconds: 12,
    markersAreTrials: false,
    notes: [
      'Each person has one class, so whatever else sets the two groups apart, such as age or medication, counts as dementia.',
    ],
    ruleFor: (labels) => ({
      positive: labels.filter((label) => /^(alzheimer(['’]?s)?([ _-]disease)?|dementia|AD|FTD)$/i.test(label.trim())),
      negative: labels.filter((label) => /^((healthy[ _-])?controls?|healthy|CN|HC)$/i.test(label.trim())),
      restIsNegative: false,
    }),
    labelHint: `Label each recording "alzheimer", "dementia" or "control", with an onset and a duration in seconds, or ${advise('on the command line name the classes with --positive and --negative', 'choose what each label counts as')}.`,
  },
  {
    ...ONE_SECOND,
    broadBandsHz: WIDE_BAND.broadBandsHz,
    // Nothing is known of the classes, which may differ by muscle, by size or by where something happens.
    training: { inputNoise: 0.2, encoder: { ...PRESETS.compact.encoder, positionFree: false } },
    id: 'custom',
    name: 'Any two classes',
    classNames: ['negative', 'positive'],
    windowSeconds: 4,
    markersAreTrials: true,
    ruleFor: () => ({ positive: [], negative: [], restIsNegative: true }),
    labelHint: advise('On the command line, use --positive and --negative.', 'Choose what each label counts as.'),
  },
];

export function taskNamed(id: string): Task {
  const task = TASKS.find((candidate) => candidate.id === id);
  if (!task) throw new InputError(`There is no task "${id}". Choose one of ${TASKS.map(({ id }) => id).join(', ')}.`);
  return task;
}

/** The paper's model reads spectrograms up to 80 Hz, of windows that do not overlap, and takes none of the task's settings. */
export function taskFor(id: string, preset: string): Task {
  const task = taskNamed(id);
  if (preset !== 'paper') return task;
  return {
    ...task,
    featureKind: 'stft',
    bandsHz: task.bandsHz === WIDE_BAND.bandsHz ? ONE_SECOND.bandsHz : task.bandsHz,
    overlap: 1,
    training: { inputNoise: 0 },
    notes: task.notes.filter((note) => note !== CENTRING_NOTE),
  };
}

export function labelsIn(entries: readonly DatasetEntry[]): string[] {
  return [...new Set(entries.flatMap(({ events }) => events?.map(({ label }) => label) ?? []))].sort();
}

export function ruleOf({ task, rule }: { task: string; rule?: ClassRule }, labels: readonly string[]): ClassRule {
  return rule ?? taskNamed(task).ruleFor(labels);
}

export function isLeftAgainstRight({ positive, negative, restIsNegative }: ClassRule): boolean {
  return (
    !restIsNegative && positive.every((label) => /right/i.test(label)) && negative.every((label) => /left/i.test(label))
  );
}

/** The classes of a custom task, and motor classes that are not plainly left and right, are named after their labels. */
export function classNamesOf({ id, classNames }: Task, rule: ClassRule): [string, string] {
  const { positive, negative, restIsNegative } = rule;
  if (id !== 'custom' && (id !== 'motor' || isLeftAgainstRight(rule))) return classNames;
  return [restIsNegative ? 'other' : negative.join(' or ') || classNames[0], positive.join(' or ') || classNames[1]];
}

/** The first task that recognises some of the labels. */
export function suggestTask(labels: readonly string[]): string {
  return TASKS.find((task) => task.ruleFor(labels).positive.length > 0)?.id ?? 'custom';
}
