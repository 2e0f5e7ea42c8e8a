import { range } from 'd3-array';
import type { Detector } from '../detector/detector.ts';
import { PAIR_TRAINING, PRESETS } from '../model/presets.ts';
import { initialModel } from '../model/weights.ts';
import { inputsOf } from '../signal/frames.ts';
import { gaussian, seededRandom } from '../stats/random.ts';
import { taskNamed } from '../tasks/tasks.ts';

/** A detector with seeded, untrained weights and no figures, on which the ways to run one are compared. */
export function untrainedDetector({
  taskId = 'seizure',
  channels = ['F7-T7', 'F8-T8'],
  rateHz = 256,
  linear = false,
} = {}) {
  const task = taskNamed(taskId);
  const random = seededRandom(1, 'detector');
  const features = { ...task.features, windowSeconds: task.windowSeconds };
  const own = channels.map((_, signal) => [{ signal, weight: 1 }]);
  const between = [0, 1].map((signal) => ({ signal, weight: 1 - 2 * signal }));
  const tokens = linear ? [...own, between] : own;
  const encoder = linear ? PAIR_TRAINING.encoder : { ...PRESETS.compact.encoder, ...task.training.encoder };
  const shape = { ...encoder, tokens: tokens.length, inputs: inputsOf(features), centres: 1 as const };
  const weights = Object.entries(initialModel(shape, 1, random).weights).map(([name, values]) => [
    name,
    Array.from(values, (value) => Math.fround(name === 'input.scale' ? 0.5 : value + 0.05 * gaussian(random))),
  ]);
  const outputs = linear ? tokens.length * shape.width : shape.outputs;
  return {
    format: 'electrode-studio-device-detector',
    version: 1,
    study: 'Untrained',
    task: { id: task.id, name: task.name, classNames: task.classNames, rule: task.ruleFor(['sz']) },
    electrodes: [...new Set(channels.flatMap((name) => name.split('-')))],
    channels,
    tokens,
    rateHz,
    features,
    stepSeconds: Math.min(2, task.windowSeconds),
    smoothingSeconds: 6,
    threshold: 0,
    goal: { by: 'found', value: 0.8 },
    network: { shape, weights: Object.fromEntries(weights), head: range(outputs + 1).map(() => gaussian(random) / 4) },
    heldOut: { auc: { value: 0.5, low: 0, high: 1 }, windows: null, events: null },
    data: { name: 'None', simulated: true, credit: '', limits: [] },
  } satisfies Detector;
}
