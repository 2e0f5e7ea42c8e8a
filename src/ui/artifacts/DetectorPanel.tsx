import type { ReactElement } from 'react';
import bundledText from '../../../models/artifact-detector.json?raw';
import { readDetector } from '../../experiments/artifacts/file.ts';
import { DETECTOR } from '../../experiments/artifacts/results.ts';
import type { Study } from '../../study/study.ts';
import { Segmented } from '../common/controls.tsx';
import { plural } from '../common/format.ts';
import { show } from '../evidence/parts.tsx';
import { useChoices } from '../state/history.ts';
import { DetectorResult } from './DetectorResult.tsx';
import { TrainDetector, useTrained } from './TrainDetector.tsx';
import './artifacts.css';

export const BUNDLED_DETECTOR = readDetector(bundledText, 'The bundled artifact detector');

type Which = 'bundled' | 'study' | 'trained';

export function DetectorPanel({ study }: { study: Study }): ReactElement {
  const trained = useTrained();
  const detectors = { bundled: BUNDLED_DETECTOR, study: DETECTOR.of(study), trained: trained?.detector };
  const wanted = useChoices().shown.detector;
  const held = (['trained', 'study', 'bundled'] as const).filter((own) => detectors[own]);
  const which = held.find((own) => own === wanted) ?? held[0];
  const options = {
    bundled: BUNDLED_DETECTOR.data.name,
    ...(detectors.study && { study: 'This study' }),
    ...(trained && { trained: 'Trained here' }),
  };
  const tools = Object.keys(options).length > 1 && (
    <Segmented<Which>
      label="Detector to show"
      value={which}
      options={options}
      onChange={(next) => show('detector', next)}
    />
  );
  const warnings = which === 'trained' ? trained!.warnings : [];
  return (
    <>
      <p className="muted lead">
        Blinks and chewing can look like seizures. After Ingolfsson et al. 2022, a forest of small trees judges each
        second from five energies a channel, and is pruned until it fits a chip’s memory.
      </p>
      {tools && <div className="row">{tools}</div>}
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
    </>
  );
}
