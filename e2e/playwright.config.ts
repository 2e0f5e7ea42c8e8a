import { defineConfig } from '@playwright/test';
import { testLaunchOptions } from './browser.js';

export default defineConfig({
  testDir: '.',
  outputDir: '../test-results',
  timeout: 180_000,
  expect: { timeout: 20_000 },
  workers: 2,
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  // A service worker would hide requests from the tests that watch them. hosting.spec.ts allows it.
  use: { viewport: { width: 1440, height: 900 }, launchOptions: testLaunchOptions(), serviceWorkers: 'block' },
});
