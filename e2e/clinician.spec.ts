import { ROOT } from './browser.js';
import { cli } from './command-line.ts';
import { button, electrode, expect, expectAccessible, fact, pressed, test } from './fixtures.ts';

const card = (page, name) => page.getByRole('region', { name, exact: true });
const devices = async (...args) => JSON.parse((await cli(ROOT, 'devices', ...args, '--json')).stdout);

test('a clinician compares e-Glass with Ceribell on seizures, and finds Insight scored on motor imagery', async ({
  page,
}) => {
  await page.goto('/');
  await page.getByRole('link', { name: 'Devices' }).click();
  await page.getByLabel('First device').selectOption('ceribell');
  await page.getByLabel('Second device').selectOption('e-glass');
  const seizure = await devices('seizure', '--compare', 'ceribell', 'e-glass');
  await expect(card(page, 'Two devices, side by side').locator('.pair > .stack')).toContainText(
    seizure.comparison.sentence,
    { useInnerText: true },
  );
  await expect(page.getByText(/Ceribell is ahead by 0.05 or more/)).toBeVisible();
  await expect(page.getByText(/nothing of the vendors’ own hardware/)).toBeVisible();
  await expect(card(page, 'e-Glass')).toContainText(
    new RegExp(`${seizure.devices[0].score.auc.toFixed(2)}.*8.9 mW.*125 h.*16.9 cm.*all 136 layouts`, 's'),
  );
  for (const { name, score } of seizure.devices.filter(({ score }) => score?.peers > 1)) {
    await expect(card(page, name)).toContainText(`${score.tiedWithBest ? 'Tied with' : 'Clearly below'} the best`);
    await expect(card(page, name).getByText(/% of them/)).toHaveCount(+score.percentileSupported);
    const steps = [score.bestMove, score.bestAddition, score.cheapestAsGood];
    await expect(card(page, name).getByRole('link')).toHaveCount(steps.filter((step) => step?.supported).length);
  }
  await expect(card(page, 'Emotiv Insight')).toContainText('These recordings have no AF3 or AF4.');
  await expectAccessible(page);
  expect(String(await page.pdf({ format: 'A4' })).match(/\/Type \/Page\b/g).length).toBeLessThanOrEqual(3);

  await card(page, 'Emotiv Insight')
    .getByRole('link', { name: /Motor imagery/ })
    .click();
  await expect(button(page, 'Motor imagery').last()).toHaveAttribute('aria-pressed', 'true');
  const motor = await devices('motor');
  await expect(card(page, 'Emotiv Insight')).toContainText(
    new RegExp(`${motor.devices[2].score.auc.toFixed(2)}.*all 7,002 layouts`, 's'),
  );
  await expect(card(page, 'Ceribell')).toContainText('a sample of');
  await expect(card(page, 'Muse 2 / S')).toContainText('no TP9 or TP10');
  await expect(page.getByText(/near chance on this task/)).toBeVisible();
});

test('a device of one’s own is saved, and shared as a link', async ({ page }) => {
  await page.goto('/#view=devices');
  await button(page, 'Add your own device').click();
  await page.getByLabel('Device name').fill('<b>Band</b> & co');
  await page.getByLabel('Its electrodes').fill('f7, T3 X1');
  await page.keyboard.press('Enter');
  await expect(page.getByText(/no electrode has such a name: X1/)).toBeVisible();
  await electrode(page, 'P7').click();
  await expectAccessible(page);
  await button(page, 'Save and compare').click();
  await expect(card(page, '<b>Band</b> & co')).toContainText('all 17 layouts of 3');
  const link = page.url();

  await page.goto('/#view=devices');
  await page.reload();
  await button(page, /^Delete <b>Band/).click();
  await expect(card(page, '<b>Band</b> & co')).toBeHidden();
  await page.goto(link);
  await expect(card(page, '<b>Band</b> & co')).toContainText(/Save.*F7 T7 P7/s);
});

test('the dense cap toggles mirror pairs together, and fits the screen', async ({ page }) => {
  await page.goto('/#study=motor&design=C3,C4');
  expect(Number(await fact(page, 'auc').textContent())).toBeGreaterThanOrEqual(0.6);
  await electrode(page, 'CP4').click();
  expect(await pressed(page)).toEqual(['C3', 'C4', 'CP3', 'CP4']);
  await expect(page.getByText(/CP4: removing it with CP3 changes the AUC by/)).toBeVisible();
  await expect(page.getByText(/electrodes are a sample/)).toBeVisible();
  expect((await electrode(page, 'F5').boundingBox()).width).toBeGreaterThanOrEqual(24);
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(900);
  await expectAccessible(page);
});
