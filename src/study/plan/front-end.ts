import type { DatasetEntry } from '../../recordings/recording.ts';
import { featureSetOf } from '../../signal/feature-sets/sets.ts';
import type { FeatureSpec } from '../../signal/features.ts';
import { withFrontEnd } from '../../signal/front-end/recordings.ts';
import { describeFrontEnd, type FrontEnd } from '../../signal/front-end/settings.ts';
import { addNote, type Noted } from '../notes.ts';
import type { Provenance } from '../provenance.ts';

export const neededRateHz = (features: FeatureSpec): number =>
  featureSetOf(features).leastRateHz([...features.bandsHz, ...features.broadBandsHz]);

/** Any entries as a study reads its own: through its front end if it has one, and at a rate that its features can use. */
export function asStudyReads<Own extends Pick<DatasetEntry, 'recording'>>(
  entries: readonly Own[],
  { frontEnd, seed, features }: Pick<Provenance, 'frontEnd' | 'seed' | 'features'>,
): Own[] {
  return withFrontEnd(entries, frontEnd, seed, neededRateHz(features));
}

export function noteFrontEnd(provenance: Noted, frontEnd: FrontEnd, recordedHz: number): void {
  const slower = recordedHz < (frontEnd.rateHz ?? 0) ? ` Recordings at ${recordedHz} Hz keep that rate.` : '';
  addNote(
    provenance,
    'front-end',
    `The signals went through a modelled front end, on top of the one that recorded them: ${describeFrontEnd(frontEnd)}.${slower}`,
  );
}
