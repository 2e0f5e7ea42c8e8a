// Measures the page in Chromium. A time runs from the input event until the frame that answers it has been rendered.

import { readFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { runnerImport } from 'vite';
import { launchOptions, ROOT, startServer } from './browser.js';

const TURNS = 65;

async function measure(selector, kind, turns) {
  const targets = document.querySelectorAll(selector);
  const setValue = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set;
  const times = [];
  for (let turn = 0; turn < turns; turn++) {
    await new Promise((resolve) => setTimeout(() => requestAnimationFrame(resolve), 30));
    const start = performance.now();
    if (kind === 'slider') {
      setValue.call(targets[0], 5 + (turn % 40));
      targets[0].dispatchEvent(new Event('input', { bubbles: true }));
    } else targets[(turn * 7) % targets.length].click();
    // The event is raised inside a frame, so a message arrives just after that frame's layout and paint.
    await new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = resolve;
      port2.postMessage(null);
    });
    times.push(performance.now() - start);
  }
  const warm = times.slice(5).sort((a, b) => a - b);
  return { medianMs: +warm[30].toFixed(1), p95Ms: +warm[56].toFixed(1) };
}

const SIMULATED_DESIGNS = 500_000;

/** Random scores for the smallest designs of the motor study's cap. They serve only to be drawn. */
async function simulatedStudy() {
  const load = async (path) => (await runnerImport(`${ROOT}src/${path}.ts`)).module;
  const [{ readStudy, writeStudy }, { designsOfSize, countDesigns }, { packDesigns }, { emptyScores }, random] =
    await Promise.all(
      ['study/file/study-file', 'scalp/spaces', 'scalp/design-table', 'stats/score-columns', 'stats/random'].map(load),
    );
  const { montage, provenance, scores: real } = readStudy(readFileSync(`${ROOT}models/motor.eegstudy`), 'motor');
  const [all, coverage, next] = [[], [], random.seededRandom(1, 'benchmark')];
  for (let size = 2; all.length < SIMULATED_DESIGNS; size++) {
    const before = all.length;
    for (const design of designsOfSize(montage, size)) if (all.push(design) === SIMULATED_DESIGNS) break;
    coverage.push({ size, scored: all.length - before, feasible: countDesigns(montage).counts[size] });
  }
  const scores = emptyScores(real.subjects.slice(0, 8), all.length);
  all.forEach(({ length }, row) => {
    const auc = 0.85 - 0.2 / length + 0.02 * random.gaussian(next);
    [scores.auc[row], scores.aucLow[row], scores.aucHigh[row]] = [auc, auc - 0.04, auc + 0.04];
    for (const column of Object.values(scores.bySubject))
      for (let subject = 0; subject < 8; subject++) column[8 * row + subject] = 1000 * auc + 100 * (next() - 0.5);
  });
  return writeStudy({
    name: 'Simulated scores',
    provenance: { ...provenance, data: { ...provenance.data, name: 'random scores', simulated: true } },
    designs: packDesigns(montage.electrodes.length, all),
    ...{ montage, coverage, scores, addedRows: [], validationScores: null, models: [], results: {} },
  });
}

const [studyPath] = process.argv.slice(2);
const studies = studyPath
  ? { [studyPath]: readFileSync(studyPath) }
  : { seizure: null, dementia: null, simulated: Buffer.from(await simulatedStudy()) };
const server = await startServer();
process.on('exit', server.stop);
const browser = await chromium.launch(launchOptions());
for (const [study, body] of Object.entries(studies)) {
  for (const deviceScaleFactor of [1, 2]) {
    const page = await browser.newPage({
      viewport: { width: 1440, height: 900 },
      deviceScaleFactor,
      serviceWorkers: 'block',
    });
    if (body) await page.route('**/models/seizure*', (route) => route.fulfill({ body }));
    await page.goto(body ? server.url : `${server.url}#study=${study}`);
    await page.locator('.scatter[aria-busy=false]').waitFor({ timeout: 120_000 });
    await page.waitForFunction(() => !document.querySelector('[aria-busy=true]'), null, { timeout: 120_000 });
    const session = await page.context().newCDPSession(page);
    await session.send('Performance.enable', { timeDomain: 'threadTicks' });
    const cpuSeconds = async () =>
      (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration').value;
    // The main thread's own processor time is what a busy machine disturbs least.
    const run = async (selector, kind) => {
      const before = await cpuSeconds();
      const times = await page.evaluate(`(${measure})(${JSON.stringify(selector)}, '${kind}', ${TURNS})`);
      return { ...times, meanCpuMs: +((1000 * ((await cpuSeconds()) - before)) / TURNS).toFixed(1) };
    };
    const result = {
      study,
      designs: await page.locator('.scatter h2').textContent(),
      deviceScaleFactor,
      firstPlotMs: Math.round(await page.evaluate(() => performance.getEntriesByName('first-plot')[0].startTime)),
      weightChange: await run('input[type=range]', 'slider'),
      electrodeClick: await run('.electrode', 'click'),
    };
    console.log(JSON.stringify(result));
    await page.close();
  }
}
await browser.close();
server.stop();
