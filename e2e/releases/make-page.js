// The part of make.js that uses the release's page as a person would, and records its storage and what its links show.

import { join } from 'node:path';
import { chromium, expect } from '@playwright/test';
import { launchOptions, startServer } from '../browser.js';
import { exportedDesigns, observePage } from './observe.js';

const button = (page, name) => page.getByRole('button', { name, exact: true });

async function enter(page, label, text) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press('Enter');
}

/** O2 stands in for P8, so that the study's signals cannot be had again without its corrections. */
async function startRun(page, name, episodes) {
  await page.getByRole('link', { name: 'Your data' }).click();
  await page.getByText('No recordings at hand?').click();
  await page.getByLabel('Seizure focus').selectOption('T8');
  await page.getByLabel('Subjects', { exact: true }).fill('3');
  await button(page, 'Simulate recordings').click();
  await page.getByLabel('Show all').check();
  for (const electrode of 'Fp1 Fp2 F3 Fz F4 C3 Cz C4 P3 Pz P4 P8 O1'.split(' '))
    await enter(page, `Name of EEG ${electrode}-REF`, '');
  await enter(page, 'Name of EEG O2-REF', 'P8');
  await page.getByText('More settings').click();
  await page.getByLabel('Engine').selectOption('wasm');
  await enter(page, 'Name', name);
  await enter(page, 'Training steps', `${episodes}`);
  await enter(page, 'Most windows', '50');
  await button(page, 'Train and score').click();
}

async function finishedId(page) {
  await page.waitForURL((url) => /study=local-/.test(url.hash) && !/view=new/.test(url.hash));
  return /local-\w+/.exec(page.url())[0];
}

/** Between them they have every view and every key. Bundled studies can be rebuilt, so their scores are not kept. */
const linksTo = (id) => [
  ...['design', 'report', 'devices', 'evidence', 'alarms', 'rankings', 'new', 'benchmark'].map(
    (view) => `#v=1&view=${view}&study=${id}`,
  ),
  `#v=1&study=${id}&design=F7,T3,F8,T4&pins=F7,T7~F8,T8&powermodel=4,1,3,2&artifactenergy=500&battery=100,3&device=e-glass`,
  `#v=1&study=${id}&design=top&weights=20,0.2,2&comfort=wire&x=power&y=hair&spread=0&paths=1&head=worth`,
  ...['auc=0.6~0.99', 'size=3~4', 'power=~8.5', 'diameter=10~', 'wire=~15', 'hair=1~1'].map(
    (limit) => `#v=1&study=${id}&${limit}`,
  ),
  `#v=1&study=${id}&symmetric=1&offhair=1`,
  `#v=1&study=${id}&require=P7&forbid=F8`,
  '#v=1&view=devices&study=motor&first=insight&second=C3,C4%3AMy%20band',
  `#v=1&study=${id}&design=F7,T7,T8&form=glasses&loose=0.4~&powerper=channel&moresites=1&panels=detail,table`,
  `#v=1&view=report&study=${id}&design=F7,T7&circumference=58`,
  '#v=1&view=devices&study=dementia&first=crown&second=epoc-x&third=muse&fourth=cyton',
  '#v=1&view=alarms&level=10&detection=4,2&timeline=F7,F8,T7,T8&cohort=2&threshold=others&rules=szcore',
  '#v=1&view=evidence&questions=people,cohorts,rankings,training,estimates,searches&shown=sizes~all,start~2',
  '#v=1&study=alpha&design=O1,O2',
  '#v=1&study=seizure&design=F7,F8,T7,T8&weights=20,0.1,1&size=~6&pins=F7,T7~F8,T8',
];

export async function recordPage(build) {
  const server = await startServer(join(build, 'dist/node/cli.js'));
  const browser = await chromium.launch(launchOptions());
  try {
    const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, serviceWorkers: 'block' });
    context.setDefaultTimeout(120_000);
    // With one worker the folds train in turn, so that a run can be stopped between them.
    await context.addInitScript(() => Object.defineProperty(navigator, 'hardwareConcurrency', { value: 1 }));
    const page = await context.newPage();

    await page.goto(`${server.url}#view=devices`);
    await button(page, 'Add your own device').click();
    await page.getByLabel('Device name').fill('My band');
    await enter(page, 'Its electrodes', 'F7, T7');
    await button(page, 'Save and compare').click();

    await page.goto(server.url);
    await startRun(page, 'Finished', 20);
    const id = await finishedId(page);
    await page.getByTitle(/^Switch, rename/).click();
    await button(page, 'Rename Finished').click();
    await enter(page, 'New name', 'Renamed');
    await button(page, 'Rename Renamed').waitFor();
    await page.keyboard.press('Escape');
    await expect(page.getByTitle(/^Switch, rename/)).toContainText('Renamed');
    const designs = await exportedDesigns(page);

    await startRun(page, 'Unfinished', 150);
    // The first scores show once a fold is trained. A press from outside the page could come after the last one.
    await page.waitForFunction(() => {
      const cancel = [...document.querySelectorAll('button')].find(
        ({ textContent }) => textContent.trim() === 'Cancel',
      );
      if (!cancel || !document.querySelector('.watch')) return false;
      cancel.click();
      return true;
    });
    await button(page, 'Resume').waitFor();
    await button(page, 'Settings').click();
    await button(page, 'Dark').click();
    await page.getByLabel(/^Old names/).check();
    await page.keyboard.press('Escape');
    const [{ localStorage, indexedDB }] = (await context.storageState({ indexedDB: true })).origins;
    expect(JSON.stringify(indexedDB)).toContain('model-0');
    expect(JSON.stringify(indexedDB)).not.toContain('model-2');

    await button(page, 'Resume').click();
    await finishedId(page);
    const resumed = await exportedDesigns(page);

    const links = {};
    for (const link of linksTo(id)) {
      await page.goto('about:blank');
      await page.goto(server.url + link, { waitUntil: 'networkidle' });
      await page.locator('main h2').first().waitFor();
      links[link] = await observePage(page);
      expect(links[link].notices, link).toBe(0);
      if (!link.includes(id) || links[link].view !== 'design') delete links[link].scores;
    }
    return { storage: { localStorage, indexedDB }, shown: { id, designs, resumed, links } };
  } finally {
    await browser.close();
    server.stop();
  }
}
