import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import { causeOf } from './disk-writes.ts';

/** Text from users' files must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, '�');
}

/** Ends the program. A reader such as `head` may stop listening early, which is no failure. */
export function quitOnOutputError(error: unknown): never {
  if ((error as NodeJS.ErrnoException).code === 'EPIPE') process.exit(0);
  tell(`error: Standard output cannot be written: ${causeOf(error)}. What it got is incomplete; send it elsewhere.`);
  process.exit(1);
}

/** False if the reader is behind. Node's stream overlooks a write that fills the disk, so a file is written directly. */
export function writeOut(text: string): boolean {
  const { fd } = process.stdout;
  try {
    if (process.stdout instanceof Socket) return process.stdout.write(text);
    writeFileSync(fd, text);
    return true;
  } catch (error) {
    quitOnOutputError(error);
  }
}

/** Writes to standard output no faster than it is read. */
export async function print(pieces: Iterable<string>): Promise<void> {
  let pending = '';
  const flush = async (): Promise<void> => {
    if (!writeOut(pending)) await once(process.stdout, 'drain');
    pending = '';
  };
  for (const piece of typeof pieces === 'string' ? [pieces] : pieces)
    if ((pending += piece).length > 65536) await flush();
  await flush();
}

export function printJson(value: unknown): Promise<void> {
  return print(`${JSON.stringify(value, null, 2)}\n`);
}

export function printLines(lines: readonly string[]): Promise<void> {
  return print(lines.map((line) => `${printable(line)}\n`));
}

/** Progress and warnings go to standard error. */
export function tell(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}
