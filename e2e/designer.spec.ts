import { execFileSync } from 'node:child_process';
import { csvParse } from 'd3-dsv';
import { CLI } from './browser.js';
import { button, electrode, expect, expectAccessible, exported, fact, pressed, test } from './fixtures.ts';

const rank = (...options) =>
  JSON.parse(
    execFileSync(process.execPath, [CLI, 'rank', 'seizure', '--format', 'json', ...options], { maxBuffer: 1e8 }),
  );
const fours = rank('--sizes', '4', '--top', 'all');
const aucOf = (rows, names) => rows.find(({ electrodes }) => electrodes.join(' ') === names).auc;
const E_GLASS = '#design=F7,F8,T7,T8';

test('a designer builds a design on the head, mends it, and takes steps back', async ({ page }) => {
  await page.goto(`/${E_GLASS}`);
  await expect(fact(page, 'auc')).toHaveText(aucOf(fours, 'F7 F8 T7 T8').toFixed(2));
  await expect(fact(page, 'power')).toHaveText('8.9 mW');
  await expect(fact(page, 'diameter')).toHaveText('16.9 cm');
  await expect(fact(page, 'battery')).toHaveText('125 h');
  const gain = aucOf(rank('--sizes', '5', '--top', 'all'), 'F7 F8 T7 T8 P7') - aucOf(fours, 'F7 F8 T7 T8');
  await expect(electrode(page, 'P7')).toHaveAccessibleName(
    new RegExp(`adding it changes the AUC by [+−]?${Math.abs(gain).toFixed(3)}`),
  );

  await electrode(page, 'Cz').click();
  await expect(page.getByText('Cz has no neighbour to pair with.')).toBeVisible();
  await expectAccessible(page);
  await button(page, /^Add Pz/).click();
  await expect(fact(page, 'electrodes')).toHaveText('F7 F8 T7 Cz T8 Pz');
  await expect(page.locator('tr[aria-current=true]')).toContainText('F7 F8 T7 Cz T8 Pz');

  await button(page, 'Undo').click();
  await page.keyboard.press('Control+z');
  expect(await pressed(page)).toEqual(['F7', 'F8', 'T7', 'T8']);
  await button(page, 'Redo').click();
  await expect(electrode(page, 'Cz')).toHaveAttribute('aria-pressed', 'true');
  await page.goBack();
  await expect(electrode(page, 'Cz')).toHaveAttribute('aria-pressed', 'false');
  await page.goForward();
  await expect(electrode(page, 'Cz')).toHaveAttribute('aria-pressed', 'true');

  await electrode(page, 'T7').focus();
  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('Space');
  await expect(electrode(page, 'C3')).toHaveAttribute('aria-pressed', 'true');
});

test('weights rerank as the command line does, and the link keeps them', async ({ page }) => {
  await page.goto('/');
  await expect(fact(page, 'electrodes')).toHaveText(rank()[0].electrodes.join(' '));
  const picture = () => page.locator('canvas').evaluate((canvas) => canvas.toDataURL());
  const before = await picture();
  for (const [name, value] of [
    ['Detection', '50'],
    ['Power', '0'],
    ['Comfort', '0'],
  ])
    await page.getByRole('slider', { name }).fill(value);
  const [best] = rank('--weights', '50,0,0');
  await expect(fact(page, 'electrodes')).toHaveText(best.electrodes.join(' '));
  await expect(fact(page, 'cost')).toHaveText(best.cost.toFixed(2));
  expect(await picture()).not.toBe(before);
  await expect(fact(page, 'expected')).toHaveText(/^0\.\d\d$/);
  expect(Number(await fact(page, 'expected').textContent())).toBeLessThan(best.auc);
  await expect(page).toHaveURL(/weights=50,0,0/);
  await page.reload();
  await expect(fact(page, 'electrodes')).toHaveText(best.electrodes.join(' '));
});

test('constraints narrow the front, and say what to relax when nothing fits', async ({ page }) => {
  await page.goto('/');
  await page.getByLabel('Electrodes at least').fill('4');
  await page.getByLabel('Electrodes at most').fill('4');
  await expect(page.getByRole('heading', { name: '136 of 32,399 designs' })).toBeVisible();
  await expect(page.locator('[data-front]')).toHaveAttribute(
    'data-front',
    String(fours.filter(({ pareto }) => pareto).length),
  );
  await page.getByLabel('Off the hair').check();
  await page.getByLabel('Left-right symmetric').check();
  await expect(page.getByRole('heading', { name: '2 of 32,399 designs' })).toBeVisible();
  await button(page, 'Require').click();
  await electrode(page, 'T7').click();
  await expect(fact(page, 'electrodes')).toHaveText('F7 F8 T7 T8');
  await page.getByLabel('Diameter at most').fill('10');
  await expectAccessible(page);
  await button(page, /Ease “Diameter at most 10 cm” to 16.9 cm/).click();
  await expect(fact(page, 'electrodes')).toHaveText('F7 F8 T7 T8');
  await expect(page.getByLabel('Diameter at most')).toHaveValue('16.9');
});

