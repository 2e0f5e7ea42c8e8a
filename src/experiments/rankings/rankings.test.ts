import { mean, range } from 'd3-array';
import { beforeAll, describe, expect, test } from 'vitest';
import { NO_CHECKPOINT } from '../../compute/steps.ts';
import { electrodeNamesOf } from '../../scalp/designs.ts';
import { bipolarMontage, montageNamed, symmetricMontage } from '../../scalp/montages.ts';
import { seededRandom, shuffled } from '../../stats/random.ts';
import { readStudy, writeStudy } from '../../study/file/study-file.ts';
import { keptCohort } from '../../testing/cohorts.ts';
import { localPool, quickStudy } from '../../testing/studies.ts';
import { bareLabOf } from '../bare-lab.ts';
import { openLab } from '../lab.ts';
import { runExperiment } from '../registry.ts';
import { eegnetRanking } from './eegnet-ranking.ts';
import { forestRanking } from './forest-ranking.ts';
import { halvesOf } from './halves.ts';
import { agreement, bestFirst, channelRanking, combineRankings, designFrom, rankingsOf } from './rankings.ts';
import { windowsToRead } from './reading.ts';
import { crossedAuc, singlePatients } from './single-patients.ts';
import { ownDesignSummary, patientForestSummary } from './summaries.ts';

const ELECTRODES = ['F7', 'T7', 'P7', 'Fp2', 'F8', 'T8', 'P8', 'O2', 'Fz', 'Cz'];
const COHORT = { subjects: 4, seizuresPerSubject: 3, rateHz: 64, electrodes: ELECTRODES };

async function labOf(dataset, options) {
  const bare = await quickStudy(dataset, { windowSeconds: 4, episodes: 60, ...options });
  return openLab(bare, dataset, localPool(), NO_CHECKPOINT, () => {});
}

describe('on a simulated focus at T7', () => {
  const tasks = [];
  let lab;
  let study;
  beforeAll(async () => {
    lab = await labOf(keptCohort({ ...COHORT, seizureScale: 2 }), { maxWindowsPerClass: 60 });
    const perform = (routine, shared, jobs, onDone) => {
      tasks.push(...jobs.map((job) => ({ name: routine.name, subjects: shared.windows.subjects, ...job })));
      return lab.perform(routine, shared, jobs, onDone);
    };
    const results = {};
    for (const name of ['forest-ranking', 'eegnet-ranking', 'single-patients'])
      Object.assign(results, await runExperiment({ ...lab, perform }, name, {}));
    study = readStudy(writeStudy({ ...lab.study, results }), 'ranked');
  }, 180_000);

  const namesOfTop = (values, count) =>
    bestFirst(values)
      .slice(0, count)
      .map((channel) => study.montage.channels[channel].name)
      .sort();

  test('every ranking finds it, and starts a design there', () => {
    const [fetch, ...others] = rankingsOf(study);
    expect(others.map(({ method }) => method)).toEqual(['forest', 'eegnet', 'combined']);
    for (const ranking of others) {
      expect(namesOfTop(ranking.channels, 2)).toEqual(['F7-T7', 'T7-P7']);
      expect(electrodeNamesOf(study.montage, designFrom(study.montage, ranking, 3))).toEqual(['F7', 'T7', 'P7']);
      expect(agreement(fetch, ranking)).toBeGreaterThan(0.4);
    }
  });

  test('the top channels keep the AUC, for the cohort and for each patient', () => {
    const { kept, patients } = study.results.forestRanking;
    expect(kept.map(({ name }) => name)).toEqual(['All 7', 'Top 6', 'Bottom 6']);
    expect(kept[1].auc.value).toBeGreaterThan(0.7);
    expect(kept[2].auc.value).toBeLessThan(kept[1].auc.value);
    expect(patients.map(({ importance }) => namesOfTop(importance, 1)[0])).toEqual(
      Array(4).fill(expect.stringContaining('T7')),
    );
    expect(patientForestSummary(study.results.forestRanking).kept[1].auc.value).toBeGreaterThan(0.7);
  });

  test('each patient’s design is on it', () => {
    const [result] = study.results.singlePatients;
    expect(result.patients.map(({ design, events }) => [design.includes('T7'), events])).toEqual(
      Array(4).fill([true, 3]),
    );
    expect(ownDesignSummary(result)[1].auc.value).toBeGreaterThan(0.7);
  });

  test('a model is scored on other people, or else on the other seizures of its one patient', () => {
    const scoring = tasks.filter(({ scored }) => scored?.length > 0);
    const planned = windowsToRead(bareLabOf(lab)).planned;
    expect(scoring).toHaveLength(4 * 3 + 8 * 3 + 7 * 4);
    for (const { subjects, train, scored } of scoring) {
      const personal = new Set([...train, ...scored].map((window) => subjects[window])).size === 1;
      const unitOf = (window) => (personal ? planned[window].stretch : subjects[window]);
      const seen = new Set(train.map(unitOf));
      expect(scored.filter((window) => seen.has(unitOf(window)))).toEqual([]);
    }
  });

  test('a holdout’s test subjects have no say in any ranking, nor in the channels that they score', async () => {
    const folds = [{ train: ['sub-01', 'sub-02'], validation: ['sub-03'], test: ['sub-04'] }];
    const jobs = [];
    // A forest that has seen the test subject puts channel 0 first, and any other puts it last.
    const perform = async ({ name }, { windows }, own) =>
      own.map(({ train, scored, channels }) => {
        const [trained, tested] = [train, scored].map((list) => [
          ...new Set(list.map((window) => windows.subjects[window])),
        ]);
        jobs.push({ name, trained, tested, channels });
        const scores = new Float32Array(scored.length);
        return name === 'eegnet'
          ? scores
          : { scores, importance: channels.map((channel) => (trained.includes(3) ? -channel : channel)) };
      });
    const cohort = {
      ...bareLabOf(lab),
      windows: lab.plan.windows.filter(({ scorable }) => scorable),
      perform,
    };
    const { importance } = await forestRanking(cohort, { kind: 'holdout', folds });
    await eegnetRanking(cohort, { kind: 'holdout', folds });
    expect(importance).toEqual(range(7));
    expect(jobs[1]).toEqual({ name: 'forest', trained: [0, 1], tested: [3], channels: range(1, 7) });
    expect(jobs.findLast(({ name }) => name === 'forest')).toMatchObject({ trained: [3], channels: range(1, 7) });
    expect(jobs.at(-1)).toMatchObject({ name: 'eegnet', trained: [0, 1], tested: [2] });
  });

  test('every method is at chance on shuffled labels', { tags: ['slow'] }, async () => {
    // Chance needs all the windows to show.
    const lab = await labOf(keptCohort(COHORT), {});
    const labels = shuffled(
      seededRandom(1),
      lab.plan.windows.map(({ label }) => label),
    );
    const windows = lab.plan.windows.map((window, i) => ({ ...window, label: labels[i] }));
    const job = { ...lab.job, windows: { ...lab.job.windows, labels: Uint8Array.from(labels) } };
    const montage = bipolarMontage('focus and far side', ['F7-T7', 'F8-T8']);
    const mixed = { ...lab, job, plan: { ...lab.plan, windows, montage } };
    const { protocol } = study.provenance;
    const forest = await forestRanking(bareLabOf(mixed), protocol);
    const eegnet = await eegnetRanking(bareLabOf(mixed), protocol);
    const [patients] = await singlePatients(mixed, {});
    const contrasts = [...forest.kept, ...patientForestSummary(forest).kept, ...ownDesignSummary(patients)];
    for (const { value } of [...contrasts.map(({ auc }) => auc), ...eegnet.auc])
      expect(Math.abs(value - 0.5)).toBeLessThan(0.1);
    expect(Math.max(...forest.importance) - mean(forest.importance)).toBeLessThan(0.02);
  });

  test('a size that the study lacks is refused', () =>
    expect(singlePatients(lab, { sizes: [5] })).rejects.toThrow(/no designs of 5 electrodes. Choose from 2/));
});

