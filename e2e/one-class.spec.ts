import { cohortFiles } from '../src/recordings/simulator/cohort-files.ts';
import { alphaCohort } from '../src/testing/alpha-cohort.ts';
import { cli, expectRefusal } from './command-line.ts';
import { button, expect, expectAccessible, question, test } from './fixtures.ts';
import { setUpRun } from './simulated-run.ts';
import { writeFiles } from './small-cohort.ts';

test(
  'a folder of open and closed eyes gets its set-ups compared, and more are pinned and typed',
  { tag: '@slow' },
  async ({ page }) => {
    const folder = test.info().outputPath('eyes');
    const electrodes = ['Fp1', 'Fp2', 'T7', 'Cz', 'Oz', 'P7', 'O1'];
    await writeFiles(folder, cohortFiles(alphaCohort({ electrodes })));
    const panel = question(page, /only one class/);
    const more = () => panel.getByText(/more tables/).click();
    const row = (name) => panel.getByRole('group', { name: /^F-score of eyes-closed/ }).getByRole('row', { name });

    await page.goto('/#study=alpha&view=evidence&questions=one-class&shown=methods~1');
    await more();
    await expect(row('CzOz')).toContainText('0.94 ± 0.06');
    await expect(panel).toContainText(/T10 stands in.*Quoted from Ferrari.*Recommended: /s);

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
    await expect(panel).toContainText(/Simulated.*Top to back.*“wearable” is not scored/s);
    await panel.getByRole('button', { name: /^Remove / }).click();
    await expect(panel).toContainText('rule picks, “Forehead alone”');

    await panel.getByText('Add a set-up of your own').click();
    await panel.getByLabel('Setup').fill('T7-O1:<b>Nape');
    await page.keyboard.press('Enter');
    await page.setViewportSize({ width: 390, height: 800 });
    await expectAccessible(page);
    expect(await page.locator('.page').evaluate(({ scrollWidth }) => scrollWidth)).toBeLessThanOrEqual(390);
    await button(page, 'Score the set-ups').click();
    await expect(panel).toContainText('rule picks, “<b>Nape”', { timeout: 60_000 });
    await more();

    const command = (setup) => cli(folder, 'one-class', '.', '--setup', setup, '--workers', '1', '--json');
    const { recommended, simulated, comparisons } = JSON.parse((await command('T7-O1:Nape')).stdout);
    expect([recommended, simulated]).toEqual(['Nape', true]);
    const { value } = comparisons[0].setups.at(-1).methods.usad.fScore;
    await expect(row('<b>Nape').getByRole('cell').first()).toContainText(new RegExp(`^${value.toFixed(2)}`));
    await expectRefusal(command('T7-T8'), /eeg\.edf cannot give T7-T8/);
  },
);
