import { max, range, sum } from 'd3-array';
import { beforeAll, expect, test } from 'vitest';
import { Tape } from '../../../nn/tape.ts';
import { simulateCohort } from '../../../recordings/simulator/cohort.ts';
import { montageNamed } from '../../../scalp/montages.ts';
import { auc } from '../../../stats/auc.ts';
import { gaussian, seededRandom, shuffled } from '../../../stats/random.ts';
import { convolutionBlock } from './convolution.ts';
import { readEpochs } from './epochs.ts';
import { LADDER } from './ladder.ts';
import { lfcc } from './lfcc.ts';
import { createNetwork } from './network.ts';
import { trainAndScore } from './train.ts';

const noise = (length, seed) => {
  const random = seededRandom(seed);
  return Float32Array.from({ length }, () => gaussian(random));
};

test('LFCC: 26 values ten times a second, in which a gain moves the energy alone and growth is its derivative', () => {
  const of = (samplesUv) => lfcc({ rateHz: 250, samplesUv }, 4, 48);
  const [plain, louder] = [100, 300].map((gain) => of(noise(1000, 1).map((value) => gain * value)));
  expect(plain).toHaveLength(40 * 26);
  plain.forEach((value, i) => expect(louder[i] - value).toBeCloseTo(i % 26 === 7 ? Math.log(9) : 0, 2));
  const tone = (hz) =>
    of(
      Float32Array.from({ length: 1000 }, (_, i) => 50 * Math.exp(i / 250) * Math.sin((2 * Math.PI * hz * i) / 250)),
    ).subarray(20 * 26);
  expect(tone(10)[0]).toBeGreaterThan(1);
  expect(tone(40)[0]).toBeLessThan(-1);
  expect([8, 16, 25].map((i) => tone(10)[i])).toEqual([1.6, 0.2, 0].map((value) => expect.closeTo(value, 2)));
});

test('the kernel agrees with convolution, ELU and pooling written out', async () => {
  const [rows, columns, depth] = [5, 7, 3];
  const [input, values] = [noise(2 * rows * columns * depth, 1), noise(16 + 9 * depth * 16, 2)];
  const activation = (item, row, column, kernel) => {
    const terms = range(9 * depth).map((j) => {
      const [r, c] = [row + Math.floor(j / 9) - 1, column + (Math.floor(j / 3) % 3) - 1];
      return r < 0 || r >= rows || c < 0 || c >= columns
        ? 0
        : input[((item * rows + r) * columns + c) * depth + (j % 3)] * values[16 + j * 16 + kernel];
    });
    const total = values[kernel] + sum(terms);
    return total > 0 ? total : Math.expm1(total);
  };
  const tape = await Tape.open();
  const convolve = await convolutionBlock(tape, { rows, columns, depth, kernelRows: 3, poolRows: 2, poolColumns: 2 });
  const [weights] = tape.start({ weights: values, sizes: [values.length] });
  const output = convolve(tape.copy(input), weights);
  expect(output).toHaveLength(2 * 2 * 3 * 16);
  output.forEach((value, i) => {
    const [kernel, column, row, item] = [i % 16, (i >> 4) % 3, Math.floor(i / 48) % 2, Math.floor(i / 96)];
    expect(value).toBeCloseTo(
      max(range(4), (k) => activation(item, 2 * row + (k >> 1), 2 * column + (k & 1), kernel)),
      4,
    );
  });
});

test.each([
  [2, 'keep-channels'],
  [8, 'drop-layers'],
])('every layer’s gradient matches finite differences: %i channels, %s', async (channels, way) => {
  const network = await createNetwork(channels, way, seededRandom(1));
  const [input, slopes] = [noise(2 * 8 * channels * 26, 3), noise(16, 4)];
  const run = () => network.forward(input, seededRandom(5));
  const gradients = run().backward(slopes).slice();
  let end = 0;
  for (const size of network.sizes) {
    end += size;
    const [values, gradient] = [network.weights, gradients].map((all) => all.subarray(end - size, end));
    const [start, norm] = [values.slice(), Math.sqrt(sum(gradient, (value) => value ** 2))];
    const lossAt = (distance) => {
      values.set(start.map((value, i) => value + (distance * gradient[i]) / norm));
      return sum(run().output, (value, i) => value * slopes[i]);
    };
    expect((lossAt(1e-3) - lossAt(-1e-3)) / 2e-3 / norm).toBeCloseTo(1, 1);
    values.set(start);
  }
});

test('the ladder has the paper’s rows, on tcp-22 and by its rules', () => {
  expect(LADDER.map(({ channels, layers }) => `${channels.length}/${layers}`).join(' ')).toBe(
    '22/3 20/3 18/3 16/3 10/3 8/3 8/2 6/3 4/3 4/1 4/3 2/3',
  );
  expect(LADDER[0].channels.toSorted()).toEqual(
    montageNamed('tcp-22')
      .channels.map(({ name }) => name)
      .sort(),
  );
  for (const { size, channels } of LADDER) {
    const electrodes = new Set(channels.flatMap((name) => name.split('-')));
    expect([electrodes.has('Cz'), electrodes.has('Fp1') || electrodes.has('Fp2')]).toEqual([true, size === 20]);
    expect(electrodes.has('O1') + electrodes.has('O2')).toBe(size <= 4 ? 1 : 2);
  }
});

let windows;
let runs;
beforeAll(async () => {
  const { entries } = simulateCohort({ subjects: 5, rateHz: 128, electrodes: ['F7', 'T7', 'P7', 'F8', 'T8', 'P8'] });
  const labelled = entries.map((entry) => ({ ...entry, seizures: entry.events }));
  ({ windows, runs } = await readEpochs(labelled, ['F7-T7', 'T7-P7', 'F8-T8', 'T8-P8'], 48, () => {}));
});

async function heldOutAuc(channels, labels = windows.labels) {
  const job = {
    channels,
    way: 'drop-layers',
    training: runs.slice(0, 3),
    scored: runs.slice(3),
    steps: 100,
    seed: 1,
    fold: 0,
  };
  const scores = await trainAndScore({ ...windows, labels }, job);
  return auc(
    scores.flatMap((own) => [...own]),
    labels.subarray(runs[3].first),
  );
}

test('it finds a planted focus in new subjects, and not on the other side', async () => {
  expect(await heldOutAuc([0, 1])).toBeGreaterThan(0.8);
  expect(await heldOutAuc([2, 3])).toBeLessThan(0.62);
});

test('it is at chance on shuffled labels', async () => {
  const labels = Uint8Array.from(shuffled(seededRandom(1), windows.labels));
  expect(Math.abs((await heldOutAuc([0, 1], labels)) - 0.5)).toBeLessThan(0.06);
});
