// Times one `run` in this build and in another, in turns, so that a busy machine slows both alike.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { median, range } from 'd3-array';
import { CLI } from './browser.js';

const { values, positionals } = parseArgs({
  options: { rounds: { type: 'string', default: '3' } },
  allowPositionals: true,
});
const [other, ...flags] = positionals;
if (flags.length === 0) throw new Error('Give the other build’s cli.js, then -- and the arguments of "run".');

function seconds(cli, own) {
  const [folder, start] = [mkdtempSync(join(tmpdir(), 'bench-')), performance.now()];
  try {
    execFileSync(process.execPath, [cli, 'run', ...own, '--no-cache', '--out', join(folder, 'a.eegstudy')], {
      stdio: 'pipe',
    });
    return (performance.now() - start) / 1000;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const rounds = range(Number(values.rounds)).map(() => ({
  other: seconds(other, flags),
  own: seconds(CLI, flags),
}));
const figuresOf = (name) => ({
  seconds: +median(rounds, (round) => round[name]).toFixed(1),
  speedup: +median(rounds, (round) => round.other / round[name]).toFixed(2),
});
console.log(JSON.stringify(Object.fromEntries(Object.keys(rounds[0]).map((name) => [name, figuresOf(name)]))));
