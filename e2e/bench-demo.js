// Times the demo in Chromium, from the click on each named electrode to the last sentence, which it prints too.

import { chromium } from '@playwright/test';
import { launchOptions, secondsUntil, startServer } from './browser.js';

const server = await startServer();
process.on('exit', server.stop);
const browser = await chromium.launch(launchOptions());
for (const focus of process.argv.length > 2 ? process.argv.slice(2) : ['T7']) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: 'block' });
  await page.goto(`${server.url}#view=demo`);
  await page.locator('.trace').first().waitFor();
  const seconds = page.evaluate(secondsUntil, {
    firstScoresSeconds: '[aria-label*="mean AUC"]',
    finishedSeconds: '[data-done=true]',
  });
  await page.locator(`[data-electrode="${focus}"]`).click();
  console.log(JSON.stringify({ ...(await seconds), sentence: await page.locator('[data-done=true]').textContent() }));
  await page.close();
}
await browser.close();
server.stop();
