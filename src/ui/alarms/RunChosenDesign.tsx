import type { ReactElement } from 'react';
import { alarmsExperiment } from '../../experiments/alarms/experiments.ts';
import { ALARMS } from '../../experiments/alarms/results.ts';
import { electrodeNamesOf } from '../../scalp/designs.ts';
import type { Study } from '../../study/study.ts';
import { RunExperiment } from '../jobs/RunExperiment.tsx';
import { useChoices } from '../state/history.ts';
import { useNamer } from '../state/preferences.ts';
import { useStudy } from '../state/studies.ts';
import { tradeOf } from '../state/trade.ts';

/** Offers to run the design that is chosen on the head, unless it has no score or was run already. */
export function RunChosenDesign({ study }: { study: Study }): ReactElement | null {
  const name = useNamer();
  const { design, row } = tradeOf(useStudy()!, useChoices());
  const electrodes = electrodeNamesOf(study.montage, design);
  const known = ALARMS.of(study)?.detectors.some((own) => !own.layout && own.electrodes.join() === electrodes.join());
  if (row < 0 || known) return null;
  return (
    <RunExperiment study={study} experiment={alarmsExperiment} options={{ electrodes }}>
      {`Add the design from the head map (${electrodes.length > 6 ? `${electrodes.length} electrodes` : electrodes.map(name).join(' ')})`}
    </RunExperiment>
  );
}
