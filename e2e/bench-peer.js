// npm run bench:peer -- FOLDER: times `run` beside the usual motor-imagery classifier, which is retrained for each
// design, and compares their scores. FOLDER holds S001/S001R04.edf and so on. It needs MNE and scikit-learn.
// With --every N the classifier scores every Nth design of each size, from the best down, and its time is extrapolated.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { greatest, groups, max, mean, sort } from 'd3-array';
import { runnerImport } from 'vite';
import { CLI, ROOT } from './browser.js';

const { values, positionals } = parseArgs({
  options: {
    peer: { type: 'string', default: '../shared/tools/motor-peer.py' },
    every: { type: 'string', default: '1' },
    python: { type: 'string', default: '/usr/bin/python3' },
  },
  allowPositionals: true,
});
const [recordings] = positionals;
if (!recordings) throw new Error('Give the folder of the motor recordings.');

const OF_TEN = { own: 50_000, peer: 30 };
const PEAK_MEMORY = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.log(process.resourceUsage().maxRSS));`;
const { spearman } = (await runnerImport(`${ROOT}src/stats/rank-tests.ts`, { configFile: false })).module;
const scratch = mkdtempSync(join(tmpdir(), 'bench-'));

function timed(program, ...words) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, words, { encoding: 'utf8', maxBuffer: 2 ** 30 });
  if (status !== 0) throw new Error(stderr);
  return { seconds: (performance.now() - start) / 1000, lines: stdout.trim().split('\n') };
}

function own(...designs) {
  const out = join(scratch, `${designs[1]}.eegstudy`);
  const run = ['run', recordings, '--task', 'motor', '--no-cache', '--out', out, ...designs];
  const { seconds, lines } = timed(process.execPath, '--import', PEAK_MEMORY, CLI, ...run);
  const ranked = timed(process.execPath, CLI, 'rank', out, '--format', 'json', '--top', '3000');
  return { seconds, megabytes: lines.at(-1) / 1000, rows: JSON.parse(ranked.lines.join('')) };
}

function peer(rows) {
  writeFileSync(join(scratch, 'designs.json'), JSON.stringify(rows));
  const { seconds, lines } = timed(values.python, values.peer, recordings, join(scratch, 'designs.json'));
  return { seconds, rows: rows.map((row, i) => ({ ...row, peerAuc: +lines[i + 1].split('\t')[1] })) };
}

try {
  const small = own('--sizes', '2-4');
  const readingSeconds = peer([]).seconds;
  const bySize = groups(
    sort(small.rows, ({ auc }) => -auc),
    ({ electrodes }) => electrodes.length,
  );
  const sample = peer(bySize.flatMap(([, rows]) => rows.filter((_, i) => i % values.every === 0)));
  const peerSeconds = readingSeconds + ((sample.seconds - readingSeconds) * small.rows.length) / sample.rows.length;
  const large = own('--sizes', '10', '--sample', '10', '--sample-count', `${OF_TEN.own}`);
  const peerSecondsEach = (peer(large.rows.slice(0, OF_TEN.peer)).seconds - readingSeconds) / OF_TEN.peer;
  const figures = {
    twoToFour: { seconds: small.seconds, peerSeconds, speedup: peerSeconds / small.seconds },
    ten: {
      seconds: large.seconds,
      peerSecondsEach,
      // The small designs' run stands for reading and training, which the classifier's time leaves out too.
      speedup: (peerSecondsEach * (OF_TEN.own - small.rows.length)) / (large.seconds - small.seconds),
      speedupFromFiles: (readingSeconds + peerSecondsEach * OF_TEN.own) / large.seconds,
    },
    megabytes: [small.megabytes, large.megabytes],
    bySize: groups(sample.rows, ({ electrodes }) => electrodes.length).map(([size, rows]) => {
      const { electrodes, auc, peerAuc } = greatest(rows, (row) => row.auc);
      const orders = ['auc', 'peerAuc'].map((key) => rows.map((row) => row[key]));
      const meanLead = mean(rows, (row) => row.auc - row.peerAuc);
      return {
        size,
        spearman: spearman(...orders),
        meanLead,
        best: { electrodes, auc, peerAuc },
        peerBest: max(orders[1]),
      };
    }),
  };
  console.log(JSON.stringify(figures, (_, value) => (typeof value === 'number' ? +value.toPrecision(3) : value)));
} finally {
  rmSync(scratch, { recursive: true });
}
