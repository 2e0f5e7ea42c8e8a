import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/**
 * The path of real recordings in the folder that may lie beside the checkout. Where they are absent the running test
 * is skipped, unless REQUIRE_RECORDINGS is set. It takes Vitest's context, or Playwright's `test`.
 */
export function needShared(context: { skip(condition: boolean, note: string): void }, path: string) {
  const location = fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));
  if (existsSync(location)) return location;
  if (process.env.REQUIRE_RECORDINGS)
    throw new Error(
      `../shared/${path} is missing, and REQUIRE_RECORDINGS lets no test skip. Put the recordings there, or run "npm test" without it.`,
    );
  context.skip(true, `needs the real recordings in ../shared/${path}`);
  return location;
}

export const readSharedJson = (context: Parameters<typeof needShared>[0], path: string) =>
  JSON.parse(readFileSync(needShared(context, path), 'utf8'));

/** Values that were computed outside the project. fixtures/README.md says with what. */
export function readReference(name: string) {
  const text = readFileSync(new URL(`../../fixtures/reference/${name}`, import.meta.url), 'utf8');
  return name.endsWith('.json') ? JSON.parse(text) : text;
}
