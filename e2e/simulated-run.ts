import { button, expect, exportedStudy, test } from './fixtures.ts';
import { writeSmallCohort } from './small-cohort.ts';

export async function simulateThreePeople(page) {
  await page.getByText('No recordings at hand?').click();
  await page.getByLabel('Subjects', { exact: true }).fill('3');
  await button(page, 'Simulate recordings').click();
}

export const chooseSmallCohort = async (page) =>
  page.getByLabel('Choose a folder').setInputFiles(await writeSmallCohort(test.info().outputPath('small')));

export async function setUpTinyRun(page, { engine = 'auto', episodes = 2 } = {}) {
  await page.goto('about:blank');
  await page.goto('/#view=new');
  await chooseSmallCohort(page);
  await setUpRun(page, { sizes: '2-3', episodes });
  await page.getByLabel('Engine').selectOption(engine);
  await button(page, 'Train and score').click();
}

/** It leaves the last edit open, as a user does who types and then presses the button. */
export async function setUpRun(page, { sizes, episodes }) {
  await page.getByText('More settings').click();
  await page.getByLabel('Training steps', { exact: true }).fill(String(episodes));
  await page.getByLabel('Electrode counts').fill(sizes);
}

export async function finishedStudy(page) {
  await page.waitForURL(/study=local-/, { timeout: 170_000 });
  await expect(page.getByRole('banner').getByText('Simulated', { exact: true })).toBeVisible();
  return exportedStudy(page);
}
