import type { ReactElement } from 'react';
import { rungName } from '../../experiments/alarms/cnn-lstm-table.ts';
import { cnnLstmExperiment, earChannelsExperiment } from '../../experiments/alarms/experiments.ts';
import type { Ladder } from '../../experiments/alarms/results.ts';
import type { Study } from '../../study/study.ts';
import { Segmented } from '../common/controls.tsx';
import { RocChart } from '../common/RocChart.tsx';
import { ResultTables } from '../common/Table.tsx';
import { RunExperiment } from '../jobs/RunExperiment.tsx';
import { useChoices } from '../state/history.ts';
import { show } from './parts.tsx';

/** With ears, one pair of curves at a time. Without, the sets that have all three layers. */
function Curves({ ladder: { rungs, simulated } }: { ladder: Ladder }): ReactElement {
  const sizes = rungs.filter(({ ears }) => ears).map(({ size }) => `${size}`);
  const key = simulated ? 'ears' : 'curves';
  const wanted = useChoices().shown[key];
  const size = sizes.find((own) => own === wanted) ?? 'all';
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
            onChange={(option) => show(key, option.slice(1))}
          />
        </div>
      )}
      <RocChart
        label={`ROC curves of the CNN-LSTM${simulated ? ', simulated' : ''}`}
        xTitle={`Share of background seconds flagged${simulated ? ' (simulated)' : ''}`}
        yTitle="Share of seizure seconds found"
        curves={shown.map((rung) => ({ ...rung, name: rung.ears ? rungName(rung) : `${rung.size} channels` }))}
      />
    </div>
  );
}

interface Props {
  study: Study;
  experiment: typeof cnnLstmExperiment;
  /** What the button says. */
  action: string;
  /** The method. */
  children: string;
}

function ChannelSets({ study, experiment, action, children }: Props): ReactElement {
  const ladder = experiment.result.of(study);
  return (
    <>
      <p className="muted lead">{children}</p>
      {ladder ? (
        <>
          <div className="channel-curves">
            <Curves ladder={ladder} />
          </div>
          <ResultTables
            tables={experiment.tables(ladder, study)}
            className="channel-sets"
            rowProps={(row) => ({ title: ladder.rungs[row].channels.join(', ') })}
          />
        </>
      ) : (
        <RunExperiment {...{ study, experiment }}>{action}</RunExperiment>
      )}
    </>
  );
}

export function FewerChannelsDetector({ study }: { study: Study }): ReactElement {
  return (
    <ChannelSets study={study} experiment={cnnLstmExperiment} action="Train on fewer channels">
      A second detector, the CNN-LSTM of Shah et al. 2017, scaled down and trained afresh for each set of channels. The
      paper gives rules and no lists, so the sets are chosen by its rules: keep Cz, leave out Fp1 and Fp2 from 16
      channels down, and keep one occipital electrode in the smallest.
    </ChannelSets>
  );
}

export function EarChannels({ study }: { study: Study }): ReactElement {
  return (
    <ChannelSets study={study} experiment={earChannelsExperiment} action="Simulate the comparison">
      The CNN-LSTM of Shah et al. 2017 on simulated recordings, with and without A1-T7 and T8-A2. It shows that the
      comparison works, and says nothing about patients.
    </ChannelSets>
  );
}
