import { advise, InputError } from '../../errors/input-error.ts';
import { checkLimit } from '../limits.ts';
import type { ReadOptions, SourceFile } from '../recording.ts';

const UTF8 = new TextDecoder('utf-8', { fatal: true });
const WESTERN = new TextDecoder('windows-1252');

/** Where the page has what the command line has flags for. */
export const IN_READ_CHOICES = 'under “How to read the files”';

const GUESSED = `The text is not UTF-8 and was read as windows-1252. If names or labels look wrong, ${advise('give --encoding', `set the encoding ${IN_READ_CHOICES}`)}.`;

const STRAY = `A few bytes are not UTF-8 like the rest, and were left out. If names or labels look wrong, ${advise('give --encoding', `set the encoding ${IN_READ_CHOICES}`)}.`;

function asUtf8(bytes: Uint8Array): string | null {
  try {
    return UTF8.decode(bytes);
  } catch {
    return null;
  }
}

/** Text in another code page is seldom valid UTF-8 by chance, so far more sound letters than faults mean stray bytes. */
function asMostlyUtf8(bytes: Uint8Array): string | null {
  const text = new TextDecoder().decode(bytes);
  const mended = text.replaceAll('\ufffd', '');
  return mended.replace(/\p{ASCII}+/gu, '').length > 3 * (text.length - mended.length) ? mended : null;
}

/** UTF-8 where the bytes are valid as such, else the Western code page that older equipment writes. */
export const decodeText = (bytes: Uint8Array): string => asUtf8(bytes) ?? WESTERN.decode(bytes);

/** Spreadsheets save UTF-16, which its byte order mark gives away, or else the zero in every Latin letter. */
export function wideEncodingOf(start: Uint8Array): 'utf-16le' | 'utf-16be' | null {
  const [a, b, c, d] = start;
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return 'utf-16be';
  return null;
}

/** Gives the decoder of a file that starts with these bytes. What it decodes has no line ending but `\n`. */
export function decoderFor(
  path: string,
  start: Uint8Array,
  { encoding }: ReadOptions,
  warnings: string[],
): (bytes: Uint8Array) => string {
  const wide = wideEncodingOf(start);
  const decode = (bytes: Uint8Array): string => {
    if (wide) return new TextDecoder(wide).decode(bytes);
    const text = asUtf8(bytes);
    if (text !== null) return text;
    const mended = encoding ? null : asMostlyUtf8(bytes);
    const warning = mended === null ? GUESSED : STRAY;
    if (!encoding && !warnings.includes(warning)) warnings.push(warning);
    if (mended !== null) return mended;
    const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    try {
      return new TextDecoder(encoding ?? 'windows-1252').decode(bytes.subarray(hasMark ? 3 : 0));
    } catch {
      throw new InputError(
        `${path} cannot be read as "${encoding}". ${advise('Give --encoding a name such as windows-1252', `Give an encoding such as windows-1252 ${IN_READ_CHOICES}`)}.`,
      );
    }
  };
  // Joined files have byte order marks in the middle, and DOS ends a file with a control character.
  return (bytes) =>
    decode(bytes)
      .replace(/\r+\n?/g, '\n')
      .replaceAll('\ufeff', '')
      .replaceAll('\x1a', '');
}

/** The whole of a small text file. */
export async function readText(file: SourceFile, options: ReadOptions = {}, warnings: string[] = []): Promise<string> {
  checkLimit(file.path, 'textBytes', file.sizeBytes);
  const bytes = await file.read(0, file.sizeBytes);
  return decoderFor(file.path, bytes, options, warnings)(bytes);
}
