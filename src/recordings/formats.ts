import { sort } from 'd3-array';
import * as known from './known-formats.ts';
import { withSidecars } from './layouts/sidecars.ts';
import { hasExtension, pathKey } from './paths.ts';
import type { FindFile, Format, ReadOptions, SourceFile } from './recording.ts';
import { withScalpValues } from './scalp-values.ts';

export const extensionsOf = (format: Format): string[] => Object.values(format.extensions);

/** Tables come last, since a text file that another format claims is no plain table. */
export const FORMATS: readonly Format[] = sort(
  Object.values(known),
  (format) => format === known.TABLE,
  (format) => extensionsOf(format)[0],
);

const anyOf = (words: string[]): string => `${words.slice(0, -1).join(', ')} or ${words.at(-1)}`;

/** The formats in words, for messages and for the page. */
export const FORMAT_WORDS = {
  names: anyOf(FORMATS.flatMap(({ extensions }) => Object.keys(extensions))),
  extensions: anyOf(FORMATS.flatMap(extensionsOf)),
  help: new Intl.ListFormat('en').format(FORMATS.flatMap(({ help, extensions }) => help ?? Object.keys(extensions))),
};

/** The format that a file's name points to. */
export const formatOf = (path: string): Format | undefined =>
  FORMATS.find((format) => format.recognises?.(path) ?? hasExtension(path, extensionsOf(format)));

export function fileFinder(files: readonly SourceFile[]): FindFile {
  const [byPath, byKey] = [(path: string) => path, pathKey].map(
    (key) => new Map(files.map((file) => [key(file.path), file])),
  );
  return (path) => byPath.get(path) ?? byKey.get(pathKey(path));
}

/** Opens a recording, with what its BIDS sidecars say of its signals. */
export async function readRecording(
  file: SourceFile,
  format: Format,
  find: FindFile,
  options: ReadOptions,
): ReturnType<Format['read']> {
  return withScalpValues(await withSidecars(await format.read(file, options, find), find, options), options);
}
