import { readFileSync } from 'node:fs';
import { csvParse } from 'd3-dsv';
import { expect, test } from 'vitest';
import { DEFAULT_POSTPROCESSING } from '../../detector/events/detection.ts';
import { readDevice } from '../../scalp/devices.ts';
import { readStudy } from '../../study/file/study-file.ts';
import { heldScore } from '../../study/query/scores.ts';
import { compare, rowsOf } from './comparison.ts';
import { comparisonLines } from './export-comparison.ts';
import { describeDisagreements, describeVerdict } from './wording.ts';

const study = readStudy(readFileSync('models/seizure.eegstudy'), 'seizure');

const inverted = (own) => ({
  ...own,
  scores: own.scores.map((tracks) => tracks.map((track) => track.map((score) => -score))),
});

function compared(alarms, ...ids) {
  const own = { ...study, results: { ...study.results, alarms } };
  const devices = ids.map(readDevice);
  const scores = devices.map(({ electrodes }) => heldScore(own, electrodes) ?? { electrodes, reason: 'Too far.' });
  return compare(own, devices, scores, 5, DEFAULT_POSTPROCESSING);
}

test('a detector that is turned upside down loses, and the clash with its AUC is explained', () => {
  const { detectors, ...rest } = study.results.alarms;
  const alarms = { ...rest, detectors: detectors.map((own) => (own.name === 'Ceribell' ? inverted(own) : own)) };
  const comparison = compared(alarms, 'ceribell', 'e-glass');
  expect(describeVerdict(comparison)).toMatch(
    /^At the same false-alarm level, e-Glass finds more seizures than Ceribell: \d+% against \d+%\.$/,
  );
  expect(describeDisagreements(comparison)[0]).toMatch(/^Ceribell has a clearly higher AUC than e-Glass, yet does not/);
});

test('without alarms the verdict is by AUC, and a device without a score keeps its place and its reason', () => {
  const comparison = compared(undefined, 'e-glass', 'ceribell', 'Iz,Nz:=Band');
  expect(describeVerdict(comparison)).toMatch(/^Ceribell tells seizure from background better than e-Glass/);
  expect(rowsOf(comparison).map(({ title, figures }) => [title, figures[2]])).toEqual(
    Array(3).fill(['AUC', 'No score']),
  );
  expect(csvParse(comparisonLines(comparison).join(''))).toContainEqual(
    expect.objectContaining({ measure: "'=Band", note: 'No score. Too far.' }),
  );
});

test('an estimate that finds more events is not called the winner, nor the loser where it finds fewer', () => {
  const { detectors, ...rest } = study.results.alarms;
  for (const loser of ['e-Glass', readDevice('muse').name]) {
    const alarms = { ...rest, detectors: detectors.map((own) => (own.name === loser ? inverted(own) : own)) };
    const comparison = compared(alarms, 'muse', 'e-glass');
    expect(describeVerdict(comparison)).toMatch(/^No device clearly finds more.*An estimate never wins or loses\.$/);
    expect(describeDisagreements(comparison)).toEqual([]);
  }
});

test('four people give no winner on the page either', () => {
  const alpha = readStudy(readFileSync('models/alpha.eegstudy'), 'alpha');
  const devices = ['ceribell', 'e-glass'].map(readDevice);
  const scores = devices.map(({ electrodes }) => heldScore(alpha, electrodes));
  expect(describeVerdict(compare(alpha, devices, scores, 5, DEFAULT_POSTPROCESSING))).toMatch(
    /^These recordings cannot tell Ceribell and e-Glass apart.*A verdict needs 6 people/,
  );
});
