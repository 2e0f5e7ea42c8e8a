// How a seizure study of one hospital does in another, and how far their orders of designs agree. It prints a row a seed.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { greatest, mean, rank, sum } from 'd3-array';
import { CLI } from './browser.js';

const [first, second, seeds = '1,2,3'] = process.argv.slice(2);
if (!second) throw new Error('Name two folders of labelled seizures, and optionally seeds such as 1,2,3.');
const folder = mkdtempSync(join(tmpdir(), 'electrode-studio-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const cli = (...args) => execFileSync(process.execPath, [CLI, ...args], { maxBuffer: 1e9, stdio: 'pipe' });

function study(name, ...command) {
  cli(...command, '--sizes', '4,8', '--known-devices', '--no-outputs', '--out', join(folder, name));
  return JSON.parse(cli('rank', join(folder, name), '--top', 'all', '--format', 'json'));
}

function agreement(rows, others, size) {
  const aucs = new Map(others.map(({ electrodes, auc }) => [electrodes.join(), auc]));
  const shared = rows.filter(({ electrodes }) => electrodes.length === size && aucs.has(electrodes.join()));
  const [a, b] = [rank(shared, ({ auc }) => auc), rank(shared, ({ electrodes }) => aucs.get(electrodes.join()))].map(
    (ranks) => ranks.map((own) => own - mean(ranks)),
  );
  const dot = (x, y) => sum(x, (value, i) => value * y[i]);
  return +(dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b))).toFixed(2);
}

const fullCap = (rows) => +greatest(rows, ({ electrodes }) => electrodes.length).auc.toFixed(3);

for (const seed of seeds.split(',')) {
  const training = ['--task', 'seizure', '--montage', 'double-banana-18', '--seed', seed];
  const [a, b] = [study('a', 'run', first, ...training), study('b', 'run', second, ...training)];
  const [aOnB, bOnA] = [
    study('ab', 'apply', join(folder, 'a'), second),
    study('ba', 'apply', join(folder, 'b'), first),
  ];
  const row = {
    seed: +seed,
    alone: [a, b].map(fullCap),
    firstToSecond: fullCap(aOnB),
    secondToFirst: fullCap(bOnA),
    appliedOrderAgrees: agreement(aOnB, b, 4),
    ownOrdersAgree: [4, 8].map((size) => agreement(a, b, size)),
  };
  console.log(JSON.stringify(row));
}
