import { InputError } from '../../errors/input-error.ts';

const LARGEST_SIZE = 328;

/** Reads electrode counts such as `2-4,8`. */
export function parseSizes(text: string): number[] {
  const sizes = text.split(',').flatMap((part) => {
    const match = /^\s*(\d+)\s*(?:[-–]\s*(\d+)\s*)?$/.exec(part);
    const [low, high] = [Number(match?.[1]), Number(match?.[2] ?? match?.[1])];
    if (!(low >= 2 && high >= low && high <= LARGEST_SIZE)) {
      throw new InputError(`"${text}" is no list of electrode counts. Write counts of 2 or more, such as 4 or 2-4,8.`);
    }
    return Array.from({ length: high - low + 1 }, (_, i) => low + i);
  });
  return [...new Set(sizes)].sort((a, b) => a - b);
}

/** The reverse of `parseSizes`. */
export function formatSizes(sizes: readonly number[]): string {
  const starts = sizes.filter((size) => !sizes.includes(size - 1));
  const ends = sizes.filter((size) => !sizes.includes(size + 1));
  return starts.map((start, i) => (start === ends[i] ? `${start}` : `${start}-${ends[i]}`)).join(',');
}
