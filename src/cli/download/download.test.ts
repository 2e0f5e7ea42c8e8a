import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { downloadSet } from './download-set.ts';
import { PUBLIC_SETS } from './public-sets.ts';

const BASE = '/files/chbmit/1.0.0/';
const FIRST = 'chb01/chb01_01.edf';
const samples = (seed) => Buffer.from(Array.from({ length: 40_000 }, (_, i) => (i * seed) % 251));
const FILES = {
  [FIRST]: samples(3),
  'chb01/chb01-summary.txt': Buffer.from('summary'),
  'chb02/chb02_16+.edf': samples(5),
  'chb10/chb10_01.edf': samples(7),
};

/** A server on loopback. `meddle` may answer a request for the first recording in its place, and then returns true. */
async function mirror({ meddle = () => false, files = FILES, unsummed = [], heads = true } = {}) {
  const RECORDS = [...Object.keys(files).filter((path) => path.endsWith('.edf')), ...unsummed].join('\n');
  const summed = { ...files, RECORDS: Buffer.from(RECORDS) };
  const sums = Object.entries(summed).map(
    ([path, bytes]) => `${createHash('sha256').update(bytes).digest('hex')} ${path}`,
  );
  const served = { ...summed, 'SHA256SUMS.txt': Buffer.from(sums.join('\r\n')) };
  const [log, ranges] = [[], []];
  const server = createServer(({ url, method, headers }, response) => {
    const path = decodeURIComponent(url).replace(BASE, '');
    if (!served[path]) return response.writeHead(404).end();
    if (method === 'HEAD' && !heads) return response.writeHead(405).end();
    if (method === 'GET' && path.endsWith('.edf')) log.push(path);
    if (method === 'GET' && path === FIRST && meddle(response, ranges.push(headers.range))) return;
    const start = Number(/\d+/.exec(headers.range ?? '0')[0]);
    response
      .writeHead(start ? 206 : 200, { 'Content-Length': served[path].length - start })
      .end(served[path].subarray(start));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const here = mkdtempSync(join(tmpdir(), 'download-'));
  onTestFinished(() => {
    server.close().closeAllConnections();
    rmSync(here, { recursive: true });
  });
  const folder = join(here, 'set');
  const download = (subjects, path = '') =>
    downloadSet(
      PUBLIC_SETS.chbmit,
      folder,
      {
        from: new URL(`http://127.0.0.1:${server.address().port}${path}`),
        subjects,
        patience: { pauseMs: 1, silenceMs: 1000 },
      },
      { update: () => {}, interrupt: (line) => log.push(line) },
    );
  const isWhole = (path) => readFileSync(join(folder, path)).equals(files[path]);
  return { here, folder, log, ranges, download, isWhole };
}

const sendPart = (response, then) =>
  response
    .writeHead(200, { 'Content-Length': 40_000 })
    .write(FILES[FIRST].subarray(0, 9000), () => setTimeout(then, 50)) || true;

test('the licence and the size come first, the chosen subjects arrive, and nothing is fetched twice', async () => {
  const { folder, log, download, isWhole } = await mirror();
  await download('1-2');
  expect(log).toEqual([
    expect.stringContaining('ODC-By 1.0'),
    expect.stringContaining('Size: 80.1 kB'),
    FIRST,
    'chb02/chb02_16+.edf',
  ]);
  expect(readdirSync(folder).sort()).toEqual(['RECORDS', 'chb01', 'chb02']);
  await download('CHB10,1', BASE);
  expect(log.slice(5)).toEqual([expect.stringContaining('40.0 kB still to fetch'), 'chb10/chb10_01.edf']);
  expect(Object.keys(FILES).every(isWhole)).toBe(true);
  await expect(download('1,7')).rejects.toThrow('no subject "7". Choose among chb01 to chb10');
  await expect(download('1', '/elsewhere')).rejects.toThrow(/RECORDS was not found/);
});

test.each([
  [
    'a broken connection',
    (response, n) => n === 1 && sendPart(response, () => response.destroy()),
    [undefined, 'bytes=9000-'],
  ],
  ['silence', (response, n) => n === 1 && sendPart(response, () => {}), [undefined, 'bytes=9000-']],
  ['a busy server', (response, n) => n < 3 && response.writeHead(503).end(), [undefined, undefined, undefined]],
  ['damage on the way', (response, n) => n === 1 && response.end(samples(4)), [undefined, undefined]],
  [
    'a server that ignores ranges',
    (response, n) => (n === 1 ? sendPart(response, () => response.destroy()) : response.end(FILES[FIRST])),
    [undefined, 'bytes=9000-'],
  ],
])('a download survives %s', async (_, meddle, asked) => {
  const { ranges, download, isWhole } = await mirror({ meddle });
  await download('1');
  expect([isWhole(FIRST), ranges]).toEqual([true, asked]);
});

test('a download that gave up goes on from where it stopped, even without sizes', async () => {
  let isDown = true;
  const { folder, log, ranges, download, isWhole } = await mirror({
    heads: false,
    meddle: (response, n) =>
      isDown && (n === 1 ? sendPart(response, () => response.destroy()) : response.writeHead(500).end()),
  });
  await expect(download('1')).rejects.toThrow(/chb01_01.edf cannot be fetched: the server answered 500/);
  expect(log[1]).toContain('no size for 3');
  expect(readdirSync(join(folder, 'chb01'))).not.toContain('chb01_01.edf');
  isDown = false;
  await download('1');
  expect([isWhole(FIRST), ranges.at(-1)]).toEqual([true, 'bytes=9000-']);
});

test.each([
  ['failed its checksum', (response) => response.end(samples(4))],
  ['answered 403', (response) => response.writeHead(403).end()],
])('a file that %s is named and not kept, and the others arrive', async (words, meddle) => {
  const { folder, log, download, isWhole } = await mirror({ meddle, unsummed: ['chb02/extra.edf'] });
  await expect(download()).rejects.toThrow('lacks 2 of 6 files');
  expect(log).toEqual(
    expect.arrayContaining([expect.stringContaining(words), expect.stringContaining('extra.edf has no')]),
  );
  expect(readdirSync(join(folder, 'chb01'))).toEqual(['chb01-summary.txt']);
  expect(isWhole('chb10/chb10_01.edf')).toBe(true);
});

test('a file of the user’s stays, and no link is followed out of the folder', async () => {
  const { here, folder, download } = await mirror();
  for (const path of ['set/chb01', 'other']) mkdirSync(join(here, path), { recursive: true });
  writeFileSync(join(folder, FIRST), 'mine');
  symlinkSync(join(here, 'other'), join(folder, 'chb02'));
  await expect(download()).rejects.toThrow('lacks 2 of 5 files');
  expect([readFileSync(join(folder, FIRST), 'utf8'), readdirSync(join(here, 'other'))]).toEqual(['mine', []]);
});

test.each(['../out.edf', 'chb01/../../out.edf', 'chb01\\..\\..\\out.edf', 'C:/out.edf'])(
  'a list with the path %s is refused before anything is written',
  async (path) => {
    const { here, download } = await mirror({ files: { ...FILES, [path]: samples(2) } });
    await expect(download()).rejects.toThrow('no plain path');
    expect(readdirSync(here)).toEqual([]);
  },
);
