import { type ReactElement, useMemo } from 'react';
import { rankingsOf } from '../../experiments/rankings/rankings.ts';
import { FOREST_RANKING } from '../../experiments/rankings/results.ts';
import type { Study } from '../../study/study.ts';
import { useChoices } from '../state/history.ts';
import { Agreement } from './Agreement.tsx';
import { FewerChannels } from './FewerChannels.tsx';
import { HeatMaps } from './HeatMaps.tsx';
import { PatientMap } from './PatientMap.tsx';
import './rankings.css';

const USUAL_SIZE = 4;

export function Rankings({ study }: { study: Study }): ReactElement {
  const rankings = useMemo(() => rankingsOf(study), [study]);
  const wanted = Number(useChoices().shown.start) || USUAL_SIZE;
  const { size } = study.coverage.find(({ size }) => size >= wanted) ?? study.coverage.at(-1)!;
  const forest = FOREST_RANKING.of(study);
  return (
    <>
      <HeatMaps {...{ study, rankings, size }} />
      {rankings.length > 1 && <Agreement {...{ study, rankings }} />}
      {forest && <FewerChannels forest={forest} />}
      {forest && forest.patients.length > 0 && <PatientMap {...{ study, forest, size }} />}
    </>
  );
}
