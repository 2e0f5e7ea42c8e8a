import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { strFromU8, unzipSync } from 'fflate';
import { ROOT } from '../browser.js';
import { differences, missingKeys, RELEASES } from './compare.js';
import { commandOf, helpEntries, observeApi, observeCommands, simulateAll } from './observe.js';

function partsOf(path) {
  const parts = Object.entries(unzipSync(readFileSync(path))).filter(([name]) => name !== 'checksums.json');
  return Object.fromEntries(
    parts.map(([name, bytes]) => [
      name,
      name.endsWith('.json') ? JSON.parse(strFromU8(bytes)) : Buffer.from(bytes).toString('base64'),
    ]),
  );
}

/** What does not depend on a release's files is the same for all of them, so it is looked at once. */
const seen = new Map();
function once(question, look) {
  const key = JSON.stringify(question);
  if (!seen.has(key)) seen.set(key, look());
  return seen.get(key);
}

// One worker runs them all, so that they share what has been seen.
test.describe.configure({ mode: 'default' });

for (const { name: release, folder, read } of RELEASES)
  test.describe(release, () => {
    const { flags, experiments, values, keys, ...recordings } = read('commands.json');
    let here;
    const command = (...args) => commandOf(ROOT, here)(args);
    function observe(probe) {
      const usesFiles = readdirSync(folder).some((file) => probe.commands.flat().includes(file));
      const source = usesFiles ? release : recordings.simulate;
      return once([source, probe.commands, probe.read], () => observeCommands(ROOT, here, probe));
    }

    test.beforeAll(async () => {
      here = mkdtempSync(join(tmpdir(), 'electrode-studio-'));
      cpSync(folder, here, { recursive: true });
      await simulateAll(ROOT, here, recordings);
    });
    test.afterAll(() => rmSync(here, { recursive: true }));

    for (const [name, probe] of Object.entries(values))
      test(`same values: ${name}`, async () => expect(differences(probe.expected, await observe(probe))).toEqual([]));

    for (const [name, probe] of Object.entries(keys))
      test(`same keys: ${name}`, async () => expect(missingKeys(probe.expected, await observe(probe))).toEqual([]));

    test('every command, flag and choice is still offered', async () => {
      for (const [name, own] of Object.entries(flags)) {
        const help = await once([name, '--help'], () => command(name, '--help'));
        expect(help).toContain(`Usage: electrode-studio ${name} `);
        const entries = helpEntries(help);
        for (const [flag, { takesValue, choices }] of Object.entries(own)) {
          expect(entries[flag]?.startsWith(' <'), `${name} ${flag}`).toBe(takesValue);
          const offered = entries[flag].match(/(?<=")[.,](?=")|[\w-]+/g) ?? [];
          expect(offered, `${name} ${flag}`).toEqual(expect.arrayContaining(choices));
        }
      }
    });

    // Running them all takes minutes, so each gets as far as looking for its recordings, in the first release that has it.
    test('every experiment takes its flags and the stored study', async () => {
      for (const { name, flags } of experiments) {
        const failure = await once([name, flags], () =>
          command('experiment', name, 'study.eegstudy', 'nowhere', ...flags).catch((error) => error),
        );
        expect(failure.stderr, name).toMatch(/^error: nowhere /);
      }
    });

    test('the API has its exports, options and keys, and saves a study whole', async () => {
      const [then, now] = [read('api.json'), await observeApi(ROOT, here)];
      expect(differences(then.values, now.values)).toEqual([]);
      expect(missingKeys(then.keys, now.keys)).toEqual([]);
      for (const name of Object.keys(then.values.opened))
        expect(differences(partsOf(`${folder}/${name}.eegstudy`), partsOf(`${here}/saved-${name}.eegstudy`))).toEqual(
          [],
        );
    });
  });
