import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cohortFiles } from '../src/recordings/simulator/cohort-files.ts';
import { alphaCohort } from '../src/testing/alpha-cohort.ts';
import { cli, expectRefusal } from './command-line.ts';
import { button, electrode, expect, expectAccessible, question, test } from './fixtures.ts';
import { setUpRun } from './simulated-run.ts';

test('a folder of open and closed eyes gets its set-ups compared, and more are pinned and drawn', async ({ page }) => {
  const folder = test.info().outputPath('eyes');
  const electrodes = ['Fp1', 'Fp2', 'T7', 'Cz', 'Oz', 'P7', 'O1'];
  for await (const { path, bytes } of cohortFiles(alphaCohort({ electrodes }))) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  const panel = question(page, /only one class/);
  const row = (name) => panel.getByRole('row').filter({ has: page.getByText(name, { exact: true }) });

  await page.goto('/#study=alpha&view=evidence&questions=one-class&shown=methods~1');
  await expect(row('Top to back of the head')).toContainText('0.94 ± 0.06');
  await expect(panel).toContainText(/Recommended: .*T10 stands in.*Quoted from Ferrari/s);

  await page.getByRole('link', { name: 'Your data' }).click();
  await page.locator('input[webkitdirectory]').setInputFiles(folder);
  await expect(page.getByLabel('Task', { exact: true })).toHaveValue('alpha');
  await setUpRun(page, { sizes: '2', episodes: 2 });
  await button(page, 'Train and score').click();
  await button(page, 'Pin').click({ timeout: 90_000 });
  await button(page, /^Train on one class/).click();
  await button(page, 'Score A').click();
  const popover = page.getByRole('dialog', { name: 'One-class scoring' });
  await expect(popover).toContainText(/on simulated recordings.*A\d\.\d\d/s, { timeout: 60_000 });
  await popover.getByRole('link', { name: 'See all methods' }).click();
  await expect(panel).toContainText(/on simulated recordings.*Top to back.*“Forehead and temple” is not scored/s);
  await panel.getByRole('button', { name: /^Remove / }).click();
  await expect(panel).toContainText('Recommended: Forehead alone');

  await button(page, 'Draw a set-up').click();
  for (const name of ['T7', 'O1']) await electrode(panel, name).click();
  await page.getByLabel('Set-up name').fill('<b>Nape');
  await page.setViewportSize({ width: 390, height: 800 });
  await expectAccessible(page);
  expect(await page.locator('.page').evaluate(({ scrollWidth }) => scrollWidth)).toBeLessThanOrEqual(390);
  await button(page, 'Score this set-up').click();
  await expect(row('<b>Nape')).toContainText('Recommended', { timeout: 60_000 });

  const command = (setup) => cli(folder, 'one-class', '.', '--setup', setup, '--workers', '1', '--json');
  const { recommended, simulated, comparisons } = JSON.parse((await command('T7-O1:Nape')).stdout);
  expect([recommended, simulated]).toEqual(['Nape', true]);
  const { value } = comparisons[0].setups.at(-1).methods.usad.fScore;
  await expect(row('<b>Nape').getByRole('cell').first()).toContainText(new RegExp(`^${value.toFixed(2)}`));
  await expectRefusal(command('T7-T8'), /eeg\.edf cannot give T7-T8/);
});
