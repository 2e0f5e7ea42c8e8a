import { readFileSync } from 'node:fs';
import { range, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { openDataset } from '../../cli/disk-datasets.ts';
import { NO_CHECKPOINT } from '../../compute/steps.ts';
import { seededRandom, shuffled } from '../../stats/random.ts';
import { readStudy, writeStudy } from '../../study/file/study-file.ts';
import { inBlocks } from '../../study/plan/blocks.ts';
import { planStudy } from '../../study/plan/plan.ts';
import { describeProtocol } from '../../study/query/describe.ts';
import { keptCohort } from '../../testing/cohorts.ts';
import { needShared } from '../../testing/shared.ts';
import { localPool, quickStudy } from '../../testing/studies.ts';
import { classify } from '../../trees/packed.ts';
import { withOwnExperiments } from '../own-experiments.ts';
import { STORED_RESULTS } from '../registry.ts';
import { channelsOfDesign } from './channels.ts';
import { forestOf, readDetector, writeDetector } from './file.ts';
import { planDetector } from './plan-detector.ts';
import { simulateVeto } from './run-veto.ts';
import { readSeconds } from './seconds.ts';
import { crossValidate, trainDetector } from './train-detector.ts';

const quiet = () => {};
const TEMPORAL = ['F7', 'T7', 'P7', 'F8', 'T8', 'P8'];
const bareLabOf = (options = {}) =>
  keptCohort({
    subjects: 3,
    seizuresPerSubject: 1,
    artifacts: true,
    electrodes: TEMPORAL,
    rateHz: 128,
    ...options,
  });
const BUNDLED = readFileSync(new URL('../../../models/artifact-detector.json', import.meta.url), 'utf8');

test(
  'the bundled detector is what the real excerpts give, and reaches 0.93 within 8 kB',
  { tags: ['slow'] },
  async (context) => {
    const plan = planDetector(await openDataset(needShared(context, 'data/artifact'), {}), {});
    const detector = await trainDetector(plan, 8, quiet);
    expect(detector).toMatchObject({ windows: 447, baselineAccuracy: 320 / 447, protocol: { unit: 'excerpt-block' } });
    expect(detector.accuracy).toBeGreaterThanOrEqual(0.93);
    for (const { modelBytes } of [detector, ...detector.folds]) expect(modelBytes).toBeLessThanOrEqual(8192);
    // Each label has 40 excerpts, nine seconds apart, so a block has eight in a row.
    expect(plan.onsetsSeconds[1].filter((second) => second % 9 === 0 && second < 360)).toEqual(range(72, 144, 9));
    const bundled = readDetector(BUNDLED, 'bundled');
    expect({ ...detector, data: bundled.data }).toEqual(bundled);
  },
);

test(
  'planted artifacts are found by channel and kind in new subjects, and the stored trees answer alike',
  { tags: ['slow'] },
  async () => {
    const plan = planDetector(bareLabOf({ seizuresPerSubject: 2 }), {
      mode: 'channel-kind',
      channels: ['F7-T7', 'T8-P8'],
    });
    const detector = readDetector(writeDetector(await trainDetector(plan, 16, quiet)), 'a.json');
    const flagged = Object.fromEntries(detector.labels.map(({ label, count, flagged }) => [label, flagged / count]));
    expect(Math.min(flagged.musc, flagged.chew)).toBeGreaterThan(0.7);
    expect(flagged.clean).toBeLessThan(0.15);
    expect(detector).toMatchObject({
      data: { simulated: true },
      protocol: { unit: 'subject', units: 3 },
      inFileOrder: null,
    });
    expect(detector.notes.join()).toMatch(/At 128 Hz there is nothing above 80 Hz/);
    for (const { budgetKb, modelBytes } of detector.curve) expect(modelBytes).toBeLessThanOrEqual(1024 * budgetKb);
    const { table, labels } = await readSeconds(plan, '', quiet);
    expect(
      sum(classify(forestOf(detector), table), (answer, cell) => +(answer === labels[cell])) / labels.length,
    ).toBeGreaterThan(0.93);
  },
);

test('shuffled labels give chance, and a fold’s own labels change nothing about its answers', async () => {
  const plan = planDetector(bareLabOf(), {});
  const read = await readSeconds(plan, '', quiet);
  const labels = Uint8Array.from(shuffled(seededRandom(1), range(read.table.rows)), (row) => row % 2);
  const folds = crossValidate(plan, { ...read, labels }, [4], quiet);
  const right = sum(folds, ({ rows, results }) => sum(rows, (row, i) => +(results[0].answers[i] === labels[row])));
  expect(Math.abs(right / labels.length - 0.5)).toBeLessThan(0.07);

  const flipped = labels.map((label, row) => label ^ +folds[0].rows.includes(row));
  const again = crossValidate(plan, { ...read, labels: flipped }, [4], quiet);
  expect(again[0]).toEqual(folds[0]);
  expect(again[1]).not.toEqual(folds[1]);
});

test('blocks of time share out each person’s whole seconds in order, across gaps and files', () => {
  const entry = (subject, path, ...spans) => ({
    subject,
    events: [],
    recording: { path, segments: spans.map(([onsetSeconds, durationSeconds]) => ({ onsetSeconds, durationSeconds })) },
  });
  const blocks = inBlocks(
    [entry('a', 'run-10', [0, 3]), entry('a', 'run-2', [0, 3.5], [10.25, 4]), entry('b', 'x', [0, 5])],
    'time-block',
  );
  const spansOf = (block) =>
    blocks
      .filter(({ subject }) => subject === `block ${block}`)
      .flatMap(({ recording: { path, segments } }) =>
        segments.map((span) => `${path} ${span.onsetSeconds}+${span.durationSeconds}`),
      );
  expect([2, 4, 5].map(spansOf)).toEqual([
    ['run-2 2+1', 'run-2 10.25+1', 'x 1+1'],
    ['run-2 13.25+1', 'run-10 0+1', 'x 3+1'],
    ['run-10 1+2', 'x 4+1'],
  ]);
});

test('one person gives a study in blocks that says so, with its detector', async () => {
  const dataset = bareLabOf({ subjects: 1, seizuresPerSubject: 2 });
  const bare = await quickStudy(dataset, { task: 'artifact', episodes: 10 });
  const study = readStudy(writeStudy(await withOwnExperiments(bare, dataset, localPool(), NO_CHECKPOINT, quiet)), 'a');
  expect(describeProtocol(study)).toMatch(/over 5 blocks of consecutive time/);
  expect(study.provenance.data).toMatchObject({
    recordings: 1,
    limits: expect.arrayContaining([expect.stringMatching(/one person/)]),
  });
  expect(study.results.artifactDetector).toMatchObject({
    protocol: { unit: 'time-block', units: 5 },
    windows: dataset.entries[0].recording.durationSeconds,
  });
  expect(planStudy(bareLabOf(), { task: 'artifact' }).provenance.protocol.unit).toBeUndefined();
  await expect(simulateVeto(study, undefined, quiet)).rejects.toThrow(/not a study of seizures/);
});

test('a stricter veto never finds more seizures, and the result can be stored', { tags: ['slow'] }, async () => {
  const study = await quickStudy(bareLabOf({ artifacts: false, electrodes: ['F7', 'T7', 'P7'] }), { episodes: 40 });
  const artifactVeto = await simulateVeto(study, ['F7', 'T7'], quiet, {
    subjects: 3,
    seizuresPerSubject: 2,
    backgroundMinutes: 1,
  });
  expect(artifactVeto).toMatchObject({ simulated: true, seizures: 6, focus: 'T7', channels: ['F7-T7'] });
  for (const { rows } of artifactVeto.cohorts) {
    expect(rows.map(({ flaggedSeconds }) => flaggedSeconds)).toEqual([null, 6, 3]);
    const missed = rows.map(({ missedSeizures }) => missedSeizures);
    expect(missed).toEqual(missed.toSorted());
    expect(6 * rows[2].missedShareChange.value).toBeCloseTo(missed[2] - missed[0], 9);
  }
  expect(artifactVeto.cohorts.at(-1).rows[0].missedSeizures).toBeLessThan(3);
  expect(readStudy(writeStudy({ ...study, results: { artifactVeto } }), 'a', STORED_RESULTS).results).toEqual({
    artifactVeto,
  });
  await expect(simulateVeto(study, ['O1', 'O2'], quiet)).rejects.toThrow(/no detector for O1 O2/);
});

test('a design has its montage’s pairs, or else its own electrodes', () => {
  expect(channelsOfDesign(['F7', 'T7', 'P7'])).toEqual(['F7-T7', 'T7-P7']);
  expect(channelsOfDesign(['A1', 'T7'])).toEqual(['A1-T7']);
  expect(channelsOfDesign(['AF7', 'TP9'])).toEqual(['AF7', 'TP9']);
  const { channels, notes } = planDetector(bareLabOf({ electrodes: ['Fp1', 'F7'] }), {});
  expect([channels, notes[0]]).toEqual([['Fp1-F7'], expect.stringMatching(/cannot give all of F7-T7/)]);
});

test('bad input is refused with its cause', async () => {
  const cohort = bareLabOf();
  expect(() => planDetector(bareLabOf({ artifacts: false }), {})).toThrow(/no artifact second.*Its labels are "sz"/);
  expect(() => planDetector(cohort, { channels: ['O1-O2'] })).toThrow(/sub-01_task-seizure_eeg.edf cannot give O1-O2/);
  expect(() => planDetector(cohort, { channels: range(52).map(String) })).toThrow(/from 1 to 51/);
  expect(() => planStudy(cohort, { task: 'artifact', windowSeconds: 2 })).toThrow(/windows of 1 s/);
  const early = [{ ...cohort.entries[0], events: [{ onsetSeconds: 0, durationSeconds: 9, label: 'blink' }] }];
  expect(() => planDetector({ ...cohort, entries: early }, {})).toThrow(/1 of them has artifact windows/);
  const stray = { onsetSeconds: 0, durationSeconds: 1, label: 'blink', channels: ['left eye'] };
  const entries = cohort.entries.map((entry) => ({ ...entry, events: [...entry.events, stray] }));
  expect(planDetector({ ...cohort, entries }, {}).notes.join()).toMatch(/unknown channel, which then marks nothing: 3/);
  await expect(trainDetector(planDetector(cohort, { mode: 'channel' }), 0.5, quiet)).rejects.toThrow(/0.85 kB or more/);

  const damaged = (change) => () => {
    const json = JSON.parse(BUNDLED);
    change(json);
    readDetector(JSON.stringify(json), 'a.json');
  };
  expect(damaged(({ forest }) => (forest.left[1] = 1))).toThrow(/a.json is damaged.*"forest"/);
  expect(damaged(({ forest }) => (forest.feature[0] = 20))).toThrow(/"forest"/);
  expect(damaged((json) => (json.rateHz = '256; }'))).toThrow(/"rateHz"/);
  expect(damaged((json) => (json.version = 2))).toThrow(/Update Electrode Studio/);
  expect(() => readDetector('{', 'a.json')).toThrow(/not JSON/);
});
