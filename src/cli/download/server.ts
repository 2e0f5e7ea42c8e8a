import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, isInputError, messageOf } from '../../errors/input-error.ts';

export interface Patience {
  /** The wait before the second try, which then doubles. */
  pauseMs: number;
  /** A server that sends nothing for this long is asked again. */
  silenceMs: number;
}

export const PATIENCE: Patience = { pauseMs: 1000, silenceMs: 60_000 };
const TRIES = 6;

export interface Answer {
  status: number;
  headers: Headers;
  body: AsyncIterable<Uint8Array>;
}

/** A fault that asking again will not mend is returned by `take`, or thrown as an `InputError`. */
export async function ask<Result>(
  url: URL,
  { pauseMs, silenceMs }: Patience,
  take: (answer: Answer) => Promise<Result>,
  { method = 'GET', heldBytes = (): number => 0 } = {},
): Promise<Result> {
  for (let failures = 0, furthest = heldBytes(); ;) {
    const controller = new AbortController();
    const silence = setTimeout(() => controller.abort(new Error('the server fell silent')), silenceMs);
    try {
      // Sizes and ranges must be those of the file itself.
      const wanted = { 'Accept-Encoding': 'identity', ...(heldBytes() > 0 && { Range: `bytes=${heldBytes()}-` }) };
      const { status, headers, body } = await fetch(url, { method, headers: wanted, signal: controller.signal });
      if ([408, 429].includes(status) || (status >= 500 && status !== 501))
        throw new Error(`the server answered ${status}`);
      async function* pieces(): AsyncGenerator<Uint8Array> {
        for await (const piece of (body ?? []) as AsyncIterable<Uint8Array>) {
          silence.refresh();
          yield piece;
        }
      }
      return await take({ status, headers, body: pieces() });
    } catch (error) {
      if (isInputError(error)) throw error;
      // A poor line may break many times in one large file, so only tries that get no further count.
      if (heldBytes() > furthest) [failures, furthest] = [0, heldBytes()];
      if (++failures === TRIES)
        throw new InputError(
          `${url} cannot be fetched: ${messageOf((error as Error).cause ?? error) || messageOf(error)}. Check the connection, and repeat the command to go on from here.`,
        );
    } finally {
      clearTimeout(silence);
      controller.abort();
    }
    await sleep(pauseMs * 2 ** (failures - 1));
  }
}

/** Null if the server does not say. */
export function sizeAt(url: URL, patience: Patience): Promise<number | null> {
  const take = async ({ status, headers }: Answer): Promise<number | null> => {
    const length = headers.get('content-length');
    return status === 200 && length !== null ? Number(length) : null;
  };
  return ask(url, patience, take, { method: 'HEAD' });
}

const LONGEST_LIST_BYTES = 2 ** 24;

/** Null if the server does not have it. */
export function linesAt(url: URL, patience: Patience): Promise<string[] | null> {
  return ask(url, patience, async ({ status, body }) => {
    if (status !== 200) return null;
    const pieces: Uint8Array[] = [];
    let bytes = 0;
    for await (const piece of body) {
      if ((bytes += piece.length) > LONGEST_LIST_BYTES)
        throw new InputError(`${url} is too long for a list of files. Check --from.`);
      pieces.push(piece);
    }
    const text = new TextDecoder().decode(Buffer.concat(pieces));
    return text.split('\n').flatMap((line) => line.trim() || []);
  });
}
