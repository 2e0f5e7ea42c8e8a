import type { Routine } from '../../compute/worker.ts';
import type { Design } from '../../scalp/designs.ts';
import type { Pass } from '../../sweep/job.ts';
import { wasmEngine } from '../../sweep/wasm/engine.ts';
import { channelForest, type ForestJob, type ForestResult } from './channel-forest.ts';
import { type EegnetJob, singleChannelScores } from './eegnet/single-channel.ts';

export const GROW_FOREST: Routine<ForestJob, ForestResult> = {
  name: 'forest',
  perform: ({ windows }, job) => channelForest(windows, job),
};

export const TRAIN_EEGNET: Routine<EegnetJob, Float32Array> = {
  name: 'eegnet',
  perform: ({ windows }, job) => singleChannelScores(windows, job),
};

/** Gives `[designs, queries]`. */
export const SCORE_WINDOWS: Routine<{ pass: Pass; designs: Design[] }, Float32Array> = {
  name: 'logits',
  async perform(shared, { pass, designs }) {
    const engine = await wasmEngine({ ...shared, passes: [pass] });
    return engine.logits(designs).finally(() => engine.dispose());
  },
};
