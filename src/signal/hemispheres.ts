import { range } from 'd3-array';
import { type Montage, partnerOf, siteOf } from '../scalp/montages.ts';
import type { FeatureSpec } from './features.ts';
import { allocateFeatures, type MirrorPair, tokensOfSources, type WindowSet, windowsOf } from './window-set.ts';

/** A lone channel holds mostly what both hemispheres share. It varies more than a pair's contrast, and says less. */
const LONE_CHANNEL_WEIGHT = 1 / 3;

/** The channels that mirror each other across the midline. */
export function mirrorPairsOf(montage: Montage): MirrorPair[] {
  const keys = montage.channels.map(({ electrodes }) => electrodes.toSorted().join());
  return montage.channels.flatMap(({ electrodes }, left): MirrorPair[] => {
    const right = keys.indexOf(
      electrodes
        .map((electrode) => partnerOf(montage, electrode))
        .sort()
        .join(),
    );
    const xCm = electrodes.reduce((sum, electrode) => sum + siteOf(montage, montage.electrodes[electrode]).xCm, 0);
    return xCm < 0 && right >= 0 && right !== left ? [[left, right]] : [];
  });
}

/** Gives each feature of each token zero mean within each subject, and zero where it is lacking. It reads no label. */
function centreSubjects(windows: WindowSet, lacking: readonly number[][]): void {
  const { features, mirrorPairs, tokens, tokensPerChannel, inputs } = windows;
  const perSource = tokensPerChannel * inputs;
  const sources = [
    ...range(tokens / tokensPerChannel - mirrorPairs.length).map((channel) => [channel]),
    ...mirrorPairs,
  ];
  for (const subject of windows.subjectIds.keys()) {
    const own = windowsOf(windows, [subject]);
    sources.forEach((channels, source) => {
      const [starts, gaps]: number[][] = [[], []];
      for (const window of own) {
        const lacks = channels.some((channel) => lacking[window]?.includes(channel));
        (lacks ? gaps : starts).push(window * tokens * inputs + source * perSource);
      }
      for (let i = 0; i < perSource; i++) {
        const mean = starts.reduce((sum, start) => sum + features[start + i], 0) / starts.length;
        for (const start of starts) features[start + i] -= mean;
      }
      for (const start of gaps) features.fill(0, start, start + perSource);
    });
  }
}

/**
 * Adds a token for each mirror pair, left minus right, and centres every token within its subject. A token is
 * still made from its own electrodes alone. `lacking` has the channels that each window lacks.
 */
export function contrastHemispheres(plain: WindowSet, montage: Montage, lacking: readonly number[][] = []): WindowSet {
  const mirrorPairs = mirrorPairsOf(montage);
  const tokens = plain.tokens + mirrorPairs.length * plain.tokensPerChannel;
  const perChannel = plain.tokensPerChannel * plain.inputs;
  const [before, after] = [plain.tokens * plain.inputs, tokens * plain.inputs];
  const features = allocateFeatures(plain.labels.length * after);
  for (const window of plain.labels.keys()) {
    const own = plain.features.subarray(window * before, (window + 1) * before);
    features.set(own, window * after);
    let at = window * after + before;
    for (const [left, right] of mirrorPairs) {
      for (let i = 0; i < perChannel; i++) features[at++] = own[left * perChannel + i] - own[right * perChannel + i];
    }
  }
  const windows = { ...plain, mirrorPairs, tokens, features };
  centreSubjects(windows, lacking);
  for (let i = 0; i < features.length; i++) if (i % after < before) features[i] *= LONE_CHANNEL_WEIGHT;
  return windows;
}

/** Seen in a mirror, a trial of one hand is a trial of the other. These images serve training only. */
export function withMirrorImages(windows: WindowSet): WindowSet {
  const { mirrorPairs, labels, subjects, scorable, inFirstRecording } = windows;
  const perChannel = windows.tokensPerChannel * windows.inputs;
  const perWindow = windows.tokens * windows.inputs;
  const features = allocateFeatures(2 * windows.features.length);
  features.set(windows.features);
  for (const window of labels.keys()) {
    const own = windows.features.subarray(window * perWindow, (window + 1) * perWindow);
    const image = features.subarray((labels.length + window) * perWindow, (labels.length + window + 1) * perWindow);
    image.set(own);
    for (const [left, right] of mirrorPairs) {
      image.set(own.subarray(left * perChannel, (left + 1) * perChannel), right * perChannel);
      image.set(own.subarray(right * perChannel, (right + 1) * perChannel), left * perChannel);
    }
    for (let i = perWindow - mirrorPairs.length * perChannel; i < perWindow; i++) image[i] = -own[i];
  }
  return {
    ...windows,
    subjects: Uint16Array.from([...subjects, ...subjects]),
    labels: Uint8Array.from([...labels, ...labels.map((label) => 1 - label)]),
    scorable: Uint8Array.from([...scorable, ...scorable.map(() => 0)]),
    inFirstRecording: Uint8Array.from([...inFirstRecording, ...inFirstRecording]),
    features,
  };
}

/** A name for each channel and mirror pair that has tokens, in the order of the tokens. */
function sourceNames(montage: Montage, { kind }: FeatureSpec): string[] {
  const names = montage.channels.map(({ name }) => name);
  const pairs = kind === 'hemisphere-contrast' ? mirrorPairsOf(montage) : [];
  return [...names, ...pairs.map(([left, right]) => `${names[left]} against ${names[right]}`)];
}

/** For each token of a montage that has only some channels of another, the token of the whole that it is. */
export function tokensInWhole(part: Montage, whole: Montage, spec: FeatureSpec, wholeTokens: number): number[] {
  const known = sourceNames(whole, spec);
  return tokensOfSources(
    wholeTokens / known.length,
    sourceNames(part, spec).map((name) => known.indexOf(name)),
  );
}

/** How the features of a montage are numbered. */
export function tokensOfMontage(
  montage: Montage,
  { kind }: FeatureSpec,
  tokensPerChannel = 1,
): Pick<WindowSet, 'mirrorPairs' | 'tokensPerChannel' | 'tokens'> {
  const mirrorPairs = kind === 'hemisphere-contrast' ? mirrorPairsOf(montage) : [];
  return { mirrorPairs, tokensPerChannel, tokens: (montage.channels.length + mirrorPairs.length) * tokensPerChannel };
}
