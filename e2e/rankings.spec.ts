import { cli, expectRefusal } from './command-line.ts';
import { ask, button, expect, expectAccessible, pressed, question, test } from './fixtures.ts';
import { writeSmallCohort } from './small-cohort.ts';

test(
  'the command finds a planted focus, and the page shows the rankings and starts a design from one',
  { tag: '@slow' },
  async ({ page }) => {
    const here = test.info().outputPath();
    const electrodes = ['F7', 'T7', 'F8', 'T8'];
    await writeSmallCohort(`${here}/data`, { seizuresPerSubject: 3, electrodes });
    const importance = (...flags) => cli(here, 'importance', 'data', '--task', 'seizure', '--workers', '1', ...flags);
    for (const method of ['forest', 'eegnet']) {
      const rows = JSON.parse((await importance('--method', method, '--json')).stdout);
      expect(rows).toHaveLength(2);
      expect(rows[0]).toEqual({ channel: 'F7-T7', importance: Math.max(...rows.map((row) => row.importance)) });
    }
    await expectRefusal(importance('--subject', 'sub-09'), /no subject "sub-09".*sub-01/);

    await cli(
      here,
      'run',
      'data',
      '--task',
      'seizure',
      '--sizes',
      '2,4',
      '--episodes',
      '20',
      '--workers',
      '1',
      '--no-outputs',
      '--out',
      'a.eegstudy',
    );
    await cli(here, 'experiment', 'forest-ranking', 'a.eegstudy', 'data', '--workers', '1');
    const { forest, methods } = JSON.parse((await cli(here, 'report', 'a.eegstudy', '--json')).stdout).rankings;

    await page.goto('/#view=new');
    await page.getByLabel('Open a study file').setInputFiles(`${here}/a.eegstudy`);
    await page.waitForURL(/study=local-/);
    await page.goto(`${page.url()}&view=rankings`);
    const panel = question(page, /other methods/);
    await panel.getByText(/more tables/).click();
    await expect(page.getByText(/^Simulated recordings.*Agreement is/)).toBeVisible();
    await expect(panel).toContainText(
      new RegExp(`All 2${forest.kept[0].auc.value.toFixed(3)}.*Quoted from Maher`, 's'),
    );
    await expect(panel).toContainText(
      `Random forest${methods[1].agreement.fetch
        .toFixed(2)
        .replace(/^-(?=0.00)/, '')
        .replace('-', '−')}`,
    );
    await page.getByLabel('Rank by EEGNet…').setInputFiles(`${here}/data`);
    await expect(page.getByRole('img', { name: /^Combined, best first: F7, T7/ })).toBeVisible({ timeout: 90_000 });
    const own = await ask(page, /design of their own/);
    await button(page, 'Choose for each person').click();
    await expect(own).toContainText('(mean of 3)', { timeout: 90_000 });

    await page.setViewportSize({ width: 390, height: 800 });
    await expectAccessible(page);
    expect(await page.locator('.page').evaluate(({ scrollWidth }) => scrollWidth)).toBeLessThanOrEqual(390);
    await page.getByLabel('Size of the designs to start from').first().selectOption('2');
    await page.getByRole('group', { name: 'Combined', exact: true }).getByRole('link').click();
    await expect.poll(() => pressed(page)).toEqual(['F7', 'T7']);
  },
);
