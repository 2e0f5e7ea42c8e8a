import { startWasmBackend } from '../model/backend.ts';
import { encodePlainly } from '../model/plain-encoder.ts';
import { classifier, type Encoder } from '../model/prototypes.ts';
import { type Engine, queriesOf, type SweepJob, tokensOfDesign } from './job.ts';

/** The kernels' reference version: for each design, the whole model in TensorFlow.js. */
export async function plainEngine(job: SweepJob, encoder: Encoder = encodePlainly): Promise<Engine> {
  await startWasmBackend();
  const classifiers = job.passes.map(({ model }) => classifier(model, encoder));
  const queryCount = queriesOf(job).length;
  return {
    async logits(designs) {
      const result = new Float32Array(designs.length * queryCount);
      let at = 0;
      for (const design of designs) {
        job.passes.forEach(({ support, queries }, pass) => {
          if (!Array.isArray(support)) throw new Error('The reference version needs the support windows themselves.');
          result.set(classifiers[pass].logits(job.windows, support, queries, tokensOfDesign(job, design)), at);
          at += queries.length;
        });
      }
      return result;
    },
    dispose: () => classifiers.forEach((each) => each.dispose()),
  };
}