test('a design is scored on the half that did not choose it, and a tie goes to the cohort’s order', () => {
  expect(
    crossedAuc(
      [
        [0.9, 0.6],
        [0.2, 0.8],
      ],
      [0, 1],
    ),
  ).toBeCloseTo(0.4);
  expect(
    crossedAuc(
      [
        [1, 1],
        [0.2, 0.8],
      ],
      [1, 0],
    ),
  ).toBeCloseTo(0.9);
});

test('halves follow the order of the recordings, and need both classes', () => {
  const entries = ['run-10', 'run-2', 'run-3'].map((path) => ({ recording: { path } }));
  const planned = [
    [0, 1],
    [0, 0],
    [1, 1],
    [1, 1],
    [2, 0],
  ].map(([entry, label], i) => ({ entry, label, stretch: 1 - label, onsetSeconds: i }));
  expect(halvesOf(entries, planned, range(5))).toEqual({
    events: 2,
    halves: [
      [2, 3, 4],
      [0, 1],
    ],
  });
  expect(halvesOf(entries, planned, range(4))).toBeNull();
  expect(halvesOf(entries, planned, [2, 3, 4])).toBeNull();
});

test('too many windows are thinned at the cost of the subject with most', () => {
  const windows = range(3000).map((i) => ({ entry: +(i < 20), label: i % 2, scorable: true }));
  const cohort = {
    entries: [{ subject: 'a' }, { subject: 'b' }],
    montage: montageNamed('double-banana-20'),
    windowSeconds: 12,
    seed: 1,
  };
  const { planned, counts } = windowsToRead({ ...cohort, windows });
  expect(counts).toEqual({ used: 1250, available: 3000 });
  expect(planned.filter(({ entry }) => entry === 1)).toHaveLength(20);
});

test('rankings are combined by rank, whatever their units', () => {
  expect(combineRankings([900, 2, 1], [0.5, 0.7, 0.6])).toEqual([0.5, 0.75, 0.25]);
});

test('a design in a symmetric space takes mirror images, and skips a pair that does not fit', () => {
  const montage = symmetricMontage('small', ['F3', 'F4', 'C3', 'Cz', 'C4']);
  const ranking = channelRanking(
    montage,
    'forest',
    montage.electrodes.map((name) => ({ C4: 3, F3: 2, Cz: 1 })[name] ?? 0),
  );
  expect(electrodeNamesOf(montage, designFrom(montage, ranking, 3))).toEqual(['C3', 'Cz', 'C4']);
});