test('the scatter previews, adopts, zooms, pans and brushes', async ({ page }) => {
  await page.goto('/');
  const centreOf = async (selector) => {
    const { x, y, width, height } = await page.locator(selector).boundingBox();
    return [x + width / 2, y + height / 2];
  };
  await expect(fact(page, 'expected')).toHaveText(/\d/);
  const device = '[data-device=ceribell] path';
  const [x, y] = await centreOf(device);
  await page.mouse.move(x, y);
  await expect(page.locator('.electrode.drawn')).toHaveCount(10);
  await expect(page.getByRole('tooltip')).toContainText('15.7 mW');
  await page.mouse.click(x, y);
  await expect(fact(page, 'electrodes')).toHaveText('Fp1 Fp2 F7 F8 T7 T8 P7 P8 O1 O2');
  expect((await centreOf('[data-chosen] circle'))[0]).toBeCloseTo(x, 0);

  await page.mouse.wheel(0, -500);
  await expect(button(page, 'Show all')).toBeEnabled();
  await page.mouse.down();
  await page.mouse.move(x - 40, y, { steps: 4 });
  await page.mouse.up();
  await expect.poll(async () => Math.abs((await centreOf(device))[0] - (x - 40))).toBeLessThan(2);
  await button(page, 'Show all').click();

  await button(page, /^Brush/).click();
  await page.mouse.move(x - 8, y - 30);
  await page.mouse.down();
  await page.mouse.move(x + 8, y + 30, { steps: 3 });
  await page.mouse.up();
  await expect(page.getByLabel('Diameter at least')).toHaveValue('20.6');
  await expect(page.getByLabel('AUC at most')).toHaveValue(/^0\.\d+$/);

  await page.getByLabel('Horizontal axis').selectOption('power');
  await expect(page.getByRole('img', { name: /^AUC against Power \(mW\)/ })).toBeVisible();
});

test('pinned designs are compared in words, and comfort and power can be redefined', async ({ page }) => {
  await page.goto(`/${E_GLASS}`);
  await button(page, 'Pin').click();
  await electrode(page, 'P7').click();
  await button(page, 'Pin').click();
  await expect(page.getByRole('region', { name: 'Pinned' })).toContainText(
    /Could be chance.*more people|(Better|Worse) than A/,
  );
  await page.getByLabel('Comfort by').selectOption('hair');
  await expect(fact(page, 'hair')).toHaveText('1');
  await button(page, 'Power model').click();
  await page.getByLabel('Computing (mW)').fill('4');
  await page.getByLabel('Battery capacity (mAh)').fill('100');
  await expectAccessible(page);
  await expect(fact(page, 'power')).toHaveText('10.0 mW');
  await expect(fact(page, 'battery')).toHaveText('37 h');
});

test('a designer leaves with tables, figures and a one-page report', async ({ page }) => {
  await page.goto(`/${E_GLASS}&size=4~4`);
  const rows = csvParse(String(await exported(page, /CSV/)));
  expect(rows.map(({ electrodes, auc, pareto, tiedWithBest }) => [electrodes, +auc, pareto, tiedWithBest])).toEqual(
    fours.map(({ electrodes, auc, pareto, tiedWithBest }) => [
      electrodes.join(' '),
      auc,
      `${pareto}`,
      `${tiedWithBest}`,
    ]),
  );
  expect(String(await exported(page, /channels.tsv/))).toBe(
    'name\ttype\tunits\treference\nF7-T7\tEEG\tuV\tT7\nF8-T8\tEEG\tuV\tT8\n',
  );
  expect(String(await exported(page, /electrodes.tsv/))).toMatch(/^name\tx\ty\tz\nF7\t-7.17\t4.34\t-1.17\n/);
  const svg = String(await exported(page, /SVG/));
  const text = await page.evaluate(
    (svg) => new DOMParser().parseFromString(svg, 'image/svg+xml').querySelector('svg:root').textContent,
    svg,
  );
  expect(text).toMatch(/Diameter \(cm\).*Measured on CHB-MIT/);
  expect((await exported(page, /PNG/)).readUInt32BE(16)).toBe(2880);

  await page.getByRole('combobox', { name: 'Form' }).selectOption('Behind the ear');
  await expect(page.locator('.nothing-fits')).toContainText('round each ear');
  await page.getByRole('combobox', { name: 'Form' }).selectOption('Glasses');
  await expect(page.locator('.electrode:not(.outside) b')).toHaveText(['Fp1', 'Fp2', 'F7', 'F8', 'T7', 'T8']);
  await expectAccessible(page);

  await button(page, 'Export').click();
  await button(page, /One-page report/).click();
  await expect(page.getByRole('article')).toContainText(/Shoeb.*minute after a seizure/s);
  await expect(fact(page, 'verdict')).toHaveText(/electrodes/);
  await expect(fact(page, 'still-needed')).toContainText(/a ground electrode.*needs no reference/);
  const site = page.locator('.build').getByRole('row', { name: /^T8/ }).getByRole('cell').first();
  await expect(site).toHaveText('78');
  await page.getByRole('spinbutton', { name: /Head circumference/ }).fill('42');
  await expect(site).toHaveText('58');
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
  await expectAccessible(page);
  for (const format of ['A4', 'Letter'])
    expect(String(await page.pdf({ format })).match(/\/Type \/Page\b/g)).toHaveLength(1);
});
