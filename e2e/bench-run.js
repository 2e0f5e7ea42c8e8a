// Times a study in Chromium, from a folder of recordings to its scores. The page keeps the time, as polling it costs some.

import { chromium } from '@playwright/test';
import { launchOptions, secondsUntil, startServer } from './browser.js';

const [folder] = process.argv.slice(2);
if (!folder) throw new Error('Name a folder of labelled recordings.');
const server = await startServer();
process.on('exit', server.stop);
const browser = await chromium.launch(launchOptions());
const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: 'block' });
await page.goto(`${server.url}#view=new`);
await page.locator('input[webkitdirectory]').setInputFiles(folder);
const estimate = await page.getByText(/designs, roughly/).textContent({ timeout: 600_000 });
const seconds = page.evaluate(secondsUntil, {
  trainingSeconds: 'progress[aria-label="Training episodes"]',
  firstDesignsSeconds: '[aria-label$="designs scored so far"]',
  firstFinalDesignsSeconds: '.watch:not(:has(.badge)) [aria-label$="designs scored so far"]',
  furtherChannelsSeconds: 'progress[aria-label="Reading further channels"]',
  finishedSeconds: '.design-view',
});
await page.getByRole('button', { name: 'Train and score' }).click();
console.log(JSON.stringify({ estimate, ...(await seconds) }));
await browser.close();
server.stop();
