/** A failure that the user can mend. Its message names the input, the cause and the fix, and is shown as it is. */
export class InputError extends Error {
  override name = 'InputError';
}

/** Goes by name, because an error that crosses a worker boundary keeps its name and loses its class. */
export function isInputError(error: unknown): error is InputError {
  return error instanceof Error && error.name === 'InputError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Advice that names a flag, and what to say in its place where there are none. Only the page and its workers have a `location`. */
export function advise(onCommandLine: string, inPage: string): string {
  return 'location' in globalThis ? inPage : onCommandLine;
}
