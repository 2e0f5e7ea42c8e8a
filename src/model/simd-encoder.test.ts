import * as tf from '@tensorflow/tfjs-core';
import { beforeAll, expect, test } from 'vitest';
import { dropoutMasks } from '../nn/noise.ts';
import { montageNamed } from '../scalp/montages.ts';
import { seededRandom } from '../stats/random.ts';
import { largestDifference } from '../sweep/job.ts';
import { KERNEL_CASES, roughModel, syntheticWindows } from '../testing/synthetic.ts';
import { startWasmBackend } from './backend.ts';
import { scaledInputs } from './inputs.ts';
import { headLoss, prototypeLoss } from './losses.ts';
import { simdEncoder } from './simd-encoder.ts';
import { stackGradient } from './stacked/gradient.ts';
import { flattenWeights } from './weights.ts';

const montage = montageNamed('double-banana-18');
const tokens = [1, 2, 7];
beforeAll(startWasmBackend);

function setUp(sizes, tokensPerChannel, windowCount) {
  const windows = syntheticWindows(montage, { tokensPerChannel, inputs: 7 });
  const model = roughModel(sizes, windows, 1);
  return {
    model,
    weights: flattenWeights(model),
    inputs: scaledInputs(model, windows, [...Array(windowCount).keys()], tokens),
  };
}

const CASES = KERNEL_CASES.map(([sizes, tokensPerChannel]) => [{ ...sizes, heads: sizes.width / 4 }, tokensPerChannel]);

test.each(CASES)(
  "its losses and every gradient equal those of TensorFlow.js's batch for %j",
  async (sizes, tokensPerChannel) => {
    const windows = syntheticWindows(montage, { tokensPerChannel, inputs: 7 });
    // Episodes of unlike lengths, so that the shorter is padded.
    const stack = [[5], [0, 1, 2, 7, 9]].map((own, seed) => {
      const model = roughModel(sizes, windows, seed);
      return {
        model,
        weights: flattenWeights(model),
        tokens: own,
        inputs: scaledInputs(model, windows, [...Array(12).keys()], own),
      };
    });
    const [{ shape }, fixed] = [stack[0].model, 2 * windows.inputs];
    const expected = stackGradient(shape, tf.tensor(stack.map(({ weights }) => [...weights.slice(fixed)])), stack);
    const encode = await simdEncoder(shape);
    stack.forEach(({ weights, inputs, tokens }, place) => {
      const { embeddings, backward } = encode(weights, inputs, tokens);
      const { loss, gradient } = prototypeLoss(embeddings, 3);
      const theirs = expected.gradient.arraySync()[place];
      const largest = largestDifference(theirs, new Float32Array(theirs.length));
      expect(largest).toBeGreaterThan(1e-3);
      expect(loss).toBeCloseTo(expected.losses.dataSync()[place], 4);
      expect(largestDifference(backward(gradient).slice(fixed), theirs) / largest).toBeLessThan(1e-3);
    });
  },
);

test('with dropout and a linear head, the gradients equal finite differences', async () => {
  const { model, weights, inputs } = setUp(CASES[3][0], 1, 10);
  const encode = await simdEncoder(model.shape);
  const head = new Float32Array(model.shape.outputs + 1).map((_, i) => Math.sin(i));
  const run = (own, ownHead) => {
    const encoding = encode(own, inputs, tokens, dropoutMasks(seededRandom(1), 0.2));
    return { ...encoding, ...headLoss(encoding.embeddings, ownHead) };
  };
  const { backward, gradient, headGradient, loss } = run(weights, head);
  const slopes = [backward(gradient).slice(), headGradient];
  const moved = (sign) =>
    run(...[weights, head].map((values, part) => values.map((value, i) => value + sign * 1e-3 * slopes[part][i]))).loss;
  const expected = 1e-3 * slopes.flatMap((own) => [...own]).reduce((sum, slope) => sum + slope ** 2, 0);
  expect((moved(1) - moved(-1)) / 2 / expected).toBeCloseTo(1, 1);
  expect(headLoss(encode(weights, inputs, tokens).embeddings, head).loss).not.toBeCloseTo(loss, 2);
});
