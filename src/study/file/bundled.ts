/** The studies in models/. Their ids are part of links and of the command line. */
export const BUNDLED_STUDIES: readonly { id: string; name: string }[] = [
  { id: 'seizure', name: 'Seizure detection' },
  { id: 'motor', name: 'Motor imagery' },
  { id: 'alpha', name: 'Alpha detection' },
  { id: 'dementia', name: 'Dementia' },
];

export function isBundled(id: string): boolean {
  return BUNDLED_STUDIES.some((study) => study.id === id);
}
