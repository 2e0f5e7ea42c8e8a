import { groups, range } from 'd3-array';
import { adam, cosineRate } from '../../../nn/adam.ts';
import type { WindowSet } from '../../../signal/window-set.ts';
import { pick, randomIndex, seededRandom } from '../../../stats/random.ts';
import type { Run } from './epochs.ts';
import { createNetwork, type FewChannels, SEQUENCE_SECONDS } from './network.ts';

export const DEFAULT_STEPS = 200;
const BATCH_SEQUENCES = 8;
const LEARNING_RATE = 3e-3;

export interface CnnLstmJob {
  /** Indices of the epochs' channels, in the order of the network's rows. */
  channels: number[];
  way: FewChannels;
  training: Run[];
  scored: Run[];
  steps: number;
  seed: number;
  fold: number;
}

const epochsOf = ({ first, count }: Run): number[] => range(first, first + count);

/** The sequence that starts at an epoch, or as near to it as fits. A run that is too short repeats its last second. */
function sequenceAt({ first, count }: Run, start: number): number[] {
  const from = Math.max(first, Math.min(start, first + count - SEQUENCE_SECONDS));
  return range(from, from + SEQUENCE_SECONDS).map((epoch) => Math.min(epoch, first + count - 1));
}

/** Gathers the network's input, scaled by the training epochs of its own channels alone. */
function inputReader(
  { features, tokens, inputs }: WindowSet,
  { channels, training }: CnnLstmJob,
): (epochs: number[]) => Float32Array {
  const [mean, square] = [new Float64Array(inputs), new Float64Array(inputs)];
  const seen = training.flatMap(epochsOf);
  const share = 1 / (seen.length * channels.length);
  for (const epoch of seen) {
    for (const channel of channels) {
      for (let i = 0, at = (epoch * tokens + channel) * inputs; i < inputs; i++, at++) {
        mean[i] += share * features[at];
        square[i] += share * features[at] * features[at];
      }
    }
  }
  const scale = mean.map((value, i) => 1 / Math.sqrt(Math.max(1e-8, square[i] - value * value)));
  return (epochs) => {
    const input = new Float32Array(epochs.length * channels.length * inputs);
    let to = 0;
    for (const epoch of epochs)
      for (const channel of channels)
        for (let i = 0; i < inputs; i++)
          input[to++] = (features[(epoch * tokens + channel) * inputs + i] - mean[i]) * scale[i];
    return input;
  };
}

/** Trains with Adam on the mean squared error, as the paper does, and gives each scored run a probability a second. */
export async function trainAndScore(windows: WindowSet, job: CnnLstmJob): Promise<Float32Array[]> {
  const random = seededRandom(job.seed, 'cnn-lstm', job.fold);
  const { weights, forward } = await createNetwork(job.channels.length, job.way, random);
  const inputOf = inputReader(windows, job);
  const update = adam(weights);
  const places = job.training.flatMap((run) => epochsOf(run).map((epoch) => ({ run, epoch })));
  // Classes and subjects are drawn evenly, or a few people's long seizures would be all that is learnt.
  const pools = groups(
    places,
    ({ epoch }) => windows.labels[epoch],
    ({ epoch }) => windows.subjects[epoch],
  );

  for (let step = 0; step < job.steps; step++) {
    const epochs = range(BATCH_SEQUENCES).flatMap((index) => {
      const { run, epoch } = pick(random, pick(random, pools[index % pools.length][1])[1]);
      return sequenceAt(run, epoch - randomIndex(random, SEQUENCE_SECONDS));
    });
    const { output, backward } = forward(inputOf(epochs), random);
    const slopes = output.map((value, i) => (2 * (value - windows.labels[epochs[i]])) / epochs.length);
    update(backward(slopes), cosineRate(LEARNING_RATE, step / job.steps));
  }

  return job.scored.map((run) => {
    const scores = new Float32Array(run.count);
    for (let start = run.first; start < run.first + run.count; start += SEQUENCE_SECONDS) {
      const epochs = sequenceAt(run, start);
      forward(inputOf(epochs)).output.forEach((value, i) => (scores[epochs[i] - run.first] = value));
    }
    return scores;
  });
}
