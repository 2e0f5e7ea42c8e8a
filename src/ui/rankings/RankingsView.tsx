import { type ReactElement, useMemo, useState } from 'react';
import { rankingsOf } from '../../experiments/rankings/rankings.ts';
import { FOREST_RANKING } from '../../experiments/rankings/results.ts';
import { unitsOf } from '../../study/provenance.ts';
import { anyHasBothClasses, describeProtocol } from '../../study/query/describe.ts';
import type { Study } from '../../study/study.ts';
import { StudyPage } from '../shell/StudyPage.tsx';
import { Agreement } from './Agreement.tsx';
import { FewerChannels } from './FewerChannels.tsx';
import { HeatMaps } from './HeatMaps.tsx';
import { PatientMap } from './PatientMap.tsx';
import { SinglePatients } from './SinglePatients.tsx';
import '../evidence/evidence.css';
import './rankings.css';

const USUAL_SIZE = 4;

export default function RankingsView({ study }: { study: Study }): ReactElement {
  const rankings = useMemo(() => rankingsOf(study), [study]);
  const [wanted, setWanted] = useState(USUAL_SIZE);
  const { size } = study.coverage.find(({ size }) => size >= wanted) ?? study.coverage.at(-1)!;
  const forest = FOREST_RANKING.of(study);
  return (
    <StudyPage
      study={study}
      title="Which electrodes matter, by more than one method?"
      lead={`${describeProtocol(study)} Brackets hold 95% intervals over ${unitsOf(study.provenance.protocol).many}.`}
      awaits="rankings"
      className="rankings"
    >
      <HeatMaps {...{ study, rankings, size }} onSize={setWanted} />
      {rankings.length > 1 && <Agreement {...{ study, rankings }} />}
      {forest && <FewerChannels forest={forest} />}
      {!study.provenance.protocol.unit && anyHasBothClasses(study.scores) && <SinglePatients study={study} />}
      {forest && forest.patients.length > 0 && <PatientMap {...{ study, forest, size }} />}
    </StudyPage>
  );
}
