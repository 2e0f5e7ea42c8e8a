import type { Design } from '../../scalp/designs.ts';
import type { Pass } from '../../sweep/job.ts';
import { wasmEngine } from '../../sweep/wasm/engine.ts';
import type { SharedData } from '../worker-tasks.ts';
import { channelForest, type ForestJob, type ForestResult } from './channel-forest.ts';
import { type EegnetJob, singleChannelScores } from './eegnet/single-channel.ts';

export const RANKING_TASKS = {
  forest: async ({ windows }: SharedData, job: ForestJob): Promise<ForestResult> => channelForest(windows, job),
  eegnet: ({ windows }: SharedData, job: EegnetJob): Promise<Float32Array> => singleChannelScores(windows, job),
  /** `[designs, queries]`. */
  async logits(shared: SharedData, { pass, designs }: { pass: Pass; designs: Design[] }): Promise<Float32Array> {
    const engine = await wasmEngine({ ...shared, passes: [pass] });
    return engine.logits(designs).finally(() => engine.dispose());
  },
};
