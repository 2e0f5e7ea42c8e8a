import { expect, test } from 'vitest';
import { NO_CHECKPOINT } from '../../compute/steps.ts';
import { keptCohort } from '../../testing/cohorts.ts';
import { localPool, quickStudy } from '../../testing/studies.ts';
import { sine } from '../../testing/synthetic.ts';
import { openLab } from '../lab.ts';
import { runExperiment } from '../registry.ts';
import { MAX_HZ } from './results.ts';

/** Seizures far from every electrode, during which T7 alone picks up a tone. */
function cohortWithTone(toneHz) {
  const dataset = keptCohort({
    subjects: 4,
    seizuresPerSubject: 2,
    rateHz: 128,
    focus: 'O2',
    electrodes: ['Fp1', 'F7', 'T7'],
  });
  for (const { recording, events } of dataset.entries) {
    const { read } = recording;
    const isSeizure = (seconds) =>
      events.some((own) => seconds >= own.onsetSeconds && seconds < own.onsetSeconds + own.durationSeconds);
    recording.read = async (indices, span) =>
      (await read(indices, span)).map((samples, signal) =>
        samples.map(
          (uv, i) =>
            uv + (indices[signal] === 2 && isSeizure(span.onsetSeconds + i / 128) ? sine(toneHz, 30)(i / 128) : 0),
        ),
      );
  }
  return dataset;
}

async function changeWith(toneHz) {
  const dataset = cohortWithTone(toneHz);
  const lab = await openLab(
    await quickStudy(dataset, { sizes: [3], episodes: 100 }),
    dataset,
    localPool(),
    NO_CHECKPOINT,
    () => {},
  );
  const [{ auc, change }] = MAX_HZ.schema.parse((await runExperiment(lab, 'max-hz', {})).maxHz).sizes;
  expect(auc.value).toBeGreaterThan(0.95);
  return change.value;
}

test(
  'a score that rests on 40 Hz is lost at 30 Hz, and one that rests on 18 Hz is kept',
  { tags: ['slow'] },
  async () => {
    expect(await changeWith(40)).toBeLessThan(-0.25);
    expect(await changeWith(18)).toBeGreaterThan(-0.05);
  },
);
