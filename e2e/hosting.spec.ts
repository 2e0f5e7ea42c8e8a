import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { test as plainTest } from '@playwright/test';
import sirv from 'sirv';
import { ROOT, startServer } from './browser.js';
import { cli, expectRefusal } from './command-line.ts';
import { button, expect, test } from './fixtures.ts';
import { chooseSmallCohort, finishedStudy, setUpRun } from './simulated-run.ts';

const SUB_PATH = '/lab/tools/studio/';

/** A host that knows nothing of the studio, and sends no headers for it. */
const onStaticHost = test.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  host: async ({}, use) => {
    const host = createServer((request, response) => {
      if (!request.url.startsWith(SUB_PATH)) return void response.writeHead(404).end();
      request.url = request.url.slice(SUB_PATH.length - 1);
      response.setHeader('Cache-Control', 'no-store');
      host.files(request, response);
    });
    host.files = sirv(`${ROOT}dist/web`);
    await once(host.listen(0, '127.0.0.1'), 'listening');
    await use(host);
    host.close();
  },
  baseURL: ({ host }, use) => use(`http://127.0.0.1:${host.address().port}${SUB_PATH}`),
});

onStaticHost.use({ serviceWorkers: 'allow' });

/** The build again, with another name for every script, as a release has that changes them all. */
function nextRelease(folder) {
  cpSync(`${ROOT}dist/web`, folder, { recursive: true });
  const scripts = readdirSync(`${folder}/assets`).filter((name) => name.endsWith('.js'));
  const names = new RegExp(scripts.join('|'), 'g');
  for (const path of ['index.html', 'sw.js', ...scripts.map((name) => `assets/${name}`)]) {
    const text = readFileSync(`${folder}/${path}`, 'utf8').replace(names, 'next-$&');
    writeFileSync(`${folder}/${path}`, text.replace(/(index\.html.,revision:.)/, '$1next'));
  }
  for (const name of scripts) renameSync(`${folder}/assets/${name}`, `${folder}/assets/next-${name}`);
  return sirv(folder);
}

const scriptOf = (page) => page.locator('script[src]').getAttribute('src');

onStaticHost(
  'under a sub-path, an open tab outlives an update and its host, and then reloads',
  { tag: '@slow' },
  async ({ page, context, host, baseURL }) => {
    await page.goto(`${baseURL}#view=benchmark`);
    await page.waitForFunction(() => navigator.serviceWorker.controller);

    host.files = nextRelease(test.info().outputPath('next'));
    const other = await context.newPage();
    await other.goto(`${baseURL}#view=benchmark`);
    await button(other, 'Reload').click({ timeout: 90_000 });
    await expect.poll(() => scriptOf(other)).toContain('next-');
    await other.close();
    host.close();
    host.closeAllConnections();

    // This tab has not yet loaded these views, nor the workers that train.
    for (const name of ['Devices', 'Evidence']) {
      await page.getByRole('link', { name, exact: true }).click();
      await expect(page.getByRole('main').getByRole('heading').first()).toBeVisible();
    }
    await page.getByRole('link', { name: 'Your data' }).click();
    await chooseSmallCohort(page);
    await setUpRun(page, { sizes: '2-3', episodes: 2 });
    await button(page, 'Train and score').click();
    expect((await finishedStudy(page)).designs.count).toBe(6);
    expect(await scriptOf(page)).not.toContain('next-');

    await button(page, 'Reload').click();
    await expect.poll(() => scriptOf(page)).toContain('next-');
    await page.goto(`${baseURL}#study=motor`);
    await expect(page.getByRole('banner')).toContainText('Motor imagery');
  },
);

plainTest('the page itself forbids inline scripts, without a header', async ({ page }) => {
  const { url, stop } = await startServer();
  await page.route(url, (route) => route.fulfill({ path: `${ROOT}dist/web/index.html` }));
  await page.goto(url);
  const outcome = await page.evaluate(async () => {
    const refused = new Promise((resolve) => addEventListener('securitypolicyviolation', resolve));
    document.body.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' }));
    return window.ran ?? (await refused).effectiveDirective;
  });
  stop();
  expect(outcome).toBe('script-src-elem');
});

test('the server gives the build and nothing else, under its loopback names alone', async ({ request, baseURL }) => {
  const status = async (path, headers) => (await request.get(baseURL + path, { headers })).status();
  const paths = ['', 'package.json', '..%2f..%2fpackage.json', '..%2fnode%2fcli.js'];
  expect(await Promise.all(paths.map((path) => status(path)))).toEqual([200, 404, 404, 404]);
  expect([await status('', { host: 'localhost' }), await status('', { host: 'studio.test' })]).toEqual([200, 403]);
  expect((await request.get(baseURL)).headers()['content-security-policy']).toContain("connect-src 'self'");
  const { hostname, port } = new URL(baseURL);
  expect(hostname).toBe('127.0.0.1');
  await expectRefusal(cli(ROOT, 'serve', '--port', port), /in use. Choose another/);
});
