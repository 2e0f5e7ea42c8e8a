import { sort } from 'd3-array';
import * as known from './known-formats.ts';
import { readChannelList, withoutUnusable } from './labels/bids.ts';
import { hasExtension, pathKey, stemOf } from './paths.ts';
import type { FindFile, Format, ReadOptions, SourceFile } from './recording.ts';
import { withCap } from './sites/caps.ts';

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

/** Opens a recording, less the channels that a BIDS list beside it rules out. */
export async function readRecording(
  file: SourceFile,
  format: Format,
  find: FindFile,
  options: ReadOptions,
): ReturnType<Format['read']> {
  const recording = withCap(await format.read(file, options, find));
  const list = find(`${stemOf(file.path)}_channels.tsv`);
  return list ? withoutUnusable(recording, await readChannelList(list, options, recording.warnings)) : recording;
}
