// How a build is looked at from outside. make.js records what a release shows, and the tests look at this build in the
// same way. When a control of the page is renamed, change it here: the recorded values stay as they are.

import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { autoType, csvParse, tsvParse } from 'd3-dsv';

const text = (path) => readFileSync(path, 'utf8');
export const readJson = (path) =>
  JSON.parse(existsSync(`${path}.gz`) ? gunzipSync(readFileSync(`${path}.gz`)) : text(path));

async function node(cwd, ...args) {
  const env = { ...process.env, XDG_CACHE_HOME: join(cwd, 'cache') };
  return (await promisify(execFile)(process.execPath, args, { cwd, env, maxBuffer: 1e8 })).stdout;
}

/** Runs the command of a built checkout in a folder, and throws if it fails. */
export const commandOf = (build, cwd) => (args) => node(cwd, join(build, 'dist/node/cli.js'), ...args);

/** The recordings are too large to keep, so each build simulates them again. A stored study's origin relies on that too. */
export async function simulateAll(build, cwd, { simulate, simulateToo = [], addedFiles = {} }) {
  await Promise.all([simulate, ...simulateToo].map(commandOf(build, cwd)));
  for (const [path, content] of Object.entries(addedFiles)) writeFileSync(join(cwd, path), content);
}

export async function observeApi(build, cwd) {
  return JSON.parse(await node(cwd, fileURLToPath(new URL('use-api.js', import.meta.url)), build));
}

const READERS = {
  json: (output) => JSON.parse(output),
  oneClass: (output) => JSON.parse(output).oneClass,
  csv: (output) => [...csvParse(output, autoType)],
  model: (_, cwd) => readJson(join(cwd, 'written.model.json')),
  // The tables of the trees, without the comments and code around them.
  c: (_, cwd) =>
    Object.fromEntries(
      Array.from(text(join(cwd, 'written.c')).matchAll(/(\w+)\[\w*\] = \{([^}]*)\}/g), ([, name, cells]) => [
        name,
        cells.replace(/\s/g, ''),
      ]),
    ),
  events: (_, cwd) =>
    Object.fromEntries(
      readdirSync(join(cwd, 'events'), { recursive: true })
        .filter((path) => path.endsWith('.tsv'))
        .map((path) => [path, [...tsvParse(text(join(cwd, 'events', path)), autoType)]]),
    ),
};

/** Runs commands in turn, and reads what the last one prints or writes. */
export async function observeCommands(build, cwd, { commands, read = 'json' }) {
  let output;
  for (const args of commands) output = await commandOf(build, cwd)(args);
  return READERS[read](output, cwd);
}

/** The entries of a help text, each on one line, by the flag or argument that they begin with. */
export function helpEntries(help) {
  const entries = help.replace(/\n {3,}/g, ' ').matchAll(/^ {2}(?:-\w, )?([\w-]+)(.*)/gm);
  return Object.fromEntries(Array.from(entries, ([, name, rest]) => [name, rest]));
}

/** Every key at every depth, such as `devices[].score.auc`. */
export function keyPaths(value, path = '') {
  if (value === null || typeof value !== 'object') return [];
  const paths = Array.isArray(value)
    ? value.flatMap((item) => keyPaths(item, `${path}[]`))
    : Object.entries(value).flatMap(([key, item]) => {
        const own = path ? `${path}.${key}` : key;
        return [own, ...keyPaths(item, own)];
      });
  return [...new Set(paths)];
}

/** What the page shows of the choices in its address. */
export function observePage(page) {
  return page.evaluate(async () => {
    const all = (selector) => [...document.querySelectorAll(selector)];
    const labelled = (label) => document.querySelector(`[aria-label="${label}"]`);
    const valueOf = (label) => labelled(label)?.value;
    async function press(element) {
      element?.click();
      await new Promise((resolve) => setTimeout(resolve));
    }
    async function valuesUnder(menu, ...labels) {
      const trigger = document.querySelector(`button[aria-label="${menu}"]`);
      await press(trigger);
      const values = labels.map(valueOf);
      await press(trigger);
      return values;
    }
    await press(all('details:not([open]) > summary').find(({ textContent }) => /in detail$/.test(textContent)));
    const [x, y] = await valuesUnder('Plot options', 'Horizontal axis', 'Vertical axis');
    const [comfort] = await valuesUnder('Weight options', 'Comfort by');
    const facts = all('[data-fact]').map(({ dataset, value, textContent }) => [dataset.fact, value ?? textContent]);
    // A tab's address holds every choice as the page understood it.
    const tab = all('nav a').find(({ textContent }) => textContent === 'Evidence');
    return {
      view: document.querySelector('[data-view]')?.dataset.view,
      drawn: all('main h2').length > 0,
      notices: all('[role=alert]').filter(({ textContent }) => textContent).length,
      choices: tab && { ...Object.fromEntries(new URLSearchParams(tab.hash.slice(1))), view: undefined },
      controls: { x, y, comfort, first: valueOf('First device'), second: valueOf('Second device') },
      scores: {
        designs: /[\d,]+( of [\d,]+)?/.exec(document.querySelector('[aria-label="All designs"] h2')?.textContent)?.[0],
        ...Object.fromEntries(facts.filter(([name]) => /^(electrodes|auc|cost|power|battery|diameter)$/.test(name))),
      },
    };
  });
}

export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name }).click()]);
  return text(await file.path());
}

/** The page's table of the designs of the study that it shows. */
export async function exportedDesigns(page) {
  await page.getByRole('button', { name: 'Export', exact: true }).click();
  return READERS.csv(await download(page, /CSV/));
}
