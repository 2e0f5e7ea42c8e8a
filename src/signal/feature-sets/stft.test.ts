import { expect, test } from 'vitest';
import { diskFile } from '../../cli/disk-files.ts';
import { readEdf } from '../../recordings/edf/read-edf.ts';
import { needShared, readReference } from '../../testing/shared.ts';
import { sampled, sine } from '../../testing/synthetic.ts';
import { logSpectrogram, stftFeaturizer } from './stft.ts';

test("a real window's spectrogram equals SciPy's", async (context) => {
  const { stft } = readReference('statistics.json');
  const recording = await readEdf(
    await diskFile(needShared(context, 'data/seizure/sub-01/eeg/sub-01_task-seizure_run-01_eeg.edf')),
  );
  const [samples] = await recording.read([recording.signals.findIndex(({ name }) => name === 'F7-T7')], {
    onsetSeconds: 0,
    durationSeconds: 12,
  });
  const frames = logSpectrogram([0, 80])(samples);
  expect([frames[0].length, frames.length]).toEqual(stft.shape);
  stft.frame0bins0to7.forEach((value, bin) => expect(frames[0][bin]).toBeCloseTo(value, 4));
  stft.bin20.forEach((value, frame) => expect(frames[frame][20]).toBeCloseTo(value, 4));
  expect(frames.flatMap((frame) => [...frame]).reduce((a, b) => a + b) / 2400).toBeCloseTo(stft.mean, 4);
});

test.each([256, 500])('at %i Hz, a late 60 Hz burst lands in the last of six patches', (rateHz) => {
  const { tokensPerChannel, inputs, extract } = stftFeaturizer({ windowSeconds: 12, bandsHz: [[0, 80]] });
  const features = extract(
    { rateHz, samplesUv: sampled((seconds) => (seconds > 10.4 ? sine(60, 20)(seconds) : 0), rateHz, 12) },
    [0],
  );
  expect([tokensPerChannel, inputs]).toEqual([6, 400]);
  expect(features.indexOf(Math.max(...features))).toBe(5 * 400 + 4 * 80 + 40);
  expect(Math.max(...features)).toBeCloseTo(Math.log(10), 1);
});
