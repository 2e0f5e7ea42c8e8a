import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { ROOT, startServer } from './browser.js';
import { ENV } from './command-line.ts';
import { writeSmallCohort } from './small-cohort.ts';

test.describe.configure({ mode: 'serial' });

// Outside the checkout, so that none of its packages can be found by accident.
let home;
const run = (command, ...args) => execFileSync(command, args, { cwd: home, env: ENV, encoding: 'utf8', stdio: 'pipe' });
const command = () => join(home, 'node_modules/.bin/electrode-studio');

test.beforeAll(async () => {
  home = mkdtempSync(join(tmpdir(), 'electrode-studio-'));
  writeFileSync(join(home, 'package.json'), '{"type": "module"}');
  const tarball = run('npm', 'pack', ROOT, '--silent', '--ignore-scripts').trim();
  run('npm', 'install', '--offline', '--no-audit', '--no-fund', `./${tarball}`);
  await writeSmallCohort(join(home, 'recordings'));
});
test.afterAll(() => rmSync(home, { recursive: true }));

test('the installed tarball serves the studio with its bundled studies', async ({ page }) => {
  const { url, stop } = await startServer(command());
  try {
    await page.goto(url);
    await expect(page.getByRole('heading', { name: '32,399 designs' })).toBeVisible();
    await page.goto(`${url}#study=motor`);
    await expect(page.getByRole('banner')).toContainText('Motor imagery');
  } finally {
    stop();
  }
});

test('its API has types, and gives what its commands give', () => {
  run(
    command(),
    'run',
    'recordings',
    '--task',
    'seizure',
    '--sizes',
    '2',
    '--episodes',
    '5',
    '--out',
    'command.eegstudy',
  );
  const rank = (study) => JSON.parse(run(command(), 'rank', study, '--top', '3', '--format', 'json'));

  copyFileSync(`${ROOT}e2e/api-user.mts`, join(home, 'user.mts'));
  run(
    process.execPath,
    `${ROOT}node_modules/typescript/bin/tsc`,
    '--strict',
    '--skipDefaultLibCheck',
    '--module',
    'nodenext',
    'user.mts',
  );
  const { subjects, simulated, own, bundled, refusals } = JSON.parse(run(process.execPath, 'user.mjs'));
  expect({ subjects, simulated }).toEqual({ subjects: 3, simulated: true });
  expect(own).toEqual(rank('command.eegstudy'));
  expect(bundled).toEqual(rank('seizure'));
  expect(readFileSync(join(home, 'api.eegstudy')).equals(readFileSync(join(home, 'command.eegstudy')))).toBe(true);
  expect(refusals).toEqual([
    expect.stringMatching(/^InputError: nowhere cannot be read/),
    expect.stringMatching(/^InputError: runStudy has no option "size"/),
    expect.stringMatching(/^InputError: The first argument did not come from readRecordings/),
  ]);
});
