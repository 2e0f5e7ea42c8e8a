import type { ReactElement } from 'react';
import { presetSummaries } from '../../experiments/paper-model/results.ts';
import type { Study } from '../../study/study.ts';
import { Panel } from '../common/controls.tsx';
import { formatAuc, formatCount, formatInterval } from '../common/format.ts';
import { WideTable } from '../common/Table.tsx';
import { useNamer } from '../state/preferences.ts';
import { RunExperiment } from './RunExperiment.tsx';

const TITLES = [
  'Electrodes',
  'Model',
  'Median AUC',
  'Best AUC (optimistic)',
  'Best design',
  'Agreement with the study',
  'Episodes',
];

export function PaperModel({ study }: { study: Study }): ReactElement {
  const name = useNamer();
  const summaries = presetSummaries(study);
  return (
    <Panel title="How does the paper’s own model do here?" className="card">
      <p className="muted lead">
        The paper preset reads spectrogram patches, masks absent channels, and has a model for each electrode count. It
        is trained and scored on the same folds, which takes many times longer.
      </p>
      {summaries.length > 0 && (
        <WideTable label="The two models">
          <thead>
            <tr>
              {TITLES.map((title) => (
                <th key={title} scope="col" className="text">
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {summaries.map(({ size, preset, medianAuc, best, spearman, episodes }, row) => (
              <tr key={row}>
                {[
                  size,
                  preset,
                  formatAuc(medianAuc),
                  formatInterval(best.auc),
                  best.electrodes.map(name).join(' '),
                  spearman?.toFixed(2) ?? '–',
                  formatCount(episodes),
                ].map((cell, index) => (
                  <td key={index} className="text">
                    {cell}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </WideTable>
      )}
      <RunExperiment study={study} name="paper-model">
        {summaries.length > 0 ? 'Run it again' : 'Train the paper’s model'}
      </RunExperiment>
    </Panel>
  );
}
