import { type ReactElement, useState } from 'react';
import bundledText from '../../../models/artifact-detector.json?raw';
import type { Trained } from '../../experiments/artifacts/bench.ts';
import { readDetector } from '../../experiments/artifacts/file.ts';
import { DETECTOR } from '../../experiments/artifacts/results.ts';
import type { Study } from '../../study/study.ts';
import { Panel, Segmented } from '../common/controls.tsx';
import { plural } from '../common/format.ts';
import { DetectorResult } from './DetectorResult.tsx';
import { TrainDetector, useTrained } from './TrainDetector.tsx';
import './artifacts.css';

const BUNDLED = readDetector(bundledText, 'The bundled artifact detector');

type Which = 'bundled' | 'study' | 'trained';

export function DetectorPanel({ study }: { study: Study }): ReactElement {
  const trained = useTrained();
  const detectors = { bundled: BUNDLED, study: DETECTOR.of(study), trained: trained?.detector };
  // A choice holds until another detector is trained, which is then the one to show.
  const [choice, setChoice] = useState<{ which: Which; after: Trained | null } | null>(null);
  const which = choice?.after === trained ? choice.which : trained ? 'trained' : detectors.study ? 'study' : 'bundled';
  const options = {
    bundled: 'Bundled',
    ...(detectors.study && { study: 'This study' }),
    ...(trained && { trained: 'Trained here' }),
  };
  const tools = Object.keys(options).length > 1 && (
    <Segmented<Which>
      label="Detector to show"
      value={which}
      options={options}
      onChange={(next) => setChoice({ which: next, after: trained })}
    />
  );
  const warnings = which === 'trained' ? trained!.warnings : [];
  return (
    <Panel title="How small can an artifact detector be?" className="card detector" tools={tools}>
      <p className="muted lead">
        Blinks and chewing can look like seizures. After Ingolfsson et al. 2022, a forest of small trees judges each
        second from five energies a channel, and is pruned until it fits a chip’s memory.
      </p>
      <DetectorResult detector={detectors[which]!} />
      {warnings.length > 0 && (
        <details>
          <summary className="warning">{plural(warnings.length, 'warning')} about the files</summary>
          <ul className="caption caveats">
            {warnings.map((text, index) => (
              <li key={index}>{text}</li>
            ))}
          </ul>
        </details>
      )}
      <TrainDetector study={study} />
    </Panel>
  );
}
