import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { montageNamed } from '../scalp/montages.ts';
import { deviceNamed, parseElectrodes } from './options.ts';
import { quitOnOutputError } from './output.ts';
import { packagePath } from './package-path.ts';

test('an unknown electrode in a device is named', () => {
  expect(() => deviceNamed('F7,T77:Band', montageNamed('double-banana-20'))).toThrow('has "T77"');
  expect(() => deviceNamed('F7,T7?')).toThrow('has "T7?"');
  expect(() => deviceNamed('eglass', montageNamed('double-banana-20'))).toThrow('no device "eglass"');
  expect(() => deviceNamed('e-glas', montageNamed('double-banana-20'))).toThrow('no device "e-glas"');
  expect(() => deviceNamed('F7-X9', montageNamed('double-banana-20'))).toThrow('has "X9"');
  for (const read of [deviceNamed, parseElectrodes])
    for (const text of ['F7-F7', 'F8-T8,F7-']) expect(() => read(text)).toThrow(/"F7-(F7)?".* is no channel/);
  expect(parseElectrodes('f8-t4 F7-T3')).toEqual(['F7-T7', 'F8-T8']);
});

test('a full disk under standard output is told, and a reader that has left is not', () => {
  const exit = vi.spyOn(process, 'exit').mockImplementation((code) => {
    throw new Error(`exit ${code}`);
  });
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => [exit, write].forEach((spy) => spy.mockRestore()));
  expect(() => quitOnOutputError({ code: 'EPIPE' })).toThrow('exit 0');
  expect(() => quitOnOutputError({ code: 'ENOSPC' })).toThrow('exit 1');
  expect(write.mock.calls).toEqual([[expect.stringContaining('Standard output cannot be written: the disk is full')]]);
});

test.skipIf(process.platform === 'win32')('slurm.sh submits the missing shards, and then the merge alone', () => {
  const here = mkdtempSync(join(tmpdir(), 'slurm-'));
  onTestFinished(() => rmSync(here, { recursive: true }));
  writeFileSync(join(here, 'trained'), '');
  const script = `
    sbatch() { echo "$@" >> calls; cat > /dev/null; echo 7; }; export -f sbatch
    for done in 2 1 3; do bash "$0" trained data out 3 && touch "$(echo out.shards-*)/$done.eegshard" || exit; done
    bash "$0" trained data out 3`;
  expect(spawnSync('bash', ['-c', script, packagePath('docs/slurm.sh')], { cwd: here }).status).toBe(0);
  const calls = readFileSync(join(here, 'calls'), 'utf8').trim().split('\n');
  expect(calls.map((call) => /--array=\S+|afterok:7/.exec(call)?.[0])).toEqual([
    ...['1,2,3', '1,3', '3'].flatMap((shards) => [`--array=${shards}`, 'afterok:7']),
    undefined,
  ]);
});
