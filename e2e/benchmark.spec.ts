import { readFileSync } from 'node:fs';
import { button, expect, expectAccessible, test } from './fixtures.ts';
import { missingKeys, RELEASES } from './releases/compare.js';

test('the benchmark page measures this machine, and can be cancelled', { tag: '@slow' }, async ({ page, context }) => {
  await page.goto('/#view=benchmark');
  await button(page, 'Measure this machine').click();
  await button(page, 'Cancel').click();
  await button(page, 'Measure this machine').click();
  await expect(button(page, 'Measure again')).toBeVisible({ timeout: 170_000 });
  await expect(page.getByText('Retrain on every design (extrapolated)')).toBeVisible();
  await expectAccessible(page);

  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Save as JSON').click()]);
  const result = JSON.parse(readFileSync(await download.path(), 'utf8'));
  expect(result).toMatchObject({ simulated: true, webGpu: null });
  // The command prints the same keys, and `reading` and `onDemand` too. Running it as well would take another half minute.
  const promised = RELEASES.flatMap(({ read }) => read('commands.json').benchKeys);
  expect(missingKeys(promised, result).filter((key) => !/^(reading|onDemand)/.test(key))).toEqual([]);
  expect(result.largestLogitDifference).toBeLessThan(1e-3);
  await expect(page.getByRole('row', { name: /SIMD kernel/ })).toContainText(result.sweepSpeedup.toFixed(1));

  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await button(page, 'Copy report').click();
  const report = await page.evaluate(() => navigator.clipboard.readText());
  expect(report).toMatch(/simulated recordings\n\d+ logical processors, .*Chrome/);
  expect(report).toContain('This browser offers no WebGPU');
  expect(report).toContain(`${result.wasmMicrosecondsPerWindow.toFixed(3)}  `);
});
