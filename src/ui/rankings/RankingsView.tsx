import { type ReactElement, useMemo, useState } from 'react';
import { rankingsOf } from '../../experiments/rankings/rankings.ts';
import { FOREST_RANKING } from '../../experiments/rankings/results.ts';
import { unitsOf } from '../../study/plan/protocol.ts';
import { describeProtocol, describeSource } from '../../study/query/describe.ts';
import type { Study } from '../../study/study.ts';
import { Panel } from '../common/controls.tsx';
import { About } from '../shell/About.tsx';
import { StudySwitch } from '../shell/StudySwitch.tsx';
import { Agreement } from './Agreement.tsx';
import { FewerChannels } from './FewerChannels.tsx';
import { HeatMaps } from './HeatMaps.tsx';
import { PatientMap } from './PatientMap.tsx';
import { SinglePatients } from './SinglePatients.tsx';
import '../evidence/evidence.css';
import './rankings.css';

const USUAL_SIZE = 4;

function Rankings({ study }: { study: Study }): ReactElement {
  const rankings = useMemo(() => rankingsOf(study), [study]);
  const [wanted, setWanted] = useState(USUAL_SIZE);
  const { size } = study.coverage.find(({ size }) => size >= wanted) ?? study.coverage.at(-1)!;
  const forest = FOREST_RANKING.of(study);
  return (
    <div className="page rankings">
      <div className="page-head">
        <div className="stack">
          <h2>Which electrodes matter, by more than one method?</h2>
          <p className="muted">{`${describeSource(study)}. ${describeProtocol(study)} Brackets hold 95% intervals over ${unitsOf(study.provenance.protocol).many}.`}</p>
        </div>
        <StudySwitch study={study} />
      </div>
      <HeatMaps {...{ study, rankings, size }} onSize={setWanted} />
      {rankings.length > 1 && <Agreement {...{ study, rankings }} />}
      {forest && <FewerChannels forest={forest} />}
      {!study.provenance.protocol.unit && <SinglePatients study={study} />}
      {forest && forest.patients.length > 0 && <PatientMap {...{ study, forest, size }} />}
      <Panel title="Where these numbers come from" className="card">
        <About study={study} />
      </Panel>
    </div>
  );
}

export default function RankingsView({ study }: { study: Study }): ReactElement {
  // An overview has no results yet, and would offer to compute what is about to arrive.
  return study.models.length > 0 ? (
    <div className="page-view">
      <Rankings study={study} />
    </div>
  ) : (
    <p className="placeholder" role="status">
      Loading the rankings…
    </p>
  );
}
