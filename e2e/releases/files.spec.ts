import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { strFromU8, unzipSync } from 'fflate';
import { ROOT } from '../browser.js';
import { differences, missingKeys, RELEASES } from './compare.js';
import { commandOf, helpEntries, observeApi, observeCommands } from './observe.js';

function partsOf(path) {
  const parts = Object.entries(unzipSync(readFileSync(path))).filter(([name]) => name !== 'checksums.json');
  return Object.fromEntries(
    parts.map(([name, bytes]) => [
      name,
      name.endsWith('.json') ? JSON.parse(strFromU8(bytes)) : Buffer.from(bytes).toString('base64'),
    ]),
  );
}

for (const { name: release, folder, read } of RELEASES)
  test.describe(release, () => {
    const { flags, experiments, simulate, values, keys } = read('commands.json');
    let here;
    const command = (...args) => commandOf(ROOT, here)(args);

    // The recordings are too large to keep, so this build simulates them again. A stored study's origin relies on that too.
    test.beforeAll(async () => {
      here = mkdtempSync(join(tmpdir(), 'electrode-studio-'));
      cpSync(folder, here, { recursive: true });
      await command(...simulate);
    });
    test.afterAll(() => rmSync(here, { recursive: true }));

    for (const [name, probe] of Object.entries(values))
      test(`same values: ${name}`, async () =>
        expect(differences(probe.expected, await observeCommands(ROOT, here, probe))).toEqual([]));

    for (const [name, probe] of Object.entries(keys))
      test(`same keys: ${name}`, async () =>
        expect(missingKeys(probe.expected, await observeCommands(ROOT, here, probe))).toEqual([]));

    test('every command, flag and choice is still offered', async () => {
      for (const [name, own] of Object.entries(flags)) {
        const help = await command(name, '--help');
        expect(help).toContain(`Usage: electrode-studio ${name} `);
        const entries = helpEntries(help);
        for (const [flag, { takesValue, choices }] of Object.entries(own)) {
          expect(entries[flag]?.startsWith(' <'), `${name} ${flag}`).toBe(takesValue);
          const offered = entries[flag].match(/(?<=")[.,](?=")|[\w-]+/g) ?? [];
          expect(offered, `${name} ${flag}`).toEqual(expect.arrayContaining(choices));
        }
      }
    });

    // Running them all takes minutes, so each gets as far as looking for its recordings.
    test('every experiment takes its flags and the stored study', async () => {
      for (const { name, flags } of experiments) {
        const failure = await command('experiment', name, 'study.eegstudy', 'nowhere', ...flags).catch(
          (error) => error,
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
