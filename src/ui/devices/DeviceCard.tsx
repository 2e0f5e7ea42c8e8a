import { Share2, Trash2 } from 'lucide-react';
import { type ReactElement, useMemo } from 'react';
import { type Device, DEVICES } from '../../scalp/devices.ts';
import { reportDevice } from '../../study/query/device-report.ts';
import { placeDevice } from '../../study/query/devices.ts';
import type { Study } from '../../study/study.ts';
import { IconButton, Panel } from '../common/controls.tsx';
import { AucCaption, WearFacts } from '../common/facts.tsx';
import { formatAuc, plural } from '../common/format.ts';
import { usePalette } from '../common/palette.ts';
import { Term } from '../common/Term.tsx';
import { copyLinkTo } from '../export/copy-link.ts';
import { HeadDiagram } from '../head/HeadDiagram.tsx';
import { ViewLink } from '../shell/ViewLink.tsx';
import { DEFAULT_CHOICES, STUDY_CHOICES } from '../state/choices.ts';
import { choose, useChoices } from '../state/history.ts';
import { useNamer } from '../state/preferences.ts';
import { useStudies } from '../state/studies.ts';
import { Distribution } from './Distribution.tsx';
import { Improvements } from './Improvements.tsx';
import { setSaved, useOwnDevices } from './own-devices.ts';

function OwnTools({ device: { id, name } }: { device: Device }): ReactElement {
  const choices = useChoices();
  const saved = useOwnDevices(({ ids }) => ids.includes(id));
  const remove = (): void => {
    setSaved(id, false);
    choose({
      ...(choices.first === id && { first: DEFAULT_CHOICES.first }),
      ...(choices.second === id && { second: DEFAULT_CHOICES.second }),
    });
  };
  return (
    <div className="row tools screen-only">
      {!saved && (
        <button type="button" onClick={() => setSaved(id, true)}>
          Save
        </button>
      )}
      <IconButton
        icon={Share2}
        label={`Copy a link to ${name}`}
        onClick={() => copyLinkTo(choices.first === id ? choices : { ...choices, second: id })}
      />
      {saved && <IconButton icon={Trash2} label={`Delete ${name}`} onClick={remove} />}
    </div>
  );
}

function WayOut({ device }: { device: Device }): ReactElement {
  const able = Object.entries(useStudies(({ open }) => open)).find(
    ([, study]) => study && placeDevice(study, device).row >= 0,
  );
  if (!able) return <ViewLink to={{ view: 'new' }}>Score it on recordings of your own</ViewLink>;
  return <ViewLink to={{ ...STUDY_CHOICES, study: able[0] }}>See it scored in “{able[1].name}”</ViewLink>;
}

export function DeviceCard({ study, device }: { study: Study; device: Device }): ReactElement {
  const { power, battery } = useChoices();
  const palette = usePalette();
  const name = useNamer();
  const report = useMemo(() => reportDevice(study, device, power, battery), [study, device, power, battery]);
  const { score, electrodes } = report;
  const tools = DEVICES.includes(device) ? (
    <span className="caption">{plural(electrodes.length, 'electrode')}</span>
  ) : (
    <OwnTools device={device} />
  );
  return (
    <Panel title={device.name} className="card device-card" tools={tools}>
      <div className="device-summary">
        <HeadDiagram montage={study.montage} {...{ electrodes, palette, name }} size={148} />
        <div className="stack">
          <div className="headline">
            <div>
              <AucCaption study={study} />
              <strong className={score ? '' : 'muted'}>{score ? formatAuc(score.auc) : 'No score'}</strong>
            </div>
          </div>
          {score && (
            <p className="caption">
              <Term of="interval">95% interval</Term>{' '}
              <b>
                {formatAuc(score.aucLow)}–{formatAuc(score.aucHigh)}
              </b>
              <br />
              {score.aucLow <= 0.5 ? <b className="warning">Not clearly better than guessing</b> : null}
              {score.aucLow <= 0.5 && <br />}
              {score.shareOfFullCap !== null && (
                <>
                  <Term of="share">Share of the full cap</Term> <b>{Math.round(100 * score.shareOfFullCap)}%</b>
                </>
              )}
            </p>
          )}
          <p className="caption">{electrodes.map(name).join(' ')}</p>
        </div>
      </div>
      <WearFacts powerMw={report.powerMw} battery={battery} comforts={[['diameter', report.diameterCm]]} />
      {score ? (
        <>
          <Distribution {...{ study, score }} size={electrodes.length} />
          <Improvements score={score} />
        </>
      ) : (
        <p className="no-score">
          {report.reason}{' '}
          <span className="screen-only">
            <WayOut device={device} />
          </span>
        </p>
      )}
    </Panel>
  );
}
