import { button, electrode, expect, expectAccessible, exportedStudy, test } from './fixtures.ts';

test('a presenter plants a focus, watches it be found, and opens the study', async ({ page }) => {
  await page.goto('/');
  await page.getByRole('link', { name: 'Watch a demo' }).click();
  await expect(page.getByRole('banner')).toContainText('Simulated');
  await expect(page.getByRole('banner')).not.toContainText('CHB-MIT');
  await expect(page.getByRole('img', { name: /^20 signals/ })).toBeVisible();
  await expect(page.getByRole('img', { name: /216 designs, not scored yet/ })).toBeVisible();

  await page.evaluate(() => {
    window.seen = { shares: [], heats: new Set() };
    new MutationObserver(() => {
      const bars = document.querySelectorAll('progress');
      if (bars.length === 0 || !location.hash.includes('T7')) return;
      seen.shares.push(bars.length === 1 ? bars[0].value : NaN);
      seen.heats.add(document.querySelector('[role=group][aria-label=Electrodes]').textContent);
    }).observe(document.body, { subtree: true, attributes: true });
  });
  // A change of mind ends the first run.
  await electrode(page, 'O2').click();
  await electrode(page, 'T7').click();
  await expect(page).toHaveURL(/focus=T7/);
  await expect(page.getByRole('img', { name: /^20 signals/ })).toContainText('Seizure');
  await expect(page.getByRole('heading', { level: 2 })).toHaveText(
    /^You planted T7; the studio found (F7-T7|T7-P7)\.$/,
    { timeout: 120_000 },
  );
  const { shares, heats } = await page.evaluate(() => ({ ...seen, heats: seen.heats.size }));
  expect(shares.filter((share, i) => !(share >= (shares[i - 1] ?? 0)))).toEqual([]);
  expect(heats).toBeGreaterThan(4);
  await expectAccessible(page);

  await button(page, 'Open in Design').click();
  await expect(page.getByRole('banner')).toContainText(/Focus at T7.*Simulated/, { timeout: 120_000 });
  await expect(electrode(page, 'T7')).toHaveAttribute('aria-pressed', 'true');
  expect((await exportedStudy(page)).outputs.furtherChannels).toEqual(expect.arrayContaining(['Fp1-Fp2', 'T7-T8']));
});
