import { SOFTWARE_GPU, testLaunchOptions } from './browser.js';
import { injectBundle } from './bundle.js';
import { button, expect, test } from './fixtures.ts';
import { chooseSmallCohort, finishedStudy, setUpTinyRun } from './simulated-run.ts';

test.use({ launchOptions: testLaunchOptions(...SOFTWARE_GPU) });

test('a software adapter is passed over unless it is chosen, and then gives the same study', async ({ page }) => {
  await setUpTinyRun(page);
  const wasm = await finishedStudy(page);
  expect(wasm.provenance.engines).toMatchObject({ training: ['wasm'], scoring: ['wasm'] });

  await setUpTinyRun(page, { engine: 'webgpu' });
  await expect(page.getByText(/on WebGPU/)).toBeVisible();
  const gpu = await finishedStudy(page);
  expect(gpu.provenance.engines).toMatchObject({ training: ['webgpu'], scoring: ['webgpu'] });
  expect(gpu.provenance.engines.webGpuLogitDifference).toBeLessThan(1e-3);
  gpu.models.forEach(({ losses }, fold) =>
    losses.forEach((loss, i) => expect(loss).toBeCloseTo(wasm.models[fold].losses[i], 2)),
  );
  gpu.scores.auc.forEach((auc, row) => expect(auc).toBeCloseTo(wasm.scores.auc[row], 2));
});

test(
  'an adapter that claims to be hardware is given one trial, and loses it by being slow',
  { tag: '@slow' },
  async ({ page }) => {
    await page.addInitScript(() => {
      if (window.GPUAdapterInfo) Object.defineProperty(GPUAdapterInfo.prototype, 'isFallbackAdapter', { value: false });
    });
    // A trained study is applied, as a trial of training would take this adapter most of a minute.
    const applied = async () => {
      await page.goto('about:blank');
      await page.goto('/#view=new');
      await chooseSmallCohort(page);
      await page.getByLabel('Model').selectOption('seizure');
      await page.getByLabel('Electrode counts').fill('2');
      await button(page, 'Score').click();
      return (await finishedStudy(page)).provenance;
    };
    const { engines, notes } = await applied();
    expect(engines.scoring).toEqual(['wasm']);
    expect(engines.webGpuLogitDifference).toBeLessThan(1e-3);
    expect(notes.join()).not.toContain('The work went on in WebAssembly');
    expect((await applied()).engines).toEqual({ ...engines, webGpuLogitDifference: null });
  },
);

test('after a lost device, the work goes on in WebAssembly', { tag: '@slow' }, async ({ page }) => {
  const loseDeviceInUse = () => {
    const create = GPUDevice.prototype.createCommandEncoder;
    let uses = 0;
    GPUDevice.prototype.createCommandEncoder = function (options) {
      if (++uses === 2) this.destroy();
      return create.call(this, options);
    };
  };
  // Idle workers may be ended before they answer.
  page.on('worker', (worker) => worker.url().includes('compute') && worker.evaluate(loseDeviceInUse).catch(() => {}));
  await setUpTinyRun(page, { engine: 'webgpu' });
  const { provenance } = await finishedStudy(page);
  expect(provenance.engines.scoring).toEqual(['wasm']);
  expect(provenance.notes.join()).toContain('The work went on in WebAssembly');
});

test(
  'the WGSL kernels match WebAssembly: logits for models of other sizes, and scores with ties',
  { tag: '@slow' },
  async ({ page }) => {
    await page.goto('/#view=new');
    await injectBundle(page, 'compare-kernels.ts');
    for (const { difference, spread } of await page.evaluate('bundled.compareLogits()')) {
      expect(spread).toBeGreaterThan(0.1);
      expect(difference).toBeLessThan(1e-3 * Math.min(1, spread));
    }
    const columns = await page.evaluate('bundled.compareScores()');
    expect(columns.map(({ name }) => name)).toContain('cohorts/auc.f32');
    // A subject's shares are rounded to thousandths.
    for (const { name, difference } of columns)
      expect(difference, name).toBeLessThanOrEqual(name.endsWith('u16') ? 1 : 1e-4);
    expect(await page.evaluate('bundled.errorOnNaN()')).toMatch(/not a number/);
  },
);
