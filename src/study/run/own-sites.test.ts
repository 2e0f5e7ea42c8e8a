import { beforeAll, expect, test } from 'vitest';
import { readDataset } from '../../recordings/dataset.ts';
import { cohortFiles } from '../../recordings/simulator/cohort-files.ts';
import { earRings } from '../../recordings/simulator/ear-rings.ts';
import { TEN_TWENTY } from '../../recordings/simulator/options.ts';
import { deviceWithId } from '../../scalp/devices.ts';
import { distanceCm, electrodeNamed, ELECTRODES } from '../../scalp/electrodes.ts';
import { siteOnMap } from '../../scalp/head.ts';
import { partnerOf, symmetricMontage, siteOf } from '../../scalp/montages.ts';
import { countDesigns } from '../../scalp/spaces.ts';
import { mirrorPairsOf } from '../../signal/feature-sets/hemisphere-contrast.ts';
import { keptCohort } from '../../testing/cohorts.ts';
import { memoryFile } from '../../testing/recording-files.ts';
import { quickStudy } from '../../testing/studies.ts';
import { comfortOf } from '../../tradeoff/comfort.ts';
import { readStudy, writeStudy } from '../file/study-file.ts';
import { planApplied } from '../plan/apply.ts';
import { chooseMontage, montagesToTry } from '../plan/choose-montage.ts';
import { planStudy } from '../plan/plan.ts';
import { electrodesTsv } from '../query/bids-design.ts';
import { rankDesigns } from '../query/by-cost.ts';

const RINGS = earRings();
const namesOf = (things) => things.map(({ name }) => name);
const cohortOf = (sites, standard = [], options = {}) =>
  keptCohort({
    subjects: 5,
    seizuresPerSubject: 3,
    rateHz: 64,
    sites,
    electrodes: [...standard, ...namesOf(sites)],
    ...options,
  });
const choose = ({ entries }, taskMontage = 'double-banana-20', chosen?) =>
  chooseMontage(entries, montagesToTry(entries, taskMontage, chosen), 'data');

const files = [];
let study;
beforeAll(async () => {
  for await (const { path, bytes } of cohortFiles(cohortOf(RINGS, [], { focus: 'TP8' })))
    files.push(memoryFile(path, bytes));
  study = readStudy(writeStudy(await quickStudy(await readDataset('ears', files))), 'ears');
}, 120_000);

test('a planted focus is found among sites that the files give only by their coordinates', () => {
  const ranked = [...rankDesigns(study)].sort((a, b) => b.auc - a.auc);
  const fromFocusCm = ranked[0].electrodes.map((name) =>
    distanceCm(siteOf(study.montage, name), electrodeNamed('TP8')),
  );
  expect(Math.min(...fromFocusCm)).toBeLessThan(4);
  expect(ranked[0].auc).toBeGreaterThan(0.75);
  const left = ranked.filter(({ electrodes }) => electrodes[0].startsWith('L'));
  expect(left).toHaveLength(8);
  for (const { auc } of left) expect(auc).toBeLessThan(0.62);
});

test('a ring round each ear gives two rings of channels, on bare skin, and the study keeps the sites', () => {
  const { montage } = study;
  const steps = montage.channels.map(({ electrodes: [a, b] }) => [
    a >> 3 === b >> 3,
    Math.min(Math.abs(a - b), 8 - Math.abs(a - b)),
  ]);
  expect(steps).toEqual(Array(16).fill([true, 1]));
  for (const site of RINGS) expect(distanceCm(siteOf(montage, site.name), site)).toBeLessThan(0.05);
  expect(comfortOf(montage.electrodes, 'hair', montage)).toBe(0);
  expect(comfortOf(['L1', 'L5'], 'diameter', montage)).toBeCloseTo(6.4, 0);
  expect(electrodesTsv(montage, ['L1', 'R1'], 61)).toMatch(/L1\t-8\.\d+.*\r?\nR1\t8\./);
  expect([deviceWithId('L2,L1', montage).electrodes, deviceWithId('L1,L9', montage)]).toEqual([['L1', 'L2'], null]);
});

