import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../browser.js';
import { keyPaths, readJson } from './observe.js';

/** Every release whose fixtures are kept. */
export const RELEASES = readdirSync(join(ROOT, 'fixtures'))
  .filter((name) => name.startsWith('release-'))
  .map((name) => {
    const folder = join(ROOT, 'fixtures', name);
    return { name, folder, read: (file) => readJson(join(folder, file)) };
  });

const isSentence = (value) => typeof value === 'string' && /\b[a-z]+ [a-z]+\b/.test(value);

/** These rest on the t and normal distributions, which libraries approximate differently. */
const APPROXIMATE = /(low|high|wilcoxonP)$/i;

/**
 * Where a later build's value breaks with a release's. It may add keys, add to a list of things with ids, fill in a
 * null, and reword a sentence.
 */
export function differences(then, now, path = '') {
  const differ = [`${path}: ${JSON.stringify(now)?.slice(0, 80)}, was ${JSON.stringify(then).slice(0, 80)}`];
  if (then === null) return now === undefined ? differ : [];
  if (now === null || typeof now !== typeof then || Array.isArray(now) !== Array.isArray(then)) return differ;
  if (typeof then === 'number')
    return Math.abs(now - then) <= (APPROXIMATE.test(path) ? 5e-4 : 1e-6) * Math.max(1, Math.abs(then)) ? [] : differ;
  if (typeof then !== 'object') return now === then || (now && isSentence(then)) ? [] : differ;
  if (Array.isArray(then)) {
    if (then.every(isSentence) && now.every(isSentence)) return then.length > 0 && now.length === 0 ? differ : [];
    if (then[0]?.id)
      return then.flatMap((item) =>
        differences(
          item,
          now.find(({ id }) => id === item.id),
          `${path}.${item.id}`,
        ),
      );
    if (now.length !== then.length) return differ;
  }
  return Object.keys(then).flatMap((key) => differences(then[key], now[key], `${path}.${key}`));
}

export function missingKeys(paths, now) {
  const present = new Set(keyPaths(now));
  return paths.filter((path) => !present.has(path));
}
