// Counts what the WebGPU path asks of a GPU and of its own thread. The adapter is software, so no GPU time is reported.

import { chromium } from '@playwright/test';
import { launchOptions, SOFTWARE_GPU } from './browser.js';
import { injectBundle } from './bundle.js';

const EPISODES = 50;

/** Playwright answers for this address. WebGPU needs a secure one. */
const BLANK = 'http://localhost/';

const browser = await chromium.launch(launchOptions(...SOFTWARE_GPU));
let page, tools;

/** Each engine starts cold and without the studio's heap, as a worker does. */
async function openBlankPage() {
  await page?.close();
  page = await browser.newPage();
  await page.route(BLANK, (route) => route.fulfill({ contentType: 'text/html', body: '' }));
  await page.goto(BLANK);
  await injectBundle(page, 'gpu-work.ts');
  tools = await page.context().newCDPSession(page);
  // The thread's own processor time, which leaves out its waits and the browser's GPU process.
  await tools.send('Performance.enable', { timeDomain: 'threadTicks' });
}

async function totals() {
  const { metrics } = await tools.send('Performance.getMetrics');
  const seconds = metrics.find(({ name }) => name === 'ThreadTime').value;
  return { ...(await page.evaluate('bundled.counts')), threadMicroseconds: 1e6 * seconds };
}

/** Each count for one of the units that the work returns. */
async function perUnit(work) {
  const before = await totals();
  const units = await page.evaluate(work);
  return Object.fromEntries(
    Object.entries(await totals()).map(([name, total]) => [name, +((total - before[name]) / units).toPrecision(3)]),
  );
}

async function scoring(engine) {
  await openBlankPage();
  await page.evaluate(`bundled.load('${engine}')`);
  return [await perUnit('bundled.score()'), await page.evaluate('[...aucs]')];
}

const [[wasm, expected], [webgpu, aucs]] = [await scoring('wasm'), await scoring('webgpu')];
const report = {
  simulated: true,
  eachDesign: { ...webgpu, wasmThreadMicroseconds: wasm.threadMicroseconds },
  shareOfWasmTime: +(webgpu.threadMicroseconds / wasm.threadMicroseconds).toFixed(3),
  largestAucDifference: Math.max(...aucs.map((auc, i) => Math.abs(auc - expected[i]))),
  eachEpisodeOfAFold: await perUnit(`bundled.train(${EPISODES})`),
};
console.log(JSON.stringify(report, null, 2));
await browser.close();
