import { expect, test } from 'vitest';
import { encodeTuned } from '../model/tuned-encoder.ts';
import { channelsOf, designNamed, fullDesign } from '../scalp/designs.ts';
import { montageNamed } from '../scalp/montages.ts';
import { designsOfSize } from '../scalp/spaces.ts';
import { contrastHemispheres } from '../signal/feature-sets/hemisphere-contrast.ts';
import { KERNEL_CASES, roughModel, syntheticJob } from '../testing/synthetic.ts';
import { largestDifference, LOGIT_TOLERANCE } from './job.ts';
import { plainEngine } from './plain.ts';
import { wasmEngine } from './wasm/engine.ts';

const montage = montageNamed('double-banana-20');
const designs = [...designsOfSize(montage, 2), ...designsOfSize(montage, 18)].filter((_, i) => i % 5 === 0);

async function expectAgreement(job, chosen) {
  const plain = await (await plainEngine(job)).logits(chosen);
  expect(Math.max(...plain) - Math.min(...plain)).toBeGreaterThan(0.5);
  expect(largestDifference(await (await wasmEngine(job)).logits(chosen), plain)).toBeLessThan(LOGIT_TOLERANCE);
  expect(largestDifference(await (await plainEngine(job, encodeTuned)).logits(chosen), plain)).toBeLessThan(
    LOGIT_TOLERANCE,
  );
}

test.each(KERNEL_CASES)(
  'the WebAssembly kernel and the tuned loop agree with their twin for %j, %i tokens a channel',
  (sizes, tokens) => expectAgreement(syntheticJob(montage, sizes, tokens), [...designs, fullDesign(montage)]),
);

test('a logit does not depend on how far apart a model happens to put its prototypes', async () => {
  const job = syntheticJob(montage, KERNEL_CASES[0][0]);
  const stretched = async () => {
    for (const { model } of job.passes) model.weights['output.kernel'].forEach((w, i, all) => (all[i] = 100 * w));
    return (await wasmEngine(job)).logits(designs);
  };
  expect(largestDifference(await stretched(), await stretched())).toBeLessThan(0.01);
});

test('they agree over more designs than the kernel takes at once', () =>
  expectAgreement(syntheticJob(montage, KERNEL_CASES[0][0]), [...designsOfSize(montage, 4)]));

test('a design’s logits do not depend on which units its neighbours leave at zero', async () => {
  const job = syntheticJob(montage, KERNEL_CASES[0][0]);
  for (const { model } of job.passes) model.weights['0.expand.bias'].fill(-1);
  const { logits } = await wasmEngine(job);
  const alone = await Promise.all(designs.map((design) => logits([design])));
  expect([...(await logits(designs))]).toEqual(alone.flatMap((own) => [...own]));
  await expectAgreement(job, designs);
});

test('they agree when no unit is live', () => {
  const job = syntheticJob(montage, KERNEL_CASES[0][0]);
  for (const { model } of job.passes) model.weights['0.expand.bias'].fill(-100);
  return expectAgreement(job, designs);
});

test('they agree where mirror pairs have tokens of their own, for asymmetric designs too', () => {
  const dense = montageNamed('physionet-64');
  const job = syntheticJob(dense, KERNEL_CASES[0][0]);
  const windows = contrastHemispheres(job.windows, dense);
  const passes = job.passes.map((pass, seed) => ({ ...pass, model: roughModel(pass.model.shape, windows, seed) }));
  const chosen = ['C3 C4', 'C3 Cz O1 O2', 'F7 T7'].map((names) => designNamed(dense, names.split(' ')));
  return expectAgreement({ ...job, windows, passes }, [...chosen, fullDesign(dense)]);
});

test('they agree when attention is too sharp to cache', () => {
  const job = syntheticJob(montage, KERNEL_CASES[1][0]);
  for (const { model } of job.passes)
    model.weights['0.query.kernel'] = model.weights['0.query.kernel'].map((w) => w * 40);
  return expectAgreement(job, designs);
});

test.each([plainEngine, wasmEngine])('only the features of its own channels reach a design (%#)', async (engine) => {
  const job = syntheticJob(montage, KERNEL_CASES[0][0]);
  const design = designNamed(montage, ['F7', 'T7', 'F8', 'T8']);
  const own = channelsOf(montage, design);
  const { features, inputs, tokens } = job.windows;
  const changed = async (inside) => {
    const altered = features.map((x, i) => (own.includes(Math.floor(i / inputs) % tokens) === inside ? 3 - x : x));
    return (await engine({ ...job, windows: { ...job.windows, features: altered } })).logits([design]);
  };
  const before = await (await engine(job)).logits([design]);
  expect(await changed(false)).toEqual(before);
  expect(await changed(true)).not.toEqual(before);
});
