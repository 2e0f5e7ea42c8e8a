import { button, expect, fact, test } from '../fixtures.ts';
import { chooseSmallCohort } from '../simulated-run.ts';
import { differences, RELEASES } from './compare.js';
import { download, exportedDesigns, observePage } from './observe.js';

for (const { name: release, folder, read } of RELEASES)
  test.describe(release, () => {
    const { id, designs, resumed, links } = read('page.json');
    test.use({
      storageState: ({ baseURL }, use) =>
        use({ cookies: [], origins: [{ origin: new URL(baseURL).origin, ...read('storage.json') }] }),
    });

    test('every link reaches its view and its choices', async ({ page }) => {
      for (const [link, shown] of Object.entries(links)) {
        await page.goto(`/${link}`);
        await expect
          .poll(async () => differences(shown, await observePage(page)), { message: link, intervals: [50] })
          .toEqual([]);
      }
    });

    test('the stored study, preferences and devices are kept, and its origin gives its signals again', async ({
      page,
    }) => {
      await page.goto(`/#study=${id}&design=T8,P8`);
      await expect(page.getByRole('banner')).toContainText('Renamed');
      await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
      await expect(fact(page, 'electrodes')).toHaveText('T4 T6');
      expect(differences(designs, await exportedDesigns(page))).toEqual([]);

      await page.getByText('This design in detail').click();
      await button(page, /^Retrain this design/).click();
      await button(page, 'Retrain').click();
      await expect(button(page, 'Save the model')).toBeVisible({ timeout: 120_000 });

      await page.goto(`/#study=${id}&view=devices`);
      await page.getByText(/^All \d+ devices/).click();
      await expect(page.getByRole('region', { name: 'My band', exact: true })).toContainText('F7 T3');
    });

    // The run holds its own settings and seed, so this holds training to the release's whatever the default model is.
    test('the unfinished run trains its other folds to the release’s scores', async ({ page }) => {
      await page.goto('/#view=new');
      await button(page, 'Resume').click();
      await expect(page.getByRole('banner')).toContainText('Unfinished', { timeout: 120_000 });
      // The release exported every design, and a seizure study now opens on those with both sides.
      await page.goto(page.url().replace('&bothsides=1', ''));
      expect(differences(resumed, await exportedDesigns(page))).toEqual([]);
      await page.getByRole('link', { name: 'Your data' }).click();
      await chooseSmallCohort(page);
      await page.getByText('More settings').click();
      await expect(page.getByLabel('Engine')).toHaveValue('wasm');
    });

    test('a study file opens in every view, and gives the retrained model that it holds', async ({ page }) => {
      await page.goto('/#view=new');
      await page.getByLabel('Open a study file').setInputFiles(`${folder}/study.eegstudy`);
      await expect(page).toHaveURL(/study=local-/);
      const address = page.url();
      for (const view of ['devices', 'alarms', 'rankings', 'evidence', 'report']) {
        await page.goto(`${address}&view=${view}`);
        await expect
          .poll(() => observePage(page), { intervals: [50] })
          .toMatchObject({ view, drawn: true, notices: 0 });
      }
      const model = read('retrained.model.json');
      await page.goto(`${address}&design=${model.electrodes}&panels=detail`);
      await button(page, /^Retrain this design/).click();
      expect(differences(model, JSON.parse(await download(page, 'Save the model')))).toEqual([]);
    });
  });