test('a file whose sites are not valid is refused', () => {
  const [first, ...rest] = study.montage.sites;
  for (const sites of [
    rest,
    [{ ...first, name: 'L1"]' }, first, ...rest],
    [{ ...first, xCm: 1e9 }, ...rest],
    [first, first, ...rest],
  ])
    expect(() => readStudy(writeStudy({ ...study, montage: { ...study.montage, sites } }), 'ears')).toThrow(
      /ears is damaged.*(sites|"L1" is no)/,
    );
});

test('other recordings take the sites of the study, and are told where theirs differ', async () => {
  const bare = await readDataset(
    'bare',
    files.filter(({ path }) => !path.endsWith('electrodes.tsv')),
  );
  expect(() => planStudy(bare, { task: 'seizure' })).toThrow(/give a table of their sites/);
  const { montage, provenance } = planApplied(bare, study, {});
  expect(montage).toEqual(study.montage);
  expect(provenance.notes.join()).toContain('taken to be where the study has them');
  const shifted = cohortOf(RINGS.with(0, { ...electrodeNamed('F7'), name: 'L1' }));
  expect(planApplied(shifted, study, {}).provenance.notes.join()).toContain('L1: more than 2 cm');
  expect(() => planApplied(bare, study, { devices: [['L1', 'L9']] })).toThrow(/"L9", which is neither/);
});

test('the motor task pairs sites with their mirror images, also where those were measured a little off', () => {
  const measured = RINGS.map((site, i) => ({ ...site, yCm: site.yCm + (i < 8 ? 0.5 : -0.3) }));
  const { montage } = choose(
    cohortOf([...measured, siteOnMap('Top', 0.01, 0.1), siteOnMap('Lone', 0.4, 0.4)], ['C3', 'C4']),
    'recorded',
  );
  const partners = Object.fromEntries(
    montage.electrodes.map((name, i) => [name, montage.electrodes[partnerOf(montage, i)]]),
  );
  expect(partners).toMatchObject({ C3: 'C4', L1: 'R1', L6: 'R6', R8: 'L8', Top: 'Top' });
  expect(partners).not.toHaveProperty('Lone');
  expect(
    mirrorPairsOf(symmetricMontage('', montage.electrodes, montage.sites)).map(([left]) => montage.electrodes[left]),
  ).toEqual(['C3', ...namesOf(RINGS.slice(0, 8))]);
});

test('the double banana stays where it serves, and a dense layout is thinned to a space that can be scored', () => {
  const idOf = (names) => choose(cohortOf([], names.split(' '))).montage.id;
  expect(idOf('AF3 AF4 F7 F3 F4 F8 FC5 FC6 T7 T8 P7 P8 O1 O2')).toBe('recorded');
  expect(idOf('F7 F8 T7 T8')).toBe('double-banana-20-partial');
  expect(idOf('Fp1 Fp2 C3 C4 P7 P8 O1 O2')).toBe('neighbours');
  const both = cohortOf(RINGS, TEN_TWENTY);
  expect(choose(both).montage).toEqual(choose(cohortOf([], TEN_TWENTY)).montage);
  expect(
    choose(both)
      .notes.map(({ text }) => text)
      .join(),
  ).toMatch(/R8: not in the montage double-banana-20/);
  expect(choose(both, 'double-banana-20', 'neighbours').montage.electrodes).toEqual(
    expect.arrayContaining(namesOf(RINGS)),
  );
  const { montage } = choose(cohortOf(ELECTRODES.map((site, i) => ({ ...site, name: `X${i}` }))));
  expect(montage.electrodes.length).toBeGreaterThan(17);
  expect(countDesigns(montage).total).toBeLessThan(150_000);
});
