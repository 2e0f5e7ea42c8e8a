import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InferenceSession, Tensor, env } from 'onnxruntime-web';
import { expect, test } from 'vitest';
import { weightShapes, sizeOf } from '../model/weights.ts';
import { inputsOf } from '../signal/frames.ts';
import { gaussian, seededRandom } from '../stats/random.ts';
import { untrainedDetector } from '../testing/detectors.ts';
import {
  caseOf,
  compiled,
  exportedTo,
  glassesDetector,
  largestGap,
  numbersIn,
  rowsOf,
} from '../testing/exported-detectors.ts';
import { needShared } from '../testing/shared.ts';
import { syntheticRecording } from '../testing/synthetic.ts';
import { runDetector, secondsOf, windowMeter } from './run.ts';

env.wasm.numThreads = 1;

const SEIZURE = 'data/seizure/sub-08/eeg/sub-08_task-seizure_run-02_eeg.edf';
const SIENA = 'data/siena/sub-PN16/eeg/sub-PN16_task-szMonitoring_run-11_eeg.edf';
const HEADSET = 'data/headset/sub-09/eeg/sub-09_task-rest_eeg.edf';
const DEMENTIA = 'data/dementia/sub-065/eeg/sub-065_task-eyesclosed_eeg.edf';
const AWKWARD = { windowSeconds: 2.8, bandsHz: [[1, 7.3]], broadBandsHz: [[8, 47.5]], waveformHz: 47.5 };

/** Another network and other features, with new weights to fit. */
function reshaped(detector, encoder, changes = {}) {
  const random = seededRandom(2);
  const features = { ...detector.features, ...changes };
  const shape = { ...detector.network.shape, ...encoder, inputs: inputsOf(features) };
  const weights = weightShapes(shape).map(([name, sizes]) => [
    name,
    Array.from({ length: sizeOf(sizes) }, () => gaussian(random) / 3),
  ]);
  return { ...detector, features, network: { ...detector.network, shape, weights: Object.fromEntries(weights) } };
}

const chain = ['Fp1-F7', 'F7-T7', 'T7-P7', 'P7-O1', 'Fp2-F8', 'F8-T8', 'T8-P8', 'P8-O2'];
const CASES = [
  ['the bundled detector at 256 Hz', SEIZURE, await glassesDetector()],
  ['a transformer at 250 Hz, from electrodes', SIENA, untrainedDetector({ rateHz: 250 })],
  ['windows of a second, on eight channels', SEIZURE, untrainedDetector({ taskId: 'artifact', channels: chain })],
  ['a linear network, on a headset with a large offset', HEADSET, untrainedDetector({ rateHz: 128, linear: true })],
  [
    'positions and no hidden layer, at an odd rate and length, with bands to the top',
    DEMENTIA,
    reshaped(untrainedDetector({ rateHz: 95 }), { tokenHidden: 0, linearPath: false, positionFree: false }, AWKWARD),
  ],
];

test.for(CASES)('the C, ONNX Runtime and detect agree: %s', async ([, path, untuned], context) => {
  const { detector, channels, track, alarms } = await caseOf(untuned, needShared(context, path));
  const folder = exportedTo(detector);
  const run = compiled(folder);
  const rows = numbersIn(run(rowsOf(channels).join('\n')).stdout);
  const column = (at, from = rows) => from.map((row) => row[at]);
  expect(largestGap(column(0), secondsOf(track))).toBeLessThan(1e-9);
  expect(largestGap(column(1), track.scores)).toBeLessThan(1e-3);
  expect(column(2)).toEqual(alarms);
  expect(new Set(alarms).size).toBe(2);

  const session = await InferenceSession.create(readFileSync(join(folder, 'detector.onnx')));
  const { tokens, inputs } = detector.network.shape;
  const infer = async (windows) => {
    const features = Float32Array.from(windows.flatMap((own) => [...own]));
    return (await session.run({ features: new Tensor(features, [windows.length, tokens, inputs]) })).score.data;
  };
  const onsets = track.scores.map((_, step) => step * detector.stepSeconds);
  const inferred = await infer(windowMeter(detector, detector.rateHz)(channels, onsets));
  expect(largestGap(inferred, track.scores)).toBeLessThan(1e-3);
  expect(largestGap(inferred, column(1))).toBeLessThan(1e-3);

  const vector = (name) => readFileSync(join(folder, `synthetic-${name}.csv`), 'utf8');
  const expected = numbersIn(vector('scores'));
  expect(largestGap(numbersIn(run(vector('samples')).stdout).flat(), expected.flat())).toBeLessThan(1e-3);
  const features = numbersIn(vector('features')).map((row) => row.slice(1));
  expect(largestGap(await infer(features), column(1, expected))).toBeLessThan(1e-3);
});

