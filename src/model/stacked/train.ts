import * as tf from '@tensorflow/tfjs-core';
import { sum } from 'd3-array';
import { ADAM, correctedRate } from '../../nn/adam.ts';
import { noteLoss, rateAt, type Training, type TrainingResult } from '../training.ts';
import { flattenWeights, SCALING_WEIGHTS, unflattenWeights } from '../weights.ts';
import { stackGradient } from './gradient.ts';

/** Nothing is read from the GPU but after so many episodes, or once so much input waits in its queue. */
const EPISODES_A_READ = 50;
const QUEUED_BYTES = 256 * 2 ** 20;

/** The learned weights, and Adam's two moments. */
type State = Record<'learned' | 'mean' | 'square', tf.Tensor>;

function adamStep(state: State, gradient: tf.Tensor, stepSize: number): State {
  const { beta1, beta2, epsilon } = ADAM;
  const mean = tf.add(tf.mul(state.mean, beta1), tf.mul(gradient, 1 - beta1));
  const square = tf.add(tf.mul(state.square, beta2), tf.mul(tf.square(gradient), 1 - beta2));
  const step = tf.div(tf.mul(mean, stepSize), tf.add(tf.sqrt(square), epsilon));
  return { learned: tf.sub(state.learned, step), mean, square };
}

/**
 * What `metaTrain` does, for models of one shape and settings as one batch, on TensorFlow.js's current backend. After each
 * read, `onLosses` gets every model's new losses. A model that stops early stays in the batch, and is no longer read.
 */
export async function trainStack(
  trainings: readonly Training[],
  onLosses: (losses: number[][]) => unknown = () => {},
): Promise<TrainingResult[]> {
  const [{ settings, start, learns }] = trainings;
  const fixed = sum(SCALING_WEIGHTS, (name) => start.weights[name].length);
  const models = trainings.map((own) => ({
    ...own,
    weights: flattenWeights(own.start),
    losses: [] as number[],
    stopped: false,
  }));
  let state = tf.tidy((): State => {
    const learned = tf.stack(models.map(({ weights }) => tf.tensor1d(weights.slice(fixed))));
    return { learned, mean: tf.zerosLike(learned), square: tf.zerosLike(learned) };
  });
  const mask = learns && tf.tensor1d(learns.slice(fixed));
  const unread: tf.Tensor[] = [];
  let queuedBytes = 0;

  const drop = (x: tf.Tensor): tf.Tensor => {
    const [mask, each] = [new Float32Array(x.size), x.size / models.length];
    models.forEach(({ dropout }, model) => mask.set(dropout!(each), model * each));
    queuedBytes += mask.byteLength;
    return tf.mul(x, tf.tensor(mask, x.shape));
  };

  function queueEpisode(episode: number): void {
    const episodes = models.map(({ nextEpisode }) => nextEpisode());
    queuedBytes += sum(episodes, ({ inputs }) => inputs.byteLength);
    const { losses, ...next } = tf.tidy(() => {
      const { losses, gradient } = stackGradient(
        start.shape,
        state.learned,
        episodes,
        settings.dropout > 0 ? drop : undefined,
      );
      const slopes = mask ? tf.mul(gradient, mask) : gradient;
      return { losses, ...adamStep(state, slopes, correctedRate(rateAt(settings, episode), episode + 1)) };
    });
    tf.dispose(state);
    state = next;
    unread.push(losses);
  }

  async function read(): Promise<number[][]> {
    const count = unread.length;
    const packed = tf.tidy(() => tf.concat([...unread, state.learned], 1));
    tf.dispose(unread.splice(0));
    const values = (await packed.data().finally(() => packed.dispose())) as Float32Array;
    queuedBytes = 0;
    const each = values.length / models.length;
    return models.map((model, place) => {
      if (model.stopped) return [];
      const own = values.subarray(place * each, (place + 1) * each);
      for (const loss of own.subarray(0, count)) noteLoss(model.losses, loss);
      model.weights.set(own.subarray(count), fixed);
      model.stopped = model.stopping?.shouldStop(model.weights, model.losses.length) ?? false;
      return model.losses.slice(-count);
    });
  }

  try {
    for (let done = 1; done <= settings.episodes && !models.every(({ stopped }) => stopped); done++) {
      queueEpisode(done - 1);
      const endsEpoch = done % (settings.earlyStopping?.epochEpisodes ?? Infinity) === 0 || done === settings.episodes;
      if (endsEpoch || unread.length === EPISODES_A_READ || queuedBytes > QUEUED_BYTES) await onLosses(await read());
      // A browser may hold its commands back until the script pauses.
      else await Promise.resolve();
    }
  } finally {
    tf.dispose([state, unread, mask ?? []]);
  }
  return models.map(({ weights, stopping, losses }) => ({
    model: unflattenWeights(start.shape, stopping?.best() ?? weights),
    losses,
  }));
}
