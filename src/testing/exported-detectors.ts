import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pairs, quantile } from 'd3-array';
import { onTestFinished } from 'vitest';
import { smooth } from '../detector/events/detection.ts';
import { detectorFiles } from '../detector/files.ts';
import { detectorOf } from '../detector/make-detector.ts';
import { runDetector } from '../detector/run.ts';
import { derive, readChannels } from '../signal/derivation.ts';
import { readStudy } from '../study/file/study-file.ts';
import { datasetOf } from './recording-files.ts';

export const STRICT_C = ['-std=c99', '-O2', '-Wall', '-Wextra', '-pedantic', '-Wdouble-promotion', '-Werror'];

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'detector-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

export function exportedTo(detector) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(detectorFiles(detector))) writeFileSync(join(folder, name), content);
  return folder;
}

export const numbersIn = (csv) =>
  csv
    .split('\n')
    .filter((line) => /^-?\d/.test(line))
    .map((line) => line.split(',').map(Number));

/** Builds the exported program, and returns a way to run it on some input. */
export function compiled(folder, flags = []) {
  execFileSync('cc', [...STRICT_C, ...flags, 'detector.c', 'main.c', '-lm'], { cwd: folder });
  return (input) => spawnSync(join(folder, 'a.out'), { input, encoding: 'utf8' });
}

export const rowsOf = (channels) => Array.from(channels[0], (_, sample) => channels.map((own) => own[sample]));

/** A detector's run over a file, with its threshold moved to where about a third of the steps are in alarm. */
export async function caseOf(untuned, path) {
  const { recording } = (await datasetOf({ [basename(path)]: readFileSync(path) })).entries[0];
  const [track] = (await runDetector(untuned, recording)).tracks;
  const smoothed = smooth(track, untuned.smoothingSeconds).scores;
  // No score lies near the middle of a wide gap, so rounding cannot change an alarm.
  const upper = smoothed.filter((score) => score > quantile(smoothed, 0.5) && score < quantile(smoothed, 0.85));
  const [[low, high]] = pairs(upper.sort((a, b) => a - b)).sort((a, b) => b[1] - b[0] - (a[1] - a[0]));
  const detector = { ...untuned, threshold: (low + high) / 2 };
  const wiring = detector.channels.map((name) => derive(recording.signals, name));
  const channels = (await readChannels(recording, wiring, recording.segments[0])).map(({ samplesUv }) => samplesUv);
  const alarms = smoothed.map((score) => Number(score >= detector.threshold));
  return { detector, recording, channels, track, alarms };
}

export const largestGap = (a, b) =>
  a.length === b.length && a.length > 0 ? Math.max(...Array.from(a, (value, i) => Math.abs(value - b[i]))) : NaN;

/** The bundled study's detector for the glasses. */
export const glassesDetector = () =>
  detectorOf(readStudy(readFileSync('models/seizure.eegstudy'), 'seizure'), ['F7-T7', 'F8-T8']);
