import { build, loadConfigFromFile } from 'vite';
import { ROOT } from './browser.js';

/** Gives the page a file of this folder as the global `bundled`. */
export async function injectBundle(page, file) {
  const { config } = await loadConfigFromFile({ command: 'build', mode: 'production' }, `${ROOT}vite.config.ts`);
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'error',
    plugins: config.worker.plugins(),
    define: { 'process.env.NODE_ENV': '"production"' },
    build: { write: false, lib: { entry: `${ROOT}e2e/${file}`, formats: ['iife'], name: 'bundled' } },
  });
  await page.evaluate(`${output[0].code}; void (globalThis.bundled = bundled)`);
}
