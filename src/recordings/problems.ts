import { InputError, isInputError, messageOf } from '../errors/input-error.ts';

export interface FileWarning {
  path: string;
  text: string;
  code?: 'unlabelled';
}

/** Why a file is left out. A browser or a disk can fail to give a file in ways that no reader foresees. */
export function reasonOf(path: string, error: unknown): string {
  return isInputError(error)
    ? error.message
    : `${path} could not be read (${messageOf(error)}). Check that it is still there and readable.`;
}

/** Says each thing once, as a habit of one exporter shows in thousands of files. */
export function groupWarnings(warnings: readonly FileWarning[]): string[] {
  const pathsByText = new Map<string, Set<string>>();
  for (const { path, text } of warnings) pathsByText.set(text, (pathsByText.get(text) ?? new Set<string>()).add(path));
  return [...pathsByText].map(
    ([text, [first, ...others]]) => `${first}${others.length > 0 ? ` and ${others.length} more` : ''}: ${text}`,
  );
}

/** A value as a message quotes it: short, and on one line. */
export const quoted = (text: string): string => JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);

export function becameShorter(path: string): InputError {
  return new InputError(`${path} has become shorter since it was opened. Let any copying finish and try again.`);
}
