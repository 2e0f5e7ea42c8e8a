import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { sum } from 'd3-array';
import { expect, test } from 'vitest';

const filesIn = (folder, ending) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));
const PAGES = ['README.md', ...filesIn('docs', '.md')];
const text = (path) => readFileSync(path, 'utf8');

const anchorsOf = (path) =>
  Array.from(text(path).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('the manual has under 13,000 words, as wc counts them', () => {
  expect(sum(PAGES, (page) => text(page).match(/\S+/g).length)).toBeLessThan(13_000);
});

test('every link within the manual reaches its file and heading', () => {
  const links = PAGES.flatMap((page) =>
    Array.from(text(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g), ([, file, anchor]) => ({
      page,
      target: file ? join(dirname(page), file) : page,
      anchor,
    })),
  );
  const broken = links.filter(
    ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(broken).toEqual([]);
  expect(links.map(({ target }) => target)).toEqual(expect.arrayContaining(filesIn('docs', '.md')));
});

test('the bundled studies total at most 35 MB', () => {
  const studies = filesIn('models', '.eegstudy');
  expect(studies).not.toEqual([]);
  expect(sum(studies, (path) => statSync(path).size)).toBeLessThanOrEqual(35e6);
});
