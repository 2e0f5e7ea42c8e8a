import { button, expect, expectAccessible, test } from './fixtures.ts';
import { finishedStudy, setUpTinyRun } from './simulated-run.ts';

test('without WebGPU, one button trains on a simulated cohort and finds its focus', async ({ page }) => {
  await page.goto('/#view=new');
  await page.getByLabel('Subjects', { exact: true }).fill('3');
  await page.getByLabel('Engine').selectOption('webgpu');
  await expect(page.getByText('Will use WebAssembly')).toBeVisible();
  await expectAccessible(page);
  await button(page, 'Train on a simulated cohort').click();
  await expect(page.getByRole('img', { name: /designs scored so far/ })).toBeVisible({ timeout: 150_000 });
  const { provenance } = await finishedStudy(page, '48,346 designs');
  expect(provenance.engines).toEqual({ training: ['wasm'], scoring: ['wasm'], webGpuLogitDifference: null });
  await expect(page.locator('[data-fact=electrodes]')).toContainText('T7');
});

test('a run can be cancelled, and does not start again by itself', async ({ page }) => {
  await setUpTinyRun(page, { episodes: 100_000 });
  await expect(page.getByText(/Training episodes on WebAssembly/)).toBeVisible();
  await button(page, 'Cancel').click();
  // The one that is left holds the recordings.
  await expect
    .poll(() => page.workers().flatMap((worker) => /compute|jobs/.exec(worker.url()) ?? []))
    .toEqual(['jobs']);
  await expect(button(page, 'Resume')).toBeVisible();
  await page.reload();
  await button(page, 'Discard').click();
  await expect(button(page, 'Resume')).toBeHidden();
});
