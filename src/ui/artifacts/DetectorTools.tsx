import { type ReactElement, useState } from 'react';
import { create } from 'zustand';
import type { Trained } from '../../experiments/artifacts/bench.ts';
import { DEFAULT_BUDGET_KB } from '../../experiments/artifacts/describe.ts';
import { type Mode, MODES } from '../../experiments/artifacts/detector/labels.ts';
import { detectorAsC, writeDetector } from '../../experiments/artifacts/file.ts';
import type { DetectorOptions } from '../../experiments/artifacts/plan-detector.ts';
import type { ArtifactDetector } from '../../experiments/artifacts/results.ts';
import { channelNamesOf } from '../../scalp/designs.ts';
import { drawnChannelsOf } from '../../scalp/layout.ts';
import type { ClassRule } from '../../signal/stretches.ts';
import type { RecordingsSource } from '../../study/plan/source.ts';
import type { Study } from '../../study/study.ts';
import { taskOf } from '../../tasks/tasks.ts';
import { Select } from '../common/controls.tsx';
import { download, fileStem } from '../common/download.ts';
import { Field } from '../common/Field.tsx';
import { NumberField } from '../common/fields.tsx';
import { FileButton } from '../common/FileButton.tsx';
import { plural } from '../common/format.ts';
import { Aside } from '../evidence/parts.tsx';
import { startJob } from '../jobs/job-store.ts';
import { JobControls } from '../jobs/JobControls.tsx';
import { pickedFiles } from '../new-study/dropped-files.ts';
import { useChoices } from '../state/history.ts';
import { tradeOf } from '../state/trade.ts';
import { sources } from '../storage/origins.ts';

const MODE_NAMES = Object.fromEntries(Object.entries(MODES).map(([mode, { name }]) => [mode, name]));

/** The detector that was last trained here. It lasts as long as the tab. */
export const useTrained = create<Trained | null>(() => null);

function startTraining(source: RecordingsSource, options: DetectorOptions, budgetKb: number): Promise<void> {
  return startJob('artifacts', 'train', async ({ inWorker }) => {
    useTrained.setState(await inWorker((remote, report) => remote.train(source, options, budgetKb, report)), true);
  });
}

function TrainDetector({ study }: { study: Study }): ReactElement {
  const choices = useChoices();
  const [mode, setMode] = useState<Mode>('binary');
  const [budgetKb, setBudgetKb] = useState<number>(DEFAULT_BUDGET_KB);
  const [where, setWhere] = useState<'temporal' | 'design'>('temporal');
  const [labels, setLabels] = useState('');
  const { montage, provenance } = study;
  const drawn = drawnChannelsOf(choices.design ?? []);
  const own = drawn.length > 0 ? drawn : channelNamesOf(montage, tradeOf(study, choices).design);
  const positive = labels.split(',').flatMap((label) => label.trim() || []);
  const typedRule: ClassRule | undefined =
    positive.length > 0 ? { positive, negative: [], restIsNegative: true } : undefined;
  const channels = where === 'design' && own.length > 0 ? own : undefined;
  const train = (source: RecordingsSource, rule = typedRule): void =>
    void startTraining(source, { mode, channels, rule }, budgetKb);
  const studySource = taskOf(provenance).labelsArtifacts ? sources.get(choices.study) : undefined;
  const places = {
    temporal: 'The four temporal ones',
    ...(own.length > 0 && { design: `Your design’s ${plural(own.length, 'channel')}` }),
  };
  const electrodes = channels && montage.electrodes;
  return (
    <Aside name="train" title="Train your own">
      <p className="muted lead">
        This needs a folder of recordings in which artifacts are labelled, such as the TUH EEG Artifact Corpus (TUAR) or
        your own. Without one, try a simulated cohort. The detector stays in this tab until you save it.
      </p>
      <div className="stack options">
        <Field title="Channels">
          <Select label="Channels" value={where} options={places} onChange={setWhere} />
        </Field>
        <Field title="Answer">
          <Select label="Answer" value={mode} options={MODE_NAMES} onChange={setMode} />
        </Field>
        <Field title="Budget (kB)">
          <NumberField label="Budget (kB)" value={budgetKb} min={0.25} onChange={setBudgetKb} />
        </Field>
        <Field title="Artifact labels" hint="such as yawn, step; “blink”, “muscle” and TUAR’s are found by themselves">
          <input
            type="text"
            aria-label="Artifact labels"
            value={labels}
            onChange={({ target }) => setLabels(target.value)}
          />
        </Field>
      </div>
      <JobControls kind="artifacts" name="train">
        {studySource && (
          <button type="button" onClick={() => train(studySource, typedRule ?? provenance.task.rule)}>
            Train on this study’s recordings
          </button>
        )}
        <FileButton kind="folder" onFiles={(files) => train({ ...pickedFiles(files), readChoices: {} })}>
          Train on a folder…
        </FileButton>
        <button
          type="button"
          onClick={() => void startTraining({ cohort: { artifacts: true, electrodes } }, { mode, channels }, budgetKb)}
        >
          Try a simulated cohort
        </button>
      </JobControls>
    </Aside>
  );
}

export function DetectorTools({ study, detector }: { study: Study; detector: ArtifactDetector }): ReactElement {
  const stem = `${fileStem(detector.data.name)}-artifact-detector`;
  return (
    <>
      <div className="row wrap screen-only">
        <button type="button" onClick={() => download(`${stem}.c`, [detectorAsC(detector)], 'text/x-c')}>
          Export as C
        </button>
        <button type="button" onClick={() => download(`${stem}.json`, [writeDetector(detector)], 'application/json')}>
          Save as JSON
        </button>
      </div>
      <TrainDetector study={study} />
    </>
  );
}
