import { groups, range, sum } from 'd3-array';
import { InputError } from '../../errors/input-error.ts';
import type { DatasetEntry } from '../../recordings/recording.ts';
import { recogniseSignal } from '../../recordings/signal-names.ts';
import { derive, rateOf } from '../../signal/derivation.ts';
import { type ClassRule, labelsIn } from '../../signal/stretches.ts';
import { seededRandom } from '../../stats/random.ts';
import type { Subject } from '../../study/plan/protocol.ts';
import type { Report } from '../lab.ts';
import { FEATURES_PER_CHANNEL, HIGH_BAND_HZ } from './detector/features.ts';
import { labelSeconds, marksChannel, type Mode, MODES } from './detector/labels.ts';
import { readArtifactFeatures } from './detector/read-features.ts';
import type { Labelled } from './detector/search.ts';

/** More are thinned by a uniform sample, which keeps the balance of the classes. */
const MOST_SECONDS = 20_000;
const MOST_KINDS = 31;
const LEAST_RATE_HZ = 32;

export interface Labelling {
  rule: ClassRule;
  channels: string[];
  mode: Mode;
  seed: number;
}

/** The seconds that a detector will see, from labels and headers alone. */
export interface SecondsPlan extends Labelling {
  entries: readonly DatasetEntry[];
  /** For each entry. */
  onsetsSeconds: number[][];
  outputs: number;
  /** `[seconds, outputs]`, as in `LabelledSeconds`. */
  kinds: number[];
  /** For each second, an index into `subjects`. */
  units: number[];
  subjects: Subject[];
  rateHz: number;
  notes: string[];
}

function chooseRate(entries: readonly DatasetEntry[], channels: readonly string[], notes: string[]): number {
  const rates = entries.flatMap(({ recording: { path, signals } }) =>
    channels.map((name) => ({ path, rateHz: Math.round(rateOf(signals, derive(signals, name)!)) })),
  );
  const { path, rateHz } = rates.reduce((a, b) => (b.rateHz < a.rateHz ? b : a));
  if (rateHz < LEAST_RATE_HZ)
    throw new InputError(
      `${path} is sampled at ${rateHz} Hz, too slowly for four wavelet levels. Export it at ${LEAST_RATE_HZ} Hz or more, or remove it.`,
    );
  if (rates.some((other) => other.rateHz > rateHz))
    notes.push(`The sampling rates differ, so each second was resampled to the lowest, ${rateHz} Hz.`);
  if (rateHz <= 2 * HIGH_BAND_HZ)
    notes.push(
      `At ${rateHz} Hz there is nothing above ${HIGH_BAND_HZ} Hz, so that feature is empty and the trees use only the four wavelet energies.`,
    );
  return rateHz;
}

function labelNotes(entries: readonly DatasetEntry[], { rule, channels, mode }: Labelling): string[] {
  const artifacts = entries.flatMap(({ events }) => events!.filter(({ label }) => rule.positive.includes(label)));
  const unmarked = channels.filter((channel) => !artifacts.some((event) => marksChannel(event, channel)));
  const unplaced = artifacts.filter((event) => event.channels?.some((name) => !recogniseSignal(name).name)).length;
  const others = labelsIn(entries).filter((label) => ![...rule.positive, ...rule.negative].includes(label));
  const listed = `${others
    .slice(0, 8)
    .map((label) => `"${label}"`)
    .join(', ')}${others.length > 8 ? ' and more' : ''}`;
  return [
    others.length > 0 && `These labels ${rule.restIsNegative ? 'count as clean' : 'are not used'}: ${listed}.`,
    unplaced > 0 &&
      `Artifact labels that name an unknown channel, which then marks nothing: ${unplaced}. Use names such as F7 or F7-T7.`,
    unmarked.length > 0 && `No artifact is labelled on ${unmarked.join(', ')}, so all of that signal counts as clean.`,
    MODES[mode].byChannel &&
      artifacts.every((event) => !event.channels) &&
      'The labels name no channels, so every channel has the same label, and this does not test telling channels apart.',
  ].filter((note) => note !== false);
}

/** Every entry must have labels, and be able to give the channels. */
export function planSeconds(entries: readonly DatasetEntry[], labelling: Labelling): SecondsPlan {
  const { rule, channels, mode, seed } = labelling;
  const notes = labelNotes(entries, labelling);
  const rateHz = chooseRate(entries, channels, notes);
  const outputChannels = MODES[mode].byChannel ? channels.map((name) => [name]) : [channels];
  const outputs = outputChannels.length;
  const labelled = entries.map((entry) => labelSeconds(entry, rule, outputChannels));
  let unseen = sum(labelled, ({ onsetsSeconds }) => onsetsSeconds.length);
  let wanted = Math.min(unseen, MOST_SECONDS);
  if (wanted < unseen)
    notes.push(
      `${wanted.toLocaleString('en')} of ${unseen.toLocaleString('en')} seconds were used: a uniform sample, seed ${seed}.`,
    );

  const random = seededRandom(seed, 'artifact seconds');
  const subjects = groups(entries, ({ subject }) => subject).map(([id, [{ split }]]) => ({
    id,
    split,
    positives: 0,
    negatives: 0,
  }));
  const [kinds, units]: number[][] = [[], []];
  const onsetsSeconds = labelled.map((own, entry) => {
    const unit = subjects.findIndex(({ id }) => id === entries[entry].subject);
    return own.onsetsSeconds.filter((_, second) => {
      // Selection sampling (Knuth 1969, algorithm S) keeps the order of time.
      if (random() * unseen-- >= wanted) return false;
      wanted--;
      const cells = own.kinds.slice(second * outputs, (second + 1) * outputs);
      kinds.push(...cells);
      units.push(unit);
      subjects[unit][cells.some((kind) => kind > 0) ? 'positives' : 'negatives']++;
      return true;
    });
  });
  return { ...labelling, entries, onsetsSeconds, outputs, kinds, units, subjects, rateHz, notes };
}

/** Reads the planned seconds, and names their classes. Kinds that no second has get no class. */
export async function readSeconds(
  plan: SecondsPlan,
  dataName: string,
  report: Report,
): Promise<Labelled & { classNames: string[] }> {
  const { entries, onsetsSeconds, channels, rateHz, outputs, kinds, units, rule, mode } = plan;
  const present = new Set(kinds).add(0);
  const used = range(rule.positive.length + 1).filter((kind) => present.has(kind));
  const { byKind } = MODES[mode];
  if (byKind && used.length > MOST_KINDS + 1)
    throw new InputError(
      `${dataName} has ${used.length - 1} kinds of artifact, and a detector tells ${MOST_KINDS} apart at most. Give like ones one label.`,
    );
  const classNames = ['clean', ...(byKind ? used.slice(1).map((kind) => rule.positive[kind - 1]) : ['artifact'])];
  const [rows, columns] = [units.length, channels.length * FEATURES_PER_CHANNEL];
  const values = new Float32Array(rows * columns);
  let done = 0;
  for (const [entry, { recording }] of entries.entries()) {
    const onRead = (seconds: number): void => report('Reading seconds', done + seconds, rows);
    values.set(await readArtifactFeatures(recording, onsetsSeconds[entry], channels, rateHz, onRead), done * columns);
    done += onsetsSeconds[entry].length;
  }
  return {
    table: { rows, columns, values },
    outputs,
    classes: classNames.length,
    classNames,
    labels: Uint8Array.from(kinds, (kind) => (byKind ? used.indexOf(kind) : +(kind > 0))),
    units: Uint16Array.from(units),
  };
}
