// Takes the README's picture from the production build.

import { chromium } from '@playwright/test';
import { launchOptions, ROOT, startServer } from './browser.js';

const server = await startServer();
const browser = await chromium.launch(launchOptions());
const page = await browser.newPage({ viewport: { width: 1440, height: 850 }, deviceScaleFactor: 1.5 });
await page.goto(server.url);
await page.locator('.expected[aria-busy=false]').waitFor();
await page.locator('[aria-busy=true]').first().waitFor({ state: 'detached' });
await page.screenshot({ path: `${ROOT}docs/studio.png` });
await browser.close();
server.stop();
