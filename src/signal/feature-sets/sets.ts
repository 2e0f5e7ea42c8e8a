import { InputError } from '../../errors/input-error.ts';
import type { DatasetEntry } from '../../recordings/recording.ts';
import type { Montage } from '../../scalp/montages.ts';
import type { Extractor, Mixer, OnProgress } from '../extract.ts';
import type { FeatureSpec } from '../features.ts';
import type { FeatureSet } from './feature-set.ts';
import type { PlannedWindow } from '../window-plan.ts';
import { type Featurizer, tokensOfSources, type WindowSet } from '../window-set.ts';
import * as known from './known-sets.ts';

export const FEATURE_SETS: readonly FeatureSet[] = Object.values(known);

export function featureSetOf({ kind }: Pick<FeatureSpec, 'kind'>): FeatureSet {
  const set = FEATURE_SETS.find((own) => own.kind === kind);
  if (!set) throw new InputError(`This release has no features "${kind}". Update Electrode Studio to use the study.`);
  return set;
}

export const featurizer = (spec: FeatureSpec): Featurizer => featureSetOf(spec).featurizer(spec);

/** The windows as a study's models see them. */
export async function extractWindows(
  entries: readonly DatasetEntry[],
  plan: readonly PlannedWindow[],
  montage: Montage,
  spec: FeatureSpec,
  onProgress?: OnProgress,
  mixer?: Mixer,
  extractors: readonly Extractor[] = [],
): Promise<WindowSet> {
  const set = featureSetOf(spec);
  if (set.schema?.safeParse(spec).error)
    throw new InputError(`The study's settings do not fit its features "${spec.kind}". Run the study again.`);
  return set.extract({ entries, plan, montage, spec, onProgress, mixer, extractors });
}

/** How the features of a montage are numbered. */
export function tokensOfMontage(
  montage: Montage,
  spec: FeatureSpec,
  tokensPerChannel = 1,
): Pick<WindowSet, 'mirrorPairs' | 'tokensPerChannel' | 'tokens'> {
  const mirrorPairs = featureSetOf(spec).pairsOf?.(montage) ?? [];
  return { mirrorPairs, tokensPerChannel, tokens: (montage.channels.length + mirrorPairs.length) * tokensPerChannel };
}

/** For each token of a montage that has only some channels of another, the token of the whole that it is. */
export function tokensInWhole(part: Montage, whole: Montage, spec: FeatureSpec, wholeTokens: number): number[] {
  const sourcesOf = (montage: Montage): string[] => {
    const names = montage.channels.map(({ name }) => name);
    const { mirrorPairs } = tokensOfMontage(montage, spec);
    return [...names, ...mirrorPairs.map(([left, right]) => `${names[left]} against ${names[right]}`)];
  };
  const all = new Map(sourcesOf(whole).map((name, source) => [name, source]));
  return tokensOfSources(
    wholeTokens / all.size,
    sourcesOf(part).map((name) => all.get(name) ?? -1),
  );
}
