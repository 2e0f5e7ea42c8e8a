import { Download } from 'lucide-react';
import type { ReactElement } from 'react';
import { percent } from '../../experiments/alarms/describe.ts';
import {
  caveatsOf,
  describeData,
  describeModel,
  describeTest,
  detectorFacts,
  labelTitle,
  QUOTED_ACCURACY,
} from '../../experiments/artifacts/describe.ts';
import { MODES } from '../../experiments/artifacts/detector/labels.ts';
import { detectorAsC, writeDetector } from '../../experiments/artifacts/file.ts';
import type { ArtifactDetector } from '../../experiments/artifacts/results.ts';
import { download, fileStem } from '../common/download.ts';
import { SizeChart } from './SizeChart.tsx';

function FlaggedByLabel({ labels }: Pick<ArtifactDetector, 'labels'>): ReactElement {
  return (
    <div className="stack by-label">
      <h4 className="caption">Flagged as an artifact, by label</h4>
      <dl>
        {labels.map(({ label, count, flagged }, index) => (
          <div key={index} title={`${flagged} of ${count}`}>
            <dt className="clip">{labelTitle(label)}</dt>
            <dd>
              <svg aria-hidden>
                <rect className="track" width="100%" height="100%" />
                <rect width={`${(100 * flagged) / count}%`} height="100%" />
              </svg>
              {percent(flagged / count)}
            </dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

export function DetectorResult({ detector }: { detector: ArtifactDetector }): ReactElement {
  const { data, mode, labels } = detector;
  const stem = `${fileStem(data.name)}-artifact-detector`;
  return (
    <>
      <div className="figures">
        <div className="figure detector-facts">
          <h4>
            {MODES[mode].name} <span className="muted">· {describeData(detector)}</span>{' '}
            {data.simulated && <span className="badge">Simulated</span>}
          </h4>
          <dl className="facts">
            {detectorFacts(detector).map(([title, value]) => (
              <div key={title}>
                <dt>{title}</dt>
                <dd data-fact={title}>{value}</dd>
              </div>
            ))}
          </dl>
          <FlaggedByLabel labels={labels} />
          <p className="caption">
            {describeTest(detector)} {describeModel(detector)}
          </p>
          <div className="row wrap screen-only">
            <button type="button" onClick={() => download(`${stem}.c`, [detectorAsC(detector)], 'text/x-c')}>
              <Download size={13} aria-hidden /> Export as C
            </button>
            <button
              type="button"
              onClick={() => download(`${stem}.json`, [writeDetector(detector)], 'application/json')}
            >
              <Download size={13} aria-hidden /> Save as JSON
            </button>
          </div>
        </div>
        <SizeChart detector={detector} />
      </div>
      <ul className="caption caveats">
        {[...caveatsOf(detector), data.credit && `Data: ${data.credit}`, QUOTED_ACCURACY]
          .filter(Boolean)
          .map((text, index) => (
            <li key={index}>{text}</li>
          ))}
      </ul>
    </>
  );
}
