import { range, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { gaussian, seededRandom } from '../../../stats/random.ts';
import { BATCH, createNetwork, RATE_HZ } from './network.ts';
import { plainLogits } from './plain-network.ts';

async function loadedNetwork() {
  const random = seededRandom(1);
  const network = await createNetwork(random);
  network.weights.forEach((weight, i) => (network.weights[i] = weight + 0.05 * gaussian(random)));
  const input = new Float32Array(RATE_HZ * BATCH).map(() => 20 * gaussian(random));
  return { ...network, input, random };
}

test('the kernel agrees with its reference version', async () => {
  const { weights, input, forward } = await loadedNetwork();
  const windows = range(BATCH).map((window) => range(RATE_HZ).map((step) => input[step * BATCH + window]));
  const logits = forward(input, () => 0.9).output;
  plainLogits(weights, windows).forEach((logit, window) => expect(logits[window]).toBeCloseTo(logit, 3));
});

test('each layer’s gradient agrees with finite differences', async () => {
  const { weights, input, forward, random } = await loadedNetwork();
  const pull = Float32Array.from(range(BATCH), () => gaussian(random));
  const loss = () => sum(forward(input, seededRandom(2)).output, (logit, i) => logit * pull[i]);
  const gradient = forward(input, seededRandom(2)).backward(pull).slice();
  // Every 13th weight and the last reach all seven parts, and both the gains and the biases.
  for (const i of [...range(0, weights.length, 13), weights.length - 1]) {
    const [weight, step] = [weights[i], 2e-3];
    const [above, below] = [step, -step].map((change) => ((weights[i] = weight + change), loss()));
    weights[i] = weight;
    expect(Math.abs((above - below) / (2 * step) - gradient[i])).toBeLessThan(3e-3 + 0.01 * Math.abs(gradient[i]));
  }
});

test('after training, a window’s score does not depend on the others in its batch', async () => {
  const { input, forward, random } = await loadedNetwork();
  forward(input, random);
  const [first, second] = forward(input).output;
  input.forEach((value, i) => (input[i] = i % BATCH === 0 ? value : 5 * value));
  expect(forward(input).output[0]).toBe(first);
  expect(forward(input).output[1]).not.toBe(second);
});
