import { readFileSync } from 'node:fs';
import { needShared } from '../src/testing/shared.ts';
import { ROOT } from './browser.js';
import { cli, expectRefusal } from './command-line.ts';
import { button, expect, expectAccessible, test } from './fixtures.ts';
import { finishedStudy, setUpTinyRun } from './simulated-run.ts';

test('the Evidence view shows what the command reports, and draws the searches on the scatter', async ({ page }) => {
  const { rankPreservation, searches, paperModel } = JSON.parse(
    (await cli(ROOT, 'report', 'seizure', '--json')).stdout,
  );
  expect(rankPreservation.map(({ size, designs }) => [size, designs])).toEqual([
    [4, 50],
    [8, 50],
  ]);
  await page.goto('/#view=evidence');
  const panel = (name) => page.getByRole('region', { name });
  for (const { spearman, retrainingSpearman } of rankPreservation) {
    await expect(panel(/rank designs/)).toContainText(
      `retraining${spearman.toFixed(2)}Retraining with itself${retrainingSpearman.toFixed(2)}Quoted`,
    );
  }
  await expect(panel(/pick as well/)).toContainText(
    new RegExp(`extrapolated.*FETCH${searches.cells.at(-3).auc.value.toFixed(3)}.*Quoted from the FETCH paper`, 's'),
  );
  await expect(panel(/paper’s own model/)).toContainText(
    `paper${paperModel[1].size}${paperModel[1].medianAuc.toFixed(3)}`,
  );
  await expect(panel(/ROC/)).toContainText(/Full cap 0\.\d\d.*e-Glass/s);
  await expect(panel(/rank designs/)).toContainText('asks for the folder of CHB-MIT');
  await expectAccessible(page);
  await page.getByRole('link', { name: /Draw their paths/ }).click();
  await expect(page.locator('[data-path]')).toHaveCount(3);
});

test('a design of the bundled study is retrained from its folder, and its model saved', async ({ page }) => {
  const seizure = needShared(test, 'data/seizure');
  await page.goto('/#design=F7,T7');
  await button(page, 'Retrain this design').click();
  await page.getByLabel('Retrain…').setInputFiles(needShared(test, 'data/alpha'));
  await expect(page.getByText(/These are not the recordings/)).toBeVisible();
  await page.getByLabel('Retrain…').setInputFiles(seizure);
  await expect(page.getByText(/Retrained from scratch, it reaches an AUC of 0\.\d/)).toBeVisible({
    timeout: 120_000,
  });
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Save the model').click()]);
  expect(JSON.parse(readFileSync(await download.path(), 'utf8'))).toMatchObject({
    electrodes: ['F7', 'T7'],
    models: { length: 5 },
  });
  await page.reload();
  await button(page, 'Retrain this design').click();
  await expect(button(page, 'Save the model')).toBeVisible();
});

test('an experiment on a simulated study needs no folder, and can be stopped and taken up again', async ({ page }) => {
  await setUpTinyRun(page);
  await finishedStudy(page);
  await page.reload();
  await page.getByRole('link', { name: 'Evidence' }).click();
  const done = async () =>
    Number(await page.getByRole('progressbar', { name: 'Retraining models' }).getAttribute('value'));
  await button(page, 'Retrain random designs').click();
  await expect.poll(done, { timeout: 60_000 }).toBeGreaterThan(20);
  await button(page, 'Cancel').click();
  await button(page, 'Retrain random designs').click();
  await expect(page.getByText('26 random designs, 3 retrainings each')).toBeVisible({ timeout: 150_000 });
});

test('an experiment without a view of its own takes its options from fields, and shows its tables', async ({
  page,
}) => {
  await setUpTinyRun(page);
  await finishedStudy(page);
  await page.getByRole('link', { name: 'Evidence' }).click();
  const panel = page.getByRole('region', { name: /paper’s own model/ });
  await panel.getByText('Options').click();
  await panel.getByLabel('Sizes').fill('2');
  await panel.getByLabel('Episodes').fill('none');
  await page.keyboard.press('Enter');
  await expect(panel.getByRole('alert')).toHaveText('Episodes: Give a whole number of 1 or more.');
  await expectAccessible(page);
  await panel.getByLabel('Episodes').fill('1');
  await page.keyboard.press('Enter');
  await button(panel, 'Run the experiment').click();
  await expect(panel.getByRole('row', { name: /^paper/ })).toHaveText(/^paper2.*1$/, { timeout: 150_000 });
});

test('the command line stores an experiment, and a repeated run keeps it', async () => {
  const here = test.info().outputPath();
  const run = ['run', 'data', '--task', 'seizure', '--sizes', '2', '--episodes', '3', '--out', 'a'];
  await cli(here, 'simulate', 'data', '--subjects', '3', '--seizures-per-subject', '1');
  await cli(here, ...run);
  await cli(here, 'experiment', 'rank-preservation', 'a', 'data', '--designs', '3', '--seeds', '2');
  await cli(here, ...run);
  const { rankPreservation } = JSON.parse((await cli(here, 'report', 'a', '--json')).stdout);
  expect(rankPreservation).toMatchObject([{ size: 2, designs: 3, wilcoxonP: expect.any(Number) }]);
  for (const electrodes of ['F7,T7', 'F8,T8'])
    await cli(here, 'experiment', 'retrain', 'a', 'data', '--electrodes', electrodes, '--out', 'b');
  expect(JSON.parse((await cli(here, 'report', 'b', '--json')).stdout).retrained).toHaveLength(2);
  await expectRefusal(cli(here, 'experiment', 'searches', 'seizure', 'data'), /not changed in place.*--out/);
});
