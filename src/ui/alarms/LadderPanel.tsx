import { type ReactElement, useState } from 'react';
import { rungName } from '../../experiments/alarms/cnn-lstm-table.ts';
import { cnnLstmExperiment, earChannelsExperiment } from '../../experiments/alarms/experiments.ts';
import type { Ladder } from '../../experiments/alarms/results.ts';
import type { Study } from '../../study/study.ts';
import { Panel, Segmented } from '../common/controls.tsx';
import { RocChart } from '../common/RocChart.tsx';
import { ResultTables } from '../common/Table.tsx';
import { RunExperiment } from '../jobs/RunExperiment.tsx';

const KINDS = {
  ladder: {
    experiment: cnnLstmExperiment,
    title: 'What does a CNN-LSTM lose with fewer channels?',
    lead: 'A second detector, after Shah et al. 2017, scaled down and trained afresh for each set of channels. The paper gives rules and no lists, so the sets are chosen by its rules: keep Cz, leave out Fp1 and Fp2 from 16 channels down, and keep one occipital electrode in the smallest.',
    action: 'Train on fewer channels',
  },
  earChannels: {
    experiment: earChannelsExperiment,
    title: 'Do the ear channels help? (simulated)',
    lead: 'The same networks on simulated recordings, with and without A1-T7 and T8-A2. It shows that the comparison works, and says nothing about patients.',
    action: 'Simulate the comparison',
  },
} as const;

/** With ears, one pair of curves at a time. Without, the sets that have all three layers. */
function Curves({ ladder: { rungs, simulated } }: { ladder: Ladder }): ReactElement {
  const sizes = rungs.filter(({ ears }) => ears).map(({ size }) => `${size}`);
  const [size, setSize] = useState('all');
  const shown = rungs.filter(
    (rung) =>
      rung.way === 'keep-channels' && (size === 'all' ? !rung.ears || rung.size === 20 : `${rung.size}` === size),
  );
  return (
    <div className="figure">
      {sizes.length > 0 && (
        <div className="row">
          <Segmented<string>
            label="ROC curves to show"
            value={`n${size}`}
            options={Object.fromEntries(
              ['all', ...sizes].map((own) => [`n${own}`, own === 'all' ? 'All sets' : `${own} ± ears`]),
            )}
            onChange={(key) => setSize(key.slice(1))}
          />
        </div>
      )}
      <RocChart
        label={`ROC curves of the CNN-LSTM${simulated ? ', simulated' : ''}`}
        xTitle={`Share of background seconds flagged${simulated ? ' (simulated)' : ''}`}
        yTitle="Share of seizure seconds found"
        curves={shown.map((rung) => ({ ...rung, name: rungName(rung) }))}
      />
    </div>
  );
}

export function LadderPanel({ study, kind }: { study: Study; kind: keyof typeof KINDS }): ReactElement {
  const { experiment, title, lead, action } = KINDS[kind];
  const ladder = experiment.result.of(study);
  return (
    <Panel title={title} className="card">
      <p className="muted lead">{lead}</p>
      {ladder ? (
        <div className="ladder">
          <ResultTables
            tables={experiment.tables(ladder, study)}
            rowProps={(row) => ({ title: ladder.rungs[row].channels.join(', ') })}
          />
          <Curves ladder={ladder} />
        </div>
      ) : (
        <RunExperiment study={study} experiment={experiment}>
          {action}
        </RunExperiment>
      )}
    </Panel>
  );
}
