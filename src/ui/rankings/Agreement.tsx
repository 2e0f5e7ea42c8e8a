import type { ReactElement } from 'react';
import {
  agreement,
  bestFirst,
  chanceAgreement,
  type Ranking,
  RANKING_NAMES,
} from '../../experiments/rankings/rankings.ts';
import { EEGNET_RANKING, FOREST_RANKING } from '../../experiments/rankings/results.ts';
import type { Study } from '../../study/study.ts';
import { formatInterval } from '../common/format.ts';
import { Table } from '../common/Table.tsx';
import { Aside } from '../evidence/parts.tsx';
import { useNamer } from '../state/preferences.ts';

export function Agreement({ study, rankings }: { study: Study; rankings: Ranking[] }): ReactElement {
  const name = useNamer();
  const [forest, eegnet] = [FOREST_RANKING.of(study), EEGNET_RANKING.of(study)];
  const { channels, electrodes } = study.montage;
  return (
    <>
      <div className="figures">
        <Table
          caption="Rank agreement"
          titles={['Method', ...rankings.slice(0, -1).map(({ method }) => RANKING_NAMES[method])]}
          rows={rankings
            .slice(1)
            .map((a, row) => [
              RANKING_NAMES[a.method],
              ...rankings
                .slice(0, -1)
                .map((b, column) => (column > row ? '' : (agreement(a, b)?.toFixed(2).replace('-', '−') ?? '–'))),
            ])}
        />
        <p className="muted table-note">
          Spearman’s correlation over the {electrodes.length} electrodes: 1 is the same order and 0 is no relation.
          Unrelated orders can reach ±{chanceAgreement(study.montage).toFixed(2)} by chance. The methods ask different
          questions: a channel can be good alone, and add little to its neighbours.
          {forest && eegnet && ' The combined ranking is made from the forest and EEGNet, so it must agree with them.'}
        </p>
      </div>
      <Aside name="channels" title="Each channel’s figures">
        <div className="figures">
          <Table
            caption={`Channels, best first (${RANKING_NAMES[rankings.at(-1)!.method]})`}
            titles={['Channel', 'Forest importance', 'EEGNet held-out AUC']}
            rows={bestFirst(rankings.at(-1)!.channels).map((channel) => [
              channels[channel].electrodes.map((end) => name(electrodes[end])).join('-'),
              forest?.importance[channel].toFixed(3) ?? '–',
              eegnet ? formatInterval(eegnet.auc[channel]) : '–',
            ])}
          />
          <p className="muted table-note">
            Importance is a channel’s share of the impurity that the forest removes. EEGNet has one epoch on a channel,
            which is enough to rank it and not to get the most from it. The best of many AUCs is optimistic.
          </p>
        </div>
      </Aside>
    </>
  );
}