test('lost, flat, clipped and offset samples give the same finite scores in C, and leave later ones alone', async () => {
  const detector = untrainedDetector();
  const clean = (seed) => (t) => 40 * Math.sin(seed * t * t) + 9 * Math.sin(5e4 * seed * t * t);
  const faults = [() => NaN, () => 0, (uv) => 3276 * Math.sign(uv), () => Infinity, () => 1e30, (uv) => uv * 1e7];
  const faulty = (t) => (faults[Math.floor(t / 14)] ?? ((uv) => uv))(clean(1)(t));
  const recordingOf = (first) =>
    syntheticRecording(
      [first, (t) => 4e5 + clean(2)(t)].map((wave, i) => ({ name: detector.channels[i], wave })),
      [{ onsetSeconds: 0, durationSeconds: 130 }],
    );
  const recording = recordingOf(faulty);
  const { tracks, notes } = await runDetector(detector, recording);
  const [{ scores }] = tracks;
  expect(notes).toEqual([expect.stringMatching(/F7-T7 are missing/), expect.stringMatching(/F7-T7 is flat/)]);
  expect(scores.slice(42)).toEqual((await runDetector(detector, recordingOf(clean(1)))).tracks[0].scores.slice(42));

  const run = compiled(exportedTo(detector), ['-fsanitize=undefined', '-fno-sanitize-recover']);
  const input = rowsOf(await recording.read([0, 1], recording.segments[0])).join('\n');
  const printed = numbersIn(run(input).stdout).map((row) => row[1]);
  expect(largestGap(printed, scores)).toBeLessThan(1e-3);
});

test('main.c reads rows as people save them and names the line of a bad one, and no text escapes a comment', () => {
  const text = '*/ #error no\n??/\n<b>[a](b) | c\\';
  const data = { name: text, credit: text, simulated: true, limits: [text] };
  const folder = exportedTo({ ...untrainedDetector({ taskId: 'artifact' }), study: text, data });
  const card = readFileSync(join(folder, 'card.md'), 'utf8');
  expect(card).toContain('SIMULATED');
  expect(card).not.toMatch(/<b>|[^\\]\[a|^\?\?/m);

  const run = compiled(folder);
  const rows = Array.from({ length: 512 }, (_, i) => [Math.round(50 * Math.sin(i * i)), i % 7]);
  const { stdout } = run(rows.join('\n'));
  expect(stdout).toMatch(/^1,-?[\d.]+,[01]\n2,-?[\d.]+,[01]\n$/);
  expect(run(`\ufeff"F7-T7","F8-T8"\r\n\r\n${rows.map((row) => row.join(' , ')).join('\r\n')}\r\n\r\n`).stdout).toBe(
    stdout,
  );
  expect(run(rows.join('\r')).stdout).toBe(stdout);
  expect(run('1,\nnan,2\n')).toMatchObject({ status: 0, stderr: expect.stringMatching(/^Lost samples.*: 2\./) });
  for (const [input, message] of [
    ['1,2\r\n\r\n3\r\n', 'line 3 has 1 column, not 2'],
    ['1,2\n1,5,2,5', 'line 2 has 4 columns'],
    ['1,2 uV', 'line 1 has a cell that is not a number'],
    ['1,2\na,b', 'line 2 has a cell that is not a number'],
    ['1,2\n#DIV/0!,2', 'line 2 has a cell that is not a number'],
    ['F8-T8,F7-T7', 'line 1 names the channels in another order'],
    ['1'.repeat(9999), 'line 1 is too long'],
  ])
    expect(run(input)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
});
