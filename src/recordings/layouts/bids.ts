// The names of BIDS: which sidecars apply to a recording, and which files hold something other than scalp EEG.
import { range } from 'd3-array';
import { folderOf, nameOf, pathKey, stemOf } from '../paths.ts';
import type { FindFile, SourceFile } from '../recording.ts';

/** The pairs such as task-rest in a name. None unless the name is of BIDS, with at most the few that EEG has. */
function entitiesOf(path: string): string[] {
  const entities = nameOf(stemOf(path))
    .split('_')
    .filter((part) => part.includes('-'));
  return entities[0]?.startsWith('sub-') && entities.length <= 8 ? entities : [];
}

/**
 * Where a recording's sidecar with this ending may be, the most particular first. By the inheritance principle, one
 * applies if it lies in the recording's folder or above, and has no entity that the recording lacks.
 */
export function sidecarPaths(path: string, ending: string): string[] {
  const entities = entitiesOf(path);
  const namesake = `${stemOf(path)}_${ending}`;
  if (entities.length === 0) return [namesake];
  const names = entities
    .reduce<string[][]>((subsets, entity) => subsets.flatMap((subset) => [[...subset, entity], subset]), [[]])
    .sort((a, b) => b.length - a.length)
    .map((subset) => [...subset, ending].join('_'));
  const folders = pathKey(path).split('/');
  const above = range(folders.length - 1, -1, -1).map((depth) => folders.slice(0, depth));
  return [namesake, ...above.flatMap((folder) => names.map((name) => [...folder, name].join('/')))];
}

export const sidecarsOf = (path: string, ending: string, find: FindFile): SourceFile[] => [
  ...new Set(sidecarPaths(path, ending).flatMap((each) => find(each) ?? [])),
];

const OTHER_DATA = new Map([
  ['ieeg', 'intracranial EEG'],
  ['meg', 'MEG'],
  ['emg', 'EMG'],
  ['nirs', 'near-infrared spectroscopy'],
  ['motion', 'motion'],
  ['physio', 'physiological data'],
  ['stim', 'a stimulus'],
  ['beh', 'behaviour'],
  ['func', 'functional MRI'],
]);

/** What the suffix or folder of a BIDS file says that it belongs to, if that is not scalp EEG. */
export function otherDataTypeOf(path: string): string | undefined {
  const [, isBids, suffix = ''] = /^(sub-)?.*?(?:_([a-z]+))?(?:\.[a-z\d]+)*$/.exec(pathKey(nameOf(path))) ?? [];
  if (!isBids) return suffix === 'ieeg' ? OTHER_DATA.get(suffix) : undefined;
  if (suffix === 'eeg') return undefined;
  return OTHER_DATA.get(suffix) ?? OTHER_DATA.get(pathKey(nameOf(folderOf(path).slice(0, -1))));
}
