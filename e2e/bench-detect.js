// The speed and the peak memory of `detect` on simulated noise at 256 Hz, for 1 h and for 24 h, start-up included.
// Usage: npm run bench:detect -- [DETECTOR.json]. By default it exports the bundled seizure study's for F7-T7,F8-T8.
import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median, range } from 'd3-array';
import { CLI } from './browser.js';

const RATE_HZ = 256;
const RUNS = 3;
const REPORT = `data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;

function writeNoise(path, channels, hours) {
  const field = (width) => (value) => String(value).padEnd(width);
  const each = (width, value) => field(width)(value).repeat(channels.length);
  const header = [
    ...[field(8)(0), field(160)('X'), '01.01.85', '00.00.00', field(52)(256 * (channels.length + 1))],
    ...[field(8)(3600 * hours), field(8)(1), field(4)(channels.length), ...channels.map(field(16))],
    ...[each(80, ''), each(8, 'uV'), each(8, -50), each(8, 50), each(8, -32768), each(8, 32767)],
    ...[each(80, ''), each(8, RATE_HZ), each(32, '')],
  ];
  writeFileSync(path, header.join(''));
  let state = 1;
  const hour = new Int16Array(3600 * RATE_HZ * channels.length).map(() => (state = (state * 48271) % 2147483647) >> 8);
  for (let i = 0; i < hours; i++) appendFileSync(path, hour);
}

function measure(detector, path, out) {
  const start = performance.now();
  const args = ['--import', REPORT, CLI, 'detect', detector, path, '--out', out, '--json'];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 1e8 });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(stderr);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr.trim().split('\n').at(-1));
  const signalSeconds = 3600 * JSON.parse(stdout).hours;
  return {
    'times real time': signalSeconds / seconds,
    'by processor time': (1e6 * signalSeconds) / (userCPUTime + systemCPUTime),
    'peak MiB': maxRSS / 1024,
  };
}

const folder = mkdtempSync(join(tmpdir(), 'bench-detect-'));
try {
  const detector = process.argv[2] ?? join(folder, 'detector', 'detector.json');
  if (!process.argv[2]) {
    const flags = ['--electrodes', 'F7-T7,F8-T8', '--out', join(folder, 'detector')];
    execFileSync(process.execPath, [CLI, 'export-detector', 'seizure', ...flags]);
  }
  const { channels } = JSON.parse(readFileSync(detector, 'utf8'));
  const rows = [1, 24].map((hours) => {
    const path = join(folder, `${hours}.edf`);
    writeNoise(path, channels, hours);
    const runs = range(RUNS).map(() => measure(detector, path, join(folder, 'out')));
    const medians = Object.keys(runs[0]).map((key) => [key, Math.round(median(runs, (run) => run[key]))]);
    return [`${hours} h`, Object.fromEntries(medians)];
  });
  console.log(`Simulated noise on ${channels.length} channels; the median of ${RUNS} runs.`);
  console.table(Object.fromEntries(rows));
} finally {
  rmSync(folder, { recursive: true });
}
